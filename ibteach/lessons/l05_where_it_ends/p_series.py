"""Sums of 1 / n^power: the length of a walk whose steps shrink."""

import numpy as np

from ibteach.problems.measures import Vector

EXACT = 1000
"""Terms up to this are added one by one. The rest are an integral, good to 1e-7."""


def partial_sums(power: float, n: Vector) -> Vector:
    """Return Σ k^(−power) for k from 1 to each n, which may be ∞."""
    head = np.cumsum(np.arange(1.0, EXACT + 1) ** -power)
    span, rise = np.log((np.maximum(n, EXACT) + 0.5) / (EXACT + 0.5)), 1 - power
    tail = (EXACT + 0.5) ** rise * np.expm1(rise * span) / rise if rise else span
    return head[np.minimum(n, EXACT).astype(int) - 1] + tail
