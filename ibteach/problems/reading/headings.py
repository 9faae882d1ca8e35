"""Which row and columns of a table hold labels. Hard only when the labels are numbers."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from ibteach.problems.reading.cells import (
    MISSING,
    NO_NUMBER,
    Cell,
    Row,
    at,
    filled,
    is_total,
    may_be_total,
)
from ibteach.problems.reading.numbers import is_number, is_value, parse
from ibteach.problems.samples_notes import Notes, counted, listed, quoted

Aligner = Callable[[list[Cell]], list[Cell]]  # puts a header's cells over the table's columns
_OPEN_ENDED = re.compile(r"^[<>≤≥]|\+$|\d ?[-–] ?\d|\b(?:or|and|to|over|under|other|none)\b", re.I)
_VARIABLE = re.compile(r"id|year|age|code|class|group|dose|level|category|row labels", re.I)


def text_header(above: list[Row], aligned: Aligner, left: int, numeric: list[int]) -> Row | None:
    """Return the row that names the most columns: not a title, group names or units."""
    columns = [n for n in numeric if n != left]

    def merit(row: Row) -> tuple[int, bool, int]:
        names = set(filled([aligned(row[1])[n] for n in columns])) - MISSING
        units = all(str(name)[0] in "([" for name in names) and len(above) > 1
        return len(names) * (len(filled(row[1])) > 1), not units, row[0]

    best = max(above, key=merit, default=None)
    if best and 2 * merit(best)[0] > len(columns):
        return best
    repeats = above and all(aligned(above[-1][1])[n] != "" for n in numeric)
    return above[-1] if repeats else None


def is_title(top: Row, body: list[Row], width: int, spaced: bool, notes: Notes) -> bool:
    """A row one word short of bare numbers is a title, or a header with no corner cell."""
    side = [cells[0] for _, cells in body]
    if not all(map(is_number, side)):
        return False
    if spaced and len(top[1]) > width:
        return True
    if len(top[1]) != width - 1 or _counting(side):
        return False
    if _like_labels(side):
        notes.add(
            f"Row {top[0]} was read as a header, and column 1 as labels. If the row is a title, "
            "give header=False.",
            warn=True,
        )
        return False
    if width > 2:
        notes.add(
            f"Row {top[0]} was read as a title. If it names all columns but the first, give "
            "labels=True.",
            warn=True,
        )
    return True


def is_numeric_header(
    body: list[Row],
    top: Row | None,
    header: bool | None,
    aligned: Aligner,
    used: list[int],
    numeric: list[int],
    spaced: bool,
    notes: Notes,
) -> bool:
    """Decide whether the first row with numbers in it holds the labels of Y."""
    number, cells = body[0][0], aligned(body[0][1])
    corner, short = cells[used[0]], len(body[0][1]) < len(cells) and cells[0] == ""
    side = [at(other, used[0]) for _, other in body[1:]]
    empty_corner = corner == "" and "" not in side[1:-1]
    if top and short:  # between spaces, any title of the right length passes for a header
        return spaced and _rising([cell for cell in body[0][1] if not is_total(cell)])
    if top:
        return empty_corner and aligned(top[1])[used[0]] == ""
    if header or "\\" in str(corner):
        return True
    if empty_corner and not (short and all(map(is_number, side)) and not _rising(side)):
        return True
    names = [cells[n] for n in used[1:] if n in numeric]
    words = [name for name in names if not is_value(name) and name not in NO_NUMBER | MISSING]
    if words and all(map(is_total, words)):
        return True
    others = [other[n] for _, other in body[1:50] for n in numeric if 0 < n < len(other)]
    dated = _years(names) and _even(names) and not is_number(corner)
    if dated and not any(_years([cell, cell]) for cell in others):
        notes.add(f"Row {number} was read as years. If it holds counts, give header=False.")
        return True
    if used[0] in numeric and is_number(corner):  # bare numbers: 1, 2, 3 may well be counts
        names = [corner, *names]
        doubt = short or _years(names) or (_counting(names) and len(names) > 2 and corner == "0")
    else:
        doubt = _counting(names) or _years(names) or _like_labels(names)
        doubt = doubt or (used[0] in numeric and all(map(is_number, side)))
        if _rising(names) and not doubt:
            notes.add(
                f"Row {number} was read as data. If it holds labels, give header=True.", warn=True
            )
    if doubt or filled(words):
        raise ValueError(
            f"Row {number} ({listed(body[0][1])}) could hold the labels of the columns, or data. "
            "Give header=True for labels or header=False for data."
        )
    return False


def label_columns(
    body: list[Row],
    names: list[Cell] | None,
    used: list[int],
    numeric: list[int],
    labels: bool | None,
    notes: Notes,
) -> list[int]:
    """Return the columns that label the rows. Several columns of text make one label."""
    left = used[0]
    text = [n for n in used if n not in numeric]
    text = [n for n in text if n == left or any(_is_word(cells[n]) for _, cells in body)]
    if labels is False:
        if text:
            raise ValueError(f"labels=False was given, but column {text[0] + 1} holds only text.")
        return []
    if left in text:
        return [n for n in text if n < min(numeric, default=n + 1)]
    side = [cells[left] for _, cells in body]
    if left + 1 in text and _counting(side) and not (labels or (names and names[left] != "")):
        notes.add(f"Dropped 1 column that numbers the rows: column {left + 1}.")
        return [n for n in text if n < min(numeric[1:], default=n + 1)]
    if labels or (names and (names[left] == "" or "\\" in str(names[left]))):
        return [left]
    words = [str(cell) for cell in side if not is_value(cell) and _is_word(cell)]
    if words and (
        2 * len(words) > len(side)
        or all(may_be_total(word) or _OPEN_ENDED.search(word) for word in words)
    ):
        return [left]
    if text and not words:
        return text[:1]
    column = f"Column {left + 1}" + (f" ({quoted(names[left])})" if names else "")
    could_be = names is not None and len(numeric) > 2
    if names and could_be and _VARIABLE.fullmatch(str(names[left])):
        notes.add(f"{column} was read as labels. If it holds counts, give labels=False.")
        return [left]
    if words or (could_be and (_counting(side) or _years(side) or _like_labels(side))):
        raise ValueError(
            f"{column} holds {listed(side)}, which could be the labels of the rows, or data. "
            "Give labels=True for labels or labels=False for data."
        )
    if could_be:
        notes.add(
            f"{column} was read as data. If it holds labels, give labels=True.", warn=_rising(side)
        )
    return []


def note_unused(
    names: list[Cell] | None, used: list[int], numeric: list[int], marks: list[int], notes: Notes
) -> None:
    named = [n for n, name in enumerate(names or []) if name != ""]
    if unused := sorted({*used, *named} - {*numeric, *marks}):
        titles = [at(names or [], n) or n + 1 for n in unused]
        notes.add(
            f"Dropped {counted(len(unused), 'column')} with no numbers: {listed(titles)}.",
            warn=True,
        )


def _is_word(cell: Cell) -> bool:
    return cell != "" and cell not in MISSING and cell not in NO_NUMBER


def _values(cells: Sequence[Cell]) -> list[float]:
    """Return the numbers, or none unless there are two or more and nothing else."""
    for mark in ".,":
        values = [value for cell in cells if (value := parse(cell, mark)) is not None]
        if len(values) == len(cells) > 1:
            return values
    return []


def _rising(cells: Sequence[Cell]) -> bool:
    values = _values(cells)
    return bool(values) and all(a < b for a, b in pairwise(values))


def _even(cells: Sequence[Cell]) -> bool:
    steps = {round(b - a, 9) for a, b in pairwise(_values(cells))}
    return len(steps) == 1 and steps != {0}


def _like_labels(cells: Sequence[Cell]) -> bool:
    """Counts seldom go in even steps, or rise for long, or rise through round numbers."""
    if len(cells) < 3:
        return False
    is_round = all(value % 5 == 0 or value in (1, 2) for value in _values(cells))
    return _even(cells) or (_rising(cells) and (len(cells) > 3 or is_round))


def _counting(cells: Sequence[Cell]) -> bool:
    values = _values(cells)
    return bool(values) and all(b - a == 1 for a, b in pairwise(values))


def _years(cells: Sequence[Cell]) -> bool:
    values = _values(cells)
    return bool(values) and all(isinstance(year, int) and 1900 <= year <= 2100 for year in values)
