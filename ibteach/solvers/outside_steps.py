"""Iterates that somebody else's code made, copied and checked for shape (lessons 3 and 10)."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.roots import NoRoot, find_multiplier
from ibteach.solvers.steps import Step, read_only
from ibteach.solvers.updates import distortion, update_decoder, update_encoder, update_marginal

TRANSPOSED = (
    "looks transposed: the paper has one distribution in each column, and ibteach one in each "
    "row. Pass its .T"
)


@dataclass(frozen=True, eq=False)
class _Copy(Step):
    """A step in double precision, which remembers the precision that it came in."""

    epsilon: float = 0.0


def machine_epsilon(step: Step) -> float:
    """Return the spacing of numbers near 1, in the coarsest dtype that the step came in."""
    dtypes = [np.asarray(a).dtype for a in (step.w, step.r, step.z, step.multiplier)]
    own = [float(np.finfo(dtype).eps) for dtype in dtypes if dtype.kind == "f"]
    return max(math.ulp(1), getattr(step, "epsilon", 0), *own)


def copy_steps(problem: Problem, goal: Goal, steps: Iterable[Step]) -> list[Step]:
    """Return read-only copies, or say which array of which step has the wrong shape."""
    copies: list[Step] = []
    for step in steps:
        copies.append(_copy(problem, goal, step, copies))
    if not copies:
        raise ValueError("steps is empty; it must hold at least the start")
    for n, step in enumerate(copies):
        if step.w.shape != copies[0].w.shape:
            raise ValueError(
                f"step {n} has {len(step.r)} clusters, but the start has {len(copies[0].r)}"
            )
    return copies


def is_fixed_point(problem: Problem, step: Step) -> bool:
    """Whether the true updates leave a step where it is. A wrong solver can come to rest too."""
    w = update_encoder(step.r, distortion(problem, step.z), step.multiplier)
    moves = problem.p[:, None] * (w - step.w), w.T @ problem.joint - step.r[:, None] * step.z
    return all(abs(move).sum() <= 1e-4 for move in moves)


def _copy(problem: Problem, goal: Goal, step: Step, before: list[Step]) -> Step:
    n = len(before)
    try:
        w, r, z = (np.array(a, dtype=float) for a in (step.w, step.r, step.z))
        multiplier = math.nan if step.multiplier is None else float(step.multiplier)
    except (AttributeError, TypeError, ValueError) as error:
        raise ValueError(
            f"step {n} must be ib.Step(w=, r=, z=, multiplier=), holding numbers ({error})"
        ) from None
    (m, k), clusters = problem.shape, max(r.size, 1)
    if step.r is None:
        clusters = len(w) if w.ndim == 2 and len(w) != m == w.shape[1] else (1, *w.shape)[-1]
    fits = w.shape == (m, clusters)  # if not, the loop below says so
    with np.errstate(all="ignore"):
        if step.r is None:
            r = update_marginal(problem, w) if fits else np.zeros(clusters)
        if step.z is None and fits:
            z = update_decoder(problem, w)
    for name, a, shape in [("r", r, (clusters,)), ("w", w, (m, clusters)), ("z", z, (clusters, k))]:
        if a.shape != shape:
            why = "r has an entry for each cluster, and w and z hold one distribution a row"
            if a.shape[::-1] == shape:
                why = f"it {TRANSPOSED}"
            if m != k and (w.shape, z.shape) == ((k, clusters), (clusters, m)):
                why = "the problem's table looks transposed; its rows are X and its columns Y"
            raise ValueError(
                f"{name} of step {n} has shape {a.shape}, but must have shape {shape}: {why}"
            )
    if n and math.isnan(multiplier) and goal.kind == "multiplier":
        multiplier = goal.value
    elif n and math.isnan(multiplier) and step.r is None and step.z is None:
        with suppress(NoRoot), np.errstate(all="ignore"):
            multiplier = find_multiplier(
                problem, goal, before[-1], distortion(problem, before[-1].z)
            )
    return read_only(_Copy(w, r, z, multiplier, getattr(step, "phase", ""), machine_epsilon(step)))
