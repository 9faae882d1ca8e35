"""Where the number of clusters changes along a curve."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise

from ibteach.optimum.points import Point, on_hull
from ibteach.optimum.proof import has_few_values
from ibteach.optimum.tracing import Tracer

HALVINGS = 8
"""A transition is placed to within 1/256 of the interval that holds it."""


def find_transitions(tracer: Tracer, points: list[Point]) -> list[float]:
    """Return the changes between neighbours whose counts differ. Two may have several between them.

    Where that is cheap each is placed by bisection, and otherwise midway between the two.
    """
    steps = _steps(tracer, points)
    return [place for step in steps for place in _bisect(tracer, *step, _halvings(tracer, steps))]


def one_for_each_step(
    tracer: Tracer, points: list[Point], known: Sequence[float] = ()
) -> list[float]:
    """Return a transition for each step of the points' staircase, and no others.

    A point that stands on a `known` transition marks the step to its left or, if the new cluster
    proved too faint to count, the step to its right.
    """
    steps, found = _steps(tracer, points), list[float]()
    for low, high in steps:
        places = [place for place in known if low.relevance < place < high.relevance]
        places[:0] = [
            end for end in (high.relevance, low.relevance) if end in known and end not in found
        ]
        found.append((places or _bisect(tracer, low, high, _halvings(tracer, steps)))[0])
    return found


def multiplier_at(tracer: Tracer, relevance: float) -> float:
    """Return β at a transition: that of a point there, or else of the chord across it."""
    point = on_hull(tracer.hull(), relevance)
    if point.parts and has_few_values(tracer.problem):
        point = tracer.sketch(relevance, point.parts[1][1]) or point
    return point.multiplier


def _steps(tracer: Tracer, points: list[Point]) -> list[tuple[Point, Point]]:
    """Return the neighbours whose counts differ. The origin and chords have no count to compare."""

    def counts(point: Point) -> bool:
        allowed = not tracer.effort.limited or point.effective_clusters <= tracer.effort.clusters
        return point.relevance > 0 and not point.parts and allowed

    rising = sorted(points, key=lambda point: point.relevance)
    return [
        (low, high)
        for low, high in pairwise(accumulate(rising, partial(_counted_as, tracer)))
        if counts(low) and counts(high) and _differ(low, high)
    ]


def _counted_as(tracer: Tracer, other: Point, point: Point) -> Point:
    """Give a point the other's count if the curve is straight between them.

    A straight segment has many best encoders, so a change of count along it is no transition.
    """
    run = point.relevance - other.relevance
    if other.parts or not (run and other.relevance):
        return point
    chord, tol = (point.rate - other.rate) / run, max(10 * tracer.effort.tol, 1e-7)
    slopes = [chord if end.multiplier == math.inf else end.multiplier for end in (other, point)]
    straight = math.isclose(*slopes, rel_tol=tol)
    return replace(point, effective_clusters=other.effective_clusters) if straight else point


def _differ(low: Point, high: Point) -> bool:
    return low.effective_clusters != high.effective_clusters


def _halvings(tracer: Tracer, steps: list[tuple[Point, Point]]) -> int:
    changes = sum(abs(high.effective_clusters - low.effective_clusters) for low, high in steps)
    return HALVINGS if has_few_values(tracer.problem) and changes <= 16 else 0


def _bisect(tracer: Tracer, low: Point, high: Point, halvings: int) -> list[float]:
    if not _differ(low, high):
        return []
    halfway = (low.relevance + high.relevance) / 2
    if not halvings or not (middle := tracer.sketch(halfway, high)):
        return [halfway]
    middle = _counted_as(tracer, low, _counted_as(tracer, high, middle))
    if halvings == 1:  # the first relevance seen with the new count, so a point there will have it
        changed = [b for a, b in ((low, middle), (middle, high)) if _differ(a, b)]
        return [point.relevance if point.clusters else halfway for point in changed]
    return _bisect(tracer, low, middle, halvings - 1) + _bisect(tracer, middle, high, halvings - 1)
