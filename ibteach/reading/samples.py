"""Count observations into a table (lesson 11)."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ibteach.reading.bins import Binning, binnings, categories
from ibteach.reading.check import check
from ibteach.reading.columns import Codes, Column, as_columns
from ibteach.reading.grid import Axis, Grid
from ibteach.reading.notes import Notes, check_options, counted, quoted
from ibteach.reading.table import JOINER, MAX_ENTRIES, Floats, Samples, Table

MAX_DRAWN = 1500
"""The samples that are kept for drawing. A judgement: enough to show the shape of the data, and few
enough to redraw at a click."""
AS_THEY_STAND = "The weights were taken as they stand."


def from_samples(
    x: Any,
    y: Any,
    bins: Any = None,
    *,
    weights: Any = None,
    totals: bool | None = None,
    x_name: str | None = None,
    y_name: str | None = None,
    name: str = "",
) -> Table:
    """Count the pairs (x[n], y[n]). `ib.Problem.from_samples` describes the arguments."""
    xs, ys = as_columns(x, x_name or "X"), as_columns(y, y_name or "Y")
    times = None if weights is None else as_columns(weights, "weights")
    if times is not None and len(times) != 1:
        raise ValueError("weights must be one column, with a number for each sample.")
    check_options(totals=totals)
    _check_lengths(xs + (times or []) if xs else [], ys)
    notes = Notes()
    if hasattr(x, "iloc") and hasattr(y, "iloc") and not x.index.equals(y.index):
        notes.warn("x and y have different indexes; they were paired by position.")
    rules = binnings(bins, [column.name for column in xs + ys], len(xs))
    table = tabulate(xs, ys, rules, notes, times[0] if times else None, totals, name)
    return table._replace(x_name=x_name or table.x_name, y_name=y_name or table.y_name)


def tabulate(
    xs: list[Column],
    ys: list[Column],
    rules: Sequence[Binning | None],
    notes: Notes,
    weights: Column | None,
    totals: bool | None,
    name: str,
) -> Table:
    """Drop the incomplete samples, bin the rest, and count them."""
    kept = _complete([*xs, *ys, *([weights] if weights else [])], notes)
    times = _sample_weights(kept.pop()) if weights else None
    parts = [
        categories(column, rule, notes, is_y=n >= len(xs))
        for n, (column, rule) in enumerate(zip(kept, rules, strict=True))
    ]
    (x_labels, x), (y_labels, y) = _combined(parts[: len(xs)]), _combined(parts[len(xs) :])
    rows, columns = len(x_labels), len(y_labels)
    if rows * columns > MAX_ENTRIES:
        raise ValueError(
            f"X takes {rows:,} values and Y takes {columns:,}, which makes a table past the limit "
            f"of {MAX_ENTRIES:,} entries. Group measurements with bins=, and leave out ID columns."
        )
    table = np.bincount(x * columns + y, times, minlength=rows * columns).reshape(rows, columns)
    down = Axis("row", [], x_labels, JOINER.join(column.name for column in xs))
    across = Axis("column", [], y_labels, JOINER.join(column.name for column in ys))
    grid = Grid(table.astype(float), np.zeros(table.shape, dtype=bool), down, across)
    if weights:
        notes.otherwise = AS_THEY_STAND
        grid = check(grid, notes, totals=totals)
    if (grid.values == grid.values.round()).all():  # other weights do not count the samples
        _check_sample_size(grid.values, notes)
    samples = None
    edges = [cuts for _, _, cuts in parts[: len(xs)] if cuts is not None]
    if len(edges) == len(xs) == 2 and not weights:
        some = np.random.default_rng(0).choice(len(x), min(len(x), MAX_DRAWN), replace=False)
        points = [[float(column.values[n]) for n in column.codes[some]] for column in kept[:2]]
        samples = Samples([xs[0].name, xs[1].name], edges, np.transpose(points), x[some], y[some])
    return grid.finished(name, notes)._replace(samples=samples)


def _check_lengths(xs: list[Column], ys: list[Column]) -> None:
    if not xs or not ys:
        raise ValueError(f"{'y' if xs else 'x'} has no columns.")
    size = len(ys[0].codes)
    for column in xs + ys:
        if len(column.codes) != size:
            turned = " Give x one row for each sample, not one column." * (len(xs) == size > 1)
            raise ValueError(
                f"{quoted(column.name)} has {counted(len(column.codes), 'sample')}, "
                f"but {quoted(ys[0].name)} has {size:,}.{turned}"
            )
    if size == 0:
        raise ValueError("There are no samples.")


def _complete(columns: list[Column], notes: Notes) -> list[Column]:
    gaps = [column.missing() for column in columns]
    lost = np.logical_or.reduce(gaps)
    if lost.any():
        rows = columns[0].rows
        noun, first = "sample" if rows is None else "row", int(np.argmax(lost))
        sums = zip(columns, map(np.sum, gaps), strict=True)
        detail = ", ".join(f"{count:,} in {quoted(column.name)}" for column, count in sums if count)
        if lost.all():
            raise ValueError(f"Every {noun} has a missing value ({detail}). Choose other columns.")
        place = f"position {first}" if rows is None else f"row {rows[first]}"
        notes.warn(
            f"Dropped {counted(int(lost.sum()), noun)} of {len(lost):,} with a missing value "
            f"({detail}), the first at {place}."
        )
    return [column.take(~lost) for column in columns]


def _sample_weights(column: Column) -> Floats:
    """Return how many times each sample counts."""
    for index, value in enumerate(column.values):
        if not isinstance(value, int | float) or not 0 <= value < np.inf:
            fix = "" if column.rows is None else ", or give skip= if the row is not data"
            raise ValueError(
                f"{column.where(index)}: {quoted(value)} cannot be a weight. Correct it{fix}."
            )
    if not any(column.values):
        raise ValueError(f"Every weight in the column {quoted(column.name)} is 0.")
    return np.array(column.values, dtype=float)[column.codes]


def _combined(parts: list[tuple[list[str], Codes, Floats | None]]) -> tuple[list[str], Codes]:
    """Return one category for each combination that occurs."""
    labels, codes, _ = parts[0]
    for more_labels, more_codes, _ in parts[1:]:
        size = len(more_labels)
        pairs, codes = np.unique(codes * size + more_codes, return_inverse=True)
        labels = [labels[n // size] + JOINER + more_labels[n % size] for n in pairs.tolist()]
    return labels, codes


def chance_information(table: Floats) -> float:
    """Return the mean I(X;Y) of a table of counts once the values of Y have been shuffled.

    Shuffling destroys any real link, so all that is left is the bias of counting (lesson 11).

    The shuffles share 50,000 draws, a judgement that bounds the time: a large sample varies so
    little that one will do, and 100 are enough for a mean that is only compared with half of
    I(X;Y).
    """
    x, y = (np.repeat(np.arange(len(t)), t.sum(axis=1).astype(np.intp)) for t in (table, table.T))
    generator, rounds = np.random.default_rng(0), min(100, max(1, 50_000 // len(x)))
    pairs = (x * table.shape[1] + generator.permutation(y) for _ in range(rounds))
    entropies = [_entropy(np.unique(codes, return_counts=True)[1]) for codes in pairs]
    return _information(table, float(np.mean(entropies)))


def _entropy(counts: Any) -> float:
    shares = counts[counts > 0] / counts.sum()
    return float(-shares @ np.log(shares))


def _information(table: Floats, joint_entropy: float) -> float:
    return max(0.0, _entropy(table.sum(axis=1)) + _entropy(table.sum(axis=0)) - joint_entropy)


def _check_sample_size(table: Floats, notes: Notes) -> None:
    """Say so if chance alone would give more than half of I(X;Y).

    Five samples an entry is the usual rule for the chi-squared approximation, which gives the bias
    as a formula; with fewer, it is found by shuffling. Below 1e-12, I(X;Y) is rounding: the table
    is exactly independent.
    """
    size = int(table.sum())
    if min(table.shape) == 1:
        return
    found = _information(table, _entropy(table))
    if size >= 5 * table.size:
        chance = (table.shape[0] - 1) * (table.shape[1] - 1) / (2 * size)
        if 1e-12 < found < 2 * chance:
            notes.add(
                f"I(X;Y) is {found:.2g} nats, and chance alone gives about {chance:.2g} with "
                f"{size:,} samples. X may say nothing about Y."
            )
    elif (chance := chance_information(table)) > found / 2:
        notes.warn(
            f"Too few samples: {size:,} for a table of {table.shape[0]:,} × {table.shape[1]:,}. "
            f"I(X;Y) is {found:.3f} nats, but shuffling Y still gives {chance:.3f}, so it is "
            "mostly bias. Use fewer columns or coarser bins=, and leave out ID columns."
        )
