"""`Step`, and the sequence that offers every step of a run without storing them all."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar, cast, overload

import numpy as np

from ibteach.problems.measures import Matrix, Vector
from ibteach.solvers.threads import limit_threads

CHECKPOINT_BYTES = 16_000_000
RECENT_BYTES = 8_000_000


@dataclass(frozen=True, eq=False)
class Step:
    """One iterate of a run: an encoder, with its marginal, decoder and multiplier.

    `Step(w=w)` is enough for `Run.from_steps` and `iterate`, which work out the rest. Each
    parameter is also an attribute, and a run's arrays are read-only. Below, X has M values,
    Y has K and T has N.

    Parameters
    ----------
    w : ndarray of shape (M, N)
        The encoder P(t given x), with one distribution in each row.
    r : ndarray of shape (N,), optional
        The marginal P(t).
    z : ndarray of shape (N, K), optional
        The decoder P(y given t), with one distribution in each row.
    multiplier : float, default nan
        The λ that gave w.
    phase : str, default ""
        The solver's own name for the kind of step. It is for display: `verify` does not
        read it.

        - "start": step 0.
        - "approach": the target is not yet within reach of one step.
        - "root": the step met the target, at a root of G.
        - "slack": the constraint holds strictly.
        - "end": the target is an end of the curve, where the encoder is known.
        - "fixed": λ was given.

    Examples
    --------
    >>> import ibteach as ib
    >>> step = ib.abp(ib.bernoulli(), relevance=0.12).steps[-1]
    >>> step.phase, round(step.multiplier, 3)
    ('root', 2.294)
    >>> step.z.round(3)
    array([[0.74, 0.26],
           [0.26, 0.74]])
    """

    w: Matrix
    r: Vector = cast(Vector, None)  # noqa: RUF009
    z: Matrix = cast(Matrix, None)  # noqa: RUF009
    multiplier: float = float("nan")
    phase: str = ""


def read_only(step: Step) -> Step:
    """Lock a step's arrays, which later steps are replayed from, and return it."""
    for array in (step.w, step.r, step.z):
        array.flags.writeable = False
    return step


Advance = Callable[[Step], Step]
"""One iteration. It must depend on its argument alone, so that it can be replayed."""


Item = TypeVar("Item")


class ByStep(Sequence[Item]):
    """An item for each step of a run, made when it is asked for."""

    _length: int

    @abstractmethod
    def _at(self, n: int) -> Item: ...

    def __len__(self) -> int:
        return self._length

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[Item]: ...
    def __getitem__(self, index: int | slice) -> Item | list[Item]:
        if isinstance(index, slice):
            return [self[n] for n in range(self._length)[index]]
        if not -self._length <= index < self._length:
            raise IndexError(f"there is no step {index}; the steps are 0 to {self._length - 1}")
        return self._at(index % self._length)

    def __iter__(self) -> Iterator[Item]:
        return (self[n] for n in range(self._length))

    def __repr__(self) -> str:
        return f"<steps 0 to {self._length - 1}>"


class Steps(ByStep[Step]):
    """Keeps every `stride`-th step and replays the others; the stride doubles as a run grows.

    `at_root` gives a "root" step from the one before and its λ, which spares a second search.
    """

    def __init__(
        self, start: Step, advance: Advance, at_root: Callable[[Step, float], Step] | None = None
    ) -> None:
        self._advance, self._at_root = advance, at_root
        self._roots: dict[int, float] = {}
        size = 1000 + sum(a.nbytes for a in vars(start).values() if isinstance(a, np.ndarray))
        self._most_checkpoints = max(CHECKPOINT_BYTES // size, 4)
        self._most_recent = max(RECENT_BYTES // size, 1)
        self._checkpoints = [start]
        self._stride = 1
        self._recent: dict[int, Step] = {}
        self._last = start
        self._length = 1

    def append(self, step: Step) -> None:
        """Add the step that `advance` gives from the last."""
        self._last = step
        if self._at_root and step.phase == "root":
            self._roots[self._length] = step.multiplier
        if self._length % self._stride == 0:
            self._checkpoints.append(self._last)
            if len(self._checkpoints) > self._most_checkpoints:
                self._checkpoints = self._checkpoints[::2]
                self._stride *= 2
        self._length += 1

    def _at(self, n: int) -> Step:
        return self._last if n == self._length - 1 else self._replay(n)

    def _replay(self, n: int) -> Step:
        recent = dict(self._recent)  # a private copy, as a widget may read from another thread
        checkpoint = n - n % self._stride
        known = next((m for m in range(n, checkpoint, -1) if m in recent), checkpoint)
        step = recent[known] if known > checkpoint else self._checkpoints[n // self._stride]
        for m in range(known + 1, n + 1):
            with limit_threads(len(step.w) * step.z.shape[1]):  # as when the step was taken
                if self._at_root and m in self._roots:
                    recent[m] = step = self._at_root(step, self._roots[m])
                else:
                    recent[m] = step = self._advance(step)
            if len(recent) > self._most_recent:
                del recent[next(iter(recent))]
        self._recent = recent
        return step
