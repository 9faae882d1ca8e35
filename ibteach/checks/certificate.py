"""`certify`: a proved lower bound on R(I), to say how far a run can be from the curve."""

import math
from dataclasses import dataclass

from ibteach.checks.branching import MAX_CORNERS, find_ceiling, is_provable
from ibteach.checks.phi import Phi
from ibteach.checks.probe import Probe
from ibteach.checks.refine import refine
from ibteach.problems.arguments import whole_number
from ibteach.problems.measures import Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.run import Run, check_run
from ibteach.solvers.updates import step_from

BUDGET = 400_000
PRECISION = 5e-8
"""Branch and bound pins log max Φ down to this."""


@dataclass(frozen=True, eq=False, repr=False)
class Certificate:
    """No encoder, with any number of clusters, keeps `relevance` at a rate below `lower_bound`."""

    relevance: float
    rate: float
    """The rate of the run."""
    lower_bound: float
    method: str
    """What proves the bound: "branch and bound", "R ≥ I" or "end of the curve"."""
    note: str = ""
    """Why the bound is no better, if there is something to say."""
    decoder: Vector | None = None
    """Where Φ is largest: if the gap is open, the cluster that the run lacks."""
    cells: int = 0
    """The cells that branch and bound examined."""

    def __post_init__(self) -> None:
        if 0 < self.lower_bound - self.rate < 1e-12:  # they are equal but for rounding
            object.__setattr__(self, "lower_bound", self.rate)

    @property
    def gap(self) -> float:
        """The run's rate is at most this far above the true curve."""
        return self.rate - self.lower_bound

    def __repr__(self) -> str:
        return (
            f"R({self.relevance:.6g}) ≥ {self.lower_bound:.8f} ({self.method}). The run's rate, "
            f"{self.rate:.8f}, is at most {self.gap:.1e} above the curve. {self.note}"
        ).strip()


def certify(run: Run, budget: int = BUDGET) -> Certificate:
    """Return a lower bound on R(I) at the run's relevance, or at its target if that is lower.

    Only the last encoder and multiplier are read, and the bound is valid whatever they are. It is
    tight when the run is optimal and X or Y has up to four values. `budget` caps the cells of
    branch and bound; stopped early, the bound is looser and still valid.
    """
    check_run(run)
    problem, budget = run.problem, whole_number("budget", budget, 1)
    last = step_from(problem, problem.as_encoder(run.encoder), run.multiplier, "")
    rate, relevance = problem.rate(last.w), problem.relevance(last.w)
    if run.goal.kind == "relevance" and relevance > run.goal.value - 1e-14:
        relevance = run.goal.value
    if (plain := plain_certificate(problem, relevance, rate)) is not None:
        return plain

    probe = Probe.at(problem, Goal("relevance", relevance), last.r, last.z, last.multiplier)
    guess = last.multiplier if 1 < last.multiplier < math.inf else 1.0
    phi = probe.phi if probe else Phi(problem, last.r, last.z, guess)
    first = branch_and_bound(phi, relevance, rate, budget)
    if probe and 2 * PRECISION < first.gap < 1e-3 and first.cells < budget:
        # The bound is first order in what the run has left to do, and the rate only second.
        phi = refine(probe, 1e-10, 30).phi
        second = branch_and_bound(phi, relevance, rate, budget - first.cells)
        if second.gap < first.gap / 10:
            return second
    return first


def plain_certificate(problem: Problem, relevance: float, rate: float) -> Certificate | None:
    """Return the certificate if branch and bound is needless or out of reach, and else None."""
    end = Goal("relevance", relevance).end(problem)
    if end is not None:
        bound = problem.max_rate if end else 0.0
        if rate >= bound - 1e-12:  # or else rounding has hidden a difference between rows
            return Certificate(relevance, rate, bound, "end of the curve")
    if end is not None or rate - relevance <= PRECISION:
        return Certificate(relevance, rate, relevance, "R ≥ I")
    if not is_provable(problem):
        note = (
            f"X and Y both have more than {MAX_CORNERS} values, too many for branch and bound, so "
            "only R ≥ I is proved: a wide gap says nothing against the run."
        )
        return Certificate(relevance, rate, relevance, "R ≥ I", note)
    return None


def branch_and_bound(
    phi: Phi, relevance: float, rate: float, budget: int, share: float = 1e-4
) -> Certificate:
    """Return the better of Φ's bound and R ≥ I."""
    rounding = 1e-14 * phi.multiplier  # no cell is worth splitting for less
    ceiling = find_ceiling(phi, budget, max(PRECISION, rounding), share)
    bound, method, notes = phi.bound(relevance, ceiling.upper), "branch and bound", []
    if not ceiling.complete:
        notes.append(f"The search stopped at its budget of {budget:,} cells; raise budget=.")
    elif rate - bound > 1e-6:
        notes.append("A cluster is missing, or the run has not settled; solve() mends both.")
    if not bound > relevance:
        bound, method = relevance, "R ≥ I"
        notes.insert(0, "Branch and bound did no better than R ≥ I.")
    note = " ".join(notes)
    return Certificate(relevance, rate, bound, method, note, ceiling.decoder, ceiling.cells)
