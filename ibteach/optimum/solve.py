"""`solve`: the best point that can be found, with a proof of how good it is (lesson 9)."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import cast

import numpy as np

from ibteach.optimum.annealing import Annealed, Annealer
from ibteach.optimum.certificate import certify_encoder, to_certify
from ibteach.optimum.effort import SWEPT_ENTRIES, Effort
from ibteach.optimum.far_end import coarsest_labels
from ibteach.optimum.hard.table import Partition
from ibteach.optimum.hard_candidates import hard_candidates, meets
from ibteach.optimum.improve import (
    Outcome,
    anneal,
    best_start,
    identity_candidate,
    improve,
    restarted,
)
from ibteach.optimum.proof import GAP, default_budget, has_few_values
from ibteach.optimum.reduced_objective import Candidate
from ibteach.optimum.shortfall import Shortfall
from ibteach.problems.arguments import MAX_ENTRIES, number, whole_number
from ibteach.problems.problem import Problem
from ibteach.solvers.abp import abp, run_abp
from ibteach.solvers.blahut_arimoto import ba_step
from ibteach.solvers.goal import Goal, check_reachable
from ibteach.solvers.run import TOL, Run
from ibteach.solvers.starts import hard_encoder
from ibteach.solvers.stopping import Settled
from ibteach.solvers.threads import limit_threads
from ibteach.solvers.updates import distortion, step_from, update_encoder


def solve(
    problem: Problem,
    relevance: float | None = None,
    *,
    rate: float | None = None,
    multiplier: float | None = None,
    clusters: int | None = None,
    budget: int | None = None,
) -> Run:
    """Find the best encoder for one target, and prove how good it is.

    It solves one of three problems, over all encoders P(t given x):

        R(I) = min I(X;T)  subject to  I(T;Y) ≥ relevance
        I(R) = max I(T;Y)  subject to  I(X;T) ≤ rate
        min I(X;T) − β I(T;Y),  for β = multiplier

    The true R(I) lies between the result's `lower_bound` and its `rate`. The aim is a gap
    of at most 1e-6 nats. If the gap is wider, the run's `notes` say why. With `multiplier=`,
    the gap is also the most by which any encoder can lower I(X;T) − β I(T;Y).

    Parameters
    ----------
    problem : Problem
        The joint distribution of X and Y.
    relevance : float, optional
        The I(T;Y) to keep, in nats, from 0 to I(X;Y). Give exactly one of this, `rate`
        and `multiplier`.
    rate : float, optional
        The most that I(X;T) may be, in nats.
    multiplier : float, optional
        β, from 0 to 1e15. The IB curve has the slope 1/β at the answer. Below the first of the
        curve's `critical_multipliers`, the answer is one cluster. At the β of a straight
        segment, it may be any point of the segment.
    clusters : int, optional
        The most values that T may have. By default, clusters are added as they are needed,
        up to 10,000,000 entries in the encoder. The lower bound is always for any number of
        clusters, so with a limit the answer may be only the best that was found.
    budget : int, optional
        The most regions that the proof may examine, as in `certify`. By default it is
        fitted to the table, and is 0 for a large one. With 0, only R ≥ I is proved.

    Returns
    -------
    Run
        A short run from the best encoder, with `lower_bound` and `gap`: of Blahut–Arimoto
        for a given β, and otherwise of ABP. The bound is on R(I) at the relevance that was
        reached. At a corner of the curve, `multiplier` lies between the two slopes.

    Raises
    ------
    ValueError
        If the relevance is above I(X;Y), or is certainly too much for so few clusters.

    Warns
    -----
    ConvergenceWarning
        If the gap stays open. There is only a note if the cause is a limit on clusters or a
        budget that you set, a table with many values, or rows that differ only by rounding.

    See Also
    --------
    curve : Solve for many targets.
    certify : The lower bound, for any run.
    abp : The paper's algorithm alone.

    Notes
    -----
    It runs ABP from the identity start, with Newton steps where ABP is slow. It then adds a
    cluster wherever the function Φ of `certify` exceeds 1, and repeats until the gap is
    closed (lesson 9). With `clusters=`, it also starts from the best hard partitions.
    Clusters with the same decoder are merged. One with a mass under 1e-7 is dropped, unless
    the target needs it.

    A large table begins with reverse annealing, as in `curve`. Above 565 rows the search ends
    there, usually within 5e-4 nats of a local minimum, unless there is to be a proof or few
    clusters remain.

    References
    ----------
    .. [1] Chen, Wu, Ye, Wu, Zhang and Wu, "Efficient and Provably Convergent Computation of
       Information Bottleneck: A Semi-Relaxed Approach" (2024).
       https://arxiv.org/abs/2404.04862

    Examples
    --------
    >>> import ibteach as ib
    >>> problem = ib.Problem([[28, 6, 6], [12, 20, 8], [3, 1, 36]])
    >>> best = ib.solve(problem, relevance=0.2)
    >>> round(best.rate, 4), best.clusters
    (0.4331, 2)
    >>> print(best.gap < 1e-6)
    True
    >>> round(ib.solve(ib.bernoulli(), multiplier=3).relevance, 4)
    0.2271
    """
    goal = Goal.choose(problem, relevance=relevance, rate=rate, multiplier=multiplier)
    if multiplier is not None:  # beyond this, the relevance's last digit outweighs the rate
        number("multiplier", multiplier, 0, 1e15)
    regions = default_budget(problem) if budget is None else whole_number("budget", budget)
    effort = replace(Effort.on(problem, clusters, proving=regions > 0), insist=budget is not None)
    most = effort.clusters if clusters else min(effort.clusters, problem.distinct_rows)
    check_reachable(problem, goal, most)
    with limit_threads(problem.joint.size):
        run, cause = _best_run(problem, goal, effort, most, regions)

    cramped = clusters is None and most < problem.distinct_rows
    if cramped and not run.converged and goal.end(problem) != 0:
        run.notes.append(_out_of_room(run, most))
    if cause is None or run.gap <= GAP:
        return run
    if _could_gain(run) <= GAP:
        run.notes.append(
            f"No encoder keeps {GAP:.0e} more relevance, though one may need up to {run.gap:.1e} "
            "less rate to keep as much."
        )
        return run
    what = "I(X;T) − β I(T;Y)" if goal.kind == "multiplier" else "the rate"
    message = f"solve proved only that {what} is within {run.gap:.1e} of the least. {cause.value}"
    full = cause is Shortfall.CLUSTERS or (
        cause is Shortfall.NO_PROOF and run.clusters >= most and most < problem.distinct_rows
    )
    if cramped and (full or cause is Shortfall.LIMIT):
        run.fall_short(_out_of_room(run, most))
    elif full or (cause is Shortfall.LIMIT and run.clusters == most):
        run.notes.append(f"All {run.clusters} clusters are in use; more, by clusters=, may help.")
    elif cause is Shortfall.LIMIT:
        run.notes.append(f"{cause.value} Allow more, with clusters=.")
    if effort.limited:
        run.notes.append(
            f"This is the best answer found with at most {most} clusters. It is not proved to be "
            "the best, since the lower bound is for any number of clusters."
        )
    promised = cause is Shortfall.BUDGET and budget is None and has_few_values(problem)
    if promised or cause in (Shortfall.UNSETTLED, Shortfall.ROUNDING, Shortfall.STALLED):
        run.fall_short(message)
    elif cause not in (Shortfall.CLUSTERS, Shortfall.LIMIT):
        run.notes.append(cause.value)
    return run


def _out_of_room(run: Run, most: int) -> str:
    """Say that memory has limited the clusters, and what to do about it."""
    target = run.goal.value if run.goal.kind == "relevance" else run.relevance
    return (
        f"More clusters would do better, but a run's encoder may have only {MAX_ENTRIES:,} "
        f"entries, which allows {most:,}. A curve stores no encoder, so it can use more: call "
        f"ib.curve(problem, [{target:.6g}])."
    )


def _best_run(
    problem: Problem, goal: Goal, effort: Effort, most: int, budget: int
) -> tuple[Run, Shortfall | None]:
    """Return the run with its lower bound, and why its gap is open, unless `abp` has said so."""
    end = goal.end(problem)
    if end == 0 or (end and most >= problem.distinct_rows):
        return _at_end(problem, goal)
    hard = hard_candidates(problem, goal, effort.clusters) if effort.partitions else []
    partition = hard[0] if hard and meets(hard[0], goal) else None

    if effort.anneals:
        outcome = None if end else _annealed(problem, goal, effort, budget, hard)
    else:
        outcome = _improved(problem, goal, effort, budget, hard)
    if outcome:
        run = _run_from(problem, goal, outcome.candidate, effort)
        if partition is None or not _beats(partition, run):
            point = to_certify(problem, goal, run.relevance, run.rate)
            run.lower_bound = point.certificate(problem, outcome.proofs).lower_bound
            return run, outcome.shortfall
    if partition:
        run = _hard_run(problem, goal, partition)
    else:  # the edge of what these clusters can do
        run = abp(problem, **{goal.kind: goal.value}, clusters=min(most, problem.distinct_rows))  # type: ignore[arg-type]
    certificate = certify_encoder(problem, goal, run.encoder, run.multiplier, budget, effort.insist)
    run.lower_bound = certificate.lower_bound
    if not run.converged:
        return run, None
    if not budget:
        return run, Shortfall.NO_PROOF
    return run, Shortfall.CLUSTERS if most < problem.distinct_rows else Shortfall.ROUNDING


def _annealed(
    problem: Problem, goal: Goal, effort: Effort, budget: int, hard: list[Partition]
) -> Outcome | None:
    """Return what annealing finds. Only its answer has to fit in memory, not its start."""
    first = anneal(Annealer(problem, effort.clusters), goal, effort, budget, hard)
    cramped = first and first.shortfall is Shortfall.LIMIT and not effort.limited
    if first and cramped and len(first.candidate.r) < 0.8 * effort.clusters:
        roomy = Annealer(problem, SWEPT_ENTRIES // problem.shape[0])
        second = anneal(roomy, goal, effort, budget, hard)
        if second and len(second.candidate.r) <= effort.clusters:
            return second
    return first


def _improved(
    problem: Problem, goal: Goal, effort: Effort, budget: int, hard: list[Partition]
) -> Outcome | None:
    """Return what Newton steps make of the identity start, or of one of the partitions."""
    start = None if goal.end(problem) else identity_candidate(problem, goal, effort)
    if not (start := best_start(problem, goal, effort, start, hard)):
        return None
    first = improve(start, effort, budget)
    candidate = cast(Candidate, first.candidate)
    doubtful = effort.limited and effort.thorough and first.shortfall is not None
    if not doubtful or (other := restarted(candidate, effort)) is candidate:
        return first
    left = max(budget - sum(proof.ceiling.regions for proof in first.proofs), 0)
    later = improve(other, effort, left)
    cause = later.shortfall if left else first.shortfall
    return later._replace(proofs=first.proofs + later.proofs, shortfall=cause)


def _at_end(problem: Problem, goal: Goal) -> tuple[Run, Shortfall | None]:
    """Return the known answer at an end of the curve, or within rounding of one."""
    top, labels = problem.mutual_information, np.zeros_like(problem.groups)
    target = goal.value if goal.kind == "relevance" else top
    if end := goal.end(problem):
        labels = coarsest_labels(problem, target)
    step = step_from(problem, hard_encoder(labels, labels.max() + 1), end or 0.0, "end")
    run = Run(problem, "ABP", goal, [replace(step, multiplier=math.nan, phase="start"), step])
    run.converged = True
    run.lower_bound = certify_encoder(problem, goal, step.w, step.multiplier, 0, False).lower_bound
    if not end and goal.kind == "relevance" and target * problem.max_rate > GAP * top:
        run.fall_short(
            f"X and Y are so nearly independent that a relevance of {target:.1e} cannot be told "
            "from 0 in floating point. This run keeps none, and the true rate may be far higher.",
            stacklevel=5,
        )
    return run, (Shortfall.NEAR_ROWS if target == top else Shortfall.ROUNDING) if end else None


def _run_from(problem: Problem, goal: Goal, candidate: Candidate | Annealed, effort: Effort) -> Run:
    """Return plain ABP, or Blahut–Arimoto, from the best clusters."""
    lam = candidate.multiplier
    if isinstance(candidate, Candidate) and candidate.problem is problem:
        step = candidate.step
    else:  # it has no encoder, or one for a table with its equal rows merged
        w = update_encoder(candidate.r, distortion(problem, candidate.z), lam)
        step = step_from(problem, w, lam, "root")
    start = replace(step, phase="start")
    tol, steps = effort.tol**2 + TOL, 20 if isinstance(candidate, Candidate) else 3
    if goal.kind == "multiplier":
        advance = partial(ba_step, problem, lam)
        run = Run.iterate(problem, "BA", goal, start, advance, Settled(), tol, steps)
        run.converged = True
        return run
    run = run_abp(problem, goal, start, tol, steps)
    strayed = set(run.phases[1:]) != {"root"} or not math.isclose(run.multiplier, lam, rel_tol=1e-2)
    if strayed and (isinstance(candidate, Candidate) or goal.kind == "relevance"):
        # At a corner every λ is a root, and a search may return any. This one gave the proof.
        run = Run(problem, "ABP", goal, [replace(start, r=candidate.r, z=candidate.z), step])
    run.converged = True
    return run


def _hard_run(problem: Problem, goal: Goal, partition: Partition) -> Run:
    """Return the run that stays at a partition, which no soft encoder was found to beat."""
    step = step_from(problem, partition.encoder.copy(), math.inf, "slack")
    run = Run(problem, "ABP", goal, [replace(step, multiplier=math.nan, phase="start"), step])
    run.converged = True
    return run


def _beats(partition: Partition, run: Run) -> bool:
    if run.goal.kind == "rate":
        return partition.relevance > run.relevance + 1e-13
    return partition.rate < run.rate - 1e-13


def _could_gain(run: Run) -> float:
    """Return the most by which the run's objective can be from the best."""
    if run.goal.kind != "rate":
        return run.gap
    # The curve's slope is at least 1, so unused rate adds at most as much relevance.
    spare = run.gap + run.goal.value - run.rate
    return min(spare, run.problem.mutual_information - run.relevance)
