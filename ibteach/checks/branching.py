"""A proved ceiling on Φ, by branch and bound over simplices of decoders (lesson 9).

A term of Φ is a multiple of g(ζ)^λ, where g(ζ) = Π_k ζ_k^(s_ik) is concave, so g lies under its
tangent plane at a cell's centre. For λ ≥ 1 the sum of those planes, each to the power λ, is
convex, and so is largest at a corner of the cell. That corner's value is a ceiling for the cell.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from ibteach.checks.phi import Phi, log_sum_exp
from ibteach.problems.measures import SMALLEST, Matrix, Vector, finite_log
from ibteach.problems.problem import Problem

MAX_CORNERS = 4
"""Beyond a tetrahedron, the cells needed outrun any reasonable budget."""


class Ceiling(NamedTuple):
    """log Φ ≤ `upper` everywhere, and reaches `best` at `decoder`."""

    upper: float
    best: float
    decoder: Vector
    cells: int
    complete: bool


def is_provable(problem: Problem) -> bool:
    """Whether Y, or X once equal rows are merged, has few enough values for branch and bound."""
    return min(int(np.count_nonzero(problem.q)), problem.distinct_rows) <= MAX_CORNERS


def first_simplex(problem: Problem) -> Matrix:
    """Return the corners of a simplex that holds every row of s.

    It then holds a maximiser of Φ too, since `Phi.climb` moves any decoder to a mean of the rows.
    """
    used = problem.p > 0
    s, columns = problem.s[used], np.flatnonzero(problem.q)
    if problem.distinct_rows <= len(columns):
        return s[np.unique(problem.groups[used], return_index=True)[1]]
    least = s.min(axis=0)
    return least + (1 - least.sum()) * np.equal.outer(columns, np.arange(len(least)))


def find_ceiling(phi: Phi, budget: int, tol: float, share: float = 0.0) -> Ceiling:
    """Split cells until none can beat the best value by `tol` plus `share` of that value.

    After `budget` cells it stops anyway; the ceiling is then looser, and still proved.
    """
    batch = max(200_000 // (len(phi.p) + phi.s.shape[1]), 2)
    fresh = first_simplex(phi.problem)[None]
    inherited = log_sum_exp(phi.log_weights[None])  # since KL ≥ 0
    cells, uppers, edges = fresh[:0], np.empty(0), np.empty((0, 2), dtype=int)
    best, decoder, closed, count = -np.inf, phi.problem.q, -np.inf, 0
    while True:
        values, better, upper, edge = _examine(phi, fresh)
        count += len(fresh)
        if values.max() > best:
            best, decoder = float(values.max()), better[values.argmax()]
        cells, edges = np.concatenate([cells, fresh]), np.concatenate([edges, edge])
        uppers = np.concatenate([uppers, np.minimum(upper, inherited)])
        undecided = uppers > best + tol + share * abs(best)
        closed = uppers[~undecided].max(initial=closed)
        order = np.flatnonzero(undecided)
        room = min(batch, budget - count) // 2
        if not order.size or room < 1:
            return Ceiling(float(uppers.max(initial=closed)), best, decoder, count, not order.size)
        if order.size > room:
            order = order[np.argpartition(-uppers[order], room)]
        now, later = order[:room], order[room:]
        fresh, inherited = _halve(cells[now], edges[now]), np.tile(uppers[now], 2)
        cells, uppers, edges = cells[later], uppers[later], edges[later]


def _examine(phi: Phi, cells: Matrix) -> tuple[Vector, Matrix, Vector, np.ndarray]:
    """Return, for each cell, log Φ at its centre, a decoder as good, a ceiling, an edge to cut."""
    centres = np.maximum(cells.mean(axis=1), SMALLEST)
    log_terms = phi.log_terms(centres)
    values, better = phi.weigh(log_terms)
    ratios = cells / centres[:, None]
    # Cells run along the last axis in memory, since NumPy is slow to reduce along a short one.
    planes = finite_log(phi.s @ ratios.transpose(1, 2, 0))
    planes *= phi.multiplier
    planes += log_terms.T
    upper = log_sum_exp(planes.transpose(0, 2, 1)).max(axis=0)
    # Cut where the tangent planes stray most, which near a face is across it.
    edges = np.array(list(combinations(range(cells.shape[1]), 2)))
    spans = ratios[:, edges[:, 0]] - ratios[:, edges[:, 1]]
    lengths = spans**2 @ (better + centres)[:, :, None]
    return values, better, upper, edges[lengths[:, :, 0].argmax(axis=1)]


def _halve(cells: Matrix, edges: np.ndarray) -> Matrix:
    rows = np.arange(len(cells))
    middles = (cells[rows, edges[:, 0]] + cells[rows, edges[:, 1]]) / 2
    left, right = cells.copy(), cells.copy()
    left[rows, edges[:, 0]] = right[rows, edges[:, 1]] = middles
    return np.concatenate([left, right])
