"""`curve`: R(I) from end to end, with a lower bound at every point (lessons 8 and 9)."""

import sys
import time
import warnings
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ibteach.checks.branching import MAX_CORNERS, is_provable
from ibteach.checks.points import Point, on_hull
from ibteach.checks.solve import GAP
from ibteach.checks.tracing import Tracer
from ibteach.problems.arguments import whole_number
from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.run import ConvergenceWarning

POINTS = 41
MAX_POINTS = 2000
PATIENCE = 3.0
"""Progress shows once the work has taken this many seconds."""


class Curve:
    """Points of R(I). The true curve lies between `lower_bound` and `rate`.

    `multiplier` is the slope, given as 0 and ∞ at the two ends. `effective_clusters` counts the
    distinct decoders that carry mass, and `clusters` is the most that a point was allowed.
    `converged` is false where a point is known to fall short; `notes` then says why.
    """

    def __init__(self, tracer: Tracer, targets: list[float]) -> None:
        hull = tracer.hull()
        self._tracer, self._points = tracer, [on_hull(hull, target) for target in targets]
        self.problem, self.clusters = tracer.problem, tracer.effort.clusters
        self.relevance = np.array(targets)
        self.rate = np.array([point.rate for point in self._points])
        self.multiplier = np.array([point.multiplier for point in self._points])
        self.lower_bound = np.array([point.lower_bound for point in self._points])
        self.effective_clusters = np.array([point.effective_clusters for point in self._points])
        self.converged = np.array([point.converged for point in self._points])
        self.notes: list[str] = []

    @property
    def gap(self) -> Vector:
        """The most by which each rate can exceed the true curve."""
        return self.rate - self.lower_bound

    @cached_property
    def transitions(self) -> Vector:
        """The relevances, between the ends, at which `effective_clusters` changes."""
        return np.array(self._tracer.transitions(self._points))

    def encoder(self, index: int) -> Matrix:
        """Return the encoder that achieves a point."""
        count = len(self)
        return self._points[whole_number("index", index, -count, count - 1)].encoder(self.problem)

    def plot(self, unit: str = "nats", **options: Any) -> Any:
        """Draw the curve in "nats" or "bits"."""
        from ibteach.figures.curve import plot_curve

        return plot_curve(self, unit=unit, **options)

    def __len__(self) -> int:
        return len(self._points)

    def __repr__(self) -> str:
        proved = f", all within {GAP:.0e} of the true curve" if self.gap.max() <= GAP else ""
        head = (
            f"<Curve: {len(self)} points, relevance {self.relevance.min():.4g} to "
            f"{self.relevance.max():.4g} nats, up to {self.clusters} clusters allowed{proved}>"
        )
        return "\n".join([head, *self.notes])


def curve(
    problem: Problem,
    relevances: ArrayLike | None = None,
    *,
    points: int | None = None,
    clusters: int | None = None,
    progress: bool | Callable[[int, int], None] = True,
) -> Curve:
    """Return R(I) at the given `relevances`, in their order, or from 0 to I(X;Y).

    The whole curve has `points` points (41), evenly spaced except that the nearest moves onto each
    transition, to keep corners sharp. Each is solved as by `solve`. `progress` is printed on long
    work; pass False, or a function of (done, total).
    """
    targets = _targets(problem, relevances, points)
    tracer = Tracer(problem, clusters)
    tracer.trace(targets, progress if callable(progress) else _Printer(progress))
    result = Curve(tracer, targets)
    if relevances is None and (transitions := result.transitions).size:
        result = Curve(tracer, _onto_transitions(tracer, result._points, targets, transitions))
        result.transitions = transitions
    _explain(result)
    return result


def _targets(problem: Problem, relevances: Any, points: int | None) -> list[float]:
    Goal.choose(problem, relevance=0.0)
    if relevances is None:
        count = whole_number("points", POINTS if points is None else points, 2, MAX_POINTS)
        return np.linspace(0, problem.mutual_information, count).tolist()
    if points is not None:
        raise ValueError("give relevances or points=, not both")
    try:
        count = len(relevances)
    except TypeError:
        raise ValueError(
            f"relevances must be a list of numbers; got {relevances!r}. For one point use "
            "solve(), and for a number of points use points="
        ) from None
    whole_number("the number of relevances", count, 1, MAX_POINTS)
    return [Goal.choose(problem, relevance=value).value for value in relevances]


def _onto_transitions(
    tracer: Tracer, points: list[Point], grid: list[float], transitions: Vector
) -> list[float]:
    """Return the grid with a point moved onto each transition that is not midway between two."""
    targets, spacing = list(grid), grid[1]
    for transition in transitions.tolist():
        nearest, above = round(transition / spacing), int(transition / spacing) + 1
        offset = abs(transition - grid[nearest]) / spacing
        if offset < 0.499 and 0 < nearest < len(grid) - 1 and targets[nearest] == grid[nearest]:
            point = tracer.add(transition, points[above])
            # A cluster at its birth can be too faint to prove; the even point then stays.
            if point and point.rate - point.lower_bound <= GAP:
                targets[nearest] = transition
    return targets


def _explain(result: Curve) -> None:
    """Note what is not proved, and warn of points that fall short."""
    provable = is_provable(result.problem)
    if not provable:
        result.notes.append(
            f"X and Y both have more than {MAX_CORNERS} values, so the lower bound is only R ≥ I."
        )
    blended = np.array([bool(point.parts) for point in result._points])
    proved = result.gap <= GAP
    result.converged = proved if provable else result.converged | proved
    if (short := ~result.converged).any():
        message = (
            f"{short.sum()} of {len(result)} points, from relevance "
            f"{result.relevance[short].min():.4g}, are achievable but may lie above the curve"
        )
        if count := (blended & short).sum():
            message += f"; {count} of them are on a chord between other points"
        message += f". Up to {result.clusters} clusters were allowed: try more, with clusters=."
        result.notes.append(message)
        warnings.warn(message, ConvergenceWarning, stacklevel=3)


class _Printer:
    """Counts points on one line of stderr, once the work has proved long."""

    def __init__(self, wanted: bool) -> None:
        self.due = time.monotonic() + PATIENCE if wanted else np.inf
        self.shown = False

    def __call__(self, done: int, total: int) -> None:
        finished = done == total
        if self.shown if finished else time.monotonic() >= self.due:
            self.shown, self.due = True, time.monotonic() + 0.2
            end = "\n" if finished else ""
            print(f"\rcurve: {done} of {total} points", end=end, file=sys.stderr, flush=True)
