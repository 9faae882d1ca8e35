"""`certify`: a proved lower bound on R(I), to say how far a run can be from the curve."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ibteach.optimum import rounding
from ibteach.optimum.climbs import likely_bound
from ibteach.optimum.corners import corner_multiplier
from ibteach.optimum.equal_rows import merged
from ibteach.optimum.far_end import bound_near_end, is_lossless
from ibteach.optimum.phi import Line, Phi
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
    """A proved lower bound on R(I), from `certify`.

    No encoder, with any number of clusters, keeps `relevance` at a rate below
    `lower_bound`.

    Attributes
    ----------
    relevance : float
        The I at which the bound holds, in nats.
    rate : float
        The rate of the run, in nats.
    lower_bound : float
        The bound on R(I), in nats.
    gap : float
        The rate less the bound. The rate exceeds the least possible by at most this.
    method : str
        What proves the bound.

        - "branch and bound": a ceiling on Φ.
        - "R ≥ I": the rate is never below the relevance. This is used where it is exact,
          and where nothing better was proved. A wide gap then says nothing against the run.
        - "end of the curve": the relevance is within 1e-14 of 0 or of I(X;Y).
    note : str
        Why the bound is no better, or "".
    decoder : ndarray or None
        The distribution over Y at which Φ is largest. If the gap is open, a new cluster
        with this decoder would help most. It is None if there was no branch and bound.
    regions, cells : int
        Two names for the number of regions that were examined.

    Examples
    --------
    >>> import ibteach as ib
    >>> certificate = ib.certify(ib.abp(ib.bernoulli(), relevance=0.12))
    >>> round(certificate.lower_bound, 4), certificate.method
    (0.258, 'branch and bound')
    """

    relevance: float
    rate: float
    lower_bound: float
    method: str
    note: str = ""
    decoder: Vector | None = None
    regions: int = 0

    @property
    def cells(self) -> int:
        """Another name for `regions`."""
        return self.regions

    @property
    def gap(self) -> float:
        """The most by which the run's rate can exceed the least possible."""
        return self.rate - self.lower_bound

    def __repr__(self) -> str:
        return (
            f"R({self.relevance:.6g}) ≥ {self.lower_bound:.8f} ({self.method}). The run's rate, "
            f"{self.rate:.8f}, is within {self.gap:.1e} of the least possible. {self.note}"
        ).strip()


def certify(run: Run, budget: int | None = None) -> Certificate:
    """Prove a lower bound on the rate, to show how far a run can be from the curve.

    Write p for P(x), and s_i for P(y given x_i). For any β ≥ 0 and any numbers v_i,

        R(I₀) ≥ Σ_i p_i v_i − log max_ζ Φ(ζ) − β (I(X;Y) − I₀)
        Φ(ζ) = Σ_i p_i exp(v_i − β KL(s_i ‖ ζ))

    where ζ is any distribution over Y (lesson 9). The run only suggests β and v, so the
    bound is valid whatever the run did. Branch and bound then proves a ceiling on Φ, by
    cutting the set of all ζ into regions. The proof is in floating point, with allowances
    for rounding.

    Parameters
    ----------
    run : Run
        Any run. Only its goal, its last encoder and its last multiplier are read.
    budget : int, optional
        The most regions to examine, at least 1. A proof that stops early gives a looser
        bound, which is still valid. By default the budget is fitted to the table.

    Returns
    -------
    Certificate
        The bound at the run's relevance, or at its target if that is lower.

    See Also
    --------
    solve : Close the gap that this finds.
    stability : Tell a local minimum from a saddle.

    Notes
    -----
    The default budget is enough for a random table of up to about 200 × 7, or 30 × 10. On a
    large table it is 0, so only R ≥ I is proved. A default proof may give up early if it
    cannot finish, but a budget that you pass is spent. The manual's page on the solver
    lists the defaults.

    Examples
    --------
    >>> import ibteach as ib
    >>> problem = ib.Problem([[8, 1, 1], [1, 8, 1], [1, 1, 8]])
    >>> print(ib.certify(ib.solve(problem, 0.2)).gap < 1e-6)
    True

    From this start, ABP stops at a saddle, and the gap stays open:

    >>> start = [[0.45, 0.45, 0.1], [0.45, 0.45, 0.1], [0.05, 0.05, 0.9]]
    >>> print(ib.certify(ib.abp(problem, 0.2, start=start)).gap > 0.04)
    True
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
    def of(cls, problem: Problem, goal: Goal, kept: float, rate: float) -> PointToCertify:
        relevance = kept
        if goal.kind == "relevance" and kept > goal.value - rounding.of_relevance(problem) - 1e-14:
            relevance = goal.value
        return cls(relevance, min(relevance, kept), rate)

    @property
    def is_proved_already(self) -> bool:
        return self.rate - self.plain_bound <= PRECISION

    @property
    def plain_bound(self) -> float:
        """The bound that R ≥ I gives."""
        return min(self.relevance, self.rate)

    def bound_from(self, line: Line) -> float:
        """Return the bound that a line under the curve gives."""
        return line.at(self.kept)

    def certificate(self, problem: Problem, proofs: list[Proof]) -> Certificate:
        """Return the best of the proofs and of R ≥ I.

        R rises, so a bound at what the encoder kept holds at a target that it missed by rounding.
        An encoder keeps no more than its rate, so the same goes for R ≥ I.
        """
        bound, method, notes = self.plain_bound, "R ≥ I", []
        if not proofs:
            note = "" if self.is_proved_already else Shortfall.NO_PROOF.value
            return Certificate(self.relevance, self.rate, bound, method, note)
        line, ceiling = max(self.bound_from(proof.line) for proof in proofs), proofs[-1].ceiling
        if line > bound:
            bound, method = line, "branch and bound"
        elif not self.is_proved_already:
            notes.append("Branch and bound did no better than rate ≥ relevance.")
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
                    "A cluster is missing, or the run has not converged; solve() corrects both."
                )
        note = " ".join(notes)
        return Certificate(self.relevance, self.rate, bound, method, note, ceiling.decoder, regions)


@dataclass(frozen=True)
class SlopeToCertify(PointToCertify):
    """A point that is to have the least rate − β × relevance. `top` is I(X;Y).

    Its bound is on a line of slope β under the whole curve, so its gap is also that of the
    Lagrangian. Another relevance can be better at this β, even for a point on the curve.
    """

    multiplier: float
    top: float

    @property
    def plain_bound(self) -> float:
        return min(self.bound_from(Line(self.top, self.top, 1.0)), self.rate)

    def bound_from(self, line: Line) -> float:
        return min(line.at(end) + self.multiplier * (self.kept - end) for end in (0.0, self.top))


def to_certify(problem: Problem, goal: Goal, kept: float, rate: float) -> PointToCertify:
    """Return what must be proved to show that an encoder is the best for its goal."""
    if goal.kind == "multiplier":
        return SlopeToCertify(kept, kept, rate, goal.value, problem.mutual_information)
    return PointToCertify.of(problem, goal, kept, rate)


def far_end_certificate(problem: Problem, point: PointToCertify, lossless: bool) -> Certificate:
    """Return the certificate within rounding of I(X;Y) or, if `lossless`, at I(X;Y) itself."""
    relevance, rate = point.relevance, point.rate
    bound = max(bound_near_end(problem, point.kept, lossless), min(point.kept, rate))
    note = Shortfall.NEAR_ROWS.value if rate - bound > GAP else ""
    return Certificate(relevance, rate, bound, "end of the curve", note)
