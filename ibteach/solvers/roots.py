"""G(λ), whose root puts a step on its target, and the safeguarded Newton method that finds it."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.steps import Step
from ibteach.solvers.updates import distortion
from ibteach.solvers.zeros import decay, from_nearest

NOISE = 1e-15
"""The rounding error of G, relative to the terms that it sums."""

LAST_STEP = 1e-9
"""Newton's method squares its error, so after a relative step this small only rounding is left."""


def find_multiplier(problem: Problem, goal: Goal, previous: Step, d: Matrix) -> float:
    """Return the λ at which w(λ) meets the goal, by Newton's method from the previous λ."""
    constraint = Constraint(problem, goal, previous, d)
    if not constraint.has_root:
        raise NoRoot(constraint)
    return constraint.newton(previous.multiplier, confirm=False)[-1][0]


class NoRoot(ValueError, ArithmeticError):
    """The error that `State.root` raises when no multiplier meets the goal in one step.

    It is a `ValueError`. A step of your own may catch it. If it is not caught, the result
    depends on which state raised it:

    - For the state that a step was given, ABP's approach phase takes that step. In a claim,
      the claim does not apply at that step.
    - For a state made by `State.updated`, when the given state has a root, it is an error
      that names the step.

    Examples
    --------
    >>> import ibteach as ib
    >>> def step(now):
    ...     try:
    ...         return now.encoder(now.root())
    ...     except ib.NoRoot:
    ...         return now.encoder(50.0)  # too far from the target: sharpen the encoder
    >>> run = ib.iterate(step, ib.bernoulli(), relevance=0.12, start="random")
    >>> run.phases[1], round(run.rate, 4)
    ('approach', 0.258)
    """

    trial = False
    """Whether the state came from `updated`, and is no step of the run."""

    def __init__(self, constraint: Constraint) -> None:
        super().__init__(f"G has no root: no multiplier meets {constraint.goal} from this step")
        self.constraint = constraint


class Encoders:
    """The family w(λ) for one r and d. It keeps the latest exponentials, which are the cost."""

    def __init__(self, r: Vector, d: Matrix) -> None:
        self.r = r
        self.nearest, self._excess = from_nearest(r, d)
        self.has_zeros = self._excess.max() == np.inf
        self.excess = self._excess
        """The excess for use beside the kernel, which is 0 wherever the true one is ∞."""
        if self.has_zeros:
            self.excess = np.where(self._excess == np.inf, 0.0, self._excess)
        self._latest = (math.nan, self.excess)

    def kernel(self, multiplier: float) -> Matrix:
        """Return exp(−λ·excess)."""
        if multiplier != self._latest[0]:
            self._latest = multiplier, decay(multiplier, self._excess)
        return self._latest[1]

    def at(self, multiplier: float) -> Matrix:
        """Return w(λ)."""
        kernel = self.kernel(multiplier)
        return kernel * self.r / (kernel @ self.r)[:, None]


class Constraint:
    """G(λ) for the step that follows `previous` (lessons 3 and 6).

    For R(I), G = Σ p w(λ) d − (H(Y) − I), which falls. For I(R), G = Σ p KL(w(λ) ‖ r) − R, which
    rises. Either way the constraint holds where G ≤ 0.
    """

    def __init__(
        self, problem: Problem, goal: Goal, previous: Step, d: Matrix | None = None
    ) -> None:
        self.p, self.goal = problem.p, goal
        self.encoders = Encoders(previous.r, distortion(problem, previous.z) if d is None else d)
        self.reach = problem.entropy_y - float(self.p @ self.encoders.nearest)
        """The relevance that the present decoders vouch for at λ = ∞."""
        self._sign = -1.0 if goal.kind == "relevance" else 1.0

    def value(self, multiplier: float) -> float:
        """Return G(λ)."""
        return self.limit if multiplier == math.inf else self.tangent(multiplier)[0]

    def tangent(self, multiplier: float) -> tuple[float, float]:
        """Return G(λ) and G′(λ), which is −Σ p Var(d) for R(I) and λ Σ p Var(d) for I(R)."""
        r, excess = self.encoders.r, self.encoders.excess
        kernel = self.encoders.kernel(multiplier)
        total = kernel @ r
        moment = kernel * excess
        mean = moment @ r / total
        moment *= excess
        variance = max(float(self.p @ (moment @ r / total - mean**2)), 0.0)
        if self.goal.kind == "relevance":
            return float(self.p @ mean) + self.limit, -variance
        rate = -float(self.p @ (multiplier * mean + np.log(total)))
        return rate - self.goal.value, multiplier * variance

    @cached_property
    def limit(self) -> float:
        """G(∞), where each symbol goes to its nearest cluster."""
        if self.goal.kind == "relevance":
            return self.goal.value - self.reach
        share = self.encoders.kernel(math.inf) @ self.encoders.r
        return -float(self.p @ np.log(share)) - self.goal.value

    @cached_property
    def past_at_zero(self) -> bool:
        """Whether zeros in z hold the encoder beyond the target even at λ = 0."""
        return self.encoders.has_zeros and self._sign * self.value(0.0) > 10 * NOISE

    @property
    def has_root(self) -> bool:
        """Whether G changes sign between λ = 0 and λ = ∞."""
        return self._sign * self.limit >= -10 * NOISE and not self.past_at_zero

    def newton(self, guess: float = 1.0, confirm: bool = True) -> list[tuple[float, float]]:
        """Return the iterates (λ, G(λ)). The last is the root, or else the nearer of 0 and ∞.

        Each value of G narrows a bracket round the root. A Newton step that would leave the
        bracket, or that no longer shrinks G, gives way to bisection. With `confirm=False` a last
        step too small to doubt is taken without computing G again.
        """
        if self._sign * self.limit <= NOISE:
            return [(math.inf, self.limit)]
        if self.past_at_zero:
            return [(0.0, self.value(0.0))]
        size = -self.limit if self.goal.kind == "relevance" else 1 + self.goal.value
        low, high = 0.0, math.inf
        multiplier = guess if 0 < guess < math.inf else 1.0
        iterates: list[tuple[float, float]] = []
        for _ in range(200):
            value, slope = self.tangent(multiplier)
            slow = len(iterates) > 1 and abs(value) > abs(iterates[-2][1]) / 2
            iterates.append((multiplier, value))
            low, high = (multiplier, high) if self._sign * value < 0 else (low, multiplier)
            if abs(value) <= NOISE * size or high - low <= NOISE * low:
                break
            proposal = multiplier - value / slope if slope else math.nan
            if abs(proposal - multiplier) <= NOISE * multiplier:
                break
            if not confirm and abs(proposal - multiplier) <= LAST_STEP * multiplier:
                return [*iterates, (proposal, 0.0)]
            if slow or not low < proposal < min(high, 100 * multiplier):
                proposal = split(low, high)
            multiplier = proposal
        return iterates


def split(low: float, high: float) -> float:
    """Split a bracket on a logarithmic scale, as λ may be 0.001 or 1,000,000."""
    if high == math.inf:
        return 4 * low
    return math.sqrt(low * high) if low else high / 4
