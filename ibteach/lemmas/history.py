"""A run's steps as `State`s, each of which can look back to the start."""

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ibteach.lemmas.state import OnDemand, State
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.outside_steps import machine_epsilon
from ibteach.solvers.roots import NoRoot
from ibteach.solvers.run import Run
from ibteach.solvers.steps import Step

KEPT = 8


@dataclass
class History:
    """Makes a state of any step, and keeps the latest few."""

    problem: Problem
    goal: Goal
    steps: Any
    memories: list[dict[Any, Any]]
    """What a reader's step left in `memory` at each step; empty for any other run."""
    _kept: dict[int, State] = field(default_factory=dict)

    @classmethod
    def of(cls, run: Run) -> "History":
        goal = Goal("multiplier", run.steps[-1].multiplier) if run.trials else run.goal
        return cls(run.problem, goal, run.steps, getattr(run, "memories", []))

    @property
    def states(self) -> Sequence[State]:
        return OnDemand(self.state, len(self.steps))

    def state(self, n: int) -> State:
        """Return step n as a state. A step from elsewhere, which has no phase, is given one."""
        state = self._kept.pop(n, None)
        if state is None:
            state = self._bare(n).placed(n, self.state)
            state.memory = self.memories[n] if self.memories else {}
            if not (n and state.phase):
                state.phase = phase_after(self._bare(n - 1)) if n else "start"
        self._kept[n] = state
        if len(self._kept) > KEPT:
            del self._kept[next(iter(self._kept))]
        return state

    def step(self, n: int) -> Step:
        """Return step n as a `Step` that also has all that a state has."""
        step = self.steps[n]
        parts = step.w, step.r, step.z, step.multiplier, step.phase
        return _StepAndState(*parts, machine_epsilon(step), self.state(n))

    def _bare(self, n: int) -> State:
        step = self.steps[n]
        w, r, z = (np.asarray(a, dtype=float) for a in (step.w, step.r, step.z))
        return State(self.problem, self.goal, Step(w, r, z, step.multiplier, step.phase))


@dataclass(frozen=True, eq=False)
class _StepAndState(Step):
    epsilon: float = 0.0
    _whole: State | None = None

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._whole, name)


def with_states(run: Run) -> Run:
    """Return the run as a claim sees it, whose steps offer what those of a replay do."""
    seen = copy(run)
    seen.steps = OnDemand(History.of(run).step, len(run.steps))
    return seen


def phase_after(now: State) -> str:
    """Return the phase of any step from this state, which depends on whether G has a root."""
    with suppress(NoRoot):
        now.root()
        return "fixed" if now.goal.kind == "multiplier" else "root"
    return "approach"
