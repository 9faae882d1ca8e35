"""The best partition when Y has two values (Kurkoski and Yagi, 2014).

Put the rows in the order of P(y₁ given x). Then some best partition is made of intervals of
neighbours, and a dynamic programme finds where they end.
"""

import numpy as np

from ibteach.optimum.hard.rows import spans
from ibteach.optimum.hard.score import Labels, scores
from ibteach.problems.measures import Matrix, Vector

ALL_AT_ONCE = 150
"""Up to this many rows it is quicker to score every interval than to halve the search."""


def best_intervals(totals: Matrix, clusters: int) -> list[Labels]:
    """Return the bounds of the best intervals for 1, 2, … `clusters`, of rows in order."""
    sums, rows = _running_sums(totals), len(totals)
    best, begins = scores(sums), []
    every_run = None
    if rows <= ALL_AT_ONCE:
        every_run = np.where(np.tri(rows + 1, k=-1), scores(sums[:, None] - sums), -np.inf)
    best[0] = -np.inf
    for earlier in range(1, clusters):
        if every_run is None:
            best, begin = _one_more_run(sums, best, earlier)
        else:
            options = every_run + best
            best, begin = options.max(axis=1), options.argmax(axis=1)
        begins.append(begin)
    found = []
    for count in range(clusters):
        bounds = [rows]
        for begin in reversed(begins[:count]):
            bounds.append(begin[bounds[-1]])
        found.append(np.array([0, *reversed(bounds)]))
    return found


def best_penalised_intervals(totals: Matrix, penalty: float) -> Labels:
    """Return the bounds of the intervals, however many, with the highest score under a penalty."""
    sums, rows = _running_sums(totals), len(totals)
    best, begin = np.zeros(rows + 1), np.zeros(rows + 1, dtype=np.intp)
    for end in range(1, rows + 1):
        options = best[:end] + scores(sums[end] - sums[:end], penalty)
        best[end], begin[end] = options.max(), options.argmax()
    bounds = [rows]
    while bounds[-1]:
        bounds.append(int(begin[bounds[-1]]))
    return np.array(bounds[::-1])


def in_order(totals: Matrix) -> Labels:
    """Return the order of the rows by their log odds."""
    with np.errstate(divide="ignore"):
        return np.argsort(np.log(totals[:, 0]) - np.log(totals[:, 1]), kind="stable")


def labels_of_intervals(bounds: Labels, order: Labels) -> Labels:
    """Return each row's interval, given the bounds of the intervals among the rows in `order`."""
    labels = np.empty_like(order)
    labels[order] = np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))
    return labels


def _running_sums(totals: Matrix) -> Matrix:
    return np.vstack([np.zeros(3), np.cumsum(totals, axis=0)])


def _one_more_run(sums: Matrix, best: Vector, earlier: int) -> tuple[Vector, Labels]:
    """Return the best score of the first n rows with one more interval, and where it begins.

    The beginning never moves back as n grows (Iwata and Ozawa, 2014). So the middle n of a range
    bounds the search for both halves, and all ranges of one depth are searched together.
    """
    rows = len(sums) - 1
    better, begin = np.full(rows + 1, -np.inf), np.zeros(rows + 1, dtype=np.intp)
    ranges = np.array([[earlier + 1], [rows], [earlier], [rows - 1]])
    while ranges.size:
        low, high, first, last = ranges
        end = (low + high) // 2
        lengths = np.minimum(last, end - 1) - first + 1
        starts, tried = np.cumsum(lengths) - lengths, spans(first, lengths)
        options = best[tried] + scores(np.repeat(sums[end], lengths, axis=0) - sums[tried])
        better[end] = np.maximum.reduceat(options, starts)
        winners = np.where(options == np.repeat(better[end], lengths), tried, rows)
        begin[end] = np.minimum.reduceat(winners, starts)
        ranges = np.hstack([[low, end - 1, first, begin[end]], [end + 1, high, begin[end], last]])
        ranges = ranges[:, ranges[0] <= ranges[1]]
    return better, begin
