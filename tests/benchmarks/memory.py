"""Memory, and growth with the table.

The tables have M rows and 20 columns of random counts: each row is a noisy copy of one of 40
prototypes. The first line is `ib.curve(problem)` with its defaults. The next fix the clusters and
six targets, from 0.05 to 0.3, so that only M changes. The work in a curve also depends on how soon
each point settles, so the time of one ABP step is shown too. A point counts as settled unless
`curve` warns of it, as it does where the clusters are too few to keep the target.

Each line has a process of its own. Time is CPU time. "Peak" is the most resident memory of the
whole process, Python and its libraries included; "rise" is what the work added to it.
"""

import time
import tracemalloc
import warnings

import numpy as np

import ibteach as ib
from ibteach.problems.arguments import MAX_ENTRIES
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
    """Return the clusters, the points that settled, the time, a step's time, peak and rise."""
    warnings.simplefilter("ignore", ib.ConvergenceWarning)  # the table counts those points
    ib.curve(tall_problem(50), points=3, progress=False)  # so that the imports are no rise
    before, began = peak_megabytes(), time.process_time()
    problem = tall_problem(rows)
    curve = ib.curve(problem, progress=False, **options)
    seconds, peak = time.process_time() - began, peak_megabytes()

    def steps():
        target = problem.mutual_information / 2
        return ib.abp(problem, target, clusters=curve.clusters, start="random", tol=0, max_iter=20)

    settled = f"{curve.converged.sum()} of {len(curve)}"
    return curve.clusters, settled, seconds, cpu_time(steps)[0] / 20, peak, peak - before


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
    default = in_new_process(curve_cost, 10_000, {})
    fixed = [in_new_process(curve_cost, m, FIXED) for m in SIZES]
    rows = [
        [f"{m:,}", n, settled, duration(total), duration(step), *(f"{figure(x)} MB" for x in mb)]
        for m, (n, settled, total, step, *mb) in zip(
            (10_000, *SIZES), (default, *fixed), strict=True
        )
    ]
    header = ["M", "clusters", "points settled", "curve", "one step", "peak", "rise"]
    total, step, _, rise = np.divide(fixed[-1][2:], fixed[0][2:])
    held, every = in_new_process(long_run)
    return (
        f"{table(header, rows)}\n\n"
        f"- When M grows {SIZES[-1] // SIZES[0]} times, the curve takes {total:.1f} times as long, "
        f"a step {step:.1f} times, and the rise is {rise:.1f} times as large.\n"
        f"- Asking for 10,000 clusters of 10,000 rows passes the limit of {MAX_ENTRIES:,}, and "
        f"is refused in {duration(refusal())}.\n"
        f"- A run of {STEPS:,} steps on the 100×100 Gaussian holds at most {figure(held)} MB, by "
        f"`tracemalloc`, while it is made and then read backwards. Storing each step would take "
        f"{figure(every)} MB."
    )
