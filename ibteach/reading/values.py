"""From the cells of one column of observations to its values: numbers, text, or missing."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ibteach.reading.cells import MISSING, NO_NUMBER, Cell, Uncalculated, clean
from ibteach.reading.columns import Column
from ibteach.reading.notes import Notes, counted, listed, quoted
from ibteach.reading.numbers import is_number, parse, parse_all
from ibteach.reading.records import Records

# 007 is not 7, and the ID 12E345 is no number. A measurement's exponent seldom has three digits.
_CODE = re.compile(r"0\d+|\d+[eE]\d{3,}")
_MONEY = re.compile(r"(?:^|(?<=^[-−]))[$€£¥] ?| ?[$€£¥]$")


def interpret(
    column: Column,
    records: Records,
    notes: Notes,
    *,
    binned: bool,
    missing: Iterable[str | float] | None,
    decimal: str | None,
) -> Column:
    """Return the column with None for what is missing and, if it is mostly numbers, with those."""
    cells: list[Any] = list(map(clean, column.values))
    for index, cell in enumerate(cells):
        if isinstance(cell, Uncalculated):
            raise cell.refusal(column.where(index))
    markers = MISSING if missing is None else {clean(marker) for marker in missing}
    absent = np.array([cell == "" or cell in markers for cell in cells], dtype=bool)
    if codes := {parse(marker, ".") for marker in markers} - {None}:  # -999 is also -999.0
        absent |= [parse(cell, ".") in codes or parse(cell, ",") in codes for cell in cells]
    plain = _without_currency(cells) if binned else cells
    counts, numeric = column.counts(), np.array(list(map(is_number, plain)), dtype=bool) & ~absent
    is_numeric = 2 * counts[numeric].sum() >= max(1, counts[~absent].sum())
    if is_numeric and missing is None:
        absent |= [cell in NO_NUMBER for cell in cells]
    if spellings := [cells[index] for index in np.flatnonzero(absent) if cells[index] != ""]:
        fix = "; missing= changes that" * (missing is None)
        notes.add(f"Read {listed(spellings)} as a missing value{fix}.")
    values = [None if gone else cell for cell, gone in zip(cells, absent, strict=True)]
    if not is_numeric:
        _note_near_twins(column, values, notes)
        return replace(column, values=values)

    chosen = [cell if ok else "" for cell, ok in zip(plain, numeric, strict=True)]
    nearby = (cell for _, row in records.head for cell in row)
    try:
        numbers = parse_all(chosen, column.where, notes, decimal, records.separator, nearby)
    except ValueError:
        if binned:
            raise
        return replace(column, values=values)  # as labels they need no decimal mark
    for index, number in enumerate(numbers):
        cell = str(cells[index])
        if number is not None and (binned or not (cell.endswith("%") or _CODE.fullmatch(cell))):
            values[index] = number
    _note_oddities(column, cells, values, ~numeric & ~absent, notes)
    return replace(column, values=values)


def _without_currency(cells: list[Any]) -> list[Any]:
    """Strip the sign from sums of money, if all are in one currency."""
    text = "".join(map(str, cells))
    if sum(sign in text for sign in "$€£¥") != 1:
        return cells
    return [_MONEY.sub("", cell) if type(cell) is str else cell for cell in cells]


def _note_oddities(
    column: Column, cells: list[Cell], values: list[Any], text: np.ndarray, notes: Notes
) -> None:
    if text.any():
        index, rows = int(np.argmax(text)), int(column.counts()[text].sum())
        notes.add(
            f"{column.where(index)}: {quoted(cells[index])} stands among numbers, and was kept as "
            f"a value of its own ({counted(rows, 'row')} with text). missing= would drop it."
        )
    if len(set(values)) < len(values):
        seen: dict[Any, Cell] = {}
        for cell, value in zip(cells, values, strict=True):
            if value is not None and str(seen.setdefault(value, cell)) != str(cell):
                twins = f"{quoted(seen[value])} and {quoted(cell)}"
                notes.add(f"In column {quoted(column.name)}, {twins} were read as one number.")
                return


def _note_near_twins(column: Column, values: list[Any], notes: Notes) -> None:
    """'Yes' and 'yes.' are probably one answer, but the genotypes 'Aa' and 'aa' are two.

    So a word of one or two letters is left alone, unless it is a common answer.
    """
    seen: dict[str, str] = {}
    for index, value in enumerate(values):
        if isinstance(value, str) and (len(value) > 2 or value.lower() in ("no", "ja", "ok")):
            key = unicodedata.normalize("NFKC", value).casefold().rstrip(".")
            if seen.setdefault(key, value) != value:
                notes.warn(
                    f"{column.where(index)}: {quoted(value)} is nearly {quoted(seen[key])}. They "
                    "were kept apart; if they are one value, spell them alike."
                )
                return
