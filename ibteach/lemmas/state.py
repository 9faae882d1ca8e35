"""`State`: an iterate as a reader's own step or claim sees it (lesson 10)."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np

from ibteach.optimum import rounding
from ibteach.problems.measures import Matrix, row_entropies
from ibteach.solvers.goal import Goal
from ibteach.solvers.roots import NoRoot, find_multiplier
from ibteach.solvers.steps import ByStep, Step
from ibteach.solvers.updates import distortion, update_decoder, update_encoder
from ibteach.solvers.zeros import NEGLIGIBLE


class OnDemand(ByStep[Any]):
    """Items that a function makes from a step's number, so that a long run stays out of memory."""

    def __init__(self, item: Callable[[int], Any], length: int) -> None:
        self._item, self._length = item, length

    def _at(self, n: int) -> Any:
        return self._item(n)


class State:
    """The encoder `w`, marginal `r` and decoder `z` of one step, and what follows from them.

    `multiplier` is the λ that gave w. `phase` is "start", "root" for a step before which G had a
    root, "fixed" where λ is given, and else "approach", "slack" or "end". `n` is the step's number.
    `memory` is a dictionary that each step inherits from the one before, and may change.
    A function that uses only these, the methods below and NumPy's arithmetic can be replayed at
    any precision, where the arrays hold mpmath's numbers.
    """

    def __init__(self, problem: Any, goal: Goal, step: Step, previous: Self | None = None) -> None:
        self.problem, self.goal, self._parent = problem, goal, previous
        self.w, self.r, self.z = step.w, step.r, step.z
        self.multiplier, self.phase = step.multiplier, step.phase
        self.n: int = 0 if previous is None else previous.n + 1
        self.memory: dict[Any, Any] = {} if previous is None else previous.memory
        self._run: Callable[[int], Any] | None = None

    def placed(self, n: int, run: Callable[[int], Any]) -> Self:
        """Make this step n of a run, whose step m is `run(m)`."""
        self.n, self._run, self._parent = n, run, None
        return self

    @property
    def history(self) -> Sequence[Self]:
        """Every state from the start to this one, which is `history[n]`."""
        return OnDemand(self._state, self.n + 1)

    @property
    def previous(self) -> Self | None:
        """The state before, or None at the start."""
        return self._state(self.n - 1) if self.n else None

    def _state(self, n: int) -> Any:
        if n == self.n:
            return self
        return self._run(n) if self._run else self._parent and self._parent._state(n)

    @cached_property
    def d(self) -> Matrix:
        """The distortion, d[i, j] = −Σ_k s_ik log z_jk."""
        d = self._distortion()
        d.flags.writeable = False
        return d

    @property
    def rate(self) -> float:
        """I(X;T), from w alone."""
        p = self.problem.p
        return self.entropy(p @ self.w) - p @ self.entropy(self.w)

    @property
    def relevance(self) -> float:
        """I(T;Y), from w alone."""
        return self.problem.entropy_y - self.problem.p @ self.w @ self.entropy(
            self._decoder(self.w)
        )

    @property
    def objective(self) -> float:
        """What the run minimises: I(X;T), H(Y given T), or I(X;T) − λ I(T;Y)."""
        return self.goal.objective(self.problem, self.rate, self.relevance)

    def root(self) -> float:
        """Return the λ that ABP would take next, the root of G; or the λ that the run was given.

        If G has no root, it raises `NoRoot`. Left uncaught for a state of the run, that hands the
        step to ABP's approach phase, and means that a claim does not apply.
        """
        try:
            return self.goal.value if self.goal.kind == "multiplier" else self._root
        except NoRoot as none:
            none.trial = self._parent is not None
            raise

    def encoder(self, multiplier: float) -> Matrix:
        """Return w(λ) ∝ r exp(−λ d)."""
        return update_encoder(self.r, self.d, multiplier)

    def updated(
        self, w: Any = None, *, r: Any = None, z: Any = None, multiplier: float | None = None
    ) -> Self:
        """Return a state with these parts replaced. A new w brings its r and z, unless given."""
        if w is None:
            w, own_r, own_z = self.w, self.r, self.z
        else:
            w = self._distributions(w, "the encoder", self.w.shape)
            own_r, own_z = self.problem.p @ w, self._decoder(w)
        r = own_r if r is None else self._distributions(r, "the marginal", self.r.shape)
        z = own_z if z is None else self._distributions(z, "the decoder", self.z.shape)
        for array in (w, r, z):
            array.flags.writeable = False
        step = Step(w, r, z, math.nan if multiplier is None else multiplier, self.phase)
        return type(self)(self.problem, self.goal, step, self)

    def entropy(self, a: Any) -> Any:
        """Return the entropy of a distribution, or of each row of a matrix."""
        return row_entropies(np.asarray(a, dtype=float))

    def kl(self, a: Any, b: Any, weights: Any = None) -> Any:
        """Return KL(a ‖ b) for each row; or with `weights`, their weighted sum, where 0·∞ = 0."""
        a, b = np.broadcast_arrays(a, b)
        terms, there = np.zeros(a.shape, self.w.dtype), self._counts(a)
        terms[there] = a[there] * (self._log(a[there]) - self._log(b[there]))
        rows = terms.sum(axis=-1)
        if weights is None:
            return rows
        there = self._counts(np.asarray(weights))
        return (np.asarray(weights)[there] * rows[there]).sum()

    def as_step(self) -> Step:
        """Return this state in double precision, as a run keeps it."""
        return Step(self.w, self.r, self.z, self.multiplier, self.phase)

    def __repr__(self) -> str:
        return f"<state: rate {self.rate}, relevance {self.relevance}, λ = {self.multiplier}>"

    def _distributions(self, given: Any, name: str, shape: tuple[int, ...]) -> Matrix:
        try:
            a = self._array(given)
        except (TypeError, ValueError):
            raise ValueError(f"{name} must be an array of numbers, of shape {shape}") from None
        if a.shape != shape:
            raise ValueError(f"{name} has shape {a.shape}, but must have shape {shape}")
        if not (a >= 0).all():
            raise ValueError(
                f"{name} has the entry {a[~(a >= 0)][0]}, which is no probability. Raise negative "
                "entries with np.maximum, and look for 0/0 or 0·∞ where there is a NaN"
            )
        totals = a.sum(axis=-1, keepdims=True)
        if (wrong := abs(totals - 1) > 1e-6).any():
            raise ValueError(
                f"{name} has a row that sums to {totals[wrong][0]}. Divide each row by its sum"
            )
        # Dividing would move the last bits, which a huge λ magnifies: ABP's own step must stay ABP.
        exact = a.dtype == float and (abs(totals - 1) <= rounding.of_sum(shape[-1])).all()
        return a if exact else a / totals

    # The arithmetic, which `PreciseState` replaces.

    @cached_property
    def _root(self) -> float:
        return find_multiplier(self.problem, self.goal, self.as_step(), self.d)

    def _distortion(self) -> Matrix:
        return distortion(self.problem, self.z)

    def _decoder(self, w: Matrix) -> Matrix:
        return update_decoder(self.problem, w)

    def _array(self, a: Any) -> Matrix:
        return np.array(a, dtype=float)

    def _counts(self, a: Matrix) -> Any:
        return ~(abs(a) <= NEGLIGIBLE)

    def _log(self, a: Matrix) -> Matrix:
        with np.errstate(divide="ignore"):
            return np.log(a)
