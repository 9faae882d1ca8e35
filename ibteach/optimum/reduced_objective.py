"""`Candidate`: the objective as a function of r and z alone, with w and any λ solved for.

ABP is coordinate descent on this function. `solve` also uses its slope and curvature.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ibteach.optimum.equal_rows import merged
from ibteach.optimum.phi import Phi
from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.roots import NOISE, Constraint
from ibteach.solvers.steps import Step
from ibteach.solvers.updates import distortion, step_from

FLOOR = 1e-60
"""`solve` keeps r and z above this, so that no zero is for ever. `abp` has no floor."""


@dataclass(frozen=True, eq=False)
class Candidate:
    """Clusters r and z, the ABP `step` that they lead to, and the objective halfway through it."""

    problem: Problem
    goal: Goal
    r: Vector
    z: Matrix
    step: Step
    value: float

    @classmethod
    def at(
        cls, problem: Problem, goal: Goal, r: Vector, z: Matrix, guess: float
    ) -> "Candidate | None":
        """Return the candidate at r and z, or None if G has no root there.

        Its `problem`, and so its encoder, may have the table's equal rows merged.
        """
        problem = merged(problem)
        r, z = np.maximum(r / r.sum(), FLOOR), np.maximum(z, FLOOR)
        constraint = Constraint(problem, goal, Step(np.empty(0), r, z))
        if goal.kind == "multiplier":
            return cls.of(problem, r, z, constraint, goal.value)
        lam, _ = constraint.newton(guess)[-1]
        if lam == math.inf and 0 < guess < lam and abs(constraint.value(guess)) <= 2 * NOISE:
            lam = guess  # at a corner of the curve, G is 0 for a whole range of λ
        return cls.of(problem, r, z, constraint, lam) if 0 < lam < math.inf else None

    @classmethod
    def of(
        cls, problem: Problem, r: Vector, z: Matrix, constraint: Constraint, lam: float
    ) -> "Candidate":
        """Return the candidate at r and z, given their G and a root of it."""
        encoders, goal = constraint.encoders, constraint.goal
        fit = -float(problem.p @ np.log(encoders.kernel(lam) @ r))
        if goal.kind == "relevance":
            value = fit + lam * constraint.limit
        elif goal.kind == "rate":
            value = (fit - goal.value) / lam - constraint.reach
        else:
            value = fit - lam * constraint.reach
        return cls(problem, goal, r, z, step_from(problem, encoders.at(lam), lam, "root"), value)

    def moved(self, r: Vector, z: Matrix) -> "Candidate | None":
        """Return the candidate at other clusters."""
        return Candidate.at(self.problem, self.goal, r, z, self.multiplier)

    def advanced(self) -> "Candidate":
        """Return the candidate one ABP step on; this one, if rounding has taken the root away."""
        return self.moved(self.step.r, self.step.z) or self

    @property
    def multiplier(self) -> float:
        return self.step.multiplier

    @cached_property
    def phi(self) -> Phi:
        """Φ for these clusters. No slope of the curve is below 1, and its ceiling needs λ ≥ 1."""
        return Phi(self.problem, self.r, self.z, max(self.multiplier, 1.0))

    def gain_over(self, other: "Candidate") -> float:
        """Return how much lower the objective is here, in nats of rate."""
        return (other.value - self.value) * (self.multiplier if self.goal.kind == "rate" else 1)

    @property
    def noise(self) -> float:
        """The rounding error of `gain_over`."""
        return 2e-15 * (1 + self.multiplier)

    # The derivatives are those of the R(I) objective in θ_jk = log(r_j z_jk), in units where ABP's
    # own step is a gradient step: the Fisher metric, with moves of z weighted by λ.

    def to_theta(self, move: Matrix) -> Matrix:
        """Return the change of θ that a move in those units stands for."""
        return self._scale * self._weigh(move)

    @cached_property
    def _scale(self) -> Matrix:
        mass = np.maximum(self.r[:, None] * self.z, self.step.r[:, None] * self.step.z)
        return 1 / np.sqrt(mass + 1e-24)

    def _weigh(self, a: Matrix) -> Matrix:
        roots = np.sqrt(self.z)
        along_r = roots * np.vecdot(roots, a)[:, None]
        return along_r + (a - along_r) / math.sqrt(max(self.multiplier, 1))

    @cached_property
    def gradient(self) -> Matrix:
        r, z = self.step.r[:, None], self.step.z
        slope = (self.r[:, None] - r) * self.z + self.multiplier * r * (self.z - z)
        return self._weigh(slope * self._scale)

    @cached_property
    def residual(self) -> float:
        """The length of the gradient."""
        return float(np.linalg.norm(self.gradient))

    def curvature(self) -> Callable[[Matrix], Matrix]:
        """Return the product with the Hessian, with λ moving to keep the step on any target."""
        s, z, w, lam = self.problem.s, self.z, self.step.w, self.multiplier
        mass = self.problem.p[:, None] * w
        d = distortion(self.problem, z)
        d -= np.vecdot(w, d)[:, None]
        variance = np.vdot(mass * d, d) + FLOOR  # a hard encoder has none

        if self.goal.kind == "multiplier":
            variance = math.inf

        def pull_back(a: Matrix) -> Matrix:
            """Apply the transposed derivative of the logits log r_j − λ d_ij."""
            return (1 - lam) * a.sum(axis=0)[:, None] * z + lam * (a.T @ s)

        joint, new_r = self.r[:, None] * z, self.step.r[:, None]
        coupling = pull_back(mass * d) - new_r * (self.step.z - z)

        def product(direction: Matrix) -> Matrix:
            theta = self.to_theta(direction)
            mean = np.vecdot(z, theta)[:, None]
            logits = s @ (lam * theta + (1 - lam) * mean).T
            logits -= np.vecdot(w, logits)[:, None]
            logits *= mass
            direct = joint * theta - (1 - lam) * new_r * z * (theta - mean)
            retarget = coupling * (np.vdot(coupling, theta) / variance)
            return self._weigh((direct - pull_back(logits) + retarget) * self._scale)

        return product
