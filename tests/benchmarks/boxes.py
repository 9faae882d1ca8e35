"""Proof against the number of values.

Each table is random, with gamma(0.5) entries. `solve` finds the best encoder for half of I(X;Y),
and each shape of cell then bounds Φ for it, in at most 500,000 cells. The gap is the rate less
that bound, in nats. Each figure is the median of three tables, and time is CPU time. `solve` and
`curve` (41 points) run with their defaults; a curve's gap is its largest.
"""

import statistics
from functools import partial

import numpy as np

import ibteach as ib
from ibteach.optimum.boxes import Boxes
from ibteach.optimum.branch_and_bound import find_ceiling
from ibteach.optimum.phi import Phi
from ibteach.optimum.proof import PRECISION
from ibteach.optimum.simplices import Simplices
from tests.benchmarks.measure import cpu_time, duration, table

CELLS = 500_000
SHAPES = [*((k, k) for k in (3, 4, 5, 6, 7, 8, 10, 12)), (3, 12), (4, 12), (30, 7), (30, 10)]
MOST_CORNERS = 8
"""A simplex has a corner for each row. With more than this it closes nothing, and is not run."""


def measure(shape, seed):
    """Return the gap of R ≥ I, and a time and a gap for each method."""
    problem = ib.Problem(np.random.default_rng(seed).gamma(0.5, size=shape))
    target = problem.mutual_information / 2
    run = ib.solve(problem, target, budget=0)
    phi = Phi(problem, run.steps[-1].r, run.steps[-1].z, run.multiplier)

    def gap_by(cover):
        return run.rate - max(
            phi.bound(target, find_ceiling(cover(phi), CELLS, PRECISION).upper), target
        )

    work = {
        "boxes": partial(gap_by, Boxes),
        "simplices": partial(gap_by, Simplices) if shape[0] <= MOST_CORNERS else None,
        "`solve`": lambda: ib.solve(problem, target).gap,
        "`curve`": lambda: ib.curve(problem, progress=False).gap.max(),
    }
    return run.gap, {name: job and cpu_time(job, 3, 0.3) for name, job in work.items()}


def row(shape):
    gaps, results = zip(*(measure(shape, seed) for seed in range(3)), strict=True)

    def cell(name):
        if results[0][name] is None:
            return "not run"
        time, gap = np.median([result[name] for result in results], axis=0)
        return f"{duration(time)}, {gap:.0e}"

    return [f"{shape[0]} × {shape[1]}", f"{statistics.median(gaps):.2f}", *map(cell, results[0])]


def report():
    header = ["X × Y", "gap of R ≥ I", "boxes: time, gap", "simplices", "`solve`", "`curve`"]
    return table(header, map(row, SHAPES))
