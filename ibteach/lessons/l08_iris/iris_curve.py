"""The curve of Iris for each width of bin, its clusters, and which runs end on it."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ibteach.optimum.clusters import VISIBLE, merge_twins
from ibteach.optimum.curve import Curve, curve
from ibteach.problems.examples import iris
from ibteach.problems.measures import Matrix, entropy
from ibteach.problems.problem import Problem
from ibteach.solvers.run import Run
from ibteach.solvers.updates import update_decoder

CORNER = float(entropy(np.array([1 / 3, 2 / 3])))
"""The information in the answer to "is it a setosa?"."""
TARGETS = sorted([CORNER, *(np.r_[0:64:4, 66:90:2, 90:111] / 100).tolist()])
WIDTHS = (0.25, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0)
HIT = 1e-3
"""A run hits its target if its relevance and its rate are both this close to the curve's."""


@lru_cache(maxsize=len(WIDTHS))
def iris_curve(width: float) -> Curve:
    """Return the curve at each of the `TARGETS` that these bins can reach, and at its end."""
    problem = iris(width)
    top = problem.mutual_information
    return curve(problem, [*(target for target in TARGETS if target < top), top], progress=False)


def distinct_clusters(problem: Problem, w: Matrix) -> Matrix:
    """Merge twins and drop empty clusters. The surest of each species come first, in turn."""
    w = merge_twins(problem, w[:, problem.p @ w > VISIBLE], 1, 1e-6)
    z = update_decoder(problem, w)
    rest = list(np.argsort(z[:, -1], kind="stable"))
    first = []
    for species in range(min(z.shape)):
        first.append(max(rest, key=z[:, species].__getitem__))
        rest.remove(first[-1])
    return w[:, first + rest]


def hits(runs: Sequence[Run]) -> NDArray[np.bool_]:
    """Return whether each run ended on the curve of Iris, at its target."""
    table = iris().table
    if not runs or not all(
        run.goal.kind == "relevance" and np.array_equal(run.problem.table, table) for run in runs
    ):
        raise ValueError("each algorithm needs a list of runs on iris(), made with relevance=")
    best = _true_points(tuple(run.goal.value for run in runs))
    ends = np.array([(run.relevance, run.rate) for run in runs])
    return abs(ends - best).max(axis=1) <= HIT


@lru_cache(maxsize=1)
def _true_points(targets: tuple[float, ...]) -> Matrix:
    found = curve(iris(), targets, progress=False)
    return np.c_[found.relevance, found.rate]
