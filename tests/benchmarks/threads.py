"""Does one thread help on a busy machine?

A new process solves the 100 × 100 Gaussian, while other processes keep every core busy. `abp` takes
300 steps from a random start, and `curve` finds 30 points. "Default" leaves NumPy's threads alone.
The last column also turns off ibteach's own limit. Times are wall-clock, the median of five.
"""

import os
import statistics
import subprocess
import sys
import time

import numpy as np

import ibteach as ib
from ibteach.solvers import threads
from tests.benchmarks.measure import ONE_THREAD, duration, in_new_process, table

WORK = {
    "abp": lambda: ib.abp(ib.gaussian(), 0.12, start="random", tol=0, max_iter=300),
    "curve": lambda: ib.curve(ib.gaussian(), np.linspace(0.01, 0.3, 30), progress=False),
}


def wall_time(name, limited):
    if not limited:
        threads.SMALL = 0
    times = []
    for _ in range(6):
        began = time.perf_counter()
        WORK[name]()
        times.append(time.perf_counter() - began)
    return statistics.median(times[1:])


def row(name):
    os.environ.update(dict.fromkeys(ONE_THREAD, "1"))
    one = in_new_process(wall_time, name, True)
    for variable in ONE_THREAD:
        del os.environ[variable]
    others = [in_new_process(wall_time, name, limited) for limited in (True, False)]
    return [f"`{name}`", duration(one), *(f"{duration(t)}, {t / one:.1f}×" for t in others)]


def report():
    spin = [sys.executable, "-c", "import time\nwhile time.process_time() < 300: pass"]
    load = [subprocess.Popen(spin) for _ in range(os.cpu_count())]
    try:
        return table(["", "one thread", "default", "without the limit"], map(row, WORK))
    finally:
        for process in load:
            process.kill()
            process.wait()
