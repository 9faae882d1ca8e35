"""How much information a table of few samples invents, on the exam of lesson 11."""

import math

import numpy as np
from numpy.typing import NDArray

from ibteach.problems.measures import Matrix, Vector, mutual_information

Flags = NDArray[np.bool_]

MOST_HOURS = 12.0
TRUE_INFORMATION = math.log(2) - 0.5
"""I(X;Y) when the hours are uniform, and the chance of a pass is hours / MOST_HOURS."""


def exam_table(hours: Vector, passed: Flags, bins: int) -> Matrix:
    """Return the counts of fails and passes in each of `bins` equal bins."""
    return np.histogram2d(hours, passed, [bins, 2], [(0, MOST_HOURS), (0, 1)])[0]


def shuffled_information(hours: Vector, passed: Flags, bins: int, shuffles: int = 30) -> float:
    """Return the mean I(X;Y) of the table once the results have been dealt out at random."""
    rng = np.random.default_rng(0)
    tables = (exam_table(hours, rng.permutation(passed), bins) for _ in range(shuffles))
    return float(np.mean([mutual_information(table) for table in tables]))
