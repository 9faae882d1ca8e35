"""The KKT residual of the semi-relaxed model, by component (lesson 5)."""

import math

from ibteach.checks.iterate import Iterate
from ibteach.solvers.goal import Goal

STATIONARY = 1e-5
"""A KKT residual below this counts as converged. It goes with a fall of about 1e-10 a step."""


def kkt_residual(goal: Goal, at: Iterate) -> dict[str, float]:
    """Return the L1 distance of w, r and z from their updates, and how far the target is missed.

    A slack constraint is no miss when its multiplier vanishes: λ = 0 for R(I), λ = ∞ for I(R).
    """
    miss = goal.miss(at.rate, at.relevance)
    slack = at.multiplier == (0 if goal.kind == "relevance" else math.inf)
    return {
        "w": at.distance_to_update(at.w, at.multiplier),
        "r": at.marginal_error,
        "z": at.decoder_error,
        "target": max(miss, 0.0) if slack else abs(miss),
    }


def is_stationary(goal: Goal, residual: float, multiplier: float) -> bool:
    """Whether a residual is small. For I(R), a move of w of size ε is worth only ε² / λ."""
    steep = goal.kind == "rate" and 1 < multiplier < math.inf
    return residual <= STATIONARY * (math.sqrt(multiplier) if steep else 1)
