"""What does a lesson cost?

Each lesson is run from top to bottom in a new kernel, and no control is moved. Time is wall-clock,
with imports. Memory is the kernel's peak. The command also prints each lesson's own figures.
"""

import inspect
import json
import sys

from nbformat.v4 import new_code_cell

from ibteach.course.execution import execute, read_notebook
from ibteach.course.lessons import lesson_paths
from tests.benchmarks.measure import duration, extremes, figure, peak_megabytes, table

FIRST = "import time as _time; _began = _time.monotonic()"
LAST = f"""
_spent = _time.monotonic() - _began
import sys
from pathlib import Path
{inspect.getsource(peak_megabytes)}
import builtins
builtins.print([_spent, peak_megabytes()])
"""


def cost(path):
    """Return a lesson's wall-clock time and peak memory, as its kernel reports them."""
    notebook = read_notebook(path)
    notebook.cells = [new_code_cell(FIRST), *notebook.cells, new_code_cell(LAST)]
    execute(notebook, path.name)
    return json.loads(notebook.cells[-1].outputs[0].text)


def row(name, seconds, megabytes):
    return [name, duration(seconds), f"{figure(megabytes)} MB"]


def report():
    costs = []
    for path in lesson_paths():
        costs.append(cost(path))
        print(*row(path.stem, *costs[-1]), sep="\t", file=sys.stderr)
    return table(["", "time", "memory"], [row(*each) for each in extremes(costs)])
