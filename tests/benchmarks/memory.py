"""How does the cost grow with the table?

This is the default `ib.curve` of a Zipf table with 20 columns. "Peak" is the resident memory of a
new process.
"""

import time
import tracemalloc
import warnings

import ibteach as ib
from tests.benchmarks.measure import duration, figure, in_new_process, peak_megabytes, table
from tests.tables import zipf

SIZES = (2_500, 10_000)
STEPS = 3000


def curve_cost(rows):
    """Return the points that converged, the time and the peak."""
    warnings.simplefilter("ignore", ib.ConvergenceWarning)  # the table counts those points
    seconds = -time.process_time()
    curve = ib.curve(zipf(rows), progress=False)
    seconds += time.process_time()
    converged = f"{curve.converged.sum()} of {len(curve)}"
    return converged, duration(seconds), f"{figure(peak_megabytes())} MB"


def long_run():
    """Return the most that a long run held, in MB, while it was made and then read."""
    problem, abp = ib.gaussian(), ib.abp
    tracemalloc.start()
    run = abp(problem, 0.12, start="random", tol=0, max_iter=STEPS)
    for n in range(STEPS, -1, -7):
        run.steps[n]
    return tracemalloc.get_traced_memory()[1] / 1e6, len(run.steps) * run.encoder.nbytes * 2 / 1e6


def report():
    rows = [[f"{size:,}", *in_new_process(curve_cost, size)] for size in SIZES]
    held, every = in_new_process(long_run)
    return (
        f"{table(['rows', 'converged', 'time', 'peak'], rows)}\n\n"
        f"By `tracemalloc`, a run of {STEPS:,} steps on the 100 × 100 Gaussian holds "
        f"{figure(held)} MB. Storing every step would take {figure(every)} MB."
    )
