"""Rows among the observations that are not observations: repeated headers, totals and means."""

import re

import numpy as np
from numpy.typing import NDArray

from ibteach.reading.cells import Cell, Row, Uncalculated, cell_at, clean, filled
from ibteach.reading.columns import Column
from ibteach.reading.keywords import is_total, may_be_summary
from ibteach.reading.notes import Notes, counted, quoted
from ibteach.reading.numbers import parse
from ibteach.reading.records import Records

_SUBTOTAL = re.compile(r"(?:.+ )?(?:sub-?)?total:?", re.IGNORECASE)


def without_headers(columns: list[Column], notes: Notes) -> list[Column]:
    """Files that were joined end to end repeat their header."""
    repeats = np.ones(len(columns[0].codes), dtype=bool)
    for column in columns:
        same = [str(value).strip(" \ufeff") == column.name for value in column.values]
        repeats &= np.array(same, dtype=bool)[column.codes]
        if not repeats.any():
            return columns
    notes.add(f"Dropped {counted(int(repeats.sum()), 'row')} that repeated the header.")
    return _only(columns, ~repeats)


def _only(columns: list[Column], keep: NDArray[np.bool_]) -> list[Column]:
    if not keep.any():
        raise ValueError("The file names its columns, but holds no observations.")
    return [column.take(keep) for column in columns]


def without_totals(
    columns: list[Column], tail: list[Row], records: Records, totals: bool | None, notes: Notes
) -> list[Column]:
    """Drop the last rows that are named Total or Average, if that is what they hold."""
    found = _named_rows(tail, records)
    rows = np.asarray(columns[0].rows)
    if not found or (above := rows < min(found)).all() or not above.any():
        return columns
    data = [column.take(above) for column in columns]
    for number, name in list(found.items()) if totals is None else []:
        for column, others in zip(columns, data, strict=True):
            cell = clean(column.values[column.codes[np.argmax(rows == number)]])
            if number not in rows or cell in ("", name) or _sums_up(cell, others):
                continue
            if is_total(name) and notes.otherwise is None:
                raise ValueError(
                    f"Row {number} is named {quoted(name)}, but its {quoted(cell)} in column "
                    f"{quoted(column.name)} is not the sum of the rows above. Give totals=True to "
                    "drop the row anyway, or totals=False to keep it as an observation."
                )
            del found[number]  # 'Average' is also a grade
            break
    if found:
        names = ", ".join(f"row {number} ({quoted(found[number])})" for number in sorted(found))
        notes.add(f"Dropped {counted(len(found), 'row')} of totals: {names}.")
    return _only(columns, ~np.isin(rows, list(found)))


def _named_rows(tail: list[Row], records: Records) -> dict[int, Cell]:
    """Return the last rows with such a name, unless it is an ordinary value of its column."""
    found: dict[int, Cell] = {}
    for number, cells in reversed(tail):
        if len(filled(cells)) < 2:  # a remark below them
            continue
        names = (n for n, cell in enumerate(cells) if is_total(cell) or may_be_summary(cell))
        n = next(names, None)
        earlier = (row for k, row in records.head + tail if k < number)
        if n is None or any(cell_at(row, n) == cells[n] for row in earlier):
            break
        if not is_total(cells[n]) and filled(cells[:n]):
            break
        found[number] = cells[n]
    return found


def _sums_up(cell: Cell, column: Column) -> bool:
    """Return whether a cell holds the column's sum, mean or number of entries.

    A sum may be off by 1e-3, since it was often taken before the cells were rounded. That is a
    judgement: with much more, a total that does not add up would be dropped unasked. A mean may be
    off by half of its last digit, and by 1e-9 for rounding in doubles.
    """
    if isinstance(cell, Uncalculated):
        return True
    cells, counts = list(map(clean, column.values)), column.counts()
    entries = int(counts[[value != "" for value in cells]].sum())
    for mark in ".,":
        if (stated := parse(cell, mark)) is None:
            continue
        terms = np.array([parse(value, mark) for value in cells], dtype=float)
        total, known = np.nansum(counts * terms), counts[~np.isnan(terms)].sum()
        rounding = 10.0 ** -len(str(cell).partition(mark)[2]) / 2
        if stated == entries or np.isclose(stated, total, 1e-3):
            return True
        if known and abs(stated - total / known) <= rounding + 1e-9 * abs(stated):
            return True
    return False


def note_subtotals(columns: list[Column], notes: Notes) -> None:
    """Warn of a total that stands among the observations, once, where other values recur.

    Values recur if each occurs twice on average. Otherwise the column is free text, in which a lone
    'total' means nothing.
    """
    for column in columns:
        counts = column.counts()
        for index in np.flatnonzero(counts == 1).tolist() * bool(2 * len(counts) <= counts.sum()):
            if is_total(value := column.values[index]) or _SUBTOTAL.fullmatch(str(value).strip()):
                number = np.asarray(column.rows)[np.argmax(column.codes == index)]
                fix = f"If the row is a total, leave it out with skip=[{number}]."
                notes.warn(f"{column.where(index)}: {quoted(value)} was kept as a value. {fix}")
                return
