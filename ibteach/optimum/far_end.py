"""The far end of the curve, where λ = ∞ and Fano's inequality takes the place of Φ.

Sort the rows of s into groups at least h apart, as vectors √s. An encoder that loses δ of I(X;Y)
has a mean KL(s_X ‖ z_T) of δ, and KL(s ‖ z) ≥ ‖√s − √z‖². So the row nearest to z_T is in the wrong
group with chance at most 4δ / h², and by Fano's inequality the rate is nearly the groups' entropy.
"""

import numpy as np
from numpy.typing import NDArray

from ibteach.optimum import rounding
from ibteach.problems.measures import Matrix, joint_information, pooled, row_entropies
from ibteach.problems.problem import Problem

DISTANCES = 10.0 ** np.arange(-0.5, -7.1, -0.5)
"""The values of h to try. Merging rows that are nearer than the last loses less than rounding."""


def groupings(problem: Problem) -> list[NDArray[np.intp]]:
    """Return, for each of the `DISTANCES`, labels that differ only for rows so far apart."""
    used = np.flatnonzero(problem.p)
    directions = np.random.default_rng(0).normal(size=(problem.shape[1], 6))
    shadows = np.sqrt(problem.s[used]) @ (directions / np.linalg.norm(directions, axis=0))
    found = []
    for distance in DISTANCES + 4 * rounding.of_sum(problem.shape[1]):
        labels = np.zeros(problem.shape[0], dtype=np.intp)
        for shadow in shadows.T:  # a gap in any shadow is a gap between the rows
            order = np.lexsort((shadow, labels[used]))
            apart = (np.diff(shadow[order]) > distance) | (np.diff(labels[used[order]]) > 0)
            labels[used[order]] = np.r_[0, np.cumsum(apart)]
        found.append(labels)
    return found


def bound_near_end(problem: Problem, relevance: float, lossless: bool) -> float:
    """Return a lower bound on R(relevance), or if `lossless` on the rate that keeps everything."""
    lost = problem.mutual_information - relevance + 2 * rounding.of_relevance(problem)
    best = 0.0
    for distance, labels in zip(DISTANCES, groupings(problem), strict=True):
        wrong = 0.0 if lossless else min(4 * lost / distance**2, 0.5)
        mass = np.bincount(labels, problem.p).astype(float)
        fano = row_entropies(np.array([wrong, 1 - wrong])) + wrong * np.log(len(mass))
        if wrong < 0.5:
            best = max(best, float(row_entropies(mass) - fano))
    if lossless:  # `groups` may have merged more, and a coarser grouping is as valid
        best = min(best, problem.max_rate)
    return best - 2 * rounding.of_rate(problem)


def is_lossless(problem: Problem, w: Matrix) -> bool:
    """Whether no cluster takes symbols from two of the problem's `groups`."""
    feeds, groups = (w > 0) & (problem.p > 0)[:, None], problem.groups
    return not (feeds & (groups[:, None] != groups[feeds.argmax(axis=0)])).any()


def coarsest_labels(problem: Problem, relevance: float) -> NDArray[np.intp]:
    """Return the coarsest grouping that keeps a relevance within rounding of I(X;Y)."""
    if relevance < problem.mutual_information:
        for labels in groupings(problem):
            coarser = labels.max() + 1 < problem.distinct_rows
            if coarser and joint_information(pooled(problem.joint, labels)) >= relevance:
                return labels
    return problem.groups
