"""`certify`: a proved lower bound on R(I), to say how far a run can be from the curve."""

from dataclasses import dataclass, replace

from ibteach.optimum import rounding
from ibteach.optimum.climbs import likely_bound
from ibteach.optimum.corners import corner_multiplier
from ibteach.optimum.equal_rows import merged
from ibteach.optimum.far_end import bound_near_end, is_lossless
from ibteach.optimum.phi import Phi
from ibteach.optimum.proof import BUDGET, GAP, PRECISION, Proof, default_budget, prove_at
from ibteach.optimum.reduced_objective import Candidate
from ibteach.optimum.shortfall import Shortfall, is_rounding
from ibteach.optimum.trust_region import refine
from ibteach.problems.arguments import whole_number
from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.run import Run, check_run
from ibteach.solvers.threads import limit_threads
from ibteach.solvers.updates import step_from

SMALL = 200
"""A table of up to this many entries gets `BUDGET` where `solve` would try no proof."""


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
    regions: int = 0
    """The regions that branch and bound examined."""

    @property
    def cells(self) -> int:
        """Another name for `regions`."""
        return self.regions

    @property
    def gap(self) -> float:
        """The run's rate is at most this far above the true curve."""
        return self.rate - self.lower_bound

    def __repr__(self) -> str:
        return (
            f"R({self.relevance:.6g}) ≥ {self.lower_bound:.8f} ({self.method}). The run's rate, "
            f"{self.rate:.8f}, is at most {self.gap:.1e} above the curve. {self.note}"
        ).strip()


def certify(run: Run, budget: int | None = None) -> Certificate:
    """Return a lower bound on R(I) at the run's relevance, or at its target if that is lower.

    Only the last encoder and multiplier are read, and the bound is valid whatever they are.
    `budget` caps the regions of branch and bound; stopped early, the bound is looser but valid.
    Left out, it is fitted to the table: enough for an optimal run if Y has up to about ten values
    or X up to four, and none on a large table. A proof that cannot finish is then given up early.
    """
    check_run(run)
    problem = run.problem
    if budget is None and problem.joint.size <= SMALL and not default_budget(problem):
        budget = BUDGET
    regions = default_budget(problem) if budget is None else whole_number("budget", budget, 1)
    with limit_threads(problem.joint.size):
        w = problem.as_encoder(run.encoder)
        return certify_encoder(problem, run.goal, w, run.multiplier, regions, budget is not None)


def certify_encoder(
    problem: Problem, goal: Goal, w: Matrix, multiplier: float, budget: int, insist: bool
) -> Certificate:
    """Return the certificate of an encoder. With a budget of 0 there is no branch and bound."""
    point = PointToCertify.of(problem, goal, problem.relevance(w), problem.rate(w))
    top = problem.mutual_information
    if top and (goal.kind != "relevance" or goal.value == top) and is_lossless(problem, w):
        return far_end_certificate(problem, replace(point, relevance=top), lossless=True)
    end = Goal("relevance", point.relevance).end(problem)
    if end == 0:
        return Certificate(point.relevance, point.rate, 0.0, "end of the curve")
    if end:
        return far_end_certificate(problem, point, lossless=False)
    if not budget or point.is_proved_already:
        return point.certificate(problem, [])

    last, goal = step_from(problem, w, multiplier, ""), Goal("relevance", point.relevance)
    candidate = Candidate.at(problem, goal, last.r, last.z, multiplier)
    if candidate:
        phi = candidate.phi
    else:  # a hard encoder has no λ of its own
        short = merged(problem)
        phi = Phi(short, last.r, last.z, corner_multiplier(short, last.r, last.z, goal.value))
    first = likely_bound(phi, goal.value)
    if candidate and 2 * PRECISION < point.rate - first < 1e-3:
        # The bound is first order in what the run has left to do, and the rate only second.
        other = refine(candidate, 1e-10, 30).phi
        second = likely_bound(other, goal.value)
        phi = other if point.rate - second < (point.rate - first) / 10 else phi
    elif candidate and point.rate - first > GAP and last.z.min() < 1e-12:
        # At a corner of the curve the root of G is set by rounding, and need not be a slope.
        short = candidate.problem
        other = Phi(short, last.r, last.z, corner_multiplier(short, last.r, last.z, goal.value))
        phi = other if point.rate - likely_bound(other, goal.value) < GAP else phi
    return point.certificate(problem, prove_at(phi, point.kept, budget, 1e-4, insist))


@dataclass(frozen=True)
class PointToCertify:
    """An encoder's rate, the `relevance` to certify, and what it has `kept` of that."""

    relevance: float
    kept: float
    rate: float

    @classmethod
    def of(cls, problem: Problem, goal: Goal, kept: float, rate: float) -> "PointToCertify":
        relevance = kept
        if goal.kind == "relevance" and kept > goal.value - rounding.of_relevance(problem) - 1e-14:
            relevance = goal.value
        return cls(relevance, min(relevance, kept), rate)

    @property
    def is_proved_already(self) -> bool:
        return self.rate - self.relevance <= PRECISION

    def certificate(self, problem: Problem, proofs: list[Proof]) -> Certificate:
        """Return the best of the proofs and of R ≥ I.

        R rises, so a bound at what the encoder kept holds at a target that it missed by rounding.
        An encoder keeps no more than its rate, so the same goes for R ≥ I.
        """
        bound, method, notes = min(self.relevance, self.rate), "R ≥ I", []
        if not proofs:
            note = "" if self.is_proved_already else Shortfall.NO_PROOF.value
            return Certificate(self.relevance, self.rate, bound, method, note)
        line, ceiling = max(proof.line.at(self.kept) for proof in proofs), proofs[-1].ceiling
        if line > bound:
            bound, method = line, "branch and bound"
        elif not self.is_proved_already:
            notes.append("Branch and bound did no better than R ≥ I.")
        regions, gap = sum(proof.ceiling.regions for proof in proofs), self.rate - bound
        if gap > GAP and is_rounding(problem, proofs[-1].line.slope, gap):
            notes.append(Shortfall.ROUNDING.value)
        elif gap > GAP:
            if not ceiling.complete:
                notes.append(
                    f"The search stopped unfinished, after {regions:,} regions; raise budget=."
                )
            if ceiling.complete or ceiling.best > GAP:
                notes.append(
                    "A cluster is missing, or the run has not settled; solve() mends both."
                )
        note = " ".join(notes)
        return Certificate(self.relevance, self.rate, bound, method, note, ceiling.decoder, regions)


def far_end_certificate(problem: Problem, point: PointToCertify, lossless: bool) -> Certificate:
    """Return the certificate within rounding of I(X;Y) or, if `lossless`, at I(X;Y) itself."""
    relevance, rate = point.relevance, point.rate
    bound = max(bound_near_end(problem, point.kept, lossless), min(point.kept, rate))
    note = Shortfall.NEAR_ROWS.value if rate - bound > GAP else ""
    return Certificate(relevance, rate, bound, "end of the curve", note)
