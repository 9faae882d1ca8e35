"""The problem and the updates in mpmath, on NumPy arrays of its numbers.

Nothing underflows here, so a zero is a true zero, and none of the solvers' guards is needed.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ibteach.lemmas.state import State
from ibteach.problems.problem import Problem
from ibteach.solvers.roots import Constraint, NoRoot
from ibteach.solvers.steps import Step

GUARD_DIGITS = 25
"""Digits carried beyond those asked for, for a steep λ or a long run to use up."""


class PreciseProblem:
    """A problem's distributions, at a precision of its own: mpmath's global one is left alone."""

    def __init__(self, problem: Problem, digits: int) -> None:
        import mpmath

        self.original, self.shape = problem, problem.shape
        self.context = context = mpmath.MPContext()
        context.dps = digits + GUARD_DIGITS
        # np.log and np.exp look for methods. The class is this context's own.
        context.mpf.log, context.mpf.exp = (lambda x: context.ln(x)), (lambda x: context.exp(x))
        context.mpf.__float__ = _refuse_to_round
        context.mpf.__format__ = lambda x, form: format(rounded(x), form) if form else str(x)

        table = self.array(problem.table)
        self.table, self.joint = table, table / table.sum()
        self.p, self.q = self.joint.sum(axis=1), self.joint.sum(axis=0)
        self.s = self.conditional(self.joint)
        self.entropy_y = self.entropy(self.q)
        self.mutual_information = self.entropy_y - self.p @ self.entropy(self.s)

    def __getattr__(self, name: str) -> Any:
        """Labels, names and counts are the original's."""
        return getattr(vars(self).get("original"), name)

    @property
    def max_rate(self) -> Any:
        groups = self.original.groups
        return self.entropy([self.p[groups == g].sum() for g in np.unique(groups)])

    def rate(self, w: Any) -> Any:
        return self.entropy(self.p @ self.array(w)) - self.p @ self.entropy(w)

    def relevance(self, w: Any) -> Any:
        joint = self.array(w).T @ self.joint
        return self.entropy(joint.sum(axis=1)) + self.entropy_y - self.entropy(joint.ravel())

    def array(self, a: Any) -> Any:
        """Return these numbers at full precision. A float is read as it prints: 0.1 is a tenth."""
        mpf = self.context.mpf
        return np.frompyfunc(lambda x: x if isinstance(x, mpf) else mpf(str(float(x))), 1, 1)(a)

    def conditional(self, joint: Any) -> Any:
        """Return each row over its sum. An empty row predicts q."""
        return np.array([row / row.sum() if row.any() else self.q for row in joint])

    def entropy(self, a: Any) -> Any:
        a = self.array(a)
        return -(a * np.log(self.array(np.where(a > 0, a, 1)))).sum(axis=-1)


class PreciseState(State):
    """A state of a `PreciseProblem`."""

    def entropy(self, a: Any) -> Any:
        return self.problem.entropy(a)

    def encoder(self, multiplier: Any) -> Any:
        excess, allowed, _ = self._from_nearest
        kernel = excess == 0 if multiplier == np.inf else np.exp(excess * -multiplier)
        return self.problem.conditional(kernel * allowed)

    def as_step(self) -> Step:
        w, r, z = (np.frompyfunc(rounded, 1, 1)(a).astype(float) for a in (self.w, self.r, self.z))
        return Step(w, r, z, rounded(self.multiplier), self.phase)

    @cached_property
    def _from_nearest(self) -> tuple[Any, Any, Any]:
        """d less each row's least; r where a cluster is open to a symbol, else 0; those least."""
        is_open = (self.d < np.inf) & (self.r > 0)
        nearest = np.where(is_open, self.d, np.inf).min(axis=1)
        excess = self._array(np.where(is_open, self.d - nearest[:, None], 0))
        return excess, is_open * self.r, nearest

    def _tangent(self, multiplier: Any) -> tuple[Any, Any]:
        """Return G(λ) and G′(λ), with the sign that makes G rise."""
        problem, (excess, _, nearest), w = (
            self.problem,
            self._from_nearest,
            self.encoder(multiplier),
        )
        mean = (w * excess).sum(axis=1)
        variance = problem.p @ (w * (excess - mean[:, None]) ** 2).sum(axis=1)
        if self.goal.kind == "rate":
            return self.kl(w, self.r, problem.p) - self.goal.value, multiplier * variance
        return problem.entropy_y - self.goal.value - problem.p @ (mean + nearest), variance

    @cached_property
    def _root(self) -> Any:
        """Newton's method in a bracket, from the root in double precision."""
        context = self.problem.context
        goal = replace(self.goal, value=rounded(self.goal.value))
        rough = self.as_step()
        constraint = Constraint(self.problem.original, goal, rough)
        low, high, noise = context.zero, context.inf, 1000 * context.eps
        if (limit := self._tangent(high)[0]) < -noise or self._tangent(low)[0] > noise:
            raise NoRoot(constraint)
        if limit <= noise:
            return high
        guess = constraint.newton(rough.multiplier)[-1][0]
        multiplier = context.mpf(guess if 0 < guess < np.inf else 1)
        for _ in range(10 * context.prec):
            value, slope = self._tangent(multiplier)
            low, high = (multiplier, high) if value < 0 else (low, multiplier)
            if abs(value) <= noise or high - low <= noise * low:
                break
            newton, most = multiplier - value / slope if slope else low, min(high, 4 * multiplier)
            multiplier = newton if low < newton < most else (low + most) / 2
        return multiplier

    def _distortion(self) -> Any:
        s, zero = self.problem.s, self.z == 0
        d = s @ -self._log(np.where(zero, 1, self.z)).T
        d[(s > 0) @ zero.T & (self.problem.p > 0)[:, None]] = self.problem.context.inf
        return d

    def _decoder(self, w: Any) -> Any:
        return self.problem.conditional(w.T @ self.problem.joint)

    def _array(self, a: Any) -> Any:
        return np.asarray(self.problem.array(a))

    def _counts(self, a: Any) -> Any:
        return np.asarray(a != 0)

    def _log(self, a: Any) -> Any:
        return np.log(self._array(a))


@dataclass(repr=False, eq=False)
class PreciseRun:
    """A run's states at high precision, which a claim reads as it would a `Run`.

    Its figures are rounded to `digits` places, so that two which agree that far compare equal.
    """

    steps: list[Any]
    digits: int
    converged: bool
    original: Any

    def __getattr__(self, name: str) -> Any:
        """The algorithm's name, its notes and its bounds are the original's."""
        return getattr(vars(self).get("original"), name)

    @property
    def last_decrease(self) -> Any:
        return self.steps[-2].objective - self.steps[-1].objective if self.iterations else np.inf

    def __post_init__(self) -> None:
        last = self.steps[-1]
        self.problem, self.goal, self.encoder = last.problem, last.goal, last.w
        self.iterations, self.clusters = len(self.steps) - 1, len(last.r)
        self.phases = [state.phase for state in self.steps]
        context = self.problem.context
        unit = context.mpf(10) ** self.digits
        self.rounding = 1 / unit
        self.rates, self.relevances, self.multipliers = (
            np.array([context.nint(getattr(state, name) * unit) / unit for state in self.steps])
            for name in ("rate", "relevance", "multiplier")
        )
        self.rate, self.relevance = self.rates[-1], self.relevances[-1]
        self.multiplier = self.multipliers[-1]


def rounded(x: Any) -> float:
    """Return the float nearest to one of these numbers, on purpose."""
    from mpmath.libmp import to_float

    return float(to_float(x._mpf_) if hasattr(x, "_mpf_") else x)


def _refuse_to_round(_: object) -> float:
    raise ArithmeticError(
        "a number was rounded to double precision, so the replay would show nothing. Keep to "
        "NumPy's arithmetic, np.log and np.exp, and the state's own root, encoder, kl and entropy; "
        "float(), math, SciPy, ib.kl and ib.verify all round"
    )
