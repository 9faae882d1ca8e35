"""The loop behind `solve` and `curve`: descend, ask Φ for a missing cluster, add it, repeat."""

from collections.abc import Iterator
from typing import NamedTuple, cast

import numpy as np

from ibteach.optimum.annealing import Annealed, Annealer
from ibteach.optimum.certificate import Certificate, PointToCertify, to_certify
from ibteach.optimum.climbs import propose
from ibteach.optimum.clusters import add_clusters, merges_along_ridges, pruned, tidy
from ibteach.optimum.corners import corner_at, snapped_to_corner
from ibteach.optimum.effort import Effort
from ibteach.optimum.hard.table import Partition
from ibteach.optimum.proof import GAP, Proof, has_few_values, prove_at
from ibteach.optimum.reduced_objective import Candidate
from ibteach.optimum.shortfall import Shortfall, is_rounding
from ibteach.optimum.trust_region import is_settled, refine
from ibteach.problems.measures import Matrix, information, pooled
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.starts import identity_start
from ibteach.solvers.updates import distortion, step_from, update_encoder

CLOSED_GAP = 2e-7
"""A gap this small needs no more work."""

RESTARTS = 40
"""The most starts in one round of `restarted`."""

COSTLY_PROOF = 100_000
"""Before a proof that may take more regions than this, it pays to climb from many more rows."""


class Outcome(NamedTuple):
    """The best clusters found, what is proved about them, and why no more is."""

    candidate: Candidate | Annealed
    certificate: Certificate
    proofs: list[Proof]
    shortfall: Shortfall | None
    onward: Candidate | Annealed
    """The best start for a nearby goal. A large table would soon want its faint clusters back."""


def anneal(
    annealer: Annealer,
    goal: Goal,
    effort: Effort,
    budget: int,
    hard: list[Partition],
    near: tuple[Matrix, float] | None = None,
) -> Outcome | None:
    """Anneal from a P(t, y) and a λ `near` the goal, from the sharpest start, or from a partition.

    Return None if the clusters allowed do not reach the goal from there.
    """
    problem = annealer.problem
    found = annealer.reach(goal, *near) if near else None
    found = found or annealer.reach(goal, annealer.sharpest)
    for partition in hard:
        other = annealer.reach(goal, pooled(problem.joint, partition.labels))
        if other and (found is None or other.gain_over(found) > 0):
            found = other
    if found is None:
        return None
    if effort.limited:
        found = annealer.refilled(goal, found)
    r, z, lam = found.r, found.z, found.multiplier
    if len(r) <= effort.dense and (start := Candidate.at(problem, goal, r, z, lam)):
        return improve(start, effort, budget)
    if goal.kind == "relevance":
        found = annealer.on_target(found, goal.value)
    cause, proofs = Shortfall.NO_PROOF, []
    if budget:
        proofs = prove_at(annealer.phi(found), found.relevance, budget, 0.1, effort.insist)
        cause = Shortfall.ROUGH if proofs[-1].ceiling.complete else Shortfall.BUDGET
    if len(annealer.missing(found)):
        cause = Shortfall.LIMIT
    certificate = to_certify(problem, goal, found.relevance, found.rate).certificate(
        problem, proofs
    )
    cause = cause if found.settled else Shortfall.UNSETTLED
    return Outcome(found, certificate, proofs, cause, found)


def identity_candidate(problem: Problem, goal: Goal, effort: Effort) -> Candidate | None:
    """Return the identity start, or None if the clusters allowed do not reach the goal from there.

    Where Φ is sure to point to what is missing, a few dozen clusters are enough to begin with.
    """
    most = min(effort.clusters, problem.distinct_rows)
    clusters = min(most, 32) if has_few_values(problem) else most
    if goal.kind == "multiplier" and goal.value <= 1:  # no relevance is worth its rate
        clusters = 1
    while True:
        start = identity_start(problem, goal, clusters, seed=0)
        candidate = Candidate.at(problem, goal, start.r, start.z, 1.0)
        if candidate or clusters == most:
            return candidate
        clusters = min(2 * clusters, most)


def best_start(
    problem: Problem, goal: Goal, effort: Effort, start: Candidate | None, hard: list[Partition]
) -> Candidate | None:
    """Return `start`, or a start from one of the partitions if that leads lower.

    The first step from a partition that meets the goal is no worse than the partition.
    """
    starts = [start] if start else []
    for partition in hard:
        step = step_from(problem, partition.encoder.copy(), 1.0, "")
        corner = corner_at(problem, goal, step.w)
        if softened := corner or Candidate.at(problem, goal, step.r, step.z, 1.0):
            starts.append(softened)
    if len(starts) > 1 and effort.thorough:
        starts = [cast(Candidate, improve(start, effort, budget=0).candidate) for start in starts]
    return min(starts, key=lambda start: start.value, default=None)


def restarted(candidate: Candidate, effort: Effort) -> Candidate:
    """Return the best of many more descents, for when clusters are too few for Φ to settle it."""
    for _ in range(5):
        ends = (_descend(start, effort) for start in _exchanges(candidate, effort))
        best = min(ends, key=lambda end: end.value, default=candidate)
        if best.gain_over(candidate) <= 1e-9 + candidate.noise:
            break
        candidate = best
    return candidate


def _exchanges(candidate: Candidate, effort: Effort) -> Iterator[Candidate]:
    """Yield starts in which one cluster gives way to a peak of Φ or to a row of the table."""
    problem, rng, count = candidate.problem, np.random.default_rng(0), len(candidate.r)
    peaks = propose(candidate.phi, effort.climbs, effort.climb_steps, effort.worth_adding)[:3]
    rows = rng.permutation(problem.s[problem.p > 0])[:12]
    pairs = [(j, z) for z in [*peaks, *(0.9 * rows + 0.1 * problem.q)] for j in range(count)]
    for j, decoder in pairs[:RESTARTS]:
        r, z = candidate.r.copy(), candidate.z.copy()
        r[j], z[j] = 1 / count, decoder
        w = update_encoder(r, distortion(problem, z), candidate.multiplier)
        step = step_from(problem, w, 1.0, "")  # for when G has no root at the start itself
        if start := candidate.moved(r, z) or candidate.moved(step.r, step.z):
            yield start


def improve(candidate: Candidate, effort: Effort, budget: int) -> Outcome:
    """Return the best that descent and added clusters make of a start, in `budget` regions."""
    candidate = _descend(candidate, effort)
    proofs: list[Proof] = []
    examined, stalls = None, 0

    def is_closed(candidate: Candidate) -> bool:
        nonlocal examined
        achieved = _to_certify(candidate)
        left = budget - sum(proof.ceiling.regions for proof in proofs)
        if left > 0 and examined is not candidate and not achieved.is_proved_already:
            proofs.extend(prove_at(candidate.phi, achieved.kept, left, 0.1, effort.insist))
            examined = candidate
        return (
            achieved.certificate(candidate.problem, proofs).gap <= CLOSED_GAP + 10 * candidate.noise
        )

    for _ in range(effort.additions):
        missing = propose(candidate.phi, effort.climbs, effort.climb_steps, effort.worth_adding)
        if not len(missing) and budget > COSTLY_PROOF and not has_few_values(candidate.problem):
            starts = min(300, 100_000 // candidate.problem.shape[0])
            missing = propose(candidate.phi, starts, effort.climb_steps, effort.worth_adding)
        if not len(missing):  # a climb is quick, but only branch and bound misses nothing
            if is_closed(candidate) or examined is not candidate:
                break
            if proofs[-1].ceiling.best <= effort.worth_adding / 2:
                break
            missing = proofs[-1].ceiling.decoder[None]
        missing = missing[: min(effort.clusters - len(candidate.r), 4 + len(candidate.r) // 2)]
        more = add_clusters(candidate, missing) if len(missing) else None
        more = more and _descend(more, effort)
        if more is None or more.gain_over(candidate) < -1e-11 - candidate.noise:
            break
        stalls += more.gain_over(candidate) <= candidate.noise
        candidate = more
        if stalls == 3:
            break
    is_closed(candidate)
    settled = is_settled(candidate, max(10 * effort.tol, 1e-8))
    full = len(candidate.r) >= effort.clusters
    unpruned, candidate = candidate, pruned(candidate, effort.worth_adding / 100)
    while effort.thorough and (fewer := _one_fewer(candidate, effort)):
        candidate = snapped_to_corner(fewer)
    certificate = _to_certify(candidate).certificate(candidate.problem, proofs)
    cause = _cause(candidate, effort, proofs, certificate.gap, settled, full)
    return Outcome(
        candidate, certificate, proofs, cause, candidate if effort.thorough else unpruned
    )


def _descend(candidate: Candidate, effort: Effort) -> Candidate:
    return snapped_to_corner(tidy(refine(candidate, effort.tol, effort.newton_steps)))


def _one_fewer(candidate: Candidate, effort: Effort) -> Candidate | None:
    """Return as good an answer with a cluster less, where the best encoder is not unique."""
    for merged in merges_along_ridges(candidate):
        merged = pruned(refine(merged, effort.tol, 30), effort.worth_adding / 100)
        if merged.gain_over(candidate) > -1e-10 - candidate.noise:
            return merged
    return None


def _to_certify(candidate: Candidate) -> PointToCertify:
    problem, w = candidate.problem, candidate.step.w
    kept, rate = information(candidate.step.r, candidate.step.z), information(problem.p, w)
    return to_certify(problem, candidate.goal, kept, rate)


def _cause(
    candidate: Candidate, effort: Effort, proofs: list[Proof], gap: float, settled: bool, full: bool
) -> Shortfall | None:
    if gap <= GAP:
        return None
    if is_rounding(candidate.problem, candidate.multiplier, gap):
        return Shortfall.ROUNDING
    if not settled:
        return Shortfall.UNSETTLED
    if not proofs:
        return Shortfall.NO_PROOF
    ceiling = proofs[-1].ceiling
    if full and ceiling.best > GAP / 2:
        return Shortfall.CLUSTERS
    return Shortfall.STALLED if ceiling.complete and effort.thorough else Shortfall.BUDGET
