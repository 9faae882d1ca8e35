"""The multiplier at which the curve leaves the origin (lesson 12).

It is the least KL(u ‖ p) / KL(uᵀs ‖ q) over distributions u on X: the price of the relevance that
one faint cluster keeps, if u is what it holds. As u nears p, the least ratio tends to 1/σ₂². But a
u far from p can be cheaper.
"""

import math

import numpy as np

from ibteach.problems.measures import Matrix, Vector, finite_log, normalise_rows
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import AT_END

STARTS = 64


def origin_multiplier(problem: Problem) -> float:
    """Return the least ratio that a local search finds, or ∞ if X says nothing about Y."""
    if problem.mutual_information <= AT_END:
        return math.inf
    rows, columns = problem.p > 0, problem.q > 0
    p, q, s = problem.p[rows], problem.q[columns], problem.s[rows][:, columns]
    left, singular, _ = np.linalg.svd(np.sqrt(p[:, None] / q) * (s - q), full_matrices=False)
    least = float(singular[0]) ** -2

    def ratios(u: Matrix) -> Vector:
        kept = _kl(u @ s, q)
        return np.where(kept > 1e-18, _kl(u, p) / np.maximum(kept, 1e-18), least)

    def tilted(tilts: Matrix) -> Matrix:
        return normalise_rows(p * np.exp(tilts - tilts.max(axis=1, keepdims=True)))

    def improved(u: Matrix, ratio: Vector) -> Matrix:
        """Return the tilts after a step of Dinkelbach's method, which raises no ratio."""
        return ratio[:, None] * (finite_log(u @ s / q) @ s.T)

    # Start from single symbols, from p(x given y), and from both ways along the singular vector.
    single = np.argsort(np.log(p) / np.maximum(_kl(s, q), 1e-300))[-STARTS:]
    slanted = tilted(np.outer([-1, -0.03, 0.03, 1], left[:, 0] / np.sqrt(p)))
    u = np.vstack([np.equal.outer(single, range(len(p))), (p[:, None] * s / q).T[:STARTS], slanted])
    tilts = improved(u, ratios(u))
    ratio, push, streak = ratios(tilted(tilts)), np.zeros_like(tilts), np.zeros(len(u))
    for step in range(1000):  # plain steps crawl, so these have Nesterov's momentum
        trial = improved(tilted(tilts + (streak / (streak + 3))[:, None] * push), ratio)
        better = (new := ratios(tilted(trial))) < ratio
        if not (better.any() or streak.any()):
            break
        push, streak = trial - tilts, (streak + 1) * better
        tilts[better], ratio[better] = trial[better], new[better]
        best = np.argsort(ratio)[: 4 if step > 30 else None]
        tilts, ratio, push, streak = tilts[best], ratio[best], push[best], streak[best]
    return max(min(least, float(ratio[0])), 1.0)


def _kl(a: Matrix, b: Vector) -> Vector:
    """Return KL(a ‖ b) for each row, by terms that keep their digits when a is near b."""
    share = a / b
    return (share * finite_log(share) - (share - 1)) @ b
