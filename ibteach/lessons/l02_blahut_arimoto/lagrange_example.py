"""The primer's problem: minimise f = a² + b² subject to g = a + 2b = 5."""

import numpy as np

from ibteach.problems.measures import Vector

LEVEL = 5.0
GRADIENT_G = np.array([1.0, 2.0])


def on_the_line(a: float) -> Vector:
    """Return the point (a, b) that meets the constraint."""
    return np.array([a, (LEVEL - a) / 2])


def objective(point: Vector) -> float:
    return float(point @ point)


def gradient_f(point: Vector) -> Vector:
    return 2 * point


def multiplier(point: Vector) -> float | None:
    """Return the λ with ∇f = λ∇g at this point, or None if the two are not parallel."""
    ratios = gradient_f(point) / GRADIENT_G
    return float(ratios[0]) if np.isclose(*ratios) else None
