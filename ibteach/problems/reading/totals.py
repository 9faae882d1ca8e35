"""Drop the totals of a table, once the sums have shown that totals are what they are."""

import numpy as np

from ibteach.problems.reading.cells import is_total, may_be_summary, may_be_total
from ibteach.problems.reading.grid import Grid, last_place, sentence
from ibteach.problems.samples_notes import Notes, counted


def drop_totals(grid: Grid, totals: bool | None, notes: Notes) -> Grid:
    """`totals` is True to drop them unchecked, False to keep everything, None to check."""
    if totals is False:
        return grid
    grid = _without_summaries(_without_summaries(grid, notes).turned(), notes).turned()
    rows, columns = _named(grid, totals, notes), _named(grid.turned(), totals, notes)
    last_row, last_column = _unnamed(grid, rows), _unnamed(grid.turned(), columns)
    if totals is None and last_row and last_column:
        raise ValueError(
            f"{sentence(grid.down.name(-1))} and {grid.across.name(-1)} are the sums of the others."
            " Give totals=True to drop them as totals, or totals=False to keep them as data."
        )
    for side, found, last, other in (
        (grid, rows, last_row, columns),
        (grid.turned(), columns, last_column, rows),
    ):
        blank = side.down.labels is not None and not side.down.label(-1)
        if last and (totals or blank or other):
            found.append(len(side.values) - 1)
        elif last and np.nansum(side.values[-1]) > 20:  # small tables add up by chance
            notes.add(
                f"{sentence(side.down.name(-1))} is the sum of the others, and was kept as data. "
                "If it is a total, give totals=True.",
                warn=True,
            )
    if totals and not rows and not columns:
        raise ValueError("totals=True was given, but no row or column is named or sums like one.")
    return drop(drop(grid, rows, notes).turned(), columns, notes).turned()


def drop(grid: Grid, rows: list[int], notes: Notes, what: str = "totals") -> Grid:
    if not rows:
        return grid
    names = ", ".join(grid.down.name(index) for index in rows[:5]) + " …" * (len(rows) > 5)
    notes.add(f"Dropped {counted(len(rows), grid.down.noun)} of {what}: {names}.")
    return grid.without(rows)


def sums_agree(grid: Grid) -> bool:
    """Return whether there is a total row or column, and each is the sum of the others."""
    checks = [
        _miss(side, row, sorted(set(range(len(side.values))) - set(side.down.totals))) is None
        for side in (grid, grid.turned())
        for row in side.down.totals[-1:]
        if np.isfinite(side.values[row]).any()
    ]
    return bool(checks) and all(checks)


def _without_summaries(grid: Grid, notes: Notes) -> Grid:
    """Drop the last rows that are named as a mean or a share, if that is what they hold."""
    extra: list[int] = []
    for row in reversed(range(2, len(grid.values))):
        if not (may_be_summary(grid.down.label(row)) or is_total(grid.down.label(row))):
            break
        extra.insert(0, row)
    named = [row for row in extra if may_be_summary(grid.down.label(row))]
    if not named:
        return grid
    data = np.delete(grid.values, [*extra, *grid.down.totals], axis=0)
    across = [n for n in range(data.shape[1]) if not _is_derived(grid.across.label(n))]
    sums = np.nansum(data[:, across], axis=0)
    found = []
    for row in named:
        stated, total = grid.values[row, across], sums.sum() or 1
        room = last_place(stated) / 2 + 1e-9
        forms = sums / len(data), 100 * sums / total, sums / total
        if any((abs(stated - form) <= room).all() for form in forms) and stated.any():
            found.append(row)
        else:
            notes.add(
                f"{sentence(grid.down.name(row))} was kept as data. If it sums up the others, "
                "remove it.",
                warn=True,
            )
    return drop(grid, found, notes, "means or shares")


def _is_derived(name: str) -> bool:
    return is_total(name) or may_be_summary(name)


def _miss(grid: Grid, row: int, terms: list[int]) -> int | None:
    """Return the first column in which `row` is not the sum of the rows `terms`."""
    stated, parts = grid.values[row], grid.values[terms]
    wrong = abs(stated - np.nansum(parts, axis=0)) > grid.slack(len(terms), stated)
    return int(np.argmax(wrong)) if wrong.any() else None


def _named(grid: Grid, totals: bool | None, notes: Notes) -> list[int]:
    """Return the rows that are named like totals and sum the whole table, or their part of it."""
    suspects = [index for index, text in enumerate(grid.down.labels or []) if may_be_total(text)]
    if len(suspects) > 1000:  # each check is a pass over the table
        suspects = grid.down.totals[:1000]
    found: list[int] = []
    data = sorted(set(range(len(grid.values))) - set(grid.down.totals))
    for previous, row in zip([-1, *suspects], suspects, strict=False):
        sure, name = is_total(grid.down.label(row)), sentence(grid.down.name(row))
        block = list(range(previous + 1, row))
        if (sure and totals) or (len(block) > 1 - sure and _miss(grid, row, block) is None):
            found.append(row)
            continue
        rest = sorted(set(data) - {row, *found})
        column = _miss(grid, row, rest)
        if column is None and (sure or len(rest) > 1):
            found.append(row)
        elif sure and column is not None:
            raise ValueError(
                f"{grid.where(row, column)}: the total is {grid.values[row, column]:.12g}, but the "
                f"other {grid.down.noun}s sum to {np.nansum(grid.values[rest, column]):.12g}. "
                "Give totals=True to drop the totals anyway, or totals=False to keep them as data."
            )
        elif totals and row == len(grid.values) - 1:
            found.append(row)
        else:
            notes.add(f"{name} is not the sum of the others, so it was kept as data.")
    return found


def _unnamed(grid: Grid, named: list[int]) -> bool:
    last = len(grid.values) - 1
    if named or last < 2 or not np.nansum(grid.values[last]):
        return False
    # Rounding leaves so much room among small numbers that the last row must also lead.
    leads = (np.nan_to_num(grid.values[:last]) <= grid.values[last]).all()
    return bool(leads) and _miss(grid, last, list(range(last))) is None
