"""`read_samples`: one observation a row, from a file (lesson 11)."""

import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

from ibteach.reading.bins import binnings
from ibteach.reading.cells import Cell, cell_at, clean, column_values, matching
from ibteach.reading.keywords import COUNT_NAMES
from ibteach.reading.notes import Notes, check_options, listed, quoted
from ibteach.reading.numbers import is_number
from ibteach.reading.records import Records, find_records, gather
from ibteach.reading.samples import AS_THEY_STAND, tabulate
from ibteach.reading.source import Source, open_sheet
from ibteach.reading.summary_rows import note_subtotals, without_headers, without_totals
from ibteach.reading.table import Table
from ibteach.reading.values import interpret

ColumnChoice = str | int | Sequence[str | int] | None


def read_samples(
    source: Source,
    x: ColumnChoice = None,
    y: ColumnChoice = None,
    bins: Any = None,
    *,
    weights: str | int | None = None,
    header: bool | None = None,
    totals: bool | None = None,
    missing: str | Iterable[str | float] | None = None,
    skip: Iterable[int] = (),
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> Table:
    """Count the pairs in a file of observations. `ib.read_samples` describes the arguments."""
    check_options(header=header, totals=totals, decimal=decimal)
    if not isinstance(weights, str | Integral | None) or isinstance(weights, bool):
        raise ValueError(f"weights must be a column's name or position, not {weights!r}.")
    keys = _keys(x, "x") + _keys(y, "y") + _keys(weights, "weights")
    if missing is not None:
        missing = [missing] if isinstance(missing, str | int | float) else list(missing)
    notes = Notes()
    wanted = [key for key in keys if isinstance(key, str) and not is_position(key)]

    def has_wanted_names(head: list[list[Cell]]) -> bool:
        names = {name.casefold() for name in wanted}
        return any(names <= {str(cell).casefold() for cell in cells} for cells in head)

    file = open_sheet(source, notes, separator, encoding, sheet, skip, has_wanted_names)
    records = find_records(file, wanted, header, notes)
    xs, ys, counts = choose_columns(records, x, y, weights, notes)
    if isinstance(bins, Mapping):
        bins = {clean(key): rule for key, rule in bins.items()}
    rules = binnings(bins, [records.names[n] for n in xs + ys], len(xs))
    columns, tail = gather(records, xs + ys + counts, notes)
    columns = without_headers(columns, notes)
    if counts:  # the shared check will go through their totals
        notes.otherwise = AS_THEY_STAND
    if totals is not False:
        columns = without_totals(columns, tail, records, totals, notes)
    if totals is not False and not counts:  # with counts, the sums show what is a total
        note_subtotals(columns, notes)
    numeric = [rule is not None for rule in rules] + [True] * len(counts)
    columns = [
        interpret(column, records, notes, binned=binned, missing=missing, decimal=decimal)
        for column, binned in zip(columns, numeric, strict=True)
    ]
    times = columns.pop() if counts else None
    x_columns, y_columns = columns[: len(xs)], columns[len(xs) :]
    return tabulate(x_columns, y_columns, rules, notes, times, totals, file.name)


def _keys(choice: ColumnChoice, argument: str) -> list[str | int]:
    if choice is None:
        return []
    keys = list(choice) if isinstance(choice, Iterable) and type(choice) is not str else [choice]
    if not keys or not all(isinstance(key, str | Integral) for key in keys):
        raise ValueError(
            f"{argument} must be a column's name, its position from 0, or a list of them; "
            f"got {choice!r}."
        )
    return [str(clean(str(key))) if isinstance(key, str) else int(key) for key in keys]


def is_position(key: str) -> bool:
    """On the command line a position is text. Four digits are a name, since they may be a year."""
    return key.isdecimal() and len(key) < 4


def _position(records: Records, key: str | int, argument: str) -> int:
    names = records.names
    if isinstance(key, str) and is_position(key) and key not in names:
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
    records: Records, x: ColumnChoice, y: ColumnChoice, weights: str | int | None, notes: Notes
) -> tuple[list[int], list[int], list[int]]:
    """Return the positions of the columns of X, of Y, and of the weights if there are any."""
    x_keys, y_keys = _keys(x, "x"), _keys(y, "y")
    xs = [_position(records, key, "x") for key in x_keys]
    ys = [_position(records, key, "y") for key in y_keys]
    counts = [_position(records, key, "weights") for key in _keys(weights, "weights")]
    free = [n for n in records.used if n not in counts]
    if len(free) > 2 and _is_index(records):
        free.remove(0)
    ys = ys or [n for n in free if n not in xs][-1:]
    xs = xs or [n for n in free if n not in ys]
    if not xs or not ys:
        raise ValueError(
            f"X and Y each need a column, but the file has only {listed(records.names)}. "
            "If its rows were not split, give separator=."
        )
    if not x_keys or not y_keys:
        x_names, y_names = ([records.names[n] for n in side] for side in (xs, ys))
        notes.add(f"X is {listed(x_names)} and Y is {listed(y_names)}; x= and y= choose others.")
    if counts:
        notes.add(f"Each row was weighted by the column {quoted(records.names[counts[0]])}.")
    for n in set() if counts else set(free) - {*xs * bool(x_keys), *ys * bool(y_keys)}:
        if _holds_counts(records, n, free):
            name = records.names[n]
            fix = f"If the column {quoted(name)} says how often it occurs, give weights={name!r}."
            notes.warn(f"Each row was counted once. {fix}")
    return xs, ys, counts


def _holds_counts(records: Records, column: int, columns: list[int]) -> bool:
    """Counts are named so, or else are last, beside a grid of values that each occur once.

    A grid has at least half of all combinations. That is a judgement: lists often omit the pairs
    that never occur, but observations of many values fill far less.
    """
    name, rows = records.names[column].casefold(), records.head
    if name != "n" and (name in COUNT_NAMES or column != columns[-1] or len(columns) < 3):
        return name in COUNT_NAMES
    others = [[cell_at(row, n) for _, row in rows] for n in columns if n != column]
    sizes = [len(set(cells)) for cells in others]
    grid = math.prod(sizes) <= 2 * len(rows) and len(rows) not in sizes
    grid = grid and all(map(is_number, column_values(rows, column)))
    return len(set(zip(*others, strict=True))) == len(rows) and (name == "n" or grid)


def _is_index(records: Records) -> bool:
    """pandas and R save the names of the rows, in a first column that has no name itself."""
    values = {cell_at(cells, 0) for _, cells in records.head}
    unnamed = [records.names[n] in (f"column {n + 1}", "Unnamed: 0") for n in (0, 1)]
    return records.used[0] == 0 and unnamed == [True, False] and len(values) == len(records.head)
