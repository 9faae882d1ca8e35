"""Which cells of a contingency table are its header, its labels and its numbers."""

from itertools import count

from ibteach.reading.block import Block, no_table, refuse_unsplit
from ibteach.reading.cells import Cell, Row, cell_at, extent, filled, label, padded
from ibteach.reading.count_columns import ColumnKeys, find_columns
from ibteach.reading.grid import Axis
from ibteach.reading.headings import is_numeric_header, is_title, label_columns, text_header
from ibteach.reading.keywords import may_be_total
from ibteach.reading.notes import Notes, counted, listed, ragged
from ibteach.reading.numbers import numbers_in
from ibteach.reading.table import JOINER
from ibteach.reading.tiers import MAX_TIERS, consecutive, join_tiers, rising


def find_layout(
    block: Block, header: int | None, labels: int | None, wanted: ColumnKeys | None, notes: Notes
) -> tuple[Axis, Axis]:
    """Return the rows and the columns of numbers, and leave only those rows in the block's body."""
    above, body, used, width = block.above, block.body, block.used, block.width
    top = None if header is False else text_header(block)
    if top and block.separator and not (header or labels) and is_title(top, block, notes):
        top = None
    if header is not False and is_numeric_header(block, top, header, notes):
        top = body.pop(0)
    names = block.aligned(top[1]) if top else []
    between = [row for row in above if top and row[0] > top[0]]
    above = [row for row in above if top is None or row[0] < top[0]]
    outline = any(len(cells) >= width and len(filled(cells)) == 1 for _, cells in body)
    while (
        between
        and cell_at(cells := between[-1][1], used[0]) != ""
        and (outline or filled(cells)[1:])
    ):
        body.insert(0, between.pop())  # below the header, a row with no numbers is still data
    refuse_unsplit([*between, *block.below], len(block.numeric), width)
    if not body:
        raise ValueError("The table has a header, but no rows of numbers.")
    for index, (number, cells) in enumerate(body):
        if filled(cells[width:]) or (len(cells) < width and block.separator):
            raise ragged(body[index], width)
        if len(cells) < width:
            body[index] = number, padded(cells, width)

    x_columns = label_columns(block, names, labels, notes if wanted is None else Notes())
    columns = [n for n in block.numeric if n not in x_columns]
    gap = next(n for n in count(extent(names)) if n not in used) if names else width
    if beside := [n + 1 for n in columns if n > gap and wanted is None]:  # people's sums
        notes.warn(f"Dropped {counted(len(beside), 'column')} beside the table: {listed(beside)}.")
        del columns[-len(beside) :]
    if len(columns) < 2:
        raise no_table(body[0])
    y_tiers = _upper_tiers(top[0], names, above, columns) if top else []
    y_labels = join_tiers(y_tiers) or None
    if top and header is None:
        _refuse_counts_as_labels(top[0], y_tiers, above)
    if wanted is not None:
        headings = dict(zip(columns, y_labels or [], strict=False))
        headings |= {n: label(cell_at(names, n)) for n in x_columns}
        columns = find_columns(wanted, {n: headings.get(n, "") for n in block.numeric})
        x_columns = _labelling(block, [n for n in x_columns if n not in columns], columns, labels)
        y_labels = y_labels and [headings[n] for n in columns]
    notes.dropped([*above, *between], "above the table")
    notes.dropped(block.below, "below the table")
    spare = {*used, *(n for n, name in enumerate(names) if name != "")} - {
        *block.numeric,
        *x_columns,
    }
    if wanted is not None:
        notes.add(f"Read the counts in columns {listed([n + 1 for n in columns], 12)}, as asked.")
    elif unused := [
        cell_at(names, n) or n + 1 for n in sorted(spare) if n > min(x_columns, default=-1)
    ]:
        notes.warn(f"Dropped {counted(len(unused), 'column')} with no numbers: {listed(unused)}.")
    if not names and header is None:
        notes.add(f"Row {body[0][0]} was read as data. If it holds labels, give header=True.")
    corner = JOINER.join(map(label, filled([cell_at(names, n) for n in x_columns])))
    x_name, _, y_name = (part.strip() for part in (block.side_title or corner).partition("\\"))
    x_tiers, rows = list(map(block.column, x_columns)), [number for number, _ in body]
    unnamed = len(x_columns) > 1 and not labels and cell_at(names, x_columns[0]) == ""
    if unnamed and consecutive(numbers_in(x_tiers[0])):
        notes.add(f"Dropped 1 column that numbers the rows: column {x_columns[0] + 1}.")
        del x_tiers[0]
    down = Axis("row", rows, join_tiers(x_tiers) or None, x_name, len(x_columns))
    depth = max((text.count(JOINER) + 1 for text in y_labels or []), default=0)
    return down, Axis("column", [n + 1 for n in columns], y_labels, y_name, depth)


def _refuse_counts_as_labels(row: int, tiers: list[list[Cell]], dropped: list[Row]) -> None:
    """Numbers in no order do not label Y at the cost of a row of words above them."""
    names, words = tiers[-1], any(len(filled(cells)) > 1 for _, cells in dropped)
    values = numbers_in(names)
    ordered = rising(values) or rising(values[::-1])
    if words and len(tiers) == 1 and len(values) == len(names) and not ordered:
        raise ValueError(
            f"Row {row} ({listed(names)}) could hold the labels of the columns, or counts. "
            "Give header=True for labels, or header=False for counts."
        )


def _labelling(
    block: Block, x_columns: list[int], counts: list[int], labels: int | None
) -> list[int]:
    """Return the columns of labels, with as many unchosen ones as will tell the rows apart."""
    if labels is False or type(labels) is int:
        return x_columns
    spare = [n for n in block.used if n < min(counts) or n not in block.numeric]
    spare = [n for n in spare if n not in x_columns]
    for more in range(min(len(spare), MAX_TIERS) + 1):
        tiers = sorted(x_columns + spare[:more])
        if len(set(join_tiers(list(map(block.column, tiers))))) == len(block.body):
            return tiers
    return x_columns


def _upper_tiers(
    row: int, names: list[Cell], above: list[Row], columns: list[int]
) -> list[list[Cell]]:
    """Return the columns' names, under the rows of `above` that they cannot do without."""
    tiers = [[names[n] for n in columns]]
    while above and above[-1][0] == row - len(tiers):
        upper = [cell_at(above[-1][1], n) for n in columns]
        inner = [t for t in join_tiers(tiers) if t]
        both = list(zip(upper, tiers[0], strict=True))
        if len(set(inner)) < len(inner) and len(filled(upper)) > 1:
            tiers.insert(0, upper)
        elif any(may_be_total(over) and name == "" for over, name in both):
            tiers[0], row = [over if name == "" else name for over, name in both], row - 1
        else:
            break
        above.pop()
    return tiers
