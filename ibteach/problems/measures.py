"""Entropy, KL divergence and mutual information, in nats, with 0·log 0 = 0 (lesson 1)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ibteach.reading.arrays import dense, from_frame, is_frame

Vector = NDArray[np.float64]
Matrix = NDArray[np.float64]

SMALLEST = float(np.finfo(float).tiny)


def finite_log(a: Matrix) -> Matrix:
    """Return log a, but finite at 0, for use beside a factor that vanishes there."""
    raised = np.maximum(a, SMALLEST)
    return np.log(raised, out=raised)


def row_entropies(a: Matrix) -> Vector:
    """Return the entropy of each distribution along the last axis, without checking them."""
    return 0.0 - np.vecdot(a, finite_log(a))


def normalise_rows(a: Matrix) -> Matrix:
    """Return `a` with each row divided by its sum. A row of zeros becomes uniform."""
    totals = a.sum(axis=-1, keepdims=True)
    if totals.all():
        return a / totals
    return np.divide(a, totals, out=np.full(a.shape, 1 / a.shape[-1]), where=totals > 0)


def joint_information(joint: Matrix) -> float:
    """Return the information between the rows and columns of a joint distribution, unchecked."""
    return information(joint.sum(axis=1), normalise_rows(joint))


def pooled(rows: Matrix, labels: NDArray[np.intp], count: int = 0) -> Matrix:
    """Return the sum of the rows with each label, for at least `count` labels."""
    sums = np.zeros((max(count, labels.max() + 1), rows.shape[1]))
    np.add.at(sums, labels, rows)
    return sums


def as_weights(values: ArrayLike, name: str) -> Matrix:
    """Return a float copy of `values`, or say which entry is not a finite number ≥ 0."""
    if any(map(np.ma.is_masked, values if isinstance(values, list | tuple) else [values])):
        raise ValueError(
            f"{name} has masked entries. Say what they stand for, as in table.filled(0), or leave "
            "out their rows"
        )
    try:
        if values is None:
            raise TypeError("it is None")
        if np.iscomplexobj(values):
            raise TypeError("it holds complex numbers")
        a = np.array(values, dtype=float, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be numbers in rows of equal length ({error})") from None
    for cause, bad in [("NaN", np.isnan(a)), ("infinite", np.isinf(a)), ("negative", a < 0)]:
        if bad.any():
            index = tuple(np.argwhere(bad)[0].tolist())
            where = f"row {index[0]}, column {index[1]}" if a.ndim == 2 else f"index {list(index)}"
            raise ValueError(
                f"{name} has an entry that is {cause}: {a[index]:g} at {where} (counting from 0). "
                "Entries must be finite and at least 0"
            )
    return a


def as_distributions(values: ArrayLike, name: str) -> Matrix:
    """Return a float copy of `values`, checked to sum to 1 along the last axis."""
    a = np.atleast_1d(as_weights(values, name))
    totals = np.ravel(a.sum(axis=-1))
    wrong = np.flatnonzero(abs(totals - 1) > 1e-6)
    if wrong.size:
        what = name if a.ndim == 1 else f"row {wrong[0]} of {name}"
        raise ValueError(f"{what} sums to {totals[wrong[0]]:.9g}; a distribution must sum to 1")
    return a


def as_joint(table: ArrayLike) -> Matrix:
    """Return a table of counts or probabilities as a joint distribution."""
    a = as_weights(table, "the table")
    if a.ndim != 2 or a.size == 0:
        raise ValueError(
            "the table must be 2-dimensional, with at least one row (X) and one column (Y); "
            f"its shape is {a.shape}"
        )
    if not a.any():
        raise ValueError("the table is all zeros; at least one entry must be positive")
    a /= a.max()  # so that the sum cannot overflow
    return a / a.sum()


def entropy(p: ArrayLike) -> Vector:
    """Return the entropy of a distribution, in nats.

    Entropy measures how uncertain the outcome is. With 0 log 0 = 0,

        H(p) = −Σ_i p_i log p_i

    Parameters
    ----------
    p : array_like
        A distribution, or a matrix with one in each row. Each must sum to 1, to within
        1e-6.

    Returns
    -------
    float or ndarray
        The entropy, or one for each row. Divide by log 2 for bits.

    Raises
    ------
    ValueError
        If an entry is negative or not finite, or a distribution does not sum to 1.

    Examples
    --------
    >>> import ibteach as ib
    >>> print(f"{ib.entropy([0.5, 0.5]):.4f}")
    0.6931
    >>> ib.entropy([[1, 0], [0.9, 0.1]]).round(4)
    array([0.    , 0.3251])
    """
    return row_entropies(as_distributions(p, "p"))


def kl(a: ArrayLike, b: ArrayLike) -> Vector:
    """Return the Kullback–Leibler divergence of `a` from `b`, in nats.

    It is 0 if the two distributions are equal, and otherwise positive. With 0 log 0 = 0,

        KL(a ‖ b) = Σ_i a_i log(a_i / b_i)

    Parameters
    ----------
    a : array_like
        The true distribution, or a matrix with one in each row. Each must sum to 1, to
        within 1e-6.
    b : array_like
        The distribution that is used in its place, or a matrix of them. A single
        distribution, on either side, is compared with every row of the other.

    Returns
    -------
    float or ndarray
        The divergence, or one for each row. It is ∞ if `b` is 0 where `a` is not.

    Raises
    ------
    ValueError
        If `a` or `b` is not made of distributions, or their numbers of outcomes differ.

    Examples
    --------
    >>> import ibteach as ib
    >>> print(f"{ib.kl([0.5, 0.5], [0.9, 0.1]):.4f}")
    0.5108
    >>> ib.kl([0.5, 0.5], [[0.5, 0.5], [1, 0]])
    array([ 0., inf])
    """
    a, b = as_distributions(a, "a"), as_distributions(b, "b")
    if a.shape[-1] != b.shape[-1]:
        raise ValueError(f"a has {a.shape[-1]} outcomes and b has {b.shape[-1]}; they must match")
    with np.errstate(all="ignore"):  # log1p keeps the digits where a is close to b
        log_ratio = np.where(abs(a - b) < b / 2, np.log1p((a - b) / b), np.log(a) - np.log(b))
        return np.maximum(np.where(a > 0, a * log_ratio, 0.0).sum(axis=-1), 0.0)


def mutual_information(joint: ArrayLike) -> float:
    """Return the mutual information between the rows and the columns of a table, in nats.

    It says how much knowing one of X and Y lowers the entropy of the other:

        I(X;Y) = Σ_xy P(x, y) log(P(x, y) / (P(x) P(y)))

    Parameters
    ----------
    joint : array_like, sparse array or DataFrame
        Counts or probabilities, with a row for each x and a column for each y. They are
        divided by their sum.

    Returns
    -------
    float
        I(X;Y), which is 0 if X and Y are independent.

    Raises
    ------
    ValueError
        If the table is not 2-dimensional, is all zeros, or has an entry that is negative or
        not finite.

    Examples
    --------
    >>> import ibteach as ib
    >>> round(ib.mutual_information([[40, 10], [10, 40]]), 4)
    0.1927
    """
    joint = as_joint(from_frame(joint).table if is_frame(joint) else dense(joint))
    return joint_information(joint)


def information(weights: Vector, rows: Matrix) -> float:
    """Return I(A;B) = H(B) − H(B given A) from P(a) and the rows P(b given a)."""
    return max(float(row_entropies(weights @ rows) - weights @ row_entropies(rows)), 0.0)
