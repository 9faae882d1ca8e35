"""Count observations into a table (lesson 11)."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ibteach.problems.arguments import MAX_CELLS
from ibteach.problems.measures import Matrix, Vector, entropy, mutual_information
from ibteach.problems.problem import Problem
from ibteach.problems.samples_bins import Binning, binnings, categories
from ibteach.problems.samples_columns import Codes, Column, as_columns
from ibteach.problems.samples_notes import Notes, counted, quoted

JOINER = " | "  # between the parts of a label or a name that comes from several columns


def from_samples(
    x: Any,
    y: Any,
    bins: Any = None,
    *,
    x_name: str | None = None,
    y_name: str | None = None,
    name: str = "",
) -> Problem:
    """Return the problem whose table counts the pairs (x[n], y[n]).

    `x` and `y` are lists, arrays or series of text or numbers. For several columns give a data
    frame, a dictionary of columns, or one row for each sample. Samples with a missing value are
    dropped, with a warning.

    `bins` is a number of equal bins, a list of edges, or a dictionary that gives either by column
    name. Without a name it passes over text, columns with no more values than bins, and a Y of
    whole numbers.
    """
    xs, ys = as_columns(x, x_name or "X"), as_columns(y, y_name or "Y")
    _check_lengths(xs, ys)
    notes = Notes()
    if hasattr(x, "iloc") and hasattr(y, "iloc") and not x.index.equals(y.index):
        notes.add("x and y have different indexes; they were paired by position.", warn=True)
    rules = binnings(bins, [column.name for column in xs + ys], len(xs))
    return tabulate(xs, ys, rules, notes, x_name=x_name, y_name=y_name, name=name)


def tabulate(
    xs: list[Column],
    ys: list[Column],
    rules: Sequence[Binning | None],
    notes: Notes,
    *,
    weights: Column | None = None,
    x_name: str | None = None,
    y_name: str | None = None,
    name: str = "",
) -> Problem:
    """Drop the incomplete samples, bin the rest, and count them."""
    kept = _complete([*xs, *ys, *([weights] if weights else [])], notes)
    times = _times(kept.pop()) if weights else None
    parts = [
        categories(column, rule, notes, is_y=n >= len(xs))
        for n, (column, rule) in enumerate(zip(kept, rules, strict=True))
    ]
    (x_labels, x), (y_labels, y) = _combined(parts[: len(xs)]), _combined(parts[len(xs) :])
    rows, columns = len(x_labels), len(y_labels)
    if rows * columns > MAX_CELLS:
        raise ValueError(
            f"X takes {rows:,} values and Y takes {columns:,}, which makes a table past the limit "
            f"of {MAX_CELLS:,} cells. Group measurements with bins=, and leave out ID columns."
        )
    table = np.bincount(x * columns + y, times, minlength=rows * columns).reshape(rows, columns)
    if (table == table.round()).all():  # other weights do not say how many samples there were
        _check_sample_size(table.astype(float), notes)
    return Problem(
        table,
        x_labels=x_labels,
        y_labels=y_labels,
        x_name=x_name or JOINER.join(column.name for column in xs),
        y_name=y_name or JOINER.join(column.name for column in ys),
        name=name,
        notes=notes.publish(),
    )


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
        detail = ", ".join(
            f"{gap.sum():,} in {quoted(column.name)}"
            for column, gap in zip(columns, gaps, strict=True)
            if gap.any()
        )
        if lost.all():
            raise ValueError(f"Every {noun} has a missing value ({detail}). Choose other columns.")
        place = f"position {first}" if rows is None else f"row {rows[first]}"
        notes.add(
            f"Dropped {counted(int(lost.sum()), noun)} of {len(lost):,} with a missing value "
            f"({detail}), the first at {place}.",
            warn=True,
        )
    return [column.take(~lost) for column in columns]


def _times(column: Column) -> Vector:
    """Return how many times each sample counts."""
    for index, value in enumerate(column.values):
        if isinstance(value, str) or not 0 <= value < np.inf:
            raise ValueError(
                f"{column.where(index)}: {quoted(value)} cannot be a weight. Correct it, or leave "
                "the row out with skip=."
            )
    if not any(column.values):
        raise ValueError(f"Every weight in the column {quoted(column.name)} is 0.")
    return np.array(column.values, dtype=float)[column.codes]


def _combined(parts: list[tuple[list[str], Codes]]) -> tuple[list[str], Codes]:
    """Return one category for each combination that occurs."""
    labels, codes = parts[0]
    for more_labels, more_codes in parts[1:]:
        size = len(more_labels)
        pairs, codes = np.unique(codes * size + more_codes, return_inverse=True)
        labels = [labels[n // size] + JOINER + more_labels[n % size] for n in pairs.tolist()]
    return labels, codes


def chance_information(table: Matrix) -> float:
    """Return the mean I(X;Y) of a table of counts once the values of Y have been shuffled.

    Shuffling destroys any real link, so all that is left is the bias of counting (lesson 11).
    """
    rows, columns = table.shape
    x = np.repeat(np.arange(rows), table.sum(axis=1).round().astype(np.intp))
    y = np.repeat(np.arange(columns), table.sum(axis=0).round().astype(np.intp))
    generator = np.random.default_rng(0)
    joint_entropies = [
        entropy(np.unique(x * columns + generator.permutation(y), return_counts=True)[1] / len(x))
        for _ in range(min(100, max(1, 50_000 // len(x))))
    ]
    separate = entropy(table.sum(axis=1) / len(x)) + entropy(table.sum(axis=0) / len(x))
    return max(0.0, float(separate - np.mean(joint_entropies)))


def _check_sample_size(table: Matrix, notes: Notes) -> None:
    size = int(table.sum())
    if min(table.shape) == 1:
        return
    found = mutual_information(table / size)
    if size >= 5 * table.size:
        chance = (table.shape[0] - 1) * (table.shape[1] - 1) / (2 * size)
        if 1e-12 < found < 2 * chance:
            notes.add(
                f"I(X;Y) is {found:.2g} nats, and chance alone gives about {chance:.2g} with "
                f"{size:,} samples. X may say nothing about Y."
            )
    elif (chance := chance_information(table)) > found / 2:
        notes.add(
            f"Too few samples: {size:,} for a table of {table.shape[0]:,} × {table.shape[1]:,}. "
            f"I(X;Y) is {found:.3f} nats, but shuffling Y still gives {chance:.3f}, so it is "
            "mostly bias. Use fewer columns or coarser bins=, and leave out ID columns.",
            warn=True,
        )
