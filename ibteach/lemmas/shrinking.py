"""Shrinking: from the first counterexample found to one small enough to think about."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ibteach.lemmas.cases import Case, Counts, as_table, is_whole, rounded, top_of_curve

BUDGET, FOR_TIDYING = 150, 20
"""How many simpler cases may be run, and how many more to round the target at the end."""


def shrink(case: Case, breaks: Callable[[Case], bool], budget: int = BUDGET) -> Case:
    """Take any simpler case that still breaks the claim, until none does or the budget is spent.

    The kind of start is never changed, as it is so often the reason for the failure.
    """
    tried: set[Case] = set()
    while True:
        before = case
        for move in (_fewer_symbols, _smaller_scale, _plainer_call, _smaller_entries):
            case = _repeat(move, case, breaks, tried, budget)
        if case == before:
            return _repeat(_plainer_call, case, breaks, tried, budget + FOR_TIDYING)


def size(case: Case) -> tuple[float, ...]:
    """Return a key that puts simpler cases first."""
    counts = np.array(case.table)
    digits = next(n for n in range(1, 18) if rounded(case.target, n) == case.target)
    total = float(counts.sum()) if is_whole(counts) else math.inf
    return counts.size, case.clusters or 0, total, digits, case.seed


def _repeat(
    move: Callable[[Case], Iterator[Case]],
    case: Case,
    breaks: Callable[[Case], bool],
    tried: set[Case],
    budget: int,
) -> Case:
    """Apply one kind of move for as long as it helps."""
    candidates = move(case)
    while len(tried) < budget and (candidate := next(candidates, None)) is not None:
        if candidate not in tried and size(candidate) < size(case) and candidate.is_valid:
            tried.add(candidate)
            if breaks(candidate):
                case, candidates = candidate, move(candidate)
    return case


def _with_counts(case: Case, counts: Counts) -> Iterator[Case]:
    """Yield the case on another table: with the same target, then as far along the new curve."""
    table = as_table(counts)
    share = case.target / top_of_curve(case.table, case.goal)
    moved = rounded(share * top_of_curve(table, case.goal), 6 if share > 0.9 else 2)
    clusters = None if case.clusters == len(table) else case.clusters
    for target in (case.target, moved):
        yield replace(case, table=table, target=target, clusters=clusters, given=None)


def _fewer_symbols(case: Case) -> Iterator[Case]:
    """Drop a row or a column. A random start changes with the shape, so try other seeds too."""
    counts = np.array(case.table)
    for axis in np.flatnonzero(np.array(counts.shape) > 6).tolist():  # large ones go by halves
        for half in (slice(0, None, 2), slice(1, None, 2)):
            *_, smaller = _with_counts(case, np.delete(counts, half, axis))
            yield smaller
    for seed in (case.seed, 0, 1) if case.start == "random" else (case.seed,):
        for axis, length in enumerate(counts.shape):
            for index in range(length if length > 2 else 0):
                *_, smaller = _with_counts(case, np.delete(counts, index, axis))
                yield replace(smaller, seed=seed)


def _smaller_scale(case: Case) -> Iterator[Case]:
    """Keep the proportions, roughly, in smaller numbers: in the whole table, then in one row."""
    counts = np.array(case.table)
    for largest in (1, 2, 3, 5, 9, 20, 50, 200):
        for whole in (np.rint, np.ceil):
            scaled = whole(counts * largest / counts.max()).astype(np.int64)
            *_, smaller = _with_counts(case, scaled)
            yield smaller
    for row in np.argsort(-counts.sum(axis=1), kind="stable"):
        halved = counts.copy()
        halved[row] = (counts[row] + 1) // 2
        yield from _with_counts(case, halved)


def _smaller_entries(case: Case) -> Iterator[Case]:
    counts = np.array(case.table)
    for lower in (lambda n: 0, lambda n: 1, lambda n: n // 2, lambda n: max(n - 1, 0)):
        for entry in zip(*np.nonzero(counts), strict=True):
            smaller = counts.copy()
            smaller[entry] = lower(counts[entry])
            yield from _with_counts(case, smaller)


def _plainer_call(case: Case) -> Iterator[Case]:
    """Try the default or fewer clusters, a rounder target and an earlier seed."""
    for clusters in (None, *range(2, case.clusters or 0)):
        if clusters != len(case.table):
            yield replace(case, clusters=clusters)
    for digits in range(1, 6):
        unit = 10 ** (np.floor(np.log10(case.target)) + 1 - digits)
        for shift in (0, -unit / 2, unit / 2):
            yield replace(case, target=rounded(case.target + shift, digits))
    for seed in range(4):
        yield replace(case, seed=seed)
