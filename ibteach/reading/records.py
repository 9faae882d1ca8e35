"""Find the header of a file of observations, and gather the chosen columns row by row."""

from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from ibteach.reading.cells import MISSING, Cell, Row, clean, column_values, extent, filled, label
from ibteach.reading.columns import Column, numbering
from ibteach.reading.notes import Notes, counted, listed, ragged
from ibteach.reading.numbers import is_number
from ibteach.reading.source import Sheet
from ibteach.reading.written_forms import strip_hash

LAYOUT_ROWS = 1000
"""The rows that are looked at to find the layout. A judgement: enough for the values of a category
to recur, and few enough to clean every cell of."""
_SAMPLE = 50
"""The rows that show what lies below a row. A judgement: enough that a few typing errors do not
decide, and few enough to parse in every column."""
_TAIL = 10
"""The last rows, in which totals are sought. A judgement: room for a total, a mean and remarks."""


@dataclass
class Records:
    """The rows below the header."""

    names: list[str]  # "column 3" where the file gives none
    used: list[int]  # the columns that have a name or a value
    head: list[Row]  # the first rows, cleaned
    rest: Iterator[Row]
    separator: str | None


def find_records(file: Sheet, wanted: Sequence[str], header: bool | None, notes: Notes) -> Records:
    """The header is the first row that holds the `wanted` names, or else the first full row."""
    head = [(number, list(map(clean, cells))) for number, cells in islice(file.rows, LAYOUT_ROWS)]
    head = [row for row in head if filled(row[1])]
    if not head:
        raise ValueError("The file is empty.")
    if file.separator in (" ", "  "):  # NumPy writes its header after a hash
        head = [(n, cells[1:] if cells[0] == "#" and cells[1:] else cells) for n, cells in head]
    strip_hash(head, 0)
    keys = {name.casefold() for name in wanted}
    full = _first_full(head, file.separator)
    holding = (
        index
        for index, (_, cells) in enumerate(head)
        if keys <= {name.casefold() for name in _names(cells)} and len(filled(cells)) > 1
        if index >= full or len(keys) > 1
    )
    start = next(holding, None) if keys and header is not False else None
    if start is None:
        start = full
        if header is not False and _is_wide_title(head[full:], file.separator):
            start += 1
        if header is None and not all(key.startswith("column ") for key in keys):
            header = True  # so that the error lists the names that are there
        elif header is None:
            header = _is_header(head[start], head[start + 1 :], notes)
    else:
        header = True
    notes.dropped(head[:start], "above the data")
    body = head[start + header :]
    if not body:
        raise ValueError(f"Row {head[start][0]} names the columns, but no data follows it.")
    names = _names(head[start][1]) if header else [""] * len(body[0][1])
    if header and _has_row_names(len(names), body, file.separator):
        names.insert(0, "")
        notes.add("The header is one cell short, so the first column was read as row names.")
    if file.separator is None:
        names += [""] * (max(len(cells) for _, cells in body) - len(names))
    used = [n for n, name in enumerate(names) if name or any(filled(r[n : n + 1]) for _, r in body)]
    if header and _is_second_header(body):
        number = body[0][0]
        notes.warn(
            f"Row {number} ({listed(body[0][1])}) is unlike the rows below, but was read as data. "
            f"If it gives units or questions, give skip=[{number}]; if it gives the names, "
            f"skip=[{head[start][0]}]."
        )
    names = [name or f"column {n}" for n, name in enumerate(names, 1)]
    return Records(names, used, body, file.rows, file.separator)


def _names(cells: list[Cell]) -> list[str]:
    names = [label(cell) for cell in cells]
    if all(len(name) > 2 and name[0] == name[-1] == "'" for name in names):
        return [name[1:-1] for name in names]
    return names


def _first_full(head: list[Row], separator: str | None) -> int:
    """Return the first row that is as wide as most rows are: titles are narrower."""
    length = Counter(len(cells) for _, cells in head[::-1]).most_common(1)[0][0]
    widths = Counter(len(filled(cells)) for _, cells in head)
    usual = max(widths, key=lambda width: (widths[width], width))
    for index, (_, cells) in enumerate(head):
        below = (row for _, row in head[index + 1 : index + _SAMPLE])
        following = next((row for row in below if len(filled(row)) >= max(2, usual)), [])
        size = len(filled(cells))
        if separator is not None and len(cells) > length and extent(cells) > length:
            continue
        if size < min(2, usual) or str(cells[0]).startswith("# "):
            continue
        no_corner = size == usual - 1 and (cells[0] == "" or len(cells) == length - 1)
        # Two rows of text above numbers: the first is a title that happens to be as wide.
        all_text = bool(following) and not any(is_number(c) or c in MISSING for c in following)
        outranked = all_text and len(filled(following)) >= usual and size < usual
        begins_data = size > usual / 2 and not all_text and len(cells) >= length
        if size >= usual or (no_corner and not outranked) or begins_data:
            return index
    return 0


def _is_second_header(body: list[Row]) -> bool:
    """A row of words that never recur, over numbers or over words that do recur.

    A word over numbers is enough. A rare word over other words may be a rare answer, so it takes
    two such columns, whose values occur ten times each on average. Ten is a judgement: fewer would
    doubt the first row of a short file, and many more would miss a small survey's questions.
    """
    (_, cells), below = body[0], body[1:]
    evidence = 0
    for n, cell in enumerate(cells):
        column = column_values(below, n)
        if cell == "":
            continue
        if cell in MISSING or is_number(cell) or cell in column:
            return False
        if column and all(map(is_number, column[:_SAMPLE])):
            evidence += 2
        elif len(column) >= 10 * len(set(column)) > 0:
            evidence += 1
    return evidence > 1 and len(cells) > 1


def _is_wide_title(rows: list[Row], separator: str | None) -> bool:
    """A title that has as many words as the header is set off by an empty row, or cut at spaces."""
    if len(rows) < 3 or any(str(cell)[:1] in "([" for cell in rows[1][1]):  # those are units
        return False
    set_off = rows[1][0] - rows[0][0] > rows[2][0] - rows[1][0]
    return (set_off or separator == " ") and _is_second_header(rows[1:])


def _is_header(first: Row, below: list[Row], notes: Notes) -> bool:
    """A name stands over numbers, or never recurs; a value is like those below it."""
    number, cells = first
    over_numbers = numeric = recurs = 0
    for n, cell in enumerate(cells):
        column = column_values(below, n)
        if cell == "" or cell in MISSING:
            continue
        if is_number(cell):
            numeric += 1
        elif 2 * sum(map(is_number, column[:_SAMPLE])) > len(column[:_SAMPLE]):
            over_numbers += 1
        else:
            recurs += cell in column
    repeated = any(row == cells for _, row in below)  # as when files are joined end to end
    # pandas names columns 0, 1, 2. Only 0, 1 is too often a row of data.
    counts_from_0 = len(cells) > 2 and _names(cells) == [str(n) for n in range(len(cells))]
    doubt = counts_from_0 or (over_numbers and (numeric or (recurs and not repeated)))
    if not doubt and over_numbers:
        return True
    if not doubt and (numeric or recurs == len(filled(cells))):
        notes.add(f"Row {number} was read as data. If it names the columns, give header=True.")
        return False
    if not doubt and not recurs:
        columns = (column_values(below, n) for n in range(len(cells)))
        notes.add(
            f"Row {number} was read as column names. If it is data, give header=False.",
            warn=not any(len(column) > len(set(column)) for column in columns),
        )
        return True
    raise ValueError(
        f"Row {number} ({listed(cells)}) could hold the names of the columns, or data. "
        "Give header=True for names or header=False for data."
    )


def _has_row_names(names: int, body: list[Row], separator: str | None) -> bool:
    """R's write.table leaves out the corner. With commas, a decimal comma would look the same."""
    longer = all(len(cells) == names + 1 for _, cells in body)
    ends_filled = any(cells[-1] != "" for _, cells in body)
    distinct = len({cells[0] for _, cells in body}) == len(body)
    return separator not in (None, ",") and longer and ends_filled and distinct


def gather(records: Records, chosen: list[int], notes: Notes) -> tuple[list[Column], list[Row]]:
    """Return the chosen columns, uncleaned, and the last few rows whole."""
    width, needed = len(records.names), records.used[-1] + 1
    numbers = array("i")
    parts = [(n, numbering(), array("i")) for n in chosen]
    loose: list[Row] = []  # rows of the wrong width: a footer, unless data follows
    tail: list[Row] = []
    comments = 0
    for row in chain(records.head, records.rest):
        number, cells = row
        if len(cells) != width:
            if records.separator is None or needed <= len(cells) < width:
                cells = [*cells, *[""] * (width - len(cells))]
            elif str(cells[0]).startswith("#") and not is_number(str(cells[0])[1:]):
                comments += 1
                continue
            elif len(cells) < width or extent(cells) > width:
                loose.append(row)
                if len(loose) > 20:  # too long for a footer, by judgement, so stop early
                    raise ragged(loose[0], width)
                continue
        if loose:
            raise ragged(loose[0], width)
        numbers.append(number)
        for n, distinct, codes in parts:
            codes.append(distinct[cells[n]])
        tail.append(row)
        if len(tail) > 10 * _TAIL:  # to trim at every row would be slower
            del tail[:-_TAIL]
    for row in loose:
        first = row[1][0]
        if not numbers or is_number(first) or (len(row[1]) > 1 and ":" not in str(first)):
            raise ragged(row, width)
    notes.dropped(loose, "below the data", warn=True)
    if comments:
        notes.add(f"Dropped {counted(comments, 'comment')} beginning with #.")
    rows = np.asarray(numbers)
    columns = [
        Column(records.names[n], list(distinct), np.array(codes, dtype=np.intp), rows=rows)
        for n, distinct, codes in parts
    ]
    return columns, [(number, list(map(clean, cells))) for number, cells in tail[-_TAIL:]]
