"""The three KL terms that a step's descent splits into, and their Pinsker bounds (lesson 4).

             w term                r term             z term
R(I)    Σ p KL(wⁿ⁻¹ ‖ wⁿ)       KL(rⁿ ‖ rⁿ⁻¹)        λ Σ rⁿ⁻¹ KL(zⁿ⁻¹ ‖ zⁿ⁻²)
I(R)    Σ p KL(wⁿ⁻¹ ‖ wⁿ) / λ   KL(rⁿ⁻¹ ‖ rⁿ⁻²) / λ    Σ rⁿ KL(zⁿ ‖ zⁿ⁻¹)
BA      Σ p KL(wⁿ⁻¹ ‖ wⁿ)       KL(rⁿ ‖ rⁿ⁻¹)        λ Σ rⁿ KL(zⁿ ‖ zⁿ⁻¹)
"""

from typing import NamedTuple

import numpy as np

from ibteach.checks.iterate import NEGLIGIBLE_MASS, UNDERFLOW, Iterate, row_distances, total
from ibteach.solvers.blocks import blocks
from ibteach.solvers.goal import Goal


class Term(NamedTuple):
    """A weighted KL divergence, and the same with each KL replaced by ½‖·‖₁²."""

    kl: float
    pinsker: float

    def times(self, weight: float) -> "Term":
        return Term(weight * self.kl, weight * self.pinsker)


def descent_terms(goal: Goal, older: Iterate, old: Iterate, new: Iterate) -> dict[str, Term]:
    """Return the terms of step n from steps n − 2, n − 1 and n."""
    lam, w = new.multiplier, _w_term(old, new)
    if goal.kind == "relevance":
        return {"w": w, "r": _r_term(old, new), "z": _z_term(older, old).times(lam)}
    if goal.kind == "rate":
        return {
            "w": w.times(1 / lam),
            "r": _r_term(older, old).times(1 / lam),
            "z": _z_term(old, new),
        }
    return {"w": w, "r": _r_term(old, new), "z": _z_term(old, new).times(lam)}


def descent_chain(goal: Goal, old: Iterate, new: Iterate) -> list[float]:
    """Return the objective before the step, with only w updated, and after. None may rise."""
    rate = old.rate if goal.kind == "rate" else new.rate_against(old)
    relevance = new.problem.entropy_y - new.cross_entropy_against(old)
    points = [(old.rate, old.relevance), (rate, relevance), (new.rate, new.relevance)]
    return [goal.objective(new.problem, *point) for point in points]


def _w_term(old: Iterate, new: Iterate) -> Term:
    p = old.problem.p
    kl, distances = np.empty((2, len(p)))
    for rows in blocks(*old.w.shape):
        ratios = old.log_w[rows] - new.log_w[rows]
        if ratios.max() < np.log(NEGLIGIBLE_MASS / UNDERFLOW):
            kl[rows] = np.vecdot(old.w[rows], ratios)
        else:  # an entry that mattered may have underflowed, but its logarithm is known
            known = old.log_w[rows] - old.log_update(new.multiplier, rows)
            terms = old.w[rows] * np.where(new.w[rows] <= UNDERFLOW, known, ratios)
            kl[rows] = terms.sum(
                axis=1, where=~(abs(p[rows, None] * old.w[rows]) <= NEGLIGIBLE_MASS)
            )
        distances[rows] = row_distances(old.w[rows], new.w[rows])
    return Term(total(p, kl), total(p, distances**2) / 2)


def _r_term(old: Iterate, new: Iterate) -> Term:
    return Term(total(new.r, new.log_r - old.log_r), float(row_distances(new.r, old.r)) ** 2 / 2)


def _z_term(old: Iterate, new: Iterate) -> Term:
    squares = row_distances(new.z, old.z) ** 2
    return Term(total(new.r[:, None] * new.z, new.log_z - old.log_z), total(new.r, squares) / 2)
