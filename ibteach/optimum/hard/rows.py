"""`Rows`: rows of a table by their nonzero entries, and what moving each of them would gain.

What an entry adds to the score of a cluster depends only on its column and its value. A table of
counts has few such *kinds* of entry (many rows hold a 1 in the same column), so the logarithms are
taken once for each kind, and the rest is one sparse product.
"""

import sys
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ibteach.optimum.hard.score import Labels, xlogx
from ibteach.problems.measures import Matrix, Vector

CHUNK = 1 << 15
"""Logarithms taken at a time, few enough to stay in the processor's cache."""

LARGEST = 1 << 23
"""The most values that are held for the kinds at a time."""

WORTH_SCIPY = np.inf if sys.platform == "emscripten" else 50_000
"""From this many entries × clusters on, SciPy's sparse product repays its import. In a browser,
where the import is a 14 MB download, it never does."""


def spans(starts: Labels, lengths: Labels) -> Labels:
    """Return the ranges from each start, of each length, joined end to end."""
    return np.arange(lengths.sum()) + np.repeat(starts - np.cumsum(lengths) + lengths, lengths)


@dataclass(frozen=True, eq=False)
class Rows:
    """Row i has the next `lengths[i]` entries; entry c holds `value[kind[c]]` in `column[kind[c]]`.

    A row's last entry is its mass, in the extra column number `columns`. The totals of the clusters
    are kept as a matrix with a column for each cluster.
    """

    lengths: Labels
    kind: Labels
    column: Labels
    value: Vector
    columns: int

    @classmethod
    def of_entries(cls, x: Labels, y: Labels, value: Vector, total: float) -> "Rows":
        """Take entries in the order of their rows, none of them empty, and divide by `total`."""
        lengths, columns = np.bincount(x), int(y.max()) + 1
        ends = np.cumsum(lengths)
        y = np.insert(y, ends, columns)
        value = np.insert(value, ends, np.add.reduceat(value, ends - lengths))
        values = np.unique(value)
        if 2 * len(values) > len(value):  # too few repeats to be worth finding
            return cls(lengths + 1, np.arange(len(y)), y, value / total, columns)
        kinds, kind = np.unique(y * len(values) + values.searchsorted(value), return_inverse=True)
        return cls(
            lengths + 1, kind, kinds // len(values), values[kinds % len(values)] / total, columns
        )

    def __len__(self) -> int:
        return len(self.lengths)

    @cached_property
    def starts(self) -> Labels:
        return np.cumsum(self.lengths) - self.lengths

    @cached_property
    def mass(self) -> Vector:
        return self.value[self.kind[self.starts + self.lengths - 1]]

    def subset(self, chosen: Labels) -> "Rows":
        """Return the chosen rows, with only the kinds that they hold."""
        kind = self.kind[spans(self.starts[chosen], self.lengths[chosen])]
        held = np.zeros(len(self.value), dtype=bool)
        held[kind] = True
        kind = (np.cumsum(held) - 1)[kind]
        return Rows(self.lengths[chosen], kind, self.column[held], self.value[held], self.columns)

    def totals(self, labels: Labels, clusters: int, only: Labels | None = None) -> Matrix:
        """Return the clusters' totals over all rows, or over those in `only`, as labelled."""
        lengths = self.lengths if only is None else self.lengths[only]
        kind = self.kind if only is None else self.kind[spans(self.starts[only], lengths)]
        entry = self.column[kind] * clusters + np.repeat(labels, lengths)
        sums: Any = np.bincount(entry, self.value[kind], (self.columns + 1) * clusters)
        return sums.reshape(-1, clusters)

    def dense(self) -> Matrix:
        """Return the totals of each row, as a row."""
        return np.ascontiguousarray(self.totals(np.arange(len(self)), len(self)).T)

    def add_up(self, by_kind: Matrix) -> Matrix:
        """Return, for each row, the sum over its entries of `by_kind[kind]`."""
        if len(self.kind) * by_kind.shape[1] < WORTH_SCIPY:
            return np.add.reduceat(by_kind.take(self.kind, axis=0), self.starts)
        return self._incidence @ by_kind

    def gains(self, labels: Labels, totals: Matrix, penalty: float) -> Matrix:
        """Return the exact change of score if row i, and no other, moved to cluster j."""
        clusters, own = totals.shape[1], (np.arange(len(self)), labels)
        gains = self._changes(totals, self.value, penalty)
        if len(self.value) * clusters < 2 * len(self.kind):
            leaving = self._changes(totals, -self.value, penalty)[own]
        else:  # it is less work to visit the entries, each in its own cluster
            column, value = self._entries
            at = column * clusters + np.repeat(labels, self.lengths)
            change = xlogx(totals.take(at) - value) - xlogx(totals).take(at)
            change[self.starts + self.lengths - 1] *= penalty - 1
            leaving = np.add.reduceat(change, self.starts)
        gains += leaving[:, None]
        gains[own] = 0.0
        return gains

    def _changes(self, totals: Matrix, added: Vector, penalty: float) -> Matrix:
        """Return the change in each cluster's score if each row's entries were `added` to it."""
        width = max(1, LARGEST // len(added))
        if totals.shape[1] > width:
            parts = np.split(totals, range(width, totals.shape[1], width), axis=1)
            return np.hstack([self._changes(part.copy(), added, penalty) for part in parts])
        before = xlogx(totals) if len(totals) < len(added) else None
        changes = np.empty((len(added), totals.shape[1]))
        step = max(1, CHUNK // totals.shape[1])
        for part in (slice(at, at + step) for at in range(0, len(added), step)):
            held = totals.take(self.column[part], axis=0)
            old = xlogx(held) if before is None else before.take(self.column[part], axis=0)
            held += added[part, None]
            np.subtract(xlogx(held), old, out=changes[part])
        changes[self._masses] *= penalty - 1
        return self.add_up(changes)

    @cached_property
    def _entries(self) -> tuple[Labels, Vector]:
        return self.column[self.kind], self.value[self.kind]

    @cached_property
    def _masses(self) -> Labels:
        """The kinds that are a row's mass."""
        return np.flatnonzero(self.column == self.columns)

    @cached_property
    def _incidence(self) -> Any:
        from scipy.sparse import csr_array

        parts = np.ones(len(self.kind)), self.kind, np.append(self.starts, len(self.kind))
        return csr_array(parts, shape=(len(self), len(self.value)))
