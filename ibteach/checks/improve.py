"""The loop behind `solve` and `curve`: descend, ask Φ for a missing cluster, add it, repeat."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ibteach.checks.branching import is_provable
from ibteach.checks.certificate import (
    BUDGET,
    Certificate,
    branch_and_bound,
    phi_of,
    plain_certificate,
)
from ibteach.checks.clusters import add_clusters, propose, tidy
from ibteach.checks.probe import Probe
from ibteach.checks.refine import is_settled, refine
from ibteach.problems.measures import Matrix, information
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.starts import count_clusters, identity_start

CLOSED = 2e-7
"""A gap this small needs no more work."""


class Outcome(NamedTuple):
    """The best clusters found, what is proved about them, and whether the descent came to rest."""

    probe: Probe
    certificate: Certificate
    settled: bool


@dataclass(frozen=True)
class Effort:
    """How hard to work on a problem. Tables that are small, or can be proved, get the most."""

    clusters: int
    tol: float = 1e-9
    newton_steps: int = 200
    additions: int = 40
    climbs: int = 32
    climb_steps: int = 40
    worth_adding: float = 1e-7

    @classmethod
    def on(cls, problem: Problem, clusters: int | None) -> "Effort":
        most, distinct = count_clusters(problem, clusters), int(problem.groups.max()) + 1
        if clusters is None and most >= distinct:
            most = 2 * distinct + 4  # M + 1 suffice at the end, but not always on the way
        if is_provable(problem) or problem.joint.size <= 2000:
            return cls(most)
        if most >= distinct:
            return cls(most, 1e-5, 60, 8, 8, 6, 1e-5)
        return cls(most, 1e-4, 15, 2, 8, 6, 1e-3)  # the lack of clusters costs far more than this


def opening(problem: Problem, goal: Goal, most: int) -> Probe | None:
    """Return the identity start, or None if `most` clusters do not reach the goal from there.

    Where Φ is sure to point to what is missing, a few dozen clusters are enough to begin with.
    """
    most = min(most, int(problem.groups.max()) + 1)
    clusters = min(most, 32) if is_provable(problem) else most
    while True:
        start = identity_start(problem, goal, clusters, seed=0)
        probe = Probe.at(problem, goal, start.r, start.z, 1.0)
        if probe or clusters == most:
            return probe
        clusters = min(2 * clusters, most)


def improve(probe: Probe, effort: Effort, prove: bool = True) -> Outcome:
    """Return the best that descent and added clusters make of a probe."""
    probe = tidy(refine(probe, effort.tol, effort.newton_steps))
    certificate, missing = _examine(probe, effort, prove)
    stalls = 0
    for _ in range(effort.additions):
        missing = missing[: min(effort.clusters - len(probe.r), 4 + len(probe.r) // 2)]
        more = add_clusters(probe, missing) if len(missing) and stalls < 3 else None
        if more is None:
            break
        more = tidy(refine(more, effort.tol, effort.newton_steps))
        if more.gain_over(probe) < -1e-11 - probe.noise:
            break
        stalls += more.gain_over(probe) <= probe.noise
        probe = more
        certificate, missing = _examine(probe, effort, prove)
    if certificate is None:
        certificate, _ = _examine(probe, effort, prove, final=True)
        assert certificate is not None
    return Outcome(
        probe, certificate, certificate.gap <= CLOSED or is_settled(probe, 10 * effort.tol)
    )


def _examine(
    probe: Probe, effort: Effort, prove: bool, final: bool = False
) -> tuple[Certificate | None, Matrix]:
    """Return decoders worth adding. Only when a quick climb finds none is a proof attempted."""
    problem, step = probe.problem, probe.step
    rate, relevance = information(problem.p, step.w), information(step.r, step.z)
    if probe.goal.kind == "relevance":
        relevance = probe.goal.value
    certificate, none = plain_certificate(problem, relevance, rate), probe.z[:0]
    if certificate is None and not prove:
        certificate = Certificate(relevance, rate, relevance, "R ≥ I")
    if certificate and certificate.gap <= CLOSED:
        return certificate, none
    phi = phi_of(probe)
    missing = propose(phi, probe.z, effort.climbs, effort.climb_steps, effort.worth_adding)
    if certificate or (len(missing) and not final):
        return certificate, missing
    budget = min(BUDGET, 100 * BUDGET // len(phi.p))
    certificate = branch_and_bound(phi, relevance, rate, budget, share=0.1)
    if certificate.gap > CLOSED and certificate.decoder is not None:
        decoder = certificate.decoder[None]
        return certificate, decoder[np.flatnonzero(phi.log(decoder) > effort.worth_adding / 2)]
    return certificate, none
