"""How does the cost grow with the table?

Each of M rows is a noisy copy of one of 40 prototypes, with 20 columns of counts. The first line is
`ib.curve` with its defaults. The others have six targets, from 0.05 to 0.3. A point may not
converge if there are too few clusters. "Peak" is the resident memory of a new process, and "rise"
is what the curve added to it.
"""

import time
import tracemalloc
import warnings

import numpy as np

import ibteach as ib
from tests.benchmarks.measure import (
    cpu_time,
    duration,
    figure,
    in_new_process,
    peak_megabytes,
    table,
)

COLUMNS, PROTOTYPES = 20, 40
SIZES = (2_500, 5_000, 10_000, 20_000)
FIXED = {"clusters": 16, "relevances": [0.05, 0.1, 0.15, 0.2, 0.25, 0.3]}
STEPS = 3000


def tall_problem(rows):
    generator = np.random.default_rng(0)
    prototypes = generator.dirichlet(np.full(COLUMNS, 0.5), PROTOTYPES)
    return ib.Problem(generator.multinomial(200, prototypes[np.arange(rows) % PROTOTYPES]))


def curve_cost(rows, options):
    """Return the clusters, the points that converged, the time, the peak and the rise."""
    warnings.simplefilter("ignore", ib.ConvergenceWarning)  # the table counts those points
    ib.curve(tall_problem(50), points=3, progress=False)  # so that the imports are no rise
    before, began = peak_megabytes(), time.process_time()
    problem = tall_problem(rows)
    curve = ib.curve(problem, progress=False, **options)
    seconds, peak = time.process_time() - began, peak_megabytes()
    converged = f"{curve.converged.sum()} of {len(curve)}"
    return curve.clusters, converged, seconds, peak, peak - before


def long_run():
    """Return the most that a long run held, in MB, while it was made and then read."""
    problem, abp = ib.gaussian(), ib.abp
    tracemalloc.start()
    run = abp(problem, 0.12, start="random", tol=0, max_iter=STEPS)
    for n in range(STEPS, -1, -7):
        run.steps[n]
    return tracemalloc.get_traced_memory()[1] / 1e6, len(run.steps) * run.encoder.nbytes * 2 / 1e6


def refusal():
    problem = tall_problem(10_000)

    def ask():
        try:
            ib.curve(problem, clusters=10_000)
        except ValueError:
            return
        raise AssertionError("the request past the limit was accepted")

    return cpu_time(ask)[0]


def report():
    rows = []
    for size, options in [(10_000, {}), *((size, FIXED) for size in SIZES)]:
        clusters, converged, seconds, *memory = in_new_process(curve_cost, size, options)
        megabytes = [f"{figure(amount)} MB" for amount in memory]
        rows.append([f"{size:,}", clusters, converged, duration(seconds), *megabytes])
    held, every = in_new_process(long_run)
    return (
        f"{table(['M', 'clusters', 'converged', 'time', 'peak', 'rise'], rows)}\n\n"
        f"Asking for 10,000 clusters of 10,000 rows is refused in {duration(refusal())}.\n"
        f"By `tracemalloc`, a run of {STEPS:,} steps on the 100 × 100 Gaussian holds "
        f"{figure(held)} MB. Storing every step would take {figure(every)} MB."
    )
