"""`read_table` and `read_samples`: the two readers, each returning a `Problem` (lesson 11)."""

from collections.abc import Callable
from functools import wraps
from inspect import signature
from typing import ParamSpec

from ibteach.problems.problem import Problem
from ibteach.reading import observations, table_file
from ibteach.reading.table import Table

Arguments = ParamSpec("Arguments")


def _as_problem(read: Callable[Arguments, Table]) -> Callable[Arguments, Problem]:
    @wraps(read, assigned=("__name__", "__qualname__", "__doc__"))
    def reader(*arguments: Arguments.args, **options: Arguments.kwargs) -> Problem:
        return Problem(read(*arguments, **options))

    vars(reader)["__signature__"] = signature(read).replace(return_annotation=Problem)
    return reader


read_table = _as_problem(table_file.read_table)
read_samples = _as_problem(observations.read_samples)
