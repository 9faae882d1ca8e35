"""The kinds of exercise: a choice, a number, a function, and anything with a judge of its own."""

import inspect
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ibteach.course.exercises.attempt import Attempt, attempt, explain, is_blank
from ibteach.course.exercises.borrowed import listed, suspects, unfinished
from ibteach.course.exercises.compare import BITS, NAN, SIGN, agree, as_numbers, common_slip
from ibteach.course.exercises.verdict import Verdict

MODIFIED = (
    "Your function changes an array that it was given, which would spoil the caller's copy. "
    "Write `a = a / b`, not `a /= b`, or work on `a.copy()`."
)


@dataclass(frozen=True)
class Exercise(ABC):
    """`name` is the exercise's number, such as "3.2"."""

    name: str

    def mark(self, answer: Any) -> Verdict:
        """Return the verdict on an answer. Nothing that the answer does is raised."""
        if is_blank(answer):
            return Verdict(self.name, "untried", "Replace each `...` and run the cell again.")
        verdict = self._mark(answer)
        if not verdict and (blanks := unfinished(answer)):
            return Verdict(self.name, "untried", f"It needs {listed(blanks)}: finish that first.")
        return verdict

    @abstractmethod
    def _mark(self, answer: Any) -> Verdict: ...

    def _correct(self, message: str) -> Verdict:
        return Verdict(self.name, "correct", message.strip())

    def _wrong(self, message: str, detail: str = "") -> Verdict:
        return Verdict(self.name, "wrong", message.strip(), detail)

    def _waiting(self) -> Verdict:
        message = "Your code ran into a `...`, here or in an earlier exercise that it uses."
        return Verdict(self.name, "untried", message)


@dataclass(frozen=True)
class Choice(Exercise):
    """One of several letters. `replies` says, for each letter, why it is right or wrong."""

    correct: str
    replies: Mapping[str, str]

    def _mark(self, answer: Any) -> Verdict:
        letter = answer.strip(" ().").lower() if isinstance(answer, str) else ""
        if letter not in self.replies:
            letters = ", ".join(f'`"{letter}"`' for letter in self.replies)
            return self._wrong(f"Answer with one letter in quotes: {letters}.")
        return (self._correct if letter == self.correct else self._wrong)(self.replies[letter])


@dataclass(frozen=True)
class Number(Exercise):
    """A number, to within `tolerance`. `mistakes` maps a hint to the wrong value that earns it.

    Any value may be a function of no arguments, which puts off the work until it is needed.
    """

    value: float | Callable[[], float]
    tolerance: float = 1e-3
    mistakes: Mapping[str, float | Callable[[], float]] = field(default_factory=dict)
    praise: str = ""
    nats: bool = False
    """Whether the value is an amount of information, which a student might give in bits."""

    def _mark(self, answer: Any) -> Verdict:
        given = as_numbers(answer)
        if given is None or given.ndim or np.isnan(given):
            return self._wrong("Answer with one number, without quotes.")
        value = self.value() if callable(self.value) else self.value

        def near(other: float | Callable[[], float]) -> bool:
            other = other() if callable(other) else other
            return math.isclose(float(given), other, abs_tol=self.tolerance)

        if near(value):
            return self._correct(self.praise)
        slips = {**self.mistakes, **({BITS: value / math.log(2)} if self.nats else {})}
        hint = next((hint for hint, wrong in {**slips, SIGN: -value}.items() if near(wrong)), "")
        side = "high" if given > value else "low"
        return self._wrong(hint or f"That is too {side}. It must be within {self.tolerance:g}.")


@dataclass(frozen=True)
class Code(Exercise):
    """A function, which must agree with `solution` on each tuple of arguments from `cases(rng)`.

    `mistakes` maps a hint to a wrong function: an answer that goes wrong in the same way earns
    the hint. `hint` is for a wrong answer that is not recognised, and `nan` for one with a NaN.
    """

    solution: Callable[..., Any]
    cases: Callable[[np.random.Generator], Iterable[Sequence[Any]]]
    mistakes: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    tolerance: float = 1e-8
    praise: str = ""
    hint: str = "Compare your code with the formula, one index at a time."
    nan: str = NAN

    def _mark(self, answer: Any) -> Verdict:
        if not callable(answer):
            return self._wrong("Give the function itself: its name, with no brackets after it.")
        cases = list(self.cases(np.random.default_rng(0)))
        tries = [attempt(answer, case) for case in cases]
        if any(got.blank for got in tries):
            return self._waiting()
        if any(got.modified for got in tries):
            return self._wrong(MODIFIED)
        wanted = [self.solution(*case) for case in cases]
        failed = [n for n, got in enumerate(tries) if not self._is(got, wanted[n])]
        if not failed:
            return self._correct(f"It is right on all {len(cases)} inputs. {self.praise}")

        n = failed[0]
        error = tries[n].error
        hint = self._known_mistake([(cases[m], tries[m]) for m in failed])
        if not hint and error is not None:
            hint = f"{explain(error, answer).strip()} {suspects(answer)}"
        elif not hint:
            slip = common_slip(tries[n].value, wanted[n], self.tolerance, self.hint, self.nan)
            hint = f"{slip} {suspects(answer)}"
        score = f"It is right on {len(cases) - len(failed)} of {len(cases)} inputs."
        return self._wrong(f"{hint.strip()} {score}", _show(answer, cases[n], tries[n], wanted[n]))

    def _is(self, got: Attempt, value: Any) -> bool:
        return got.error is None and agree(got.value, value, self.tolerance)

    def _known_mistake(self, failures: list[tuple[Sequence[Any], Attempt]]) -> str:
        """Return the hint of the mistake that reproduces most of the wrong results, if any does."""

        def evidence(mistake: Callable[..., Any]) -> int:
            pairs = [(got, attempt(mistake, case).value) for case, got in failures]
            alike = [value for got, value in pairs if self._is(got, value)]
            # Any two mistakes may share a NaN or an infinity, so that alone shows little.
            return len(alike) if len(alike) == len(pairs) or any(map(_finite, alike)) else 0

        scores = {hint: evidence(mistake) for hint, mistake in self.mistakes.items()}
        return max(scores, key=scores.__getitem__) if any(scores.values()) else ""


@dataclass(frozen=True)
class Judged(Exercise):
    """An answer with many right forms. `judge(answer)` returns a hint, or "" if it is right."""

    judge: Callable[[Any], str]
    praise: str = ""

    def _mark(self, answer: Any) -> Verdict:
        outcome = attempt(self.judge, [answer])
        if outcome.blank:
            return self._waiting()
        if outcome.error is None:
            return self._wrong(outcome.value) if outcome.value else self._correct(self.praise)
        if callable(answer):
            return self._wrong(explain(outcome.error, answer))
        return self._wrong(f"That is not in the form that the exercise asks for: {outcome.error}.")


def _finite(value: Any) -> bool:
    if isinstance(value, tuple):
        return all(map(_finite, value))
    return bool(np.isfinite(value).all())


def _show(answer: Any, case: Sequence[Any], got: Attempt, wanted: Any) -> str:
    """Lay out the arguments of a failed call, what came back, and what should have."""
    names = inspect.getfullargspec(answer).args if inspect.isfunction(answer) else []
    rows = [(names[n] if n < len(names) else f"argument {n + 1}", a) for n, a in enumerate(case)]
    rows += [("expected", wanted), ("yours", got.error or got.value)]
    with np.printoptions(precision=5, suppress=True, threshold=60, legacy="1.25"):
        return "\n".join(
            f"{name} = " + repr(value)[:600].replace("\n", "\n" + " " * (len(name) + 3))
            for name, value in rows
        )
