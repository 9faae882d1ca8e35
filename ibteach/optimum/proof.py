"""From Φ to a line under the curve: which regions to use, and how many of them by default."""

from typing import NamedTuple

import numpy as np

from ibteach.optimum.boxes import Boxes
from ibteach.optimum.branch_and_bound import Ceiling, Cover, find_ceiling
from ibteach.optimum.equal_rows import merged
from ibteach.optimum.phi import Line, Phi
from ibteach.optimum.simplices import Simplices
from ibteach.problems.problem import Problem
from ibteach.solvers.updates import distortion, step_from, update_encoder

BUDGET = 400_000

PRECISION = 5e-8
"""Branch and bound pins log max Φ down to this."""

GAP = 1e-6
"""A point within this of its lower bound counts as proved."""

FEW_VALUES, SURE_COLUMNS, MOST_COLUMNS = 4, 7, 10


class Proof(NamedTuple):
    """A line under the curve, and the search that proved it."""

    line: Line
    ceiling: Ceiling


def prove(phi: Phi, budget: int, share: float, insist: bool = True) -> Proof:
    """Bound Φ in at most `budget` regions. A peak above 1 is found only to `share` of its log."""
    ceiling = find_ceiling(cover_for(phi), budget, PRECISION, share, insist)
    return Proof(phi.line(ceiling.upper), ceiling)


def prove_at(phi: Phi, relevance: float, budget: int, share: float, insist: bool) -> list[Proof]:
    """Return the lines that `budget` regions prove, at one relevance. The last is for `phi`.

    Half a proof can be worse than none. A line of gentler slope is lower at best, but far easier
    to prove. So where the regions may run out, a quarter of them are kept for such a line.
    """
    if has_few_values(phi.problem) or budget < 400:
        return [prove(phi, budget, share)]
    proof = prove(phi, budget * 3 // 4, share, insist)
    if proof.ceiling.complete:
        return [proof]
    spare = proof.ceiling.regions // 3
    gentler = [_gentler(phi, fraction) for fraction in (0.6, 0.35, 0.2, 0.1, 0.03)]
    trials = [prove(other, max(spare // 20, 1), share) for other in gentler]
    best = int(np.argmax([trial.line.at(relevance) for trial in trials]))
    # With many more regions than its trial had, the next steeper is the better bet.
    return [*trials, prove(gentler[max(best - 1, 0)], max(spare * 3 // 4, 1), share), proof]


def _gentler(phi: Phi, fraction: float) -> Phi:
    """Return Φ for the clusters that Blahut–Arimoto finds at a multiplier nearer to 1."""
    problem, lam = phi.problem, 1 + fraction * (phi.multiplier - 1)
    r, z = np.full(len(phi.z), 1 / len(phi.z)), 0.99 * phi.z + 0.01 * problem.q
    for _ in range(30):
        step = step_from(problem, update_encoder(r, distortion(problem, z), lam), lam, "")
        r, z = step.r, step.z
    return Phi(problem, r, z, lam)


def cover_for(phi: Phi) -> Cover:
    """Return boxes, unless the rows span so much less than the columns that simplices win."""
    rows, columns = phi.problem.distinct_rows, _columns(phi.problem)
    wide = columns >= 2 * rows and (rows <= FEW_VALUES or (columns > MOST_COLUMNS and rows <= 12))
    return Simplices(phi) if wide else Boxes(phi)


def has_few_values(problem: Problem) -> bool:
    """Whether a proof costs about as little as finding the point did."""
    return min(_columns(problem), problem.distinct_rows) <= FEW_VALUES


def default_budget(problem: Problem) -> int:
    """Return the regions that one point gets unasked: some seconds' worth, or none if hopeless."""
    rows = merged(problem).shape[0]
    if has_few_values(problem):
        return min(BUDGET * 5, max(BUDGET * 1000 // rows, 1))
    if _columns(problem) <= SURE_COLUMNS and rows <= 5000:
        return BUDGET * 750 // max(rows, 100)
    if _columns(problem) <= MOST_COLUMNS and rows <= 100:
        return BUDGET * 200 // max(rows, 40)
    return 0


def _columns(problem: Problem) -> int:
    return int(np.count_nonzero(problem.q))
