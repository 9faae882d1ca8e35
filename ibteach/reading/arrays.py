"""Tables in memory: data frames, sparse arrays and plain ones. Only NumPy is imported."""

from typing import Any

import numpy as np

from ibteach.reading.check import check
from ibteach.reading.grid import Axis, Grid
from ibteach.reading.notes import Notes
from ibteach.reading.shares import SHARE_ROOM, share_total
from ibteach.reading.table import JOINER, MAX_ENTRIES, Floats, Table

_FOR_FRAMES = (
    " (ib.read_table takes a data frame, with such arguments. For a frame of observations, "
    "Problem.from_samples takes the place of read_samples.)"
)


def is_frame(table: Any) -> bool:
    tiered = getattr(getattr(table, "index", None), "nlevels", 1) > 1  # a series, too
    return tiered or (hasattr(table, "columns") and len(getattr(table, "shape", ())) == 2)


def is_crosstab(table: Any) -> bool:
    """Whether this is what `scipy.stats.contingency.crosstab` returns."""
    return isinstance(table, tuple) and len(getattr(table, "elements", ())) == 2


def dense(table: Any) -> Any:
    """Return a sparse array as a full one, if that is within the limit, and others as they are."""
    table = table.count if is_crosstab(table) else table
    if not hasattr(table, "todense"):
        return table
    _check_size(table)
    return np.asarray(table.todense())


def _check_size(table: Any) -> None:
    if np.prod(table.shape, dtype=float) > MAX_ENTRIES:
        raise ValueError(
            f"The table has {' × '.join(f'{size:,}' for size in table.shape)} entries, and the "
            f"limit is {MAX_ENTRIES:,}; merge or bin some values."
        )


def frame_grid(frame: Any, x_labels: Any = None, y_labels: Any = None) -> Grid:
    """Return a data frame's numbers under its labels, or under those given if they are as many."""
    _check_size(frame)
    if 0 in frame.shape:
        raise ValueError("The table needs at least one row (X) and one column (Y).")
    if frame.shape[1:] in ((), (1,)) and getattr(getattr(frame, "index", 0), "nlevels", 1) > 1:
        raise ValueError(
            "The table has one column of counts, so Y must be among the labels of its rows. If it "
            "is their last tier, give table.unstack(fill_value=0)."
        )
    try:
        raw = np.asarray(frame)
        if hasattr(frame, "iloc") and raw.dtype == object:  # pandas.NA is no float
            raw = np.where(frame.isna(), np.nan, raw)
        if np.iscomplexobj(raw):
            raise TypeError("it holds complex numbers")
        values = raw.astype(float)
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"The table must be numbers ({error}). Move all columns of labels away with set_index. "
            "For observations use Problem.from_samples(x, y), with weights= if each has a count."
        ) from None
    down = _axis("row", getattr(frame, "index", None), x_labels, len(values))
    across = _axis("column", frame.columns, y_labels, values.shape[1])
    return Grid(values, np.zeros(values.shape, dtype=bool), down, across)


def _axis(noun: str, index: Any, given: Any, size: int) -> Axis:
    names = [str(name) for name in getattr(index, "names", []) if name is not None]
    labels, counted = None, repr(index) == f"RangeIndex(start=0, stop={size}, step=1)"
    if given is not None and len(given) == size:
        labels = list(map(str, given))
    elif index is not None and (names or not counted):
        tiered = (key if isinstance(key, tuple) else (key,) for key in index)
        labels = [JOINER.join(filter(None, map(str, parts))) for parts in tiered]
    tiers = getattr(index, "nlevels", 1) if labels else 0
    return Axis(noun, list(range(1, size + 1)), labels, JOINER.join(names), tiers)


def from_frame(frame: Any, x_labels: Any = None, y_labels: Any = None) -> Table:
    """Return the joint table in a data frame. What a file would be asked about gets a warning."""
    notes = Notes(otherwise="The numbers were taken as they stand.", footnote=_FOR_FRAMES)
    grid = frame_grid(frame, x_labels, y_labels)
    if grid.down.labels is None and grid.across.labels is None:
        return Table(grid.values, None, None, "X", "Y", "", array_notes(grid.values))
    try:
        grid = check(grid, notes)
    except ValueError as error:
        raise ValueError(f"{error}{_FOR_FRAMES}") from None
    return grid.finished("", notes)


def array_notes(table: Floats) -> tuple[str, ...]:
    """Warn if bare numbers seem to be something other than a joint table. None is ever dropped."""
    rows, columns = table.shape
    if min(rows, columns) < 2 or not table.max() < 1e100:  # products below must not overflow
        return ()
    total, corner = float(table.sum()), float(table[-1, -1])
    # Both margins make the sum four times the corner. The 1e-9 is for rounding in doubles.
    margins = min(rows, columns) > 2 and abs(total - 4 * corner) <= 1e-9 * total
    ratios = (total / (size * columns) for size in (1, 100))
    if not margins and not any(1 - SHARE_ROOM <= ratio <= 1 + SHARE_ROOM for ratio in ratios):
        return ()  # the usual case, quickly
    product = np.outer(table.sum(axis=1), table.sum(axis=0))
    # The 1e-6 lets a product that was formed in single precision count as one.
    if not np.isfinite(table).all() or np.allclose(table * total, product, rtol=1e-6, atol=0):
        return ()  # X and Y are independent, whichever way it is read
    nameless, notes = Axis("row", [], None), Notes()
    grid = Grid(table, np.zeros(table.shape, dtype=bool), nameless, nameless)
    summed = margins and all(np.allclose(2 * a[-1], a.sum(0), atol=0) for a in (table, table.T))
    if (size := share_total(grid.transposed())) and grid.resolution < 1 and not share_total(grid):
        notes.warn(
            f"Each column sums to {size}, but the table was taken as a joint one, with a row for "
            "each x. If each column is P(y given x), give (table * p).T, with P(x) in the array p. "
            "If each is P(x given y), give table * q, with P(y) in the array q."
        )
    elif summed and not grid.may_sum_by_chance(corner):
        notes.warn(
            "The last row and column are the sums of the others, and were kept as data. If "
            "they are totals, give table[:-1, :-1]."
        )
    return notes.publish()
