"""`slack`: by how much a reader's identity or inequality holds at each step (lesson 10)."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from html import escape
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np

from ibteach.checks.verify import ROUNDING
from ibteach.lemmas.history import History, phase_after
from ibteach.lemmas.iterate import NO_ROOT_HERE, described, required_arguments
from ibteach.lemmas.precise import PreciseRun
from ibteach.lemmas.state import State
from ibteach.problems.arguments import number
from ibteach.problems.measures import Vector
from ibteach.solvers.outside_steps import machine_epsilon
from ibteach.solvers.roots import NoRoot
from ibteach.solvers.run import Run, check_run

StepClaim = Callable[[Any, Any], Any]

FORM = 'It returns left, "<=", right (or ">=" or "=="), or None where it does not apply.'
ROWS = 12


@dataclass(frozen=True, repr=False, eq=False)
class Slack:
    """A claim at each step of a run, from `slack`. It is true if `ok` is.

    Each array has an entry for each step, from step 0, with NaN where the claim does not
    apply. `play` takes the whole as a panel.

    Attributes
    ----------
    ok : bool
        Whether the claim applies at some step, and is broken at none.
    left, right : ndarray
        The two sides of the claim.
    relation : str
        "<=", ">=" or "=="; or "" if the claim never applied.
    values : ndarray
        The slack. For an inequality it is positive where the claim holds with room to
        spare. For an identity it is left − right.
    applies : ndarray of bool
        Where the claim applies.
    broken : list of int
        The steps at which the claim fails by more than `tol`, or a side is NaN.
    worst : int or None
        The step with the least slack, or at which an identity is furthest off.
    tol : float
        The allowance for rounding that was used.
    summary : str
        The verdict in a sentence or two.
    name : str
        The name of the claim's function, or "" for a lambda.

    Methods
    -------
    table
        Return the table as text.

    Examples
    --------
    >>> import ibteach as ib
    >>> run = ib.abp(ib.bernoulli(), 0.12, start="random")
    >>> result = ib.slack(run, lambda old, new: (new.rate, "<=", old.rate))
    >>> result.ok, result.broken[0]
    (False, 1)
    """

    name: str
    relation: str
    left: Vector
    right: Vector
    values: Vector
    applies: Any
    broken: list[int]
    tol: float

    @property
    def ok(self) -> bool:
        return bool(self.applies.any()) and not self.broken

    def __bool__(self) -> bool:
        return self.ok

    @property
    def worst(self) -> int | None:
        """The step with the least slack, or at which an identity is furthest off."""
        steps = np.flatnonzero(self.applies).tolist()
        return max(steps, key=lambda n: _shortfall(self.values[n], self.relation), default=None)

    @property
    def summary(self) -> str:
        """The verdict in a sentence or two."""
        if self.worst is None:
            return "The claim applies at no step, so nothing was tested."
        count = int(self.applies.sum())
        steps = f"{count} step{'s' * (count != 1)} where it applies"
        if self.broken:
            first = self.broken[0]
            size = self.values[first]
            how = f"by {written(abs(size), 3)}" if size == size else "where a side is NaN"
            return f"Broken at {len(self.broken)} of the {steps}: first at step {first}, {how}."
        what = "largest difference" if self.relation == "==" else "least slack"
        return (
            f"It holds at the {steps}, allowing {written(self.tol, 1)} for rounding. The {what} "
            f"is {written(self.values[self.worst], 3)}, at step {self.worst}."
        )

    def table(self, rows: int | None = None) -> str:
        """Return the two sides and the slack as a table of text.

        Parameters
        ----------
        rows : int, optional
            About how many steps to show: the first ones, the first that break the claim,
            the worst and the last. By default, every step.

        Returns
        -------
        str
            The table.

        Examples
        --------
        >>> import ibteach as ib
        >>> run = ib.abp(ib.bernoulli(), 0.12, tol=0, max_iter=2)
        >>> claim = lambda old, new: (round(new.rate, 3), "<=", 0.5)
        >>> print(ib.slack(run, claim).table())
        step   left      right  slack
           1  0.319  <=    0.5  0.181  holds
           2  0.261  <=    0.5  0.239  holds
        """
        cells = self._rows(rows)
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        return "\n".join("  ".join(map(str.rjust, row, widths)).rstrip() for row in cells)

    def _rows(self, most: int | None) -> list[tuple[str, ...]]:
        """A long table keeps its first steps, the first that break, the worst and the last."""
        last = len(self.values) - 1
        shown = list(range(1, last + 1))
        if most is not None and last > most:
            shown = sorted({*shown[: max(most - 5, 1)], *self.broken[:3], self.worst or 1, last})
        difference = "left − right" if self.relation == "==" else "slack"
        rows: list[tuple[str, ...]] = [("step", "left", "", "right", difference, "")]
        for before, n in pairwise([0, *shown]):
            rows += [("…", *[""] * 5)] * (n > before + 1)
            if not self.applies[n]:
                rows.append((str(n), "", "", "", "", "does not apply"))
                continue
            left, right = written(self.left[n], 9), written(self.right[n], 9)
            result = "BROKEN" if n in self.broken else "holds"
            rows.append((str(n), left, self.relation, right, written(self.values[n], 3), result))
        return rows

    def __repr__(self) -> str:
        return f"{self.summary}\n{self.table(ROWS)}"

    def _repr_html_(self) -> str:
        head, *body = (
            "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row)
            for n, row in enumerate(self._rows(ROWS))
            for tag in ["td" if n else "th"]
        )
        lines = "".join(f"<tr>{row}</tr>" for row in body)
        table = f"<table><thead><tr>{head}</tr></thead><tbody>{lines}</tbody></table>"
        return f"<p>{escape(self.summary)}</p>{table}"


def slack(run: Run, claim: StepClaim, *, tol: float | None = None) -> Slack:
    """Measure by how much your own identity or inequality holds, at each step of a run.

    Parameters
    ----------
    run : Run
        Any run.
    claim : callable
        `claim(old, new)` takes two states in a row, each a `State`. It returns two numbers
        with "<=", ">=" or "==" between them, as in `return new.rate, "<=", old.rate`. It
        returns None where it does not apply.
    tol : float, optional
        The allowance for rounding, relative to the larger side where that exceeds 1. By
        default it is 1e-12. For iterates in single precision it is 16 machine epsilons,
        times the last λ (1/λ for I(R)) where that exceeds 1.

    Returns
    -------
    Slack
        Both sides at each step. It shows as a table, and `play` takes it as a panel.

    Raises
    ------
    ValueError
        If the claim raises an error, returns something else, or changes its relation.

    See Also
    --------
    falsify : Try the claim on many problems.
    replay : Try it at high precision.

    Examples
    --------
    >>> import ibteach as ib
    >>> def falls(old, new):
    ...     if old.phase != "root":
    ...         return None
    ...     return new.rate, "<=", old.rate
    >>> run = ib.abp(ib.iris(), relevance=0.8)
    >>> ib.slack(run, falls).ok
    True
    """
    if required_arguments(claim) != 2:
        raise ValueError(
            'claim must be a function of two states, such as lambda old, new: (new.rate, "<=", '
            f"old.rate); got {reprlib.repr(claim)}"
        )
    if isinstance(run, PreciseRun):
        return _evaluated(run.steps, claim, run.rounding)
    check_run(run)
    tol = _rounding(run) if tol is None else number("tol", tol)
    return _evaluated(History.of(run).states, claim, tol)


def _rounding(run: Run) -> float:
    """Return what to allow: as in `verify`, iterates in single precision need more, times λ."""
    epsilon = max(map(machine_epsilon, (run.steps[0], run.steps[-1])))
    if epsilon <= math.ulp(1):
        return 1e-12
    slopes = run.multipliers[(run.multipliers > 0) & (run.multipliers < math.inf)]
    return (
        ROUNDING * epsilon * max([1.0, *(1 / slopes if run.goal.kind == "rate" else slopes)[-1:]])
    )


def truth(answer: Any, run: Any) -> Any:
    """Return a claim's answer about a run, with `left, relation, right` made True or False."""
    if not _is_triple(answer):
        return answer
    tol = run.rounding if isinstance(run, PreciseRun) else _rounding(run)
    return not _compare(*_sides(answer, "the claim"), tol)[1]


def written(value: Any, digits: int) -> str:
    """Write a float or one of mpmath's numbers, which may be far too small for a float."""
    if hasattr(value, "context"):
        return str(value.context.nstr(value, digits)).replace(".0e", "e")
    return f"{value:.{digits}g}"


def _evaluated(sequence: Iterable[State], claim: StepClaim, tol: Any) -> Slack:
    sides: list[tuple[Any, ...]] = [(math.nan,) * 3]
    applies, broken, relations = [False], [], set()
    for n, (old, new) in enumerate(pairwise(sequence), 1):
        stated = _ask(claim, old, new, n)
        applies.append(stated is not None)
        if stated is None:
            sides.append(sides[0])
            continue
        left, relation, right = stated
        relations.add(relation)
        value, fails = _compare(left, relation, right, tol)
        sides.append((left, right, value))
        if fails:
            broken.append(n)
    if len(relations) > 1:
        raise ValueError(f"the claim must keep to one relation; it used {sorted(relations)}")
    name = getattr(claim, "__name__", "").replace("<lambda>", "")
    left, right, values = np.array(sides).T
    return Slack(name, "".join(relations), left, right, values, np.array(applies), broken, tol)


def _compare(left: Any, relation: str, right: Any, tol: Any) -> tuple[Any, bool]:
    """Return the slack, and whether it breaks the claim."""
    value = 0.0 if left == right else right - left if relation == "<=" else left - right
    size = max([1, *(abs(side) for side in (left, right) if abs(side) < math.inf)])
    return value, bool(_shortfall(value, relation) > tol * size)


def _shortfall(value: Any, relation: str) -> Any:
    return math.inf if value != value else abs(value) if relation == "==" else -value


def _ask(claim: StepClaim, old: State, new: State, n: int) -> tuple[Any, str, Any] | None:
    try:
        stated = claim(old, new)
    except NoRoot as none:
        if none.trial and phase_after(old) != "approach":
            raise ValueError(f"the claim failed at step {n}: {NO_ROOT_HERE}") from none
        return None
    except Exception as error:
        raise ValueError(f"the claim failed at step {n}: {described(error)}") from error
    if stated is None:
        return None
    if not _is_triple(stated):
        raise ValueError(f"at step {n} the claim returned {reprlib.repr(stated)}. {FORM}")
    return _sides(stated, f"at step {n} it")


def _is_triple(stated: Any) -> bool:
    return isinstance(stated, tuple | list) and len(stated) == 3 and isinstance(stated[1], str)


def _sides(stated: Any, who: str) -> tuple[Any, str, Any]:
    if stated[1] not in ("<=", ">=", "=="):
        raise ValueError(f"the claim's relation is {stated[1]!r}. {FORM}")
    left, right = (np.asarray(side)[()] for side in stated[::2])
    if not (isinstance(left, Real) and isinstance(right, Real)):
        raise ValueError(
            f"each side of the claim must be one number, but {who} returned "
            f"{reprlib.repr(stated)}. Sum an array, or take its largest entry"
        )
    return left, stated[1], right
