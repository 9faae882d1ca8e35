"""Find the block of numbers among the rows of a file, apart from what is above and below it."""

import re
from collections import Counter

from ibteach.problems.reading.cells import MISSING, Cell, Row, extent, filled, ragged, without_hash
from ibteach.problems.reading.numbers import is_number, is_value
from ibteach.problems.reading.shorthand import join_words
from ibteach.problems.samples_notes import listed


def find_block(
    rows: list[Row], separator: str | None
) -> tuple[list[Row], list[Row], list[Row], int]:
    """Return the rows above the numbers, those with them, those below, and the block's width."""
    start, end = _first_numbers(rows), len(rows)
    while end > start + 1 and _is_footer(rows[end - 1][1], len(rows[start][1])):
        end -= 1
    if separator == " ":
        join_words(rows[start:end])
    width = _width(rows[start:end], separator)
    while start and _continues_upwards(rows[start - 1], rows[start], width):
        start -= 1
    above = rows[:start]
    if above and all(map(is_value, rows[start][1])):
        above[-1] = above[-1][0], without_hash(above[-1][1], rows[start][1])
    return above, rows[start:end], rows[end:], width


def refuse_unsplit(remarks: list[Row], numbers: int, width: int) -> None:
    """A row of data that was typed with another separator must not pass for a remark."""
    for row in remarks:
        text = str(filled(row[1])[0])
        for parts in re.split(r"[\s;|]+", text), re.split(r"[\s;|,]+", text):
            fits = 1 < numbers <= len(parts) <= numbers + 1 and ":" not in text
            if fits and all(map(is_number, parts[-numbers:])):
                raise ragged(row, width)


def _first_numbers(rows: list[Row]) -> int:
    """Return the first row with two numbers or more, and no more words than numbers."""
    for enough in (lambda count, size: count >= max(2, size / 2), lambda count, size: count >= 2):
        for index, (_, cells) in enumerate(rows):
            if enough(sum(map(is_value, cells)), len(filled(cells))) and not _is_dated_title(
                cells, rows[index + 1 : index + 3]
            ):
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
        f"{listed(row[1])}. For one observation a row, or one pair and its count, use "
        "read_samples; otherwise give separator=."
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
    unlabelled = below[1][0] == "" or is_value(below[1][0])
    if unlabelled and str(row[1][0])[:1].isalpha() and row[1][0] not in MISSING:
        return extent(row[1]) == width and all(map(is_value, words[1:]))
    has_number = any(map(is_value, words[1:])) or all(map(is_value, words))
    return has_number and (extent(row[1]) >= width or (row[0] + 1 == below[0] and len(row[1]) > 1))
