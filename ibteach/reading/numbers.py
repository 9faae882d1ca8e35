"""Numbers as people write them, and which of the point and the comma is the decimal mark."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence

from ibteach.reading.cells import Cell, Uncalculated
from ibteach.reading.notes import Notes, quoted


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    digits = rf"(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"([-+]?(?:{digits})(?:[eE][-+]?\d+)?)(?: ?%)?", re.ASCII)


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}
_OTHER = {".": ",", ",": "."}
_MAX_DIGITS = 300
"""Whole numbers are kept exact below this length. Past 308 digits, one cannot become a double."""


class MarkInDoubt(ValueError):
    """1.250 could have a decimal mark, or grouped thousands."""


def parse(cell: Cell, decimal: str) -> float | None:
    """Return the number in a cell, or None. 12% is 12, and long whole numbers stay exact."""
    if not isinstance(cell, str):
        return cell
    if cell.isascii() and len(cell) < _MAX_DIGITS:  # the usual cases, quickly
        if cell.isdigit():
            return int(cell)
        if cell[:1].isalpha():
            return None
        if decimal in cell and cell.removeprefix("-").replace(decimal, "", 1).isdigit():
            return float(cell.replace(",", "."))
    else:  # full-width digits and the true minus sign, but not 10² or ½
        cell = re.sub("[！-～]", lambda wide: unicodedata.normalize("NFKC", wide[0]), cell)
        cell = cell.replace("−", "-").replace("\u00a0", " ").replace("\u202f", " ")
    match = _PATTERNS[decimal].fullmatch(cell)
    if match is None:
        return None
    text = match[1].translate(_PLAIN[decimal])
    return int(text) if text.lstrip("+-").isdigit() and len(text) < _MAX_DIGITS else float(text)


def is_number(cell: Cell) -> bool:
    return parse(cell, ".") is not None or parse(cell, ",") is not None


def is_value(cell: Cell) -> bool:
    """Return whether a cell holds a number, or a formula that would give one."""
    return isinstance(cell, Uncalculated) or is_number(cell)


def numbers_in(cells: Sequence[Cell]) -> list[float]:
    """Return the numbers, or none unless there are two or more and nothing else."""
    for mark in ".,":
        values = [value for cell in cells if (value := parse(cell, mark)) is not None]
        if len(values) == len(cells) > 1:
            return values
    return []


def parse_all(
    cells: Sequence[Cell],
    where: Callable[[int], str],
    notes: Notes,
    decimal: str | None,
    separator: str | None,
    nearby: Iterable[Cell] = (),
) -> list[float | None]:
    """Parse cells that share one decimal mark; None for those that hold no number.

    A cell such as 0.25 or 1.234,5 shows the mark. If none does, the `nearby` cells may.
    """
    mark = decimal or next(filter(None, map(_shown_mark, cells)), None)
    mark = mark or _assumed_mark(cells, where, notes, separator, nearby)
    numbers = [parse(cell, mark) for cell in cells]
    for index, number in enumerate(numbers):
        if number is None and parse(cells[index], _OTHER[mark]) is not None:
            reason = f"decimal={mark!r} was given" if decimal else f"other cells use {mark!r}"
            raise ValueError(
                f"{where(index)}: {quoted(cells[index])} has {_OTHER[mark]!r} as its decimal "
                f"mark, but {reason}. Write them all one way. If the row is not data, give skip=."
            )
    return numbers


def _shown_mark(cell: Cell) -> str | None:
    if not isinstance(cell, str) or cell.isdigit():
        return None
    fits = [mark for mark in ".," if parse(cell, mark) is not None]
    if "e" in cell.lower():  # nobody groups the thousands of 1.230E+03
        fits = [mark for mark in fits if mark in cell]
    return fits[0] if len(fits) == 1 else None


def _assumed_mark(
    cells: Sequence[Cell],
    where: Callable[[int], str],
    notes: Notes,
    separator: str | None,
    nearby: Iterable[Cell],
) -> str:
    marked = (n for n, cell in enumerate(cells) if not str(cell).isdigit())
    index = next((n for n in marked if parse(cells[n], ".") != parse(cells[n], ",")), None)
    if index is None:
        return "."
    if len(shown := set(filter(None, map(_shown_mark, nearby)))) == 1:
        return shown.pop()
    cell = str(cells[index])
    mark = "." if "." in cell else ","
    # Grouped thousands stand beside bare small numbers; a fixed three decimals never do.
    uniform = all(mark in str(other) for other in cells if is_number(other))
    usual = "," if separator == ";" else "."
    if mark == usual and (uniform or separator == ","):
        notes.add(
            f"{where(index)}: the {mark!r} in {quoted(cell)} was read as a decimal mark. "
            f"If it groups thousands, give decimal={_OTHER[mark]!r}.",
            warn=not uniform,  # otherwise every cell is scaled alike
        )
        return mark
    raise MarkInDoubt(
        f"{where(index)}: {quoted(cell)} could be {parse(cell, '.')} or {parse(cell, ',')}. "
        "Give decimal='.' for the first or decimal=',' for the second."
    )
