"""`read_samples`: one observation a row, from a file (lesson 11)."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from ibteach.problems.problem import Problem
from ibteach.problems.reading.cells import Row, at, check_switches, clean, filled, is_total
from ibteach.problems.reading.numbers import check_decimal, parse
from ibteach.problems.reading.records import Records, find_records, gather
from ibteach.problems.reading.source import Source, open_sheet
from ibteach.problems.reading.values import interpret
from ibteach.problems.samples import tabulate
from ibteach.problems.samples_bins import binnings, matching
from ibteach.problems.samples_columns import Column
from ibteach.problems.samples_notes import Notes, counted, listed, quoted

Choice = str | int | Sequence[str | int] | None

_COUNT_NAMES = ("count", "counts", "freq", "frequency")


def read_samples(
    source: Source,
    x: Choice = None,
    y: Choice = None,
    bins: Any = None,
    *,
    header: bool | None = None,
    totals: bool | None = None,
    missing: str | Iterable[str | float] | None = None,
    skip: Iterable[int] = (),
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> Problem:
    """Read one observation a row, and count the pairs of `x` and `y`.

    `source` is a path, bytes or an open file: CSV, TSV, text with spaces, or xlsx. `x` and `y` are
    column names (in any case), positions from 0, or lists of them. Left out, `y` is the last
    column and `x` all the others. `bins` is as in `Problem.from_samples`. Rows with a missing
    value are dropped, with a warning; `problem.notes` says all that was dropped or assumed.

    header: whether the first row names the columns.
    totals: True drops a last row named Total unchecked; False keeps it as data.
    missing: what stands for no value, beside an empty cell. It replaces NA, NaN, #N/A and the like.
    skip: the rows to leave out, counted from 1.
    decimal, separator, encoding, sheet: "." or ","; a character; a codec; a name or position.
    """
    check_switches(header=header, totals=totals)
    check_decimal(decimal)
    keys = _keys(x, "x") + _keys(y, "y")
    if missing is not None:
        missing = [missing] if isinstance(missing, str | int | float) else list(missing)
    notes = Notes()
    file = open_sheet(source, notes, separator=separator, encoding=encoding, sheet=sheet, skip=skip)
    wanted = [key for key in keys if isinstance(key, str) and not _is_position(key)]
    records = find_records(file, wanted, header, notes)
    xs, ys = choose_columns(records, x, y, notes)
    if isinstance(bins, Mapping):
        bins = {clean(key): rule for key, rule in bins.items()}
    rules = binnings(bins, [records.names[n] for n in xs + ys], len(xs))
    columns, tail = gather(records, xs + ys, notes)
    columns = _without_headers(columns, notes)
    if totals is not False:
        columns = _without_total(columns, tail, records, totals, notes)
    columns = [
        interpret(column, records, notes, binned=rule is not None, missing=missing, decimal=decimal)
        for column, rule in zip(columns, rules, strict=True)
    ]
    return tabulate(columns[: len(xs)], columns[len(xs) :], rules, notes, name=file.name)


def _keys(choice: Choice, argument: str) -> list[str | int]:
    if choice is None:
        return []
    keys = list(choice) if isinstance(choice, Iterable) and type(choice) is not str else [choice]
    if not keys or not all(isinstance(key, str | Integral) for key in keys):
        raise ValueError(
            f"{argument} must be a column's name, its position from 0, or a list of them; "
            f"got {choice!r}."
        )
    return [str(clean(str(key))) if isinstance(key, str) else int(key) for key in keys]


def _is_position(key: str) -> bool:
    """On the command line a position is text. A year is still taken for a name."""
    return key.isdecimal() and len(key) < 4


def _position(records: Records, key: str | int, argument: str) -> int:
    names = records.names
    if isinstance(key, str) and _is_position(key) and key not in names:
        key = int(key)
    found = matching(key, names) if isinstance(key, str) else [key] * (key in range(len(names)))
    if isinstance(key, int) and -len(records.used) <= key < 0:
        found = [records.used[key]]
    if not found:
        raise ValueError(
            f"{argument}={quoted(key)} is not among the columns: {listed(names, 20)}. "
            "If those are not the names, give skip=, header= or separator=."
        )
    if len(found) > 1:
        raise ValueError(
            f"Columns {found[0] + 1} and {found[1] + 1} are both named {quoted(key)}. Choose by "
            f"position, counted from 0: {argument}={found[0]} or {argument}={found[1]}."
        )
    return found[0]


def choose_columns(
    records: Records, x: Choice, y: Choice, notes: Notes
) -> tuple[list[int], list[int]]:
    """Return the positions of the columns of X, and of Y."""
    x_keys, y_keys = _keys(x, "x"), _keys(y, "y")
    xs = [_position(records, key, "x") for key in x_keys]
    ys = [_position(records, key, "y") for key in y_keys]
    ys = ys or [n for n in records.used if n not in xs][-1:]
    xs = xs or [n for n in records.used if n not in ys]
    if not xs or not ys:
        raise ValueError(
            f"X and Y each need a column, but the file has only {listed(records.names)}. "
            "If its rows were not split, give separator=."
        )
    if not x_keys or not y_keys:
        x_names, y_names = ([records.names[n] for n in side] for side in (xs, ys))
        notes.add(f"X is {listed(x_names)} and Y is {listed(y_names)}; x= and y= choose others.")
    for n, name in enumerate(records.names):
        if name.casefold() in _COUNT_NAMES and n not in xs + ys:
            notes.add(
                f"Each row was counted once: the column {quoted(name)} was not used as a weight."
            )
    return xs, ys


def _without_headers(columns: list[Column], notes: Notes) -> list[Column]:
    """Files that were joined end to end repeat their header."""
    repeats = np.ones(len(columns[0].codes), dtype=bool)
    for column in columns:
        same = [
            isinstance(value, str) and value.strip(" \ufeff") == column.name
            for value in column.values
        ]
        repeats &= np.array(same, dtype=bool)[column.codes]
        if not repeats.any():
            return columns
    notes.add(f"Dropped {counted(int(repeats.sum()), 'row')} that repeated the header.")
    return _only(columns, ~repeats)


def _only(columns: list[Column], keep: np.ndarray) -> list[Column]:
    if not keep.any():
        raise ValueError("The file names its columns, but holds no observations.")
    return [column.take(keep) for column in columns]


def _without_total(
    columns: list[Column], tail: list[Row], records: Records, totals: bool | None, notes: Notes
) -> list[Column]:
    """Drop a last row that begins with Total, unless that is an ordinary value of its column."""
    number, cells = next((row for row in tail[::-1] if len(filled(row[1])) > 1), tail[-1])
    n = next((n for n, cell in enumerate(cells) if is_total(cell)), None)
    if n is None or any(at(row, n) == cells[n] for at_row, row in records.head if at_row < number):
        return columns
    keep = np.asarray(columns[0].rows != number)
    if keep.all():
        return columns
    for column in columns if totals is None else []:
        cell = clean(column.values[column.codes[np.argmin(keep)]])
        others = column.take(keep)
        if cell != "" and not is_total(cell) and not _is_sum(cell, others):
            raise ValueError(
                f"Row {number} is named {quoted(cells[n])}, but its {quoted(cell)} in column "
                f"{quoted(column.name)} is not the sum of the rows above. Give totals=True to "
                "drop the row anyway, or totals=False to keep it as an observation."
            )
    notes.add(f"Dropped 1 row of totals: row {number} ({quoted(cells[n])}).")
    return _only(columns, keep)


def _is_sum(cell: Any, column: Column) -> bool:
    for mark in ".,":
        total = parse(cell, mark)
        terms = [parse(clean(value), mark) or 0 for value in column.values]
        if total is not None and np.isclose(total, column.counts() @ np.array(terms, float), 1e-3):
            return True
    return isinstance(cell, str) and cell.startswith("=")  # a formula with no saved result
