"""Labels in two tiers, as merged cells, SPSS and pandas leave them: the outer one is given once."""

from collections.abc import Iterable
from itertools import accumulate

from ibteach.problems.reading.cells import Cell, Row, at, filled, is_total
from ibteach.problems.reading.numbers import is_value
from ibteach.problems.samples import JOINER
from ibteach.problems.samples_bins import label


def take_side_title(body: list[Row], above: list[Row]) -> str:
    """Remove and return the name of X, if it stands alone in a column to the left of the labels."""
    if body[0][1][0] != "" != body[-1][1][0] and not is_total(body[-1][1][0]):
        return ""
    left = min(next(n for n, cell in enumerate(cells) if cell != "") for _, cells in body)
    rows = [cells for _, cells in body if not is_total(at(cells, left))]
    titles = filled([at(cells, left) for cells in rows])
    if len(rows) < 2 or len(titles) != 1 or is_value(titles[0]):
        return ""
    if above and len(filled(above[-1][1][left : left + 2])) == 2:  # both columns have names
        return ""
    inner = [at(cells, left + 1) for cells in rows]
    under_numbers = inner[0] == at(rows[0], left) == ""  # the first row is a header of numbers
    if "" in inner[1:] or not (under_numbers or not any(map(is_value, inner))):
        return ""
    for _, cells in body:
        if is_total(at(cells, left)) and cells[left + 1 : left + 2] == [""]:
            cells[left + 1] = cells[left]
        cells[left : left + 1] = [""]
    return label(titles[0])


def joined(tiers: list[list[Cell]]) -> list[str]:
    """Return one label from the tiers at each place. A blank in an outer tier means 'as before'."""
    if len(tiers) == 1:
        return list(map(label, tiers[0]))
    carried = [_carried(tier) for tier in tiers[:-1]]
    return [
        JOINER.join(map(label, filled([*outer, inner] if inner != "" else list(own))))
        for inner, own, *outer in zip(tiers[-1], zip(*tiers, strict=True), *carried, strict=True)
    ]


def _carried(tier: list[Cell]) -> Iterable[Cell]:
    return accumulate(tier, lambda before, cell: before if cell == "" else cell)


def with_upper_tier(names: list[Cell], upper: list[Cell], columns: list[int]) -> list[str] | None:
    """Return the columns' labels with those of the row above, if they cannot do without them."""
    tiers = [[at(row, n) for n in columns] for row in (upper, names)]
    inner = filled(tiers[1])
    if len(set(inner)) < len(inner):
        return joined(tiers) if len(filled(tiers[0])) > 1 else None
    if any(is_total(above) and name == "" for above, name in zip(*tiers, strict=True)):
        return [label(above if name == "" else name) for above, name in zip(*tiers, strict=True)]
    return None
