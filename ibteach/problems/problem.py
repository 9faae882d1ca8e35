"""`Problem`: the joint distribution of X and Y, and what follows from it."""

from __future__ import annotations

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
    joint_information,
    normalise_rows,
    row_entropies,
)
from ibteach.problems.references import Reference
from ibteach.reading.arrays import array_notes, dense, from_frame, is_crosstab, is_frame
from ibteach.reading.table import Table

SAME_ROW = 1e-12
"""Rows of s that differ by no more than this say the same about Y."""


class Problem:
    """The joint distribution of X and Y, which every solver takes.

    X is what is observed, and has M values. Y is what we want to know, and has K values. A
    solver looks for a representation T of X that keeps information about Y. Printing a problem
    shows its size, I(X;Y) and its notes.

    Parameters
    ----------
    table : array_like, sparse array or DataFrame
        Counts or probabilities, with a row for each x and a column for each y, and at most
        10,000,000 entries. The result of `scipy.stats.contingency.crosstab` is accepted
        too, with its labels.
    x_labels, y_labels : list, optional
        A label for each row, and for each column, for use in figures. By default they are
        those of a data frame, or else numbers from 0.
    x_name : str, default "X"
        What figures call X. A data frame brings its own name.
    y_name : str, default "Y"
        What figures call Y.
    name : str, default ""
        A title for figures.
    reference : Reference, optional
        The true curve, if it is known in closed form.
    notes : list of str, default ()
        Remarks to print with the problem.

    Attributes
    ----------
    table : ndarray of shape (M, K)
        The table as it was given. Like all these arrays, it is a read-only copy.
    joint : ndarray of shape (M, K)
        P(x, y).
    p : ndarray of shape (M,)
        P(x).
    q : ndarray of shape (K,)
        P(y).
    s : ndarray of shape (M, K)
        P(y given x), with one distribution in each row. An empty row of the table gets `q`.
    shape : tuple of int
        (M, K).
    mutual_information : float
        I(X;Y) in nats: the most relevance that any representation can keep.
    max_rate : float
        The least rate that keeps all of I(X;Y), in nats. It is H(X) after equal rows of `s`
        are merged.
    entropy_y : float
        H(Y) in nats.
    groups : ndarray of int, of shape (M,)
        A number for each x, shared by those whose rows of `s` agree to within 1e-12. Empty
        rows get 0.
    distinct_rows : int
        The number of groups. It is the fewest clusters that keep all of I(X;Y).
    x_labels, y_labels : tuple of str
        The labels of the rows and of the columns.
    reference : Reference or None
        The curve in closed form. `bernoulli` and `gaussian` have one.
    notes : tuple of str
        Everything that was dropped or assumed on the way from the data to the table.

    Methods
    -------
    from_samples
        Make a problem from paired observations.
    rate
        Return I(X;T) for an encoder.
    relevance
        Return I(T;Y) for an encoder.

    Raises
    ------
    ValueError
        If the table is not 2-dimensional, is all zeros or too large, or has an entry that
        is negative, masked or not finite.

    Warns
    -----
    DataWarning
        If the table may not mean what it seems to.

    See Also
    --------
    read_table : Read a table from a file.
    read_samples : Read observations from a file.

    Notes
    -----
    A data frame brings its labels and names, from every level of a `MultiIndex`. It is
    checked as a file is, so the margins of `pd.crosstab(a, b, margins=True)` are dropped,
    with a note. Where `read_table` would stop with a question, `Problem` keeps the numbers
    and warns. To answer, give the frame to `read_table`, with the argument that the warning
    names. Make a table of group sizes first, with `.unstack(fill_value=0)`.

    An array is never trimmed, and keeps its empty rows and columns. If each row sums to 1,
    every x is equally likely. Unless X and Y are independent, two things cause a warning:

    - Each column sums to 1, the rows do not, and the entries are not all whole numbers.
    - The last row and the last column are both sums of the others.

    Examples
    --------
    >>> import ibteach as ib
    >>> problem = ib.Problem([[30, 10], [5, 55]], x_labels=["sun", "rain"])
    >>> problem
    <Problem: 2 × 2, I(X;Y) = 0.250411 nats>
    >>> problem.p
    array([0.4, 0.6])
    >>> problem.s.round(2)
    array([[0.75, 0.25],
           [0.08, 0.92]])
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
    def from_samples(
        cls,
        x: Any,
        y: Any,
        bins: Any = None,
        *,
        weights: Any = None,
        totals: bool | None = None,
        x_name: str | None = None,
        y_name: str | None = None,
        name: str = "",
    ) -> Problem:
        """Make a problem by counting paired observations.

        A sample with None, NaN, NaT, `pandas.NA`, a masked value or blank text is dropped.
        A categorical keeps its order. Other labels are sorted by size, by a familiar scale
        (low to high, weekdays, months), or alphabetically.

        Parameters
        ----------
        x, y : array_like, Series, DataFrame or dict
            Text or numbers, paired by position. For several columns, give a data frame, a
            dictionary of columns, a 2-D array, or a list with a tuple or a dictionary for
            each sample. Each combination that occurs is one value.
        bins : int, list of float or dict, optional
            How to cut measurements into bins. By default nothing is cut.

            - A number, such as `5`, gives that many bins of equal width.
            - A list, such as `[0, 18, 65, np.inf]`, gives the edges. A value outside them
              is an error.
            - A dictionary, such as `{"age": 5, "mass": [0, 50, 200]}`, cuts only the
              columns that it names. A position in X, from 0, serves as a name.
        weights : array_like, optional
            How many times each pair occurs. By default each counts once.
        totals : bool, optional
            Among weighted pairs, True drops those named as totals even if they do not add
            up, and False keeps them as data. By default they are dropped if they add up.
        x_name, y_name : str, optional
            What figures call X and Y. By default these are the names of the columns.
        name : str, default ""
            A title for figures.

        Returns
        -------
        Problem
            The table of counts. Its `notes` say what was dropped.

        Warns
        -----
        DataWarning
            If samples were dropped, or chance alone gives more than half of I(X;Y).

        See Also
        --------
        read_samples : The same, from a file.

        Notes
        -----
        A bin holds its left edge, and the last bin holds both edges. Rounding noise in an
        edge is ignored, and empty bins are left out. A number or a list as `bins` does not
        cut text, dates, categoricals, a column with no more values than bins, or a Y of
        whole numbers. To cut such a Y, name it in a dictionary.

        Counting overestimates I(X;Y), and the table is never corrected for this bias. With
        fewer than five samples an entry, Y is shuffled to measure it; a column of IDs as X is
        the usual cause of a warning. With n samples in a fuller M × K table, the bias is
        close to (M − 1)(K − 1) / 2n, and a note says when that is more than half of I(X;Y).

        Examples
        --------
        >>> import ibteach as ib
        >>> age = [20, 30, 35, 50, 60, 70] * 10
        >>> vote = ["no", "no", "yes", "yes", "yes", "yes"] * 10
        >>> problem = ib.Problem.from_samples(age, vote, bins=[18, 40, 90])
        >>> problem.x_labels, problem.y_labels
        (('[18, 40)', '[40, 90]'), ('no', 'yes'))
        >>> problem.table
        array([[20., 10.],
               [ 0., 30.]])
        """
        from ibteach.reading.samples import from_samples

        return cls(
            from_samples(
                x, y, bins, weights=weights, totals=totals, x_name=x_name, y_name=y_name, name=name
            )
        )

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
        """Return the rate I(X;T) of an encoder: what T keeps about X.

        Parameters
        ----------
        w : array_like of shape (M, N)
            The encoder, `w[i, j]` = P(t_j given x_i), for N clusters. Each row sums to 1.

        Returns
        -------
        float
            I(X;T) in nats.

        Examples
        --------
        >>> import ibteach as ib
        >>> round(ib.bernoulli().rate([[0.9, 0.1], [0.1, 0.9]]), 4)
        0.3681
        """
        return information(self.p, self.as_encoder(w))

    def relevance(self, w: ArrayLike) -> float:
        """Return the relevance I(T;Y) of an encoder: what T keeps about Y.

        Parameters
        ----------
        w : array_like of shape (M, N)
            The encoder, `w[i, j]` = P(t_j given x_i), for N clusters. Each row sums to 1.

        Returns
        -------
        float
            I(T;Y) in nats.

        Examples
        --------
        >>> import ibteach as ib
        >>> round(ib.bernoulli().relevance([[0.9, 0.1], [0.1, 0.9]]), 4)
        0.1662
        """
        joint_ty = self.as_encoder(w).T @ self.joint
        return joint_information(joint_ty)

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
