"""How much faster could a step be?

A step needs at least two matrix products, one `exp` and one `log`. That is the floor. A step of
`abp` is averaged over steps 6 to 25 from the random start, on the Gaussian with M = N = K and
I = 0.12.
"""

from functools import partial

import numpy as np

import ibteach as ib
from tests.benchmarks.measure import cpu_time, duration, table

WARM_UP, STEPS = 5, 20


def floor(problem, step):
    for _ in range(STEPS):
        np.exp(problem.s @ np.log(step.z).T)
        step.w.T @ problem.joint


def report():
    rows = []
    for size, rounds in [(100, 100), (1000, 10)]:
        problem = ib.gaussian(points=size)
        run = partial(ib.abp, problem, 0.12, start="random", tol=0)
        works = [partial(run, max_iter=WARM_UP), partial(run, max_iter=WARM_UP + STEPS)]
        works.append(partial(floor, problem, works[1]().steps[-1]))
        turns = [[cpu_time(work, repeats=1)[0] for work in works] for _ in range(rounds)]
        short, long, least = np.min(turns, axis=0)
        ratio = (long - short) / least
        times = [duration(seconds / STEPS) for seconds in (long - short, least)]
        rows.append([f"{size:,}", *times, f"{ratio:.1f}"])
    return table(["size", "step", "floor", "ratio"], rows)
