"""How long does a large file take to read?

`read_samples` reads three of a CSV file's four columns, and cuts one into ten bins. Its hardest
case is when the measurements all differ. `read_table` reads labels and three columns of counts.
Memory is the rise in a new process's peak.
"""

import tempfile
import time
from pathlib import Path

import numpy as np

from ibteach.problems.files import read_samples, read_table
from ibteach.reading.source import MAX_ROWS
from tests.benchmarks.measure import (
    duration,
    figure,
    in_new_process,
    peak_megabytes,
    table,
)

SIZES = (100_000, 1_000_000)
CASES = {"samples, three decimals": 3, "samples, all different": 12, "table": None}


def write(path, rows, digits):
    generator = np.random.default_rng(0)
    with path.open("w") as file:
        if digits is None:
            file.write("x,u,v,w\n")
            counts = generator.integers(1000, size=(rows, 3)).tolist()
            file.writelines(f"x{n},{u},{v},{w}\n" for n, (u, v, w) in enumerate(counts))
        else:
            file.write("id,site,depth,kind\n")
            depths = enumerate(generator.normal(size=rows).tolist())
            file.writelines(f"{n},site {n % 7},{d:.{digits}f},{int(d > 0)}\n" for n, d in depths)


def read(path, is_table):
    before, began = peak_megabytes(), time.process_time()
    if is_table:
        read_table(path)
    else:
        read_samples(path, x=["site", "depth"], y="kind", bins=10)
    return time.process_time() - began, peak_megabytes() - before


def refusal(path):
    path.write_bytes(b"a,b\n" * (MAX_ROWS + 1))
    began = time.process_time()
    try:
        read_samples(path)
    except ValueError:
        took = duration(time.process_time() - began)
        return f"A file of {MAX_ROWS + 1:,} rows is refused in {took}."
    raise AssertionError("the file past the limit was read")


def report():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "data.csv"
        for name, digits in CASES.items():
            costs = []
            for size in SIZES:
                write(path, size, digits)
                costs.append(in_new_process(read, path, digits is None))
            cells = [f"{duration(seconds)}, {figure(memory)} MB" for seconds, memory in costs]
            rows.append([name, *cells])
        refused = refusal(path)
    header = ["file", *(f"{size:,} rows" for size in SIZES)]
    return f"{table(header, rows)}\n\n{refused}"
