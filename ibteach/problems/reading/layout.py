"""Which cells of a contingency table are its header, its labels and its numbers."""

from dataclasses import dataclass
from itertools import count

from ibteach.problems.reading.block import find_block, refuse_unsplit
from ibteach.problems.reading.cells import (
    Cell,
    Row,
    at,
    extent,
    filled,
    note_dropped,
    ragged,
)
from ibteach.problems.reading.headings import (
    is_numeric_header,
    is_title,
    label_columns,
    note_unused,
    text_header,
)
from ibteach.problems.reading.numbers import is_value
from ibteach.problems.reading.tiers import joined, take_side_title, with_upper_tier
from ibteach.problems.samples import JOINER
from ibteach.problems.samples_bins import label
from ibteach.problems.samples_notes import Notes, counted, listed


@dataclass
class Layout:
    """The cells that should hold numbers, and what stood around them."""

    body: list[Row]
    columns: list[int]  # which cells of each row, counted from 0
    x_labels: list[str] | None
    y_labels: list[str] | None
    x_name: str
    y_name: str


def find_layout(
    rows: list[Row], separator: str | None, header: bool | None, labels: bool | None, notes: Notes
) -> Layout:
    above, body, below, width = find_block(rows, separator)
    x_name, y_name = take_side_title(body, above), ""
    used = [n for n in range(width) if any(at(cells, n) != "" for _, cells in body)]
    numeric = [n for n in used if any(is_value(at(cells, n)) for _, cells in body)]

    def aligned(cells: list[Cell]) -> list[Cell]:
        no_corner = separator is not None and len(cells) == width - 1
        return ["", *cells] if no_corner else _padded(cells, width)

    top = None if header is False else text_header(above, aligned, used[0], numeric)
    in_doubt = separator is not None and not (header or labels) and len(body[0][1]) == width
    spaced = separator in (" ", "  ")
    if top and in_doubt and is_title(top, body, width, spaced, notes):
        top = None
    if header is not False and is_numeric_header(
        body, top, header, aligned, used, numeric, spaced, notes
    ):
        top, body = body[0], body[1:]
    names = aligned(top[1]) if top else None
    between = [row for row in above if top and row[0] > top[0]]
    above = [row for row in above if top is None or row[0] < top[0]]
    while between and _is_labelled(between[-1][1], used[0]):
        body.insert(0, between.pop())  # below the header, a row with no numbers is still data
    refuse_unsplit([*between, *below], len(numeric), width)
    if names and names[used[0]] == "" and len(body) > 1 and len(filled(body[0][1])) == 1:
        between.append(body.pop(0))
    if names and between and len(filled(between[-1][1])) == 1:
        # A printed crosstab has Y's name in the corner, and X's on a row of its own.
        x_name, y_name = label(filled(between.pop()[1])[0]), label(names[used[0]])
    body = _even_rows(body, width, separator)

    marks = label_columns(body, names, used, numeric, labels, notes)
    columns = [n for n in numeric if n not in marks]
    if marks and marks[0] == used[0] + 1 and used[0] in numeric:  # it numbers the rows
        columns.remove(used[0])
    columns = _without_margin(columns, names, used, notes)
    y_labels = [label(names[n]) for n in columns] if names else None
    upper = above[-1][1] if top and above and above[-1][0] == top[0] - 1 else []
    if names and (both := with_upper_tier(names, upper, columns)):
        names = [at(upper, n) if name == "" else name for n, name in enumerate(names)]
        y_labels, above = both, above[:-1]
    note_dropped([*above, *between], "above the table", notes)
    note_dropped(below, "below the table", notes)
    note_unused(names, used, numeric, marks, notes)
    if names and not x_name:
        corner = JOINER.join(label(names[n]) for n in marks if names[n] != "")
        x_name, _, y_name = (part.strip() for part in corner.partition("\\"))
    elif not names and header is None:
        notes.add(f"Row {body[0][0]} was read as data. If it holds labels, give header=True.")
    x_labels = joined([[cells[n] for _, cells in body] for n in marks]) if marks else None
    return Layout(body, columns, x_labels, y_labels, x_name or "X", y_name or "Y")


def _even_rows(body: list[Row], width: int, separator: str | None) -> list[Row]:
    if not body:
        raise ValueError("The table has a header, but no rows of numbers.")
    for row in body:
        if filled(row[1][width:]) or (len(row[1]) < width and separator is not None):
            raise ragged(row, width)
    return body if separator else [(number, _padded(cells, width)) for number, cells in body]


def _without_margin(
    columns: list[int], names: list[Cell] | None, used: list[int], notes: Notes
) -> list[int]:
    """People do sums beside a table: past an empty column, and under no heading."""
    last = extent(names or [])
    gap = next(n for n in count(last) if n not in used)
    if not names or not (beside := [n + 1 for n in columns if n > gap]):
        return columns
    notes.add(
        f"Dropped {counted(len(beside), 'column')} beside the table: {listed(beside)}.", warn=True
    )
    return [n for n in columns if n < gap]


def _is_labelled(cells: list[Cell], left: int) -> bool:
    return at(cells, left) != "" and len(filled(cells)) > 1


def _padded(cells: list[Cell], width: int) -> list[Cell]:
    return [*cells, *[""] * (width - len(cells))]
