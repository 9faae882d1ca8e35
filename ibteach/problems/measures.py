"""Entropy, KL divergence and mutual information, in nats, with 0·log 0 = 0 (lesson 1)."""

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
    """Return H(p) = −Σ p log p: one number for a distribution, one a row for a matrix."""
    return row_entropies(as_distributions(p, "p"))


def kl(a: ArrayLike, b: ArrayLike) -> Vector:
    """Return KL(a ‖ b) = Σ a log(a / b) along the last axis; ∞ if b rules out what a allows."""
    a, b = as_distributions(a, "a"), as_distributions(b, "b")
    if a.shape[-1] != b.shape[-1]:
        raise ValueError(f"a has {a.shape[-1]} outcomes and b has {b.shape[-1]}; they must match")
    with np.errstate(all="ignore"):  # log1p keeps the digits where a is close to b
        log_ratio = np.where(abs(a - b) < b / 2, np.log1p((a - b) / b), np.log(a) - np.log(b))
        return np.maximum(np.where(a > 0, a * log_ratio, 0.0).sum(axis=-1), 0.0)


def mutual_information(joint: ArrayLike) -> float:
    """Return the information that the rows and columns of a table share."""
    joint = as_joint(from_frame(joint).table if is_frame(joint) else dense(joint))
    return information(joint.sum(axis=1), normalise_rows(joint))


def information(weights: Vector, rows: Matrix) -> float:
    """Return I(A;B) = H(B) − H(B given A) from P(a) and the rows P(b given a)."""
    return max(float(row_entropies(weights @ rows) - weights @ row_entropies(rows)), 0.0)
