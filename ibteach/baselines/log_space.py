"""Distributions kept as logarithms, for the solvers whose variables would underflow."""

import numpy as np

from ibteach.problems.measures import Matrix, Vector


def softmax(logits: Matrix, axis: int) -> tuple[Matrix, Vector]:
    """Return exp(logits) normalised along an axis, and the logarithms of the normalisers.

    SciPy's `softmax` and `logsumexp` would take a pass each, and far longer on a small table.
    """
    peak = logits.max(axis=axis, keepdims=True)
    weights = np.exp(logits - peak)
    total = weights.sum(axis=axis, keepdims=True)
    weights /= total
    return weights, np.squeeze(peak + np.log(total), axis)
