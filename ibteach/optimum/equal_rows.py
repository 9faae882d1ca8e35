"""Symbols with equal rows of s can be treated as one, which makes a tall table short.

Averaging an encoder over such symbols keeps its relevance and does not raise its rate, so the two
tables have one curve. Rows count as equal here only if every entry agrees to its last few digits.
"""

from weakref import WeakKeyDictionary

import numpy as np

from ibteach.problems.measures import Matrix, pooled
from ibteach.problems.problem import Problem

FEW_ROWS = 64
"""Merging a table with no more rows than this would save no time."""

LAST_DIGITS = 2e-15


class Merged(Problem):
    """A table with its equal rows added up. `rounding` allows for the sums, by `whole_shape`."""

    def __init__(self, whole: Problem, joint: Matrix) -> None:
        super().__init__(joint)
        self.whole_shape, self.mutual_information = whole.shape, whole.mutual_information


_known: WeakKeyDictionary[Problem, Merged | None] = WeakKeyDictionary()


def merged(problem: Problem) -> Problem:
    """Return the table with its equal rows merged, or itself if that would gain little."""
    if problem.shape[0] <= max(FEW_ROWS, 1.25 * problem.distinct_rows):
        return problem
    if problem not in _known:
        _known[problem] = _merge(problem)
    return _known[problem] or problem


def _merge(problem: Problem) -> Merged | None:
    used = np.flatnonzero(problem.p)
    s, groups = problem.s[used], problem.groups[used]
    leaders = np.unique(groups, return_index=True)[1][groups]
    equal = (abs(s - s[leaders]) <= LAST_DIGITS * s).all(axis=1)
    kept, labels = np.unique(np.where(equal, leaders, np.arange(len(s))), return_inverse=True)
    if 1.25 * len(kept) >= problem.shape[0]:
        return None
    return Merged(problem, pooled(problem.joint[used], labels))
