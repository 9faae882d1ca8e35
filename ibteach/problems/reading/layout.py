"""Find a contingency table among the rows of a file: its title, header, labels and footer."""

import re
from collections import Counter
from dataclasses import dataclass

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
    label_columns,
    note_unused,
    text_header,
)
from ibteach.problems.reading.numbers import is_number, is_value
from ibteach.problems.samples import JOINER
from ibteach.problems.samples_bins import label
from ibteach.problems.samples_notes import Notes, listed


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
    start = _first_numbers(rows)
    end = len(rows)
    while end > start + 1 and _is_footer(rows[end - 1][1], len(rows[start][1])):
        end -= 1
    width = _width(rows[start:end], separator)
    while start and _continues_upwards(rows[start - 1], rows[start], width):
        start -= 1
    above, body = rows[:start], rows[start:end]
    used = [n for n in range(width) if any(at(cells, n) != "" for _, cells in body)]
    numeric = [n for n in used if any(is_value(at(cells, n)) for _, cells in body)]

    def aligned(cells: list[Cell]) -> list[Cell]:
        no_corner = separator is not None and len(cells) == width - 1
        return ["", *cells] if no_corner else _padded(cells, width)

    top = None if header is False else text_header(above, aligned, used[0], numeric)
    if header is not False and is_numeric_header(body, top, header, aligned, used, numeric, notes):
        top, body = body[0], body[1:]
    names = aligned(top[1]) if top else None
    while top and above and above[-1][0] > top[0] and _is_labelled(above[-1][1], used[0]):
        body.insert(0, above.pop())  # below the header, a row with no numbers is still data
    x_name = y_name = ""
    if names and names[used[0]] == "" and len(body) > 1 and len(filled(body[0][1])) == 1:
        above.append(body.pop(0))
    if names and top and above and above[-1][0] > top[0] and len(filled(above[-1][1])) == 1:
        # A printed crosstab has Y's name in the corner, and X's on a row of its own.
        x_name, y_name = label(filled(above.pop()[1])[0]), label(names[used[0]])
    note_dropped([row for row in above if row is not top], "above the table", notes)
    note_dropped(rows[end:], "below the table", notes)
    if not body:
        raise ValueError("The table has a header, but no rows of numbers.")
    for row in body:
        if filled(row[1][width:]) or (len(row[1]) < width and separator is not None):
            raise ragged(row, width)
    if separator is None:
        body = [(number, _padded(cells, width)) for number, cells in body]

    marks = label_columns(body, names, used, numeric, labels, notes)
    note_unused(names, used, numeric, marks, notes)
    if names:
        corner = JOINER.join(label(names[n]) for n in marks if names[n] != "")
        if not x_name:
            x_name, _, y_name = (part.strip() for part in corner.partition("\\"))
    elif header is None:
        notes.add(f"Row {body[0][0]} was read as data. If it holds labels, give header=True.")
    columns = [n for n in numeric if n not in marks]
    x_labels = [JOINER.join(label(cells[n]) for n in marks) for _, cells in body] if marks else None
    y_labels = [label(names[n]) for n in columns] if names else None
    return Layout(body, columns, x_labels, y_labels, x_name or "X", y_name or "Y")


def _is_labelled(cells: list[Cell], left: int) -> bool:
    return at(cells, left) != "" and len(filled(cells)) > 1


def _padded(cells: list[Cell], width: int) -> list[Cell]:
    return [*cells, *[""] * (width - len(cells))]


def _first_numbers(rows: list[Row]) -> int:
    """Return the first row with two numbers or more, and no more words than numbers."""
    for enough in (lambda count, size: count >= max(2, size / 2), lambda count, size: count >= 2):
        for index, (_, cells) in enumerate(rows):
            if enough(sum(map(is_value, cells)), len(filled(cells))):
                return index
    for index, (_, cells) in enumerate(rows):  # a diagonal table with its zeros left blank
        if any(map(is_value, cells[1:])):
            return index
    raise no_table(rows[0])


def no_table(row: Row) -> ValueError:
    return ValueError(
        f"Found no table with two or more columns of numbers; row {row[0]} reads as "
        f"{listed(row[1])}. For one observation a row use read_samples, or give separator=."
    )


def _is_footer(cells: list[Cell], length: int) -> bool:
    words = filled(cells)
    if is_number(words[0]):
        return False
    if str(words[0]).startswith("#") or re.match(r"(?i)(source|notes?)\b.*:", str(words[0])):
        return sum(map(is_value, words)) < 2
    return len(words) == 1 or (len(cells) != length and not any(map(is_value, words)))


def _width(body: list[Row], separator: str | None) -> int:
    if separator is None:
        return max(len(cells) for _, cells in body)
    lengths = Counter(len(cells) for _, cells in body)
    usual = max(lengths, key=lambda length: (lengths[length], length))
    return max(extent(cells) for _, cells in body if len(cells) == usual)


def _continues_upwards(row: Row, below: Row, width: int) -> bool:
    """A first row of data with gaps or typing errors must not pass for a title."""
    words = filled(row[1])
    has_number = any(map(is_value, words[1:])) or all(map(is_value, words))
    return has_number and (extent(row[1]) >= width or (row[0] + 1 == below[0] and len(row[1]) > 1))
