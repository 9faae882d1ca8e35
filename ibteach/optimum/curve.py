"""`curve`: R(I) from end to end, with a lower bound at every point (lessons 8 and 9)."""

from __future__ import annotations

import sys
import time
import warnings
from collections.abc import Callable
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ibteach.optimum.origin import origin_multiplier
from ibteach.optimum.points import Point, on_hull
from ibteach.optimum.proof import GAP, has_few_values
from ibteach.optimum.shortfall import Shortfall, is_rounding
from ibteach.optimum.tracing import Tracer
from ibteach.optimum.transitions import find_transitions, multiplier_at, one_for_each_step
from ibteach.problems.arguments import flag, whole_number
from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import AT_END, Goal
from ibteach.solvers.run import ConvergenceWarning
from ibteach.solvers.threads import limit_threads

POINTS = 41
MAX_POINTS = 2000
PROGRESS_DELAY = 3.0
"""Progress shows once the work has taken this many seconds."""

MISS = 2e-12
"""No point's encoder misses its relevance by as much as this."""


class Curve:
    """Points of R(I), from `curve`. The true curve lies between `lower_bound` and `rate`.

    Each array but `transitions` and `critical_multipliers` has an entry for each point, and
    `len(curve)` is the number of points. Information is in nats.

    Attributes
    ----------
    relevance : ndarray
        I(T;Y).
    rate : ndarray
        The least I(X;T) that was found. The point's encoder achieves it.
    lower_bound : ndarray
        A proved lower bound on R(I).
    gap : ndarray
        The rate less the lower bound.
    multiplier : ndarray
        β, the inverse of the IB curve's slope. It is given as 0 and ∞ at the two ends.
    effective_clusters : ndarray of int
        The number of distinct clusters that the point's encoder uses. A chord counts those
        of its two ends, but no more than the table has distinct rows.
    converged : ndarray of bool
        False where a point is known to fall short.
    transitions : ndarray
        The relevances at which `effective_clusters` changes between neighbouring points.
        Changes at the origin, on a chord or along a straight segment do not count. Eight
        bisections place each one. With five or more values of both X and Y, or more than 16
        changes, it is the midpoint.
    critical_multipliers : ndarray
        The β at which the curve leaves the origin, followed by the β at each of
        `transitions`. It is empty if X and Y are independent. The first comes from a local
        search, and is at most 1/σ₂² (lesson 12). The others are as exact as `transitions`.
    clusters : int
        The most clusters that a point was allowed. For M distinct rows, the default is
        2M + 4, up to 10,000 rows.
    notes : list of str
        What is not proved, and why.
    problem : Problem
        The problem that was solved.

    Methods
    -------
    encoder
        Return the encoder of a point.
    plot
        Draw the curve.

    Examples
    --------
    >>> import ibteach as ib
    >>> curve = ib.curve(ib.bernoulli(), points=5)
    >>> curve.relevance.round(3)
    array([0.   , 0.068, 0.135, 0.203, 0.27 ])
    >>> curve.rate.round(3)
    array([0.   , 0.142, 0.293, 0.463, 0.693])
    >>> curve.effective_clusters.tolist()
    [1, 2, 2, 2, 2]
    >>> curve.critical_multipliers.round(4)
    array([2.0408])
    """

    def __init__(self, tracer: Tracer, targets: list[float]) -> None:
        hull = tracer.hull()
        self._tracer, self._points = tracer, [on_hull(hull, target) for target in targets]
        self.problem, self.clusters = tracer.problem, tracer.effort.clusters
        self.relevance = np.array(targets)
        self.rate = np.array([point.rate for point in self._points])
        self.multiplier = np.array([point.multiplier for point in self._points])
        own = [point.lower_bound for point in self._points]
        self.lower_bound = np.maximum(own, tracer.lower_bound(self.relevance - MISS))
        counts = np.array([point.effective_clusters for point in self._points])
        chords = [bool(point.parts) for point in self._points]
        self.effective_clusters = np.where(
            chords, counts.clip(0, self.problem.distinct_rows), counts
        )
        self.converged = np.ones(len(targets), dtype=bool)
        self.notes: list[str] = []

    @property
    def gap(self) -> Vector:
        """The most by which each rate can exceed the true curve."""
        return self.rate - self.lower_bound

    @cached_property
    def transitions(self) -> Vector:
        """The relevances, between the ends, at which `effective_clusters` changes."""
        with limit_threads(self.problem.joint.size):
            return np.array(one_for_each_step(self._tracer, self._points))

    @cached_property
    def critical_multipliers(self) -> Vector:
        """β at the origin, and then at each of `transitions`."""
        with limit_threads(self.problem.joint.size):
            later = [multiplier_at(self._tracer, place) for place in self.transitions]
            found = np.maximum.accumulate([origin_multiplier(self.problem), *later])
        return found[: 0 if found[0] == np.inf else None]

    def encoder(self, index: int) -> Matrix:
        """Return the encoder that achieves a point.

        Parameters
        ----------
        index : int
            The point's position, from 0. A negative number counts from the end.

        Returns
        -------
        ndarray
            P(t given x), with a row for each x and a column for each cluster in use.

        Examples
        --------
        >>> import ibteach as ib
        >>> curve = ib.curve(ib.bernoulli(), [0.1, 0.2])
        >>> w = curve.encoder(1)
        >>> w.shape, round(curve.problem.relevance(w), 4)
        ((2, 2), 0.2)
        """
        count = len(self)
        return self._points[whole_number("index", index, -count, count - 1)].encoder(self.problem)

    def plot(self, unit: str = "nats", *, rate_across: bool = False) -> Any:
        """Draw the curve, with its lower bound and its numbers of clusters.

        Parameters
        ----------
        unit : {"nats", "bits"}, default "nats"
            The unit of both axes.
        rate_across : bool, default False
            Whether to put the rate across and the relevance up, as the lessons and `plot`
            do. By default the axes are the other way round, as in Chen et al. (2024).

        Returns
        -------
        Scene
            The picture. It shows itself in a notebook, and `Scene.save` writes it to a
            file.

        Examples
        --------
        >>> import ibteach as ib
        >>> picture = ib.curve(ib.bernoulli(), points=5).plot("bits")
        >>> picture.save("curve.svg").name
        'curve.svg'
        """
        from ibteach.figures.curve import plot_curve

        return plot_curve(self, unit, rate_across)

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
    budget: int | None = None,
) -> Curve:
    """Compute the curve R(I), with a proved lower bound at every point.

        R(I) = min I(X;T)  subject to  I(T;Y) ≥ I,  for I from 0 to I(X;Y)

    Each point is found as by `solve`, starting from the point above it (lessons 8 and 9).
    Above 200 distinct rows, points that are not to be proved come from reverse annealing. Each
    is then usually within 5e-4 nats of a local minimum.

    Parameters
    ----------
    problem : Problem
        The joint distribution of X and Y.
    relevances : array_like, optional
        Up to 2,000 values of I, in nats, in the order in which you want them. By default
        the points cover the whole curve.
    points : int, optional
        The number of points on the whole curve, from 2 to 2,000; by default 41. They are
        evenly spaced, except that the nearest moves onto each transition. Do not give both
        this and `relevances`.
    clusters : int, optional
        The most values that T may have. Where they are too few for a target, the point is
        on a chord: its encoder chooses at random between those of two other points. By
        default a point has as many as it needs, but a table of M > 10,000 rows is limited to
        100,000,000 / M. You may pass more, up to M.
    progress : bool or callable, default True
        Whether to show a progress bar on standard error, once the work has taken three
        seconds, or at once for a very large table. A function is called as
        `progress(done, total)` instead.
    budget : int, optional
        The most regions of proof for each point, as in `certify`. By default the points
        share a small allowance, which is enough for up to 4 values of Y or 4 distinct rows.

    Returns
    -------
    Curve
        The points. Where a gap stays open, its `notes` say why.

    Warns
    -----
    ConvergenceWarning
        If a point falls short: for instance, if it has more clusters than allowed, or is on
        a chord that may not be optimal.

    See Also
    --------
    solve : Find one point.
    plot : Draw curves and other results together.
    save_csv : Save the numbers.

    Examples
    --------
    >>> import ibteach as ib
    >>> curve = ib.curve(ib.bernoulli(), [0.05, 0.1, 0.2])
    >>> curve.rate.round(4)
    array([0.104 , 0.2128, 0.4552])
    >>> print(curve.gap.max() < 1e-6)
    True
    """
    targets = _targets(problem, relevances, points)
    with limit_threads(problem.joint.size):
        tracer = Tracer(
            problem, clusters, None if budget is None else whole_number("budget", budget)
        )
        if not callable(progress):
            slow = problem.distinct_rows * min(tracer.effort.clusters, problem.distinct_rows) > 2e7
            delay = 0 if slow else PROGRESS_DELAY  # else the first point would pass in silence
            progress = _ProgressBar(delay if flag("progress", progress) else np.inf)
        tracer.trace(targets, progress)
        result = Curve(tracer, targets)
        if relevances is None and (places := find_transitions(tracer, result._points)):
            result = Curve(tracer, _onto_transitions(tracer, result._points, targets, places))
            result.transitions = np.array(one_for_each_step(tracer, result._points, places))
    _explain(result, tracer)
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
    tracer: Tracer, points: list[Point], grid: list[float], transitions: list[float]
) -> list[float]:
    """Return the grid with a point moved onto each transition that is not midway between two."""
    targets, spacing = list(grid), grid[1]
    for transition in transitions:
        nearest, above = round(transition / spacing), int(transition / spacing) + 1
        offset = abs(transition - grid[nearest]) / spacing
        if offset < 0.499 and 0 < nearest < len(grid) - 1 and targets[nearest] == grid[nearest]:
            point = tracer.add(transition, points[above])
            # A cluster at its birth can be too faint to prove; the even point then stays.
            if point and point.rate - point.lower_bound <= GAP:
                targets[nearest] = transition
    return targets


def _explain(result: Curve, tracer: Tracer) -> None:
    """Note each cause of an open gap, and warn of the points that fall short."""
    causes = [_cause(tracer, *pair) for pair in zip(result._points, result.gap, strict=True)]
    harmless = {Shortfall.NO_PROOF, Shortfall.NEAR_ROWS, Shortfall.ROUGH}
    if tracer.budget is not None or not has_few_values(result.problem):
        harmless.add(Shortfall.BUDGET)
    for cause in Shortfall:
        chosen = np.array([found is cause for found in causes])
        if not chosen.any():
            continue
        count = f"{chosen.sum()} of {len(result)} points"
        gap = f"{result.gap[chosen].max():.1e}"
        if cause is Shortfall.LIMIT and tracer.effort.limited:
            unproved = "" if tracer.lines else f" {Shortfall.NO_PROOF.value}"
            result.notes.append(f"At {count}, clusters= has cost some rate.{unproved}")
            continue
        if cause in harmless:
            result.notes.append(f"At {count} the gap is open, by up to {gap}. {cause.value}")
            continue
        message = (
            f"{count}, from relevance {result.relevance[chosen].min():.4g}, are achievable but "
        )
        if cause is Shortfall.LIMIT:
            message += f"not optimal. {cause.value} {_more_clusters(result)}"
        elif cause is Shortfall.CLUSTERS:
            message += "may not be optimal, or use more clusters than allowed"
            if chords := sum(bool(point.parts) for point in compress(result._points, chosen)):
                message += f"; {chords} of them are on a chord between other points"
            message += f". {_more_clusters(result)}"
        else:
            message += f"may exceed the least rate, by up to {gap}. {cause.value}"
        result.converged[chosen] = False
        result.notes.append(message)
        warnings.warn(message, ConvergenceWarning, stacklevel=3)


def _more_clusters(result: Curve) -> str:
    more = min(2 * result.clusters, result.problem.distinct_rows)
    example = more if more > result.clusters else ""
    return f"Up to {result.clusters} clusters were allowed: try more, with clusters={example}."


def _cause(tracer: Tracer, point: Point, gap: float) -> Shortfall | None:
    problem, effort = tracer.problem, tracer.effort
    if effort.limited and point.effective_clusters > effort.clusters:
        return Shortfall.CLUSTERS
    if gap <= GAP:
        return None
    if point.shortfall is Shortfall.NO_PROOF and tracer.lines:
        return Shortfall.BUDGET
    if not point.parts:
        return point.shortfall
    if is_rounding(problem, point.multiplier, gap) or point.relevance <= AT_END:
        return Shortfall.ROUNDING
    return Shortfall.CLUSTERS if effort.clusters <= problem.distinct_rows else Shortfall.UNSETTLED


class _ProgressBar:
    """Counts points on one line of stderr, after `delay` seconds."""

    def __init__(self, delay: float) -> None:
        self.due = time.monotonic() + delay
        self.shown = False

    def __call__(self, done: int, total: int) -> None:
        finished = done == total
        if self.shown if finished else time.monotonic() >= self.due:
            self.shown, self.due = True, time.monotonic() + 0.2
            bar = ("#" * (20 * done // max(total, 1))).ljust(20, ".")
            line = f"\r[{bar}] curve: {done} of {total} points"
            print(line, end="\n" if finished else "", file=sys.stderr, flush=True)
