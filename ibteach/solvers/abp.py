"""The Alternating Bregman Projection algorithm, for R(I) and for I(R) (lessons 3 and 6)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ibteach.problems.problem import Problem
from ibteach.solvers.approach import step_without_root
from ibteach.solvers.goal import Goal
from ibteach.solvers.roots import Constraint
from ibteach.solvers.run import MAX_ITER, TOL, Run
from ibteach.solvers.starts import Start, first_step, hard_encoder, identity_start
from ibteach.solvers.steps import Step
from ibteach.solvers.updates import step_from


def abp(
    problem: Problem,
    relevance: float | None = None,
    *,
    rate: float | None = None,
    clusters: int | None = None,
    start: Start = "identity",
    seed: int = 0,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
) -> Run:
    """Find the least rate that keeps `relevance`, or the most relevance that `rate` buys.

    This is the paper's algorithm, so it ends at a KKT point, which need not be the best; `solve`
    goes on from there. `start` is "identity", "random" or an encoder. The run stops once the
    objective falls by no more than `tol` in a step; with `tol=0` it takes all `max_iter` steps.
    """
    goal = Goal.choose(problem, relevance=relevance, rate=rate)
    first = first_step(problem, goal, start, clusters, seed)
    check_reachable(problem, goal, len(first.r))
    run = run_abp(problem, goal, first, tol, max_iter, seed)
    if shortfall := _shortfall(run, tol):
        run.fall_short(shortfall)
    return run


@dataclass
class Iteration:
    """One step of ABP, as a function of the step before."""

    problem: Problem
    goal: Goal
    clusters: int
    seed: int = 0

    def __call__(self, previous: Step) -> Step:
        if self.end is not None:
            return self.end
        constraint = Constraint(self.problem, self.goal, previous)  # d, and from it G
        if not constraint.has_root:
            return step_without_root(self.problem, constraint, previous, lambda: self.identity)
        multiplier, _ = constraint.newton(previous.multiplier)[-1]
        w = constraint.encoders.at(multiplier)
        return step_from(self.problem, w, multiplier, "root")  # r and z

    @cached_property
    def identity(self) -> Step:
        return identity_start(self.problem, self.goal, self.clusters, self.seed)

    @cached_property
    def end(self) -> Step | None:
        """The answer at an end of the curve: one cluster, or one for each distinct row of s."""
        multiplier, groups = self.goal.end(self.problem), self.problem.groups
        if multiplier is None or (multiplier and self.problem.distinct_rows > self.clusters):
            return None
        w = hard_encoder(groups if multiplier else np.zeros_like(groups), self.clusters)
        return step_from(self.problem, w, multiplier, "end")


def run_abp(
    problem: Problem, goal: Goal, first: Step, tol: float, max_iter: int, seed: int = 0
) -> Run:
    """Run ABP from a given step, without judging the outcome."""
    iteration = Iteration(problem, goal, len(first.r), seed)
    run = Run.iterate(problem, "ABP", goal, first, iteration, _settled, tol, max_iter)
    for n in np.flatnonzero(np.isnan(run.multipliers))[1:2]:
        run.notes.append(f"The start could not reach the target: step {n} is the identity start.")
    return run


def check_reachable(problem: Problem, goal: Goal, clusters: int) -> None:
    """Refuse a relevance that so few clusters certainly cannot keep."""
    if goal.kind != "relevance":
        return
    if goal.value > math.log(clusters) + 1e-12:
        raise ValueError(
            f"with clusters={clusters} the relevance must be from 0 to at most log {clusters} = "
            f"{math.log(clusters):.10g} nats; got {goal.value:.10g}. Allow more clusters"
        )
    needed = problem.distinct_rows
    if goal.end(problem) and clusters < needed:
        raise ValueError(
            f"keeping all of I(X;Y) = {goal.value:.10g} nats takes {needed} clusters, one for each "
            f"distinct row of P(y given x), and there are {clusters}. Pass clusters={needed}, or "
            "a relevance from 0 to below that"
        )


def _settled(run: Run, tol: float) -> bool:
    before, phase = run.phases[-2:]
    if phase == "end":
        return True
    comparable = before == phase and (phase == "root" or run.multiplier in (0, math.inf))
    return comparable and run.is_still(tol)


def _shortfall(run: Run, tol: float) -> str:
    """Return what went wrong and what to change, or nothing if the run did as it was asked."""
    goal, phase = run.goal, run.phases[-1]
    if phase == "approach" and run.converged:
        return (
            f"ABP reached relevance {run.relevance:.6g} with {run.clusters} clusters, short of the "
            f"target, {goal}. Raise clusters=, or try another seed=."
        )
    if phase == "slack" and run.multiplier == 0:
        return (
            f"ABP is held at rate {run.rate:.6g} and relevance {run.relevance:.6g}, beyond the "
            f'target, {goal}, by exact zeros in the decoder. Use start="identity", or solve().'
        )
    if phase in ("start", "approach"):
        return f"ABP had not yet reached {goal} after {run.iterations} steps. Raise max_iter=."
    if tol and not run.converged:
        return (
            f"ABP had not settled after {run.iterations} steps (the last changed the objective by "
            f"{abs(run.last_decrease):.1e}). Raise max_iter=, or use solve(), which is faster here."
        )
    return ""
