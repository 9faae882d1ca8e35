"""Find the block of numbers among the rows of a file, apart from what is above and below it."""

import re
from collections import Counter

from ibteach.reading.cells import MISSING, Cell, Row, cell_at, extent, filled, label, padded
from ibteach.reading.keywords import is_total
from ibteach.reading.notes import listed, ragged
from ibteach.reading.numbers import is_number, is_value
from ibteach.reading.written_forms import join_title, join_words, strip_hash


class Block:
    """`body` is the rows with the numbers; `used` and `numeric` are columns of it, from 0."""

    def __init__(self, rows: list[Row], separator: str | None) -> None:
        if separator == " " and len(rows) > 2:
            join_title(rows)
        start, end = _first_numbers(rows), len(rows)
        while end > start + 1 and _is_footer(rows[end - 1][1], len(rows[start][1])):
            end -= 1
        if separator == " ":
            join_words(rows[start:end])
        lengths = Counter(len(cells) for _, cells in rows[start:end])
        usual = max(lengths, key=lambda length: (lengths[length] if separator else 0, length))
        self.width = max(extent(cells) for _, cells in rows[start:end] if len(cells) == usual)
        while start and (
            _continues_upwards(rows[start - 1], rows[start], self.width)
            or _is_under_words(rows[:start], rows[start])
        ):
            start -= 1
        strip_hash(rows, start - 1)
        self.above, self.body, self.below = rows[:start], rows[start:end], rows[end:]
        self.separator, self.spaced = separator, separator in (" ", "  ")
        self.side_title = _take_side_title(self.body, self.above)
        columns = range(self.width)
        self.used = [n for n in columns if any(cell_at(row, n) != "" for _, row in self.body)]
        self.numeric = [
            n for n in self.used if any(is_value(cell_at(row, n)) for _, row in self.body)
        ]

    def aligned(self, cells: list[Cell]) -> list[Cell]:
        """Put a header's cells over their columns, though it may have no corner."""
        no_corner = self.separator is not None and len(cells) == self.width - 1
        return ["", *cells] if no_corner else padded(cells, self.width)

    def column(self, n: int) -> list[Cell]:
        return [cell_at(cells, n) for _, cells in self.body]


def _take_side_title(body: list[Row], above: list[Row]) -> str:
    """Remove and return the name of X, if it stands alone in a column to the left of the labels."""
    if body[0][1][0] != "" != body[-1][1][0] and not is_total(body[-1][1][0]):
        return ""
    left = min(next(n for n, cell in enumerate(cells) if cell != "") for _, cells in body)
    rows = [cells for _, cells in body if not is_total(cell_at(cells, left))]
    titles = filled([cell_at(row, left) for row in rows])
    inner = [cell_at(row, left + 1) for row in rows]
    both_named = above and len(filled(above[-1][1][left : left + 2])) == 2
    if len(rows) < 2 or len(titles) != 1 or is_value(titles[0]) or both_named or "" in inner[1:]:
        return ""
    if any(map(is_value, inner)) and filled([inner[0], cell_at(rows[0], left)]):
        return ""  # numbers are labels only under an empty corner
    for _, cells in body:
        if is_total(cell_at(cells, left)) and cells[left + 1 : left + 2] == [""]:
            cells[left + 1] = cells[left]
        cells[left : left + 1] = [""]
    return label(titles[0])


def refuse_unsplit(remarks: list[Row], numbers: int, width: int) -> None:
    """A row of data that was typed with another separator must not pass for a remark."""
    for row in remarks:
        text = str(filled(row[1])[0])
        for parts in re.split(r"[\s;|]+", text), re.split(r"[\s;|,]+", text):
            fits = 1 < numbers <= len(parts) <= numbers + 1 and ":" not in text
            if fits and all(map(is_number, parts[-numbers:])):
                raise ragged(row, width)


def _first_numbers(rows: list[Row]) -> int:
    """Return the first row with two numbers or more, and if possible no more words than those."""
    for share in 0.5, 0:
        for index, (_, cells) in enumerate(rows):
            enough = sum(map(is_value, cells)) >= max(2, share * len(filled(cells)))
            if enough and not _is_dated_title(cells, rows[index + 1 : index + 3]):
                return index
    for index, (_, cells) in enumerate(rows):  # a diagonal table with its zeros left blank
        if any(map(is_value, cells[1:])):
            return index
    raise no_table(rows[0])


def _is_dated_title(cells: list[Cell], below: list[Row]) -> bool:
    """'Survey 2019 2020' has numbers, but a header of another width follows it."""
    if len(below) < 2 or extent(cells) == extent(below[1][1]):
        return False
    names = filled(below[0][1])
    all_words = all(re.match(r"[^\W\d]", str(name)) and name not in MISSING for name in names)
    return len(names) > 1 and all_words and sum(map(is_value, below[1][1])) > 1


def no_table(row: Row) -> ValueError:
    return ValueError(
        f"Found no table with two or more columns of numbers; row {row[0]} reads as "
        f"{listed(row[1])}. If the row was not split, give separator=. If each row is one "
        "observation, use read_samples, with weights= if a column says how often it occurs."
    )


def _is_footer(cells: list[Cell], length: int) -> bool:
    words = filled(cells)
    if re.match(r"(?i)#|(source|notes?)\b.*:", str(words[0])):
        return sum(map(is_value, words)) < 2
    lone = len(words) == 1 and not is_number(words[0])
    return lone or (len(cells) != length and not any(map(is_value, words)))


def _is_under_words(above: list[Row], below: Row) -> bool:
    """Numbers that have a word of their own over each are counts, however long their labels.

    Only the last two columns are looked at, since labels stand on the left. The words are sought in
    ten rows, a judgement: more than a header has, yet few enough to try for each row.
    """
    columns = [n for n, cell in enumerate(below[1]) if is_value(cell)][-2:]
    *earlier, last = ([cell_at(cells, n) for n in columns] for _, cells in above[-10:])
    worded = any("" not in cells and not any(map(is_value, cells)) for cells in earlier)
    return worded and any(map(is_value, last))


def _continues_upwards(row: Row, below: Row, width: int) -> bool:
    """A first row of data with gaps or typing errors must not pass for a title."""
    words = filled(row[1])
    unlabelled = below[1][0] == "" or is_value(below[1][0])
    if unlabelled and str(row[1][0])[:1].isalpha() and row[1][0] not in MISSING:
        return extent(row[1]) == width and all(map(is_value, words[1:]))
    has_number = any(map(is_value, words[1:])) or all(map(is_value, words))
    return has_number and (extent(row[1]) >= width or (row[0] + 1 == below[0] and len(row[1]) > 1))
