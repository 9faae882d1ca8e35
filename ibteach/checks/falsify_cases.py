"""The small problems that `falsify` tries: plain ones first, then more and more awkward."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ibteach.problems.problem import Problem
from ibteach.solvers.abp import abp
from ibteach.solvers.run import Run

Counts = NDArray[np.int64]
Table = tuple[tuple[int, ...], ...]

FAINTEST = 1e-4
"""A table with less I(X;Y) than this has next to no curve, and is not tried."""

PLAIN_TRIALS = 40
"""The first trials keep the default number of clusters and stay away from the ends."""


@dataclass(frozen=True)
class Case:
    """One call of `abp`, in numbers short enough to print exactly."""

    table: Table
    goal: str
    target: float
    clusters: int | None = None
    start: str = "identity"
    seed: int = 0

    @property
    def arguments(self) -> dict[str, Any]:
        """The arguments of `abp` that differ from its defaults."""
        given = {"clusters": self.clusters, "start": self.start, "seed": self.seed}
        changed = {name: value for name, value in given.items() if value != getattr(Case, name)}
        return {self.goal: self.target, **changed}

    @property
    def is_valid(self) -> bool:
        """Whether the target lies strictly between the ends of a curve that is worth a run."""
        top = top_of_curve(self.table, self.goal)
        if self.goal == "relevance" and self.clusters is not None:
            top = min(top, np.log(self.clusters))
        return bool(0 < self.target < top * (1 - 1e-6))

    def run(self, max_iter: int) -> Run:
        return abp(Problem(self.table), **self.arguments, max_iter=max_iter)

    def code(self, **more: Any) -> str:
        """Return the lines that make the same run."""
        arguments = ", ".join(f"{k}={v!r}" for k, v in {**self.arguments, **more}.items())
        return (
            f"problem = ib.Problem({[list(row) for row in self.table]})\n"
            f"run = ib.abp(problem, {arguments})"
        ).replace("'", '"')


def as_table(counts: Counts) -> Table:
    return tuple(map(tuple, counts.tolist()))


def top_of_curve(table: Table, goal: str) -> float:
    """Return the largest relevance or useful rate; 0 if X says next to nothing about Y."""
    if not np.any(table):
        return 0.0
    problem = Problem(table)
    if problem.mutual_information < FAINTEST:
        return 0.0
    return problem.mutual_information if goal == "relevance" else problem.max_rate


def rounded(value: float, digits: int) -> float:
    """Return `value` to this many significant digits."""
    return float(f"{value:.{digits}g}")


def cases(goal: str, seed: int) -> Iterator[Case]:
    """Yield valid cases without end. The same seed gives the same cases in the same order."""
    rng = np.random.default_rng(seed)
    for n in count():
        while not (case := _draw(rng, goal, n)).is_valid:
            pass
        yield case


def _draw(rng: np.random.Generator, goal: str, n: int) -> Case:
    rows, columns = (int(rng.integers(2, min(4 + n // 10, most + 1))) for most in (6, 4))
    table = as_table(FAMILIES[n % len(FAMILIES)](rng, rows, columns))
    share, clusters = rng.uniform(0.1, 0.9), None
    if n >= PLAIN_TRIALS:
        margin = 10 ** rng.uniform(-4, -1.5)
        share = rng.choice([share, share, margin, 1 - margin])
        clusters = [None, 2, max(rows - 1, 2), rows + 1, 2 * rows][rng.integers(5)]
    target = rounded(share * top_of_curve(table, goal), 6 if share > 0.9 else 2)
    start = "identity" if n % 3 == 2 else "random"
    clusters = None if clusters == rows else clusters
    return Case(table, goal, target, clusters, start, int(rng.integers(100)))


def _dense(rng: np.random.Generator, rows: int, columns: int) -> Counts:
    return rng.integers(1, 20, (rows, columns))


def _peaked(rng: np.random.Generator, rows: int, columns: int) -> Counts:
    """Each x favours a y, with counts of very different sizes."""
    return np.ceil(100 * rng.random((rows, columns)) ** 4).astype(np.int64)


def _zeros(rng: np.random.Generator, rows: int, columns: int) -> Counts:
    """Empty cells, and now and then an empty row or column."""
    return _dense(rng, rows, columns) * (rng.random((rows, columns)) < 0.6)


def _duplicates(rng: np.random.Generator, rows: int, columns: int) -> Counts:
    """Two symbols that say the same about Y."""
    counts = _peaked(rng, max(rows, 3), columns)
    counts[-1] = counts[0] * rng.integers(1, 4)
    return counts


def _rare(rng: np.random.Generator, rows: int, columns: int) -> Counts:
    """One symbol that is seldom seen."""
    counts = _peaked(rng, rows, columns) * rng.choice([3, 30])
    counts[rng.integers(rows)] = np.arange(columns) == rng.integers(columns)
    return counts


def _deterministic(rng: np.random.Generator, rows: int, columns: int) -> Counts:
    """Y is a function of X."""
    chosen = np.equal.outer(rng.integers(columns, size=rows), np.arange(columns))
    return chosen * rng.integers(1, 10, (rows, 1))


def _symmetric(rng: np.random.Generator, rows: int, columns: int) -> Counts:
    """Each row is the one above, turned by one place: ties everywhere."""
    first = _peaked(rng, 1, columns)[0]
    return np.array([np.roll(first, shift) for shift in range(rows)])


FAMILIES: tuple[Callable[[np.random.Generator, int, int], Counts], ...] = (
    _dense,
    _peaked,
    _zeros,
    _duplicates,
    _rare,
    _deterministic,
    _symmetric,
)
