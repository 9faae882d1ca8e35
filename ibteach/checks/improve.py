"""The loop behind `solve` and `curve`: descend, ask Φ for a missing cluster, add it, repeat."""

from dataclasses import dataclass
from typing import NamedTuple

from ibteach.checks.branching import is_provable
from ibteach.checks.certificate import (
    BUDGET,
    Certificate,
    branch_and_bound,
    plain_certificate,
)
from ibteach.checks.clusters import add_clusters, propose, tidy
from ibteach.checks.probe import Probe
from ibteach.checks.refine import is_settled, refine
from ibteach.problems.measures import information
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
    tol: float = 1e-11
    newton_steps: int = 200
    additions: int = 40
    climbs: int = 32
    climb_steps: int = 40
    worth_adding: float = 1e-7

    @classmethod
    def on(cls, problem: Problem, clusters: int | None) -> "Effort":
        most, distinct = count_clusters(problem, clusters), problem.distinct_rows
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
    most = min(most, problem.distinct_rows)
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
    certificate, stalls = None, 0
    for _ in range(effort.additions):
        missing = propose(probe, effort.climbs, effort.climb_steps, effort.worth_adding)
        if not len(missing):  # a climb is quick, but only branch and bound misses nothing
            certificate = _certificate(probe, prove)
            if certificate.decoder is None or certificate.gap <= CLOSED + 10 * probe.noise:
                break
            missing = certificate.decoder[None]
        missing = missing[: min(effort.clusters - len(probe.r), 4 + len(probe.r) // 2)]
        more = add_clusters(probe, missing) if len(missing) else None
        more = more and tidy(refine(more, effort.tol, effort.newton_steps))
        if more is None or more.gain_over(probe) < -1e-11 - probe.noise:
            break
        stalls += more.gain_over(probe) <= probe.noise
        probe, certificate = more, None
        if stalls == 3:
            break
    certificate = certificate or _certificate(probe, prove)
    settled = certificate.gap <= CLOSED or is_settled(probe, max(10 * effort.tol, 1e-8))
    return Outcome(probe, certificate, settled)


def _certificate(probe: Probe, prove: bool) -> Certificate:
    problem, step = probe.problem, probe.step
    rate, relevance = information(problem.p, step.w), information(step.r, step.z)
    if probe.goal.kind == "relevance":
        relevance = probe.goal.value
    if not prove:
        return Certificate(relevance, rate, relevance, "R ≥ I")
    budget = min(BUDGET, 1000 * BUDGET // len(problem.p))
    return plain_certificate(problem, relevance, rate) or branch_and_bound(
        probe.phi, relevance, rate, budget, share=0.1
    )
