"""`read_table`: a contingency table from a file (lesson 11)."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ibteach.problems.arguments import MAX_CELLS
from ibteach.problems.problem import Problem
from ibteach.problems.reading.block import no_table
from ibteach.problems.reading.cells import (
    MISSING,
    NO_NUMBER,
    Cell,
    Row,
    Uncalculated,
    check_switches,
    clean,
    refuse_formula,
)
from ibteach.problems.reading.grid import Axis, Grid, sentence
from ibteach.problems.reading.layout import Layout, find_layout
from ibteach.problems.reading.numbers import MarkInDoubt, check_decimal, is_value, parse_all
from ibteach.problems.reading.percentages import Weights, check_shares, own_weights, weigh
from ibteach.problems.reading.shorthand import spell_out
from ibteach.problems.reading.source import Sheet, Source, open_sheet
from ibteach.problems.reading.totals import drop_totals, sums_agree
from ibteach.problems.samples_columns import numbering
from ibteach.problems.samples_notes import Notes, counted, quoted


def read_table(
    source: Source,
    *,
    header: bool | None = None,
    labels: bool | None = None,
    totals: bool | None = None,
    weights: Weights | None = None,
    blanks: str | None = None,
    duplicates: str | None = None,
    skip: Iterable[int] = (),
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> Problem:
    """Read counts, probabilities or percentages, with a row for each x and a column for each y.

    `source` is a path, bytes or an open file: CSV, TSV, text with spaces, or xlsx. Most files need
    no other argument; where one is ambiguous, the error says which to give. What was dropped or
    assumed is in `problem.notes`.

    header, labels: whether the first row, and the first column, hold labels.
    totals: True drops a total row and column unchecked; False keeps them as data.
    weights: for rows that each sum to 100%: "equal", their sizes, or the column that holds these.
    blanks: "zero" reads cells with no value as 0; "drop" drops their rows.
    duplicates: "add" sums rows, or columns, that share a label.
    skip: the rows to leave out, counted from 1.
    decimal, separator, encoding, sheet: "." or ","; a character; a codec; a name or position.
    """
    check_switches(header=header, labels=labels, totals=totals)
    check_decimal(decimal)
    if blanks not in (None, "zero", "drop"):
        raise ValueError(f"blanks must be 'zero' or 'drop', not {blanks!r}.")
    if duplicates not in (None, "add"):
        raise ValueError(f"duplicates must be 'add', not {duplicates!r}.")
    notes = Notes()
    file = open_sheet(
        source, notes, separator=separator, encoding=encoding, sheet=sheet, skip=skip, fits=_fits
    )
    rows = _all_rows(file)
    spell_out(rows, notes)
    layout = find_layout(rows, file.separator, header, labels, notes)
    if len(layout.columns) < 2:
        raise no_table(layout.body[0])
    grid, cells = _settled_numbers(layout, decimal, file.separator, notes)
    if blanks is None and totals is not False and _blanks_are_zeros(grid, cells):
        blanks = "zero"
    _check_cells(grid, cells, totals, blanks)
    weights = own_weights(grid) if weights is None and totals is not False else weights
    if weights is not None:
        grid = weigh(_fill_blanks(grid, totals, blanks, notes), weights, totals, notes)
    else:
        if totals is not False:
            check_shares(grid, notes)  # first, since shares do not add up to their totals
        grid = _fill_blanks(drop_totals(grid, totals, notes), False, blanks, notes)
        check_shares(replace(grid, down=_nameless(grid.down), across=_nameless(grid.across)), notes)
    grid = _merge(_merge(grid, duplicates, notes).turned(), duplicates, notes).turned()
    if not grid.values.any():
        raise ValueError("Every number in the table is 0.")
    return Problem(
        grid.values,
        x_labels=grid.down.labels,
        y_labels=grid.across.labels,
        x_name=layout.x_name,
        y_name=layout.y_name,
        name=file.name,
        notes=notes.publish(),
    )


def _fits(head: list[list[Cell]]) -> bool:
    return any(sum(map(is_value, cells)) > 1 for cells in head)


def _nameless(axis: Axis) -> Axis:
    return replace(axis, labels=None)


def _all_rows(file: Sheet) -> list[Row]:
    rows, size = [], 0
    tidy = lru_cache(maxsize=10_000, typed=True)(clean)  # equal cells then share their memory
    for number, raw in file.rows:
        size += len(raw)
        if size > MAX_CELLS:
            raise ValueError(
                f"By row {number} the table is past the limit of {MAX_CELLS:,} cells. "
                "For one observation a row, use read_samples."
            )
        cells: list[Cell] = list(map(tidy, raw))
        if file.separator in (" ", "  ") and cells[0] == "#":  # as NumPy writes a header
            del cells[0]
        if cells.count("") < len(cells):
            rows.append((number, cells))
    if not rows:
        raise ValueError("The file is empty.")
    return rows


def _settled_numbers(
    layout: Layout, decimal: str | None, separator: str | None, notes: Notes
) -> tuple[Grid, list[Cell]]:
    """Where 1.250 could be read in two ways, the totals may add up in only one."""
    try:
        return _numbers(layout, decimal, separator, notes)
    except MarkInDoubt:
        readings = {mark: _numbers(layout, mark, separator, notes) for mark in ".,"}
        agreeing = [mark for mark, (grid, _) in readings.items() if sums_agree(grid)]
        if len(agreeing) != 1:
            raise
    notes.add(f"The totals add up only with decimal={agreeing[0]!r}, so that was used.")
    return readings[agreeing[0]]


def _blanks_are_zeros(grid: Grid, cells: list[Cell]) -> bool:
    """A pivot table leaves its zeros empty, and its totals show that they are zeros."""
    if not np.isnan(grid.values).any():
        return False
    gaps = np.unique(grid.cells[np.isnan(grid.values) & ~_in_totals(grid, None)])
    return gaps.size > 0 and all(cells[n] in ("", "-", "–", "—") for n in gaps) and sums_agree(grid)


def _numbers(
    layout: Layout, decimal: str | None, separator: str | None, notes: Notes
) -> tuple[Grid, list[Cell]]:
    """Return the grid, and the distinct cells that it refers to."""
    distinct, shape = numbering(), (len(layout.body), len(layout.columns))
    flat = (distinct[cells[n]] for _, cells in layout.body for n in layout.columns)
    codes = np.fromiter(flat, dtype=np.intp).reshape(shape)
    cells: list[Cell] = list(distinct)
    grid = Grid(
        np.zeros(shape),
        codes,
        np.array([str(cell).endswith("%") for cell in cells])[codes],
        Axis("row", [number for number, _ in layout.body], layout.x_labels),
        Axis("column", [n + 1 for n in layout.columns], layout.y_labels),
    )

    def where(index: int) -> str:
        return grid.where(*np.argwhere(codes == index)[0])

    numbers = parse_all(cells, where, notes, decimal=decimal, separator=separator)
    values = np.array([math.nan if number is None else number for number in numbers], dtype=float)
    return replace(grid, values=values[codes]), cells


def _in_totals(grid: Grid, totals: bool | None) -> np.ndarray:
    inside = np.zeros(grid.values.shape, dtype=bool)
    if totals is not False:
        inside[grid.down.totals] = inside[:, grid.across.totals] = True
    return inside


def _check_cells(grid: Grid, cells: list[Cell], totals: bool | None, blanks: str | None) -> None:
    """Name the first cell that holds no count. A total may be blank, or an unsaved formula."""
    blank = np.array([c == "" or c in MISSING or c in NO_NUMBER for c in cells])[grid.cells]
    formula = np.array([isinstance(cell, Uncalculated) for cell in cells])[grid.cells]
    excused = (_in_totals(grid, totals) & (blank | formula)) | (blank & (blanks is not None))
    wrong = ~excused & ~(np.isfinite(grid.values) & (grid.values >= 0))
    if not wrong.any():
        return
    row, column = np.argwhere(wrong)[0]
    place, cell = grid.where(row, column), cells[grid.cells[row, column]]
    refuse_formula(place, cell)
    if blank[row, column]:
        raise ValueError(
            f"{place} {'is empty' if cell == '' else f'holds {quoted(cell)}'}. Give blanks='zero' "
            "if such cells mean 0, or blanks='drop' to drop their rows; "
            f"skip=[{grid.down.numbers[row]}] leaves out only this one. For observations, use "
            "read_samples."
        )
    value = grid.values[row, column]
    fault = "not a number" if np.isnan(value) else "negative" if value < 0 else "too large"
    raise ValueError(
        f"{place}: {quoted(cell)} is {fault}, so it cannot be a count. Correct it, or leave the "
        f"row out with skip=[{grid.down.numbers[row]}]. For observations, use read_samples."
    )


def _fill_blanks(grid: Grid, totals: bool | None, blanks: str | None, notes: Notes) -> Grid:
    gaps = np.isnan(grid.values) & ~_in_totals(grid, totals)
    if gaps.any() and blanks == "drop":
        rows = np.flatnonzero(gaps.any(axis=1)).tolist()
        first = grid.down.name(rows[0])
        notes.add(f"Dropped {counted(len(rows), 'row')} with a blank, first {first}.", warn=True)
        grid = grid.without(rows)
    elif gaps.any():
        notes.add(f"Read {counted(int(gaps.sum()), 'blank cell')} as 0.")
    return replace(grid, values=np.nan_to_num(grid.values))


def _merge(grid: Grid, duplicates: str | None, notes: Notes) -> Grid:
    """Add up the rows that share a label, if asked to. A blank label becomes 'row 7'."""
    axis = grid.down
    if axis.labels is None:
        return grid
    labels = [text or f"{axis.noun} {n}" for text, n in zip(axis.labels, axis.numbers, strict=True)]
    first: dict[str, int] = {}
    owners = [first.setdefault(text, index) for index, text in enumerate(labels)]
    repeats = [index for index, owner in enumerate(owners) if owner != index]
    grid = replace(grid, down=replace(axis, labels=labels))
    if not repeats:
        return grid
    if duplicates is None:
        raise ValueError(
            f"{sentence(axis.name(repeats[0]))} repeats the label of {axis.noun} "
            f"{axis.numbers[owners[repeats[0]]]}. Rename it, or give duplicates='add' to sum them. "
            "For one observation a row, use read_samples."
        )
    values = np.zeros_like(grid.values)
    np.add.at(values, owners, grid.values)
    notes.add(f"Added {counted(len(repeats), axis.noun)} to an earlier one with the same label.")
    return replace(grid, values=values).without(repeats)
