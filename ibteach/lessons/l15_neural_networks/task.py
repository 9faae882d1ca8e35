"""The task: a ring of twelve lamps, and an alarm that tends to sound when neighbours are lit."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ibteach.problems.measures import Vector
from ibteach.problems.problem import Problem

LAMPS = 12


def patterns() -> NDArray[np.int64]:
    """Return every pattern, one a row, with 1 for a lit lamp."""
    return (np.arange(2**LAMPS, dtype=np.int64)[:, None] >> np.arange(LAMPS)) & 1


def lit_pairs(lamps: ArrayLike) -> NDArray[np.int64]:
    """Return how many pairs of neighbours are both lit, in each pattern."""
    lamps = np.asarray(lamps)
    return (lamps * np.roll(lamps, 1, axis=-1)).sum(axis=-1)


def alarm_chance(pairs: ArrayLike) -> Vector:
    """Return P(Y = 1) for this many lit pairs."""
    return 1 / (1 + np.exp(-3 * (np.asarray(pairs) - 2.5)))


def grouped(groups: ArrayLike, chance: Vector) -> Problem:
    """Return the table of a numbering of the patterns against Y, one row for each number used."""
    _, rows = np.unique(groups, return_inverse=True)
    return Problem(np.c_[np.bincount(rows, 1 - chance), np.bincount(rows, chance)])
