"""The most that floating point can be out by. Every bound gives up this much (docs/solver.md)."""

from ibteach.optimum.equal_rows import Merged
from ibteach.problems.problem import Problem

UNIT = 2.0**-53
"""The relative error of one operation."""


def of_sum(terms: int) -> float:
    """Return the error of a sum, in any order, relative to the sum of its terms' sizes.

    Ten units are for the divisions, logarithms and exponentials that make each term.
    """
    return (terms + 10) * UNIT


def of_relevance(problem: Problem) -> float:
    """Return the error of I(X;Y), or of an encoder's relevance: a difference of two entropies."""
    (rows, columns), times = _as_given(problem)
    return times * 2 * of_sum(rows + columns) * (1 + problem.entropy_y)


def of_rate(problem: Problem) -> float:
    """Return the error of an encoder's rate, whose entropies run over the clusters."""
    (rows, _), times = _as_given(problem)
    return times * 4 * of_sum(rows) * (1 + rows.bit_length())


def _as_given(problem: Problem) -> tuple[tuple[int, int], int]:
    """Return the shape of the user's table, and a factor. Merging its rows errs as much again."""
    return (problem.whole_shape, 2) if isinstance(problem, Merged) else (problem.shape, 1)
