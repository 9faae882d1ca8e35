"""What the sections share: timing, peak memory, and tables in Markdown."""

import math
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def cpu_time(work, repeats=5, budget=2.0):
    """Return the least CPU time of `work()` in seconds, and what it returned.

    It runs up to `repeats` times, and starts no further run once `budget` seconds are spent.
    """
    best, spent = math.inf, 0.0
    for _ in range(repeats):
        began = time.process_time()
        result = work()
        took = time.process_time() - began
        best, spent = min(best, took), spent + took
        if spent >= budget:
            break
    return best, result


def in_new_process(function, *arguments):
    """Return `function(*arguments)` from a fresh interpreter. It must be a module's function."""
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def peak_megabytes():
    """Return the most resident memory that this process has had, interpreter included."""
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage would count the parent's memory too
        [line] = (line for line in status.read_text().splitlines() if line.startswith("VmHWM"))
        return int(line.split()[1]) * 1024 / 1e6
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def table(header, rows):
    """Return a Markdown table. The first column is aligned left and the others right."""
    cells = [[str(cell) for cell in row] for row in (header, *rows)]
    widths = [max(3, *map(len, column)) for column in zip(*cells, strict=True)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]

    def line(row):
        padded = [row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]
        return f"| {' | '.join(padded)} |"

    return "\n".join(map(line, [cells[0], rule, *cells[1:]]))


def extremes(rows):
    """Return two rows: the least of each column, and the most."""
    columns = list(zip(*rows, strict=True))
    return [["least", *map(min, columns)], ["most", *map(max, columns)]]


def figure(value):
    """Return a measurement to two or three significant figures."""
    return f"{value:,.0f}" if value >= 10 else f"{value:.1f}" if value >= 1 else f"{value:.2g}"


def duration(seconds):
    """Return a time with a unit that suits it."""
    if seconds >= 1:
        return f"{figure(seconds)} s"
    return f"{figure(seconds * 1e3)} ms" if seconds >= 1e-3 else f"{figure(seconds * 1e6)} µs"
