"""`Table`: a `Problem` or a SciPy sparse table, reduced to the entries that matter."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ibteach.optimum.hard.rows import Rows, spans
from ibteach.optimum.hard.score import Labels, renumber, xlogx
from ibteach.problems.arguments import MAX_ENTRIES, check_size
from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import SAME_ROW, Problem

MAX_STORED = 25_000_000
"""The most entries that a sparse table may store."""


@dataclass(frozen=True, eq=False)
class Partition:
    """A hard clustering, from `partition`, `deterministic` or `Tree.cut`.

    Attributes
    ----------
    labels : ndarray of int
        The cluster of each x. Clusters are numbered 0, 1, … in order of first appearance.
    relevance : float
        I(T;Y) in nats.
    rate : float
        I(X;T) in nats. For a hard clustering it equals H(T).
    optimal : bool
        True only if it is proved that no partition does better at what was asked.
    clusters : int
        The number of clusters in use.
    encoder : ndarray
        P(t given x), with a single 1 in each row.

    Examples
    --------
    >>> import ibteach as ib
    >>> best = ib.partition([[9, 1], [8, 2], [1, 9]], clusters=2)
    >>> round(best.relevance, 4), round(best.rate, 4)
    (0.2828, 0.6365)
    >>> best.encoder
    array([[1., 0.],
           [1., 0.],
           [0., 1.]])
    """

    labels: Labels
    relevance: float
    rate: float
    optimal: bool

    @property
    def clusters(self) -> int:
        """The number of clusters in use."""
        return int(self.labels.max()) + 1

    @property
    def encoder(self) -> Matrix:
        """The encoder w, with one 1 in each row."""
        return np.equal.outer(self.labels, np.arange(self.clusters)).astype(float)

    def __repr__(self) -> str:
        return (
            f"<Partition: {self.clusters} cluster{'s' * (self.clusters != 1)}, "
            f"relevance {self.relevance:.6f}, rate {self.rate:.6f} nats, "
            f"{'proved' if self.optimal else 'not proved'} optimal>"
        )


class Table:
    """The joint distribution without its empty rows and columns, and with equal rows of s merged.

    `rows` holds what is left, and symbol i went into row `row_of[i]`; an empty one goes with the
    first. No best partition needs to part equal rows, but one under a limit on its rate may, so
    `merge` can be turned off.
    """

    def __init__(self, source: Any, merge: bool = True) -> None:
        symbols, x, y, value = (
            _sparse_entries(source) if is_sparse(source) else _dense_entries(source)
        )
        used = np.bincount(x, minlength=symbols) > 0
        x, y = (np.cumsum(used) - 1)[x], (np.cumsum(np.bincount(y) > 0) - 1)[y]
        count, columns, total = int(x[-1]) + 1, int(y.max()) + 1, value.sum()
        groups = _equal_rows(x, y, value) if merge else np.arange(count)
        if groups.max() + 1 < count:
            entries, entry = np.unique(groups[x] * columns + y, return_inverse=True)
            (x, y), value = np.divmod(entries, columns), np.bincount(entry, value).astype(float)
        self.row_of = np.zeros(symbols, dtype=np.intp)
        self.row_of[used] = groups
        self.rows = Rows.of_entries(x, y, value, total)

    def measure(self, labels: Labels, optimal: bool = False) -> Partition:
        """Return the partition of the symbols that follows from these labels of `rows`."""
        labels = renumber(labels)
        relevance = rate = 0.0
        if labels.any():
            totals = self.rows.totals(labels, int(labels.max()) + 1)
            rate = max(-float(xlogx(totals[-1]).sum()), 0.0)
            shared = xlogx(totals[:-1]).sum() - xlogx(totals[:-1].sum(axis=1)).sum() + rate
            relevance = min(max(float(shared), 0.0), rate)
        labels = labels[self.row_of]
        labels.flags.writeable = False
        return Partition(labels, relevance, rate, optimal)


def is_sparse(source: Any) -> bool:
    """Tell a SciPy sparse array or matrix, without importing SciPy."""
    return hasattr(source, "tocsr")


def as_problem(source: Any) -> Problem:
    """Return a `Problem` as it is, or make one from a table."""
    if is_sparse(source) and source.ndim == 2:
        rows, columns = source.shape
        check_size("the table", rows, columns, "only partition() takes a sparse table this large")
        source = source.toarray()
    return source if isinstance(source, Problem) else Problem(source)


def _dense_entries(source: Any) -> tuple[int, Labels, Labels, Vector]:
    joint = as_problem(source).joint
    x, y = np.nonzero(joint)
    return len(joint), x, y, joint[x, y]


def _sparse_entries(source: Any) -> tuple[int, Labels, Labels, Vector]:
    if source.ndim != 2 or 0 in source.shape:
        raise ValueError(
            "the table must be 2-dimensional, with at least one row (X) and one column (Y); "
            f"its shape is {source.shape}"
        )
    if max(source.shape) > MAX_ENTRIES or source.nnz > MAX_STORED:
        raise ValueError(
            f"the sparse table is {source.shape[0]:,} × {source.shape[1]:,} and stores "
            f"{source.nnz:,} entries; the limits are {MAX_ENTRIES:,} rows or columns and "
            f"{MAX_STORED:,} stored entries. Drop the rarest rows or columns"
        )
    if source.dtype.kind == "c":
        raise ValueError("the table holds complex numbers; entries must be finite and at least 0")
    table = source.astype(float, copy=True).tocsr()  # floats first: repeats may overflow an int8
    table.sum_duplicates()
    x = np.repeat(np.arange(table.shape[0]), np.diff(table.indptr))
    y, value = table.indices.astype(np.intp), table.data
    for cause, bad in [
        ("NaN", np.isnan(value)),
        ("infinite", np.isinf(value)),
        ("negative", value < 0),
    ]:
        if bad.any():
            at = bad.argmax()
            raise ValueError(
                f"the table has an entry that is {cause}: {value[at]:g} at row {x[at]}, column "
                f"{y[at]} (counting from 0). Entries must be finite and at least 0"
            )
    if not value.any():
        raise ValueError("the table is all zeros; at least one entry must be positive")
    value = np.ldexp(value, -np.frexp(value.max())[1])  # exact, and the sum cannot overflow
    kept = value > 0
    return table.shape[0], x[kept], y[kept], value[kept]


def _equal_rows(x: Labels, y: Labels, value: Vector) -> Labels:
    """Number the rows so that those whose entries are in the same proportions share a number."""
    lengths = np.bincount(x)
    starts = np.cumsum(lengths) - lengths
    s = value / np.add.reduceat(value, starts)[x]
    # Sorting by an arbitrary projection puts equal rows side by side.
    position = np.add.reduceat(s * np.random.default_rng(0).random(y.max() + 1)[y], starts)
    order = np.argsort(position, kind="stable")
    same = (np.diff(position[order]) <= SAME_ROW) & (np.diff(lengths[order]) == 0)
    if same.any():
        first, second = order[:-1][same], order[1:][same]
        a, b = (spans(starts[rows], lengths[rows]) for rows in (first, second))
        agree = (y[a] == y[b]) & (abs(s[a] - s[b]) <= SAME_ROW * s[a])
        same[same] = np.logical_and.reduceat(agree, np.cumsum(lengths[first]) - lengths[first])
    groups = np.empty(len(order), dtype=np.intp)
    groups[order] = np.cumsum(np.append(True, ~same))
    return renumber(groups)
