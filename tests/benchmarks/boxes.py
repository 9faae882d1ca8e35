"""What does a proof cost?

The tables are random, with gamma(0.5) entries, and the target is half of I(X;Y). Boxes and
simplices each get 500,000 regions; simplices are not run above eight rows. `solve` and `curve` use
their defaults. Each entry is a time and the largest gap in nats, as the median of three tables.
"""

from functools import partial

import numpy as np

import ibteach as ib
from ibteach.optimum.boxes import Boxes
from ibteach.optimum.branch_and_bound import find_ceiling
from ibteach.optimum.phi import Phi
from ibteach.optimum.proof import PRECISION
from ibteach.optimum.simplices import Simplices
from tests.benchmarks.measure import cpu_time, duration, table

REGIONS = 500_000
SHAPES = [(3, 3), (7, 7), (10, 10), (12, 12), (4, 12), (30, 10)]
MOST_CORNERS = 8
"""A simplex has a corner for each row. With more than this it closes nothing, and is not run."""


def measure(shape, seed):
    """Return a time and a gap for each method."""
    problem = ib.Problem(np.random.default_rng(seed).gamma(0.5, size=shape))
    target = problem.mutual_information / 2
    run = ib.solve(problem, target, budget=0)
    phi = Phi(problem, run.steps[-1].r, run.steps[-1].z, run.multiplier)

    def gap_by(cover):
        return run.rate - max(
            phi.bound(target, find_ceiling(cover(phi), REGIONS, PRECISION).upper), target
        )

    work = {
        "boxes": partial(gap_by, Boxes),
        "simplices": partial(gap_by, Simplices) if shape[0] <= MOST_CORNERS else None,
        "`solve`": lambda: ib.solve(problem, target).gap,
        "`curve`": lambda: ib.curve(problem, progress=False).gap.max(),
    }
    return {name: job and cpu_time(job, 3, 0.3) for name, job in work.items()}


def row(shape):
    results = [measure(shape, seed) for seed in range(3)]

    def entry(name):
        if results[0][name] is None:
            return "not run"
        time, gap = np.median([result[name] for result in results], axis=0)
        return f"{duration(time)}, {gap:.0e}"

    return [f"{shape[0]} × {shape[1]}", *map(entry, results[0])]


def report():
    header = ["X × Y", "boxes", "simplices", "`solve`", "`curve`"]
    return table(header, map(row, SHAPES))
