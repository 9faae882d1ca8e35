"""Reverse annealing, for tables too large for Newton steps: start with every cluster, and shed.

A step is ABP's, but with one sweep for the whole of it: the sweep's derivative stands in for the
search for λ. Steps have Nesterov's momentum, and twins and dying clusters are dropped on the way.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ibteach.optimum.climbs import propose
from ibteach.optimum.clusters import first_twins
from ibteach.optimum.equal_rows import merged
from ibteach.optimum.phi import Phi
from ibteach.optimum.reduced_objective import FLOOR
from ibteach.optimum.sweep import Sweep, Sweeper
from ibteach.problems.measures import Matrix, Vector, joint_information, normalise_rows, pooled
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import AT_END, Goal
from ibteach.solvers.roots import split
from ibteach.solvers.starts import partition

ACCURACY = 5e-4
"""About the most, in nats, by which a rate that annealing finds is above its local minimum."""

STILL = 1e-4
"""The descent ends when two steps in a row gain less. With few clusters it goes on for longer."""

MOST_STEPS = 500

STRIDE = 1 / 20
"""The most relevance that one stage gives up, as a share of I(X;Y)."""

NEAR = 0.1
"""Clusters merge when λ ‖√z − √z′‖² is below this."""

LIGHT = 0.15
"""A shrinking cluster is dropped once it has less than this share of a rare symbol's mass."""


class Annealed(NamedTuple):
    """Clusters r and z, and what their w(λ) achieves. `joint` is its P(t, y)."""

    r: Vector
    z: Matrix
    multiplier: float
    rate: float
    relevance: float
    joint: Matrix
    settled: bool = False

    def gain_over(self, other: "Annealed") -> float:
        """Return how much lower the objective is here, in nats of rate."""
        return other.rate - self.rate + self.multiplier * (self.relevance - other.relevance)


class Annealer:
    """Descends on one table. Clusters go in as P(t, y), with a row for each."""

    def __init__(self, problem: Problem, clusters: int) -> None:
        self.problem, self.table, self.clusters = problem, merged(problem), clusters
        self._sweep = Sweeper(self.table)
        p = np.sort(self._sweep.p)
        self._light = LIGHT * p[np.searchsorted(np.cumsum(p), 1e-6)]

    @cached_property
    def sharpest(self) -> Matrix:
        """The start with a cluster for each symbol, or as near to that as is allowed."""
        labels = partition(self.table, self.clusters, np.random.default_rng(0))
        return pooled(self.table.joint, labels)

    def reach(self, goal: Goal, joint: Matrix, guess: float = 0.0) -> Annealed | None:
        """Go down to the goal in stages, or return None if it is beyond these clusters.

        One long jump would merge clusters that ought to stay apart.
        """
        if goal.kind == "multiplier" and goal.value <= 1:  # no relevance is worth its rate
            return self._one_cluster(goal.value)
        top = max(self.table.mutual_information, AT_END)
        stride, guess = STRIDE * top, guess or 1 / top
        lowest = goal.value if goal.kind == "relevance" else 0.0
        for target in np.arange(joint_information(joint) - stride, lowest + stride / 4, -stride):
            stage = self._descend(Goal("relevance", target), joint, guess)
            if stage is None or getattr(stage, goal.kind) < goal.value:
                break
            joint, guess = stage.joint, stage.multiplier
        return self._descend(goal, joint, goal.value if goal.kind == "multiplier" else guess)

    def phi(self, found: Annealed) -> Phi:
        return Phi(self.table, found.r, found.z, max(found.multiplier, 1.0))

    def missing(self, found: Annealed) -> Matrix:
        """Return decoders that would pay, if the limit on clusters may have kept them out.

        A start with too few clusters leaves its mark until most of them have merged.
        """
        if self.clusters >= self.table.distinct_rows or len(found.r) <= 0.3 * self.clusters:
            return found.z[:0]
        return propose(self.phi(found), min(2_000_000 // len(self._sweep.p) + 4, 128), 10, 1e-2)

    def refilled(self, goal: Goal, found: Annealed) -> Annealed:
        """Give the places that merging has freed to missing clusters."""
        while (room := self.clusters - len(found.r)) > 0 and len(missing := self.missing(found)):
            joint = np.vstack([found.joint, 0.3 * np.median(found.r) * missing[:room]])
            more = self._descend(goal, joint / joint.sum(), found.multiplier)
            if more is None or more.gain_over(found) < STILL:
                break
            found = more
        return found

    def on_target(self, found: Annealed, relevance: float) -> Annealed:
        """Return the same clusters with the λ that keeps this relevance, and its true rate."""

        def measure(lam: float) -> tuple[Sweep, float, float]:
            sweep = self._sweep(found.r, found.z, lam, exact=True)
            log_z = np.log(np.maximum(normalise_rows(sweep.joint), FLOOR) / self._sweep.q)
            kept, slope = (float(np.vdot(a, log_z)) for a in (sweep.joint, sweep.drift))
            return sweep, relevance - kept, slope

        sweep, move, met = _find_multiplier(measure, found.multiplier, 3e-5)
        lam, r = sweep.multiplier, sweep.joint.sum(axis=1)
        move += 30 * move**2 / lam  # more than a straight line can be out by
        growth = np.log(np.maximum(r, FLOOR) / found.r)
        slope = lam * sweep.variance - sweep.drift.sum(axis=1) @ growth
        rate = float(sweep.rate - r @ growth + move * slope)
        settled = found.settled and (met or abs(measure(lam)[1]) < 1e-12)  # flat, at a corner
        return found._replace(
            multiplier=lam + move, rate=rate, relevance=relevance, settled=settled
        )

    def _descend(self, goal: Goal, start: Matrix, guess: float) -> Annealed | None:
        if not (now := self._step(goal, self._blurred(goal, start), guess)):
            return None
        before, streak, quiet = now.joint, 0, 0
        for count in range(MOST_STEPS):
            crowd = min(max(1.5 * len(now.r) / len(self._sweep.p), 0.03), 1)
            joint, still = now.joint, STILL * crowd * min(max(10 * now.rate, 1e-6), 1)
            ahead = joint * (joint / before).clip(0.2, 2) ** (streak / (streak + 1))
            if count % 4 == 1 or quiet == 1:
                labels = self._survivors(now, ahead)
                joint, ahead = pooled(joint, labels)[1:], pooled(ahead, labels)[1:]
            new = self._step(goal, ahead, now.multiplier)
            if new is None or new.gain_over(now) < -still:  # a plain step never loses
                joint, streak = now.joint, 0
                new = self._step(goal, joint, now.multiplier) or now
            quiet = quiet + 1 if new.gain_over(now) < still else 0
            now, before, streak = new, joint, streak + 1
            if quiet >= 2 and count >= 3:
                break
        if goal.kind == "multiplier" and now.rate > goal.value * now.relevance - 1e-6:
            return self._one_cluster(goal.value)
        return now._replace(settled=quiet >= 2)

    def _one_cluster(self, multiplier: float) -> Annealed:
        z = np.maximum(self.table.q[None], FLOOR)
        return Annealed(np.ones(1), z, multiplier, 0.0, 0.0, z, settled=True)

    def _blurred(self, goal: Goal, joint: Matrix) -> Matrix:
        """Return a start with no zeros, which would take many steps to leave."""
        joint = joint[joint.sum(axis=1) > 0]
        r, spare = joint.sum(axis=1), 0.5
        if goal.kind == "relevance":
            spare = 1 - goal.value / max(joint_information(joint), goal.value)
        elif goal.kind == "rate":
            spare = 1 - goal.value / self.table.max_rate
        return joint + 0.01 * spare * (np.outer(r, self.table.q) - joint)

    def _survivors(self, now: Annealed, joint: Matrix) -> NDArray[np.intp]:
        """Return a label for each cluster: 0 if it is dying, and the same one for twins."""
        r = joint.sum(axis=1)
        alive = (r > self._light) | (r > 0.99 * now.r)
        within = NEAR * min(now.multiplier * now.relevance, 1)
        firsts = first_twins(normalise_rows(joint[alive]), now.multiplier, within)
        labels = np.zeros(len(r), dtype=np.intp)
        labels[alive] = 1 + np.unique(firsts, return_inverse=True)[1]
        return labels

    def _step(self, goal: Goal, joint: Matrix, guess: float) -> Annealed | None:
        """Return one step from these clusters, or None if they cannot meet the goal."""
        r = np.maximum(normalise_rows(joint.sum(axis=1)), FLOOR)
        z = np.maximum(normalise_rows(joint), FLOOR)

        def measure(lam: float) -> tuple[Sweep, float, float]:
            sweep = self._sweep(r, z, lam)
            if goal.kind == "rate":
                return sweep, goal.value - sweep.rate, lam * sweep.variance
            if goal.kind == "multiplier":
                return sweep, 0.0, 1.0
            if sweep.reach < 1.00001 * goal.value:  # too close to call in single precision
                sweep = self._sweep(r, z, lam, exact=True)
            short = goal.value - sweep.relevance if sweep.reach > goal.value else math.nan
            return sweep, short, sweep.variance

        sweep, move, found = _find_multiplier(measure, guess, 0.1)
        if not found:
            return None
        lam, gained = sweep.multiplier, move * sweep.variance
        rate = sweep.rate + (lam + move / 2) * gained
        joint = sweep.joint + np.maximum(move * sweep.drift, -sweep.joint / 2)
        return Annealed(r, z, lam + move, rate, sweep.relevance + gained, joint + FLOOR**2)


def _find_multiplier(
    measure: Callable[[float], tuple[Sweep, float, float]], lam: float, within: float
) -> tuple[Sweep, float, bool]:
    """Return a sweep within a share of λ from the root, the rest of the way, and whether it is so.

    `measure` gives a sweep, how far it falls short (NaN if that is hopeless), and the slope.
    """
    low, high = 0.0, math.inf
    for _ in range(60):
        sweep, short, slope = measure(lam)
        if abs(short) < within * lam * slope:
            return sweep, float(short / slope), True
        if math.isnan(short) or lam > 1e20:
            break
        low, high = (lam, high) if short > 0 else (low, lam)
        newton = lam + short / slope if slope > 0 else math.nan
        safe = max(low, lam / 4) < newton < min(high, 100 * lam)
        lam = float(newton) if safe else split(low, high)
    return sweep, 0.0, False
