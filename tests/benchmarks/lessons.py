"""The lessons.

Each lesson is run from top to bottom in a new kernel. Time is wall-clock time from the first cell
to the end of the last, imports included; CPU time is the kernel's over the same span. Memory is the
kernel's peak resident size. Each widget draws its first picture, and no control is moved.
"""

import inspect
import json

from nbformat.v4 import new_code_cell

from ibteach.course.execution import execute, read_notebook
from ibteach.course.lessons import lesson_paths
from tests.benchmarks.measure import duration, figure, peak_megabytes, table

FIRST = "import time as _time; _began = _time.monotonic(), _time.process_time()"
LAST = f"""
_spent = _time.monotonic() - _began[0], _time.process_time() - _began[1]
import sys
from pathlib import Path
{inspect.getsource(peak_megabytes)}
import builtins
builtins.print([*_spent, peak_megabytes()])
"""


def cost(path):
    """Return a lesson's wall-clock time, CPU time and peak memory, as its kernel reports them."""
    notebook = read_notebook(path)
    notebook.cells = [new_code_cell(FIRST), *notebook.cells, new_code_cell(LAST)]
    execute(notebook, path.name)
    return json.loads(notebook.cells[-1].outputs[0].text)


def report():
    rows = []
    for path in lesson_paths():
        wall, cpu, memory = cost(path)
        rows.append([path.stem, duration(wall), duration(cpu), f"{figure(memory)} MB"])
    header = ["lesson", "time", "CPU time", "memory"]
    return table(header, rows)
