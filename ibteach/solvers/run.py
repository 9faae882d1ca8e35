"""`Run`: what every solver returns."""

import math
import warnings
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ibteach.problems.arguments import number, whole_number
from ibteach.problems.measures import Matrix, Vector, information
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.steps import Advance, Step, Steps
from ibteach.solvers.updates import distortion, update_encoder

TOL = 1e-12
MAX_ITER = 10_000


class ConvergenceWarning(UserWarning):
    """A run fell short. The message says what to change."""


class Run:
    """The steps of one run of an algorithm, and where they ended.

    `steps[0]` is the start. `rates`, `relevances`, `multipliers` and `phases` have an entry for
    each step. `notes` says anything unusual that happened. Only `solve` sets `lower_bound`.
    """

    def __init__(self, problem: Problem, algorithm: str, goal: Goal, steps: Sequence[Step]) -> None:
        self.problem, self.algorithm, self.goal, self.steps = problem, algorithm, goal, steps
        self.converged = False
        self.notes: list[str] = []
        self.lower_bound: float | None = None
        self.trials: list[Run] = []
        """The runs that a search on λ tried, in order."""
        self._rates: list[float] = []
        self._relevances: list[float] = []
        self._multipliers: list[float] = []
        self.phases: list[str] = []
        self._marginals: list[Vector] = []  # the last two
        for step in steps:
            self._record(step)

    @classmethod
    def iterate(
        cls,
        problem: Problem,
        algorithm: str,
        goal: Goal,
        start: Step,
        advance: Advance,
        settled: Callable[["Run", float], bool],
        tol: float,
        max_iter: int,
    ) -> "Run":
        """Advance from `start` until `settled(run, tol)`. With tol=0, take all `max_iter` steps."""
        tol, max_iter = number("tol", tol), whole_number("max_iter", max_iter)
        steps = Steps(start, advance)
        run = cls(problem, algorithm, goal, steps)
        for _ in range(max_iter):
            run._record(steps.extend())
            run.converged = settled(run, tol or TOL)
            if run.converged and tol:
                break
        return run

    @classmethod
    def from_steps(
        cls,
        problem: Problem,
        steps: Iterable[Step],
        *,
        relevance: float | None = None,
        rate: float | None = None,
        multiplier: float | None = None,
    ) -> "Run":
        """Wrap anyone's iterates, start first, for `verify` and `play`.

        Say what they aim at: `relevance=` or `rate=` for ABP, `multiplier=` for Blahut–Arimoto.
        Only shapes are checked here; whether the numbers are right is for `verify` to say.
        """
        goal = Goal.choose(problem, relevance=relevance, rate=rate, multiplier=multiplier)
        copies = [_copy(problem, goal, step, n) for n, step in enumerate(steps)]
        if not copies:
            raise ValueError("steps is empty; it must hold at least the start")
        for n, step in enumerate(copies):
            if step.w.shape != copies[0].w.shape:
                raise ValueError(
                    f"step {n} has {len(step.r)} clusters, but the start has {len(copies[0].r)}"
                )
        with np.errstate(all="ignore"):
            run = cls(problem, "custom", goal, copies)
            at_rest = abs(run.last_decrease) <= TOL and _is_fixed_point(problem, copies[-1])
        reached = {"relevance": run.relevance, "rate": run.rate}.get(goal.kind, goal.value)
        run.converged = at_rest and abs(reached - goal.value) <= 1e-6
        return run

    def _record(self, step: Step) -> None:
        self._rates.append(information(self.problem.p, step.w))
        self._relevances.append(information(step.r, step.z))
        self._multipliers.append(step.multiplier)
        self.phases.append(step.phase)
        self._marginals = [*self._marginals[-1:], step.r]

    def is_still(self, tol: float) -> bool:
        """Whether the objective fell by at most `tol`, and no dying cluster is coming back."""
        before, after = self._marginals[0], self._marginals[-1]
        return self.last_decrease <= tol and bool((after <= 2 * before).all())

    def fall_short(self, message: str, stacklevel: int = 3) -> None:
        """Mark the run as not converged, note why, and warn whoever called the solver."""
        self.converged = False
        self.notes.append(message)
        warnings.warn(message, ConvergenceWarning, stacklevel=stacklevel)

    @property
    def last_decrease(self) -> float:
        """How far the objective fell in the last step; ∞ before the first."""
        if self.iterations == 0:
            return math.inf
        before = self.goal.objective(self.problem, self._rates[-2], self._relevances[-2])
        return before - self.goal.objective(self.problem, self.rate, self.relevance)

    @property
    def rate(self) -> float:
        """I(X;T) at the last step."""
        return self._rates[-1]

    @property
    def relevance(self) -> float:
        """I(T;Y) at the last step."""
        return self._relevances[-1]

    @property
    def multiplier(self) -> float:
        """λ at the last step: the slope dR/dI, once the run has converged."""
        return self._multipliers[-1]

    @property
    def gap(self) -> float:
        """The most by which the rate can exceed R(I); ∞ unless `solve` has proved a bound."""
        return math.inf if self.lower_bound is None else self.rate - self.lower_bound

    @property
    def encoder(self) -> Matrix:
        """A copy of w at the last step."""
        return self.steps[-1].w.copy()

    @property
    def clusters(self) -> int:
        """N, the number of values that T may take."""
        return len(self.steps[-1].r)

    @property
    def iterations(self) -> int:
        """The number of steps after the start."""
        return len(self._rates) - 1

    @property
    def rates(self) -> Vector:
        return np.array(self._rates)

    @property
    def relevances(self) -> Vector:
        return np.array(self._relevances)

    @property
    def multipliers(self) -> Vector:
        return np.array(self._multipliers)

    def __repr__(self) -> str:
        state = "converged" if self.converged else "not converged"
        bound = "" if self.lower_bound is None else f", lower bound {self.lower_bound:.6f}"
        head = (
            f"<{self.algorithm} run: rate {self.rate:.6f}{bound}, relevance {self.relevance:.6f}, "
            f"λ = {self.multiplier:.5g}, {self.clusters} clusters, "
            f"{state} after {self.iterations} step{'s' * (self.iterations != 1)}>"
        )
        return "\n".join([head, *self.notes])


def check_run(run: object) -> None:
    """Refuse anything but a `Run`."""
    if not isinstance(run, Run):
        raise ValueError(
            "expected a run, such as ib.abp(...) or ib.Run.from_steps(...); "
            f"got {type(run).__name__}"
        )


def _is_fixed_point(problem: Problem, step: Step) -> bool:
    """Whether the true updates leave a step where it is. A wrong solver can come to rest too."""
    w = update_encoder(step.r, distortion(problem, step.z), step.multiplier)
    moves = problem.p[:, None] * (w - step.w), w.T @ problem.joint - step.r[:, None] * step.z
    return all(abs(move).sum() <= 1e-4 for move in moves)


def _copy(problem: Problem, goal: Goal, step: Step, n: int) -> Step:
    """Return a read-only copy of someone's step, with its shapes checked."""
    try:
        w, r, z = (np.array(a, dtype=float) for a in (step.w, step.r, step.z))
        multiplier = math.nan if step.multiplier is None else float(step.multiplier)
    except (AttributeError, TypeError, ValueError) as error:
        raise ValueError(
            f"step {n} must be ib.Step(w=, r=, z=, multiplier=), holding numbers ({error})"
        ) from None
    (m, k), clusters = problem.shape, max(r.size, 1)
    for name, a, shape in [("r", r, (clusters,)), ("w", w, (m, clusters)), ("z", z, (clusters, k))]:
        if a.shape != shape:
            raise ValueError(
                f"{name} of step {n} has shape {a.shape}, but must have shape {shape}: r has an "
                "entry for each cluster, and w and z hold one distribution a row"
            )
        a.flags.writeable = False
    if n and math.isnan(multiplier) and goal.kind == "multiplier":
        multiplier = goal.value
    return Step(w, r, z, multiplier, getattr(step, "phase", ""))
