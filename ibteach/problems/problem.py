"""`Problem`: the joint distribution of X and Y, and what follows from it."""

from collections.abc import Iterable, Sized
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ibteach.problems.arguments import check_size
from ibteach.problems.measures import (
    Matrix,
    as_distributions,
    as_joint,
    information,
    normalise_rows,
    row_entropies,
)
from ibteach.problems.references import Reference
from ibteach.reading.arrays import array_notes, dense, from_frame, is_crosstab, is_frame
from ibteach.reading.table import Table

SAME_ROW = 1e-12
"""Rows of s that differ by no more than this say the same about Y."""


class Problem:
    """A table of counts or probabilities, with a row for each x and a column for each y.

    `joint` is P(x, y), `p` is P(x), `q` is P(y) and `s[i, k]` is P(y_k given x_i). All are
    read-only copies. Empty rows and columns are kept; an empty row has s = q. A data frame
    brings its own labels, and loses its margins; an array, dense or sparse, is never trimmed.
    `notes` says what was dropped or is in doubt.
    """

    def __init__(
        self,
        table: Any,
        *,
        x_labels: Iterable[object] | None = None,
        y_labels: Iterable[object] | None = None,
        x_name: str = "X",
        y_name: str = "Y",
        name: str = "",
        reference: Reference | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        if is_crosstab(table):
            x_labels = table.elements[0] if x_labels is None else x_labels
            y_labels = table.elements[1] if y_labels is None else y_labels
            table = table.count
        check_size("the table", *_size_of(table), "merge or bin some values")
        x_labels, y_labels = _listed("x_labels", x_labels), _listed("y_labels", y_labels)
        found = from_frame(table, x_labels, y_labels) if is_frame(table) else table
        self._samples = found.samples if isinstance(found, Table) else None
        if isinstance(found, Table):  # labels given for a whole frame were trimmed along with it
            rows, columns = _size_of(table)
            x_labels = found.x_labels if x_labels is None or len(x_labels) == rows else x_labels
            y_labels = found.y_labels if y_labels is None or len(y_labels) == columns else y_labels
            x_name = found.x_name if x_name == "X" else x_name
            y_name = found.y_name if y_name == "Y" else y_name
            table, name = found.table, name or found.name
        self.joint = as_joint(table := dense(table))
        self.table = np.array(table, dtype=float)
        self.shape: tuple[int, int] = (self.joint.shape[0], self.joint.shape[1])
        self.p = self.joint.sum(axis=1)
        self.q = self.joint.sum(axis=0)
        self.s = normalise_rows(self.joint)
        self.s[self.p == 0] = self.q
        for array in (self.joint, self.table, self.p, self.q, self.s):
            array.flags.writeable = False

        self.x_labels = _labels("x_labels", x_labels, self.shape[0], "rows")
        self.y_labels = _labels("y_labels", y_labels, self.shape[1], "columns")
        self.x_name, self.y_name, self.name = str(x_name), str(y_name), str(name)
        self.reference = reference
        self.notes = (
            *([notes] if isinstance(notes, str) else _listed("notes", notes) or ()),
            *(found.notes if isinstance(found, Table) else array_notes(self.table)),
        )
        self.entropy_y = float(row_entropies(self.q))
        independent = self.distinct_rows == 1
        self.mutual_information = 0.0 if independent else information(self.p, self.s)

    @classmethod
    def from_samples(cls, x: Any, y: Any, bins: Any = None, **options: Any) -> "Problem":
        """Count paired observations. `x` may have several columns; `bins` cuts numeric ones."""
        from ibteach.reading.samples import from_samples

        return cls(from_samples(x, y, bins, **options))

    @cached_property
    def groups(self) -> NDArray[np.intp]:
        """Number the symbols of X so that equal rows of s share a number (empty rows get 0)."""
        used = np.flatnonzero(self.p)
        # Sorting by an arbitrary projection puts equal rows side by side.
        direction = np.random.default_rng(0).random(self.shape[1])
        order = used[np.argsort(self.s[used] @ direction, kind="stable")]
        opens = np.r_[True, abs(np.diff(self.s[order], axis=0)).max(axis=1) > SAME_ROW]
        first_member = np.minimum.reduceat(order, np.flatnonzero(opens))
        groups = np.zeros(self.shape[0], dtype=np.intp)
        groups[order] = np.argsort(np.argsort(first_member))[np.cumsum(opens) - 1]
        groups.flags.writeable = False
        return groups

    @cached_property
    def distinct_rows(self) -> int:
        """The number of `groups`, which is the fewest clusters that keep all of I(X;Y)."""
        return int(self.groups.max()) + 1

    @cached_property
    def max_rate(self) -> float:
        """The rate at the far end of the curve: H(X) after merging equal rows of s."""
        merged = np.bincount(self.groups, self.p).astype(float)
        return float(row_entropies(merged / merged.sum()))

    def rate(self, w: ArrayLike) -> float:
        """Return I(X;T) for the encoder w[i, j] = P(t_j given x_i)."""
        return information(self.p, self.as_encoder(w))

    def relevance(self, w: ArrayLike) -> float:
        """Return I(T;Y) for the encoder w[i, j] = P(t_j given x_i)."""
        joint_ty = self.as_encoder(w).T @ self.joint
        return information(joint_ty.sum(axis=1), normalise_rows(joint_ty))

    def as_encoder(self, w: ArrayLike, name: str = "the encoder") -> Matrix:
        """Return a copy of `w`, checked to hold one distribution for each symbol of X."""
        w = as_distributions(w, name)
        if w.ndim != 2 or len(w) != self.shape[0]:
            raise ValueError(
                f"{name} must have shape ({self.shape[0]}, clusters), one row for each symbol "
                f"of X; its shape is {w.shape}"
            )
        return normalise_rows(w)

    def __repr__(self) -> str:
        title = f"{self.name}, " if self.name else ""
        size = f"{self.shape[0]} × {self.shape[1]}"
        head = f"<Problem: {title}{size}, I(X;Y) = {self.mutual_information:.6f} nats>"
        return "\n".join([head, *self.notes])


def _size_of(table: Any) -> tuple[int, int]:
    """Return the rows and columns of a table without converting it; (0, 0) if it has none."""
    if len(getattr(table, "shape", ())) == 2:
        return table.shape
    nested = isinstance(table, list | tuple) and table and isinstance(table[0], Sized)
    if nested and type(table) is not Table:
        return len(table), len(table[0])
    return 0, 0


def _listed(name: str, texts: Any) -> tuple[Any, ...] | None:
    try:
        return None if texts is None else tuple(texts)
    except TypeError:
        raise ValueError(f'{name} must be a list, such as ["a", "b"]; got {texts!r}') from None


def _labels(name: str, labels: Iterable[object] | None, count: int, axis: str) -> tuple[str, ...]:
    result = tuple(map(str, range(count) if labels is None else labels))
    if len(result) != count:
        raise ValueError(f"{name} has {len(result)} labels, but the table has {count} {axis}")
    return result
