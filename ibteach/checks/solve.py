"""`solve`: the best point that can be found, with a proof of how good it is (lesson 9)."""

from dataclasses import replace

from ibteach.checks.branching import is_provable
from ibteach.checks.certificate import certify
from ibteach.checks.improve import Effort, improve, opening
from ibteach.problems.arguments import MAX_CELLS
from ibteach.problems.problem import Problem
from ibteach.solvers.abp import abp, check_reachable, run_abp
from ibteach.solvers.goal import Goal
from ibteach.solvers.run import TOL, Run

GAP = 1e-6
"""Where a proof is within reach, `solve` warns unless it proves this much."""

STEEP = 1e8


def solve(
    problem: Problem,
    relevance: float | None = None,
    *,
    rate: float | None = None,
    clusters: int | None = None,
) -> Run:
    """Return the best run found for a `relevance` or a `rate`, with its `lower_bound` on R(I).

    ABP runs from the identity start, Newton steps carry it through slow stretches, and clusters
    are added where Φ points, up to `clusters` if that is given. The run returned is plain ABP from
    the best encoder, so it is short, and `verify` and `play` take it like any other.
    """
    goal = Goal.choose(problem, relevance=relevance, rate=rate)
    effort = Effort.on(problem, clusters)
    distinct = problem.distinct_rows
    most = effort.clusters if clusters else min(distinct, MAX_CELLS // max(problem.shape))
    check_reachable(problem, goal, most)
    probe = None
    if goal.end(problem) is None:
        probe = opening(problem, goal, effort.clusters)
        while probe is None and effort.clusters < most:  # the default is too few for this target
            effort = replace(effort, clusters=min(2 * effort.clusters, most))
            probe = opening(problem, goal, effort.clusters)

    if probe is None:  # an end of the curve, or the edge of what these clusters can do
        needed = 1 if goal.end(problem) == 0 else min(most, distinct)
        run = abp(problem, relevance, rate=rate, clusters=needed)
        certificate, settled = certify(run), True
    else:
        probe, certificate, settled = improve(probe, effort)
        run = run_abp(problem, goal, replace(probe.step, phase="start"), effort.tol**2 + TOL, 20)
        run.converged = settled
    run.lower_bound = replace(certificate, rate=run.rate).lower_bound
    if not is_provable(problem) and certificate.note:
        run.notes.append(certificate.note)
    if probe is None and not run.converged:  # abp has said why
        return run
    if _could_gain(run) <= GAP:
        run.converged = True
        return run
    if not settled:
        run.fall_short(
            "solve stopped before it had settled. To go on, pass run.encoder to abp() as start=."
        )
    elif run.clusters >= effort.clusters:
        run.notes.append(f"All {run.clusters} clusters are in use; more, by clusters=, may help.")
    elif is_provable(problem):
        advice = "certify(run, budget=) with a larger budget may prove more"
        if run.multiplier > STEEP:
            advice = f"At a slope of {run.multiplier:.0e}, rounding the relevance costs that much"
        run.fall_short(
            f"solve proved only that the rate is within {run.gap:.1e} of R(I). {advice}."
        )
    return run


def _could_gain(run: Run) -> float:
    """Return the most by which the run's objective can be from the best."""
    if run.goal.kind == "relevance":
        return run.gap
    # The curve's slope is at least 1, so a rate to spare buys at most as much relevance.
    spare = run.gap + run.goal.value - run.rate
    return min(spare, run.problem.mutual_information - run.relevance)
