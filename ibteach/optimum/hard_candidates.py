"""The hard partitions that `solve` must not end below when its clusters are limited."""

import numpy as np

from ibteach.optimum.hard.exhaustive import all_partitions, labels_of, subset_scores, subset_sums
from ibteach.optimum.hard.intervals import best_intervals, in_order, labels_of_intervals
from ibteach.optimum.hard.partition import best_partition
from ibteach.optimum.hard.score import xlogx
from ibteach.optimum.hard.sequential import Clustering
from ibteach.optimum.hard.table import Partition, Table
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal

SLACK = 1e-12
"""A partition meets a goal that it misses by no more than this."""

MOST_PARTITIONS = 150_000


def hard_candidates(problem: Problem, goal: Goal, clusters: int) -> list[Partition]:
    """Return the best partition found that meets the goal, if any, and then the best of all.

    The second keeps most relevance, and may break a limit on the rate. It is left out if it is
    the same as the first.
    """
    table = Table(problem)
    best = best_partition(table, clusters)
    if goal.kind == "multiplier" or (goal.kind == "rate" and meets(best, goal)):
        return [best]
    if goal.kind == "relevance" and not meets(best, goal):
        return [best]
    found = _among_all(Table(problem, merge=False), goal, clusters)
    if found is None:
        found = _coarser(table, best, goal) + _penalised(table, best, goal)
    on_goal = min((p for p in [best, *found] if meets(p, goal)), key=lambda p: _cost(p, goal))
    return [best] if np.array_equal(on_goal.labels, best.labels) else [on_goal, best]


def meets(found: Partition, goal: Goal) -> bool:
    """Tell whether a partition keeps the goal's relevance, or stays within its rate."""
    if goal.kind == "rate":
        return found.rate <= goal.value + SLACK
    return goal.kind == "relevance" and found.relevance >= goal.value - SLACK


def _cost(found: Partition, goal: Goal) -> float:
    return -found.relevance if goal.kind == "rate" else found.rate


def _among_all(table: Table, goal: Goal, clusters: int) -> list[Partition] | None:
    """Try every partition, or return None if there are too many."""
    rows = table.rows
    if len(rows) > 18 or rows.columns << len(rows) > 1 << 24:
        return None
    masks = all_partitions(len(rows), min(clusters, len(rows)), MOST_PARTITIONS)
    if masks is None:
        return None
    score = subset_scores(rows.dense())
    relevance = score[masks].sum(axis=1) - score[-1]
    rate = -xlogx(subset_sums(rows.mass))[masks].sum(axis=1)
    if goal.kind == "rate":
        cost = np.where(rate <= goal.value + SLACK / 2, -relevance, np.inf)
    else:
        cost = np.where(relevance >= goal.value - SLACK / 2, rate, np.inf)
    return [table.measure(labels_of(masks[cost.argmin()], len(rows)), optimal=True)]


def _coarser(table: Table, best: Partition, goal: Goal) -> list[Partition]:
    """Return good partitions with fewer clusters, from one cluster up to where the goal lies."""
    rows = table.rows
    if rows.columns == 2:
        totals = rows.dense()
        order = in_order(totals)
        intervals = best_intervals(totals[order], best.clusters)
        return [table.measure(labels_of_intervals(bounds, order)) for bounds in intervals]
    found, low, high = [best_partition(table, 1)], 1, best.clusters
    while high - low > 1:
        middle = (low + high) // 2
        found.append(best_partition(table, middle))
        low, high = (middle, high) if _is_coarse(found[-1], goal) else (low, middle)
    return found


def _penalised(table: Table, best: Partition, goal: Goal) -> list[Partition]:
    """Return partitions from `best` under a penalty on H(T), which is bisected towards the goal."""
    labels = np.zeros(len(table.rows), dtype=np.intp)
    labels[table.row_of] = best.labels
    found, low, high, rng = [], 0.0, 1.0, np.random.default_rng(0)
    for _ in range(8):
        penalty = (low + high) / 2
        moved = Clustering.of(table.rows, labels, best.clusters, penalty).settle(rng, passes=30)
        found.append(table.measure(moved.labels))
        low, high = (low, penalty) if _is_coarse(found[-1], goal) else (penalty, high)
    return found


def _is_coarse(found: Partition, goal: Goal) -> bool:
    """Tell whether a partition lies on the side of the goal where the rate is lower."""
    return meets(found, goal) == (goal.kind == "rate")
