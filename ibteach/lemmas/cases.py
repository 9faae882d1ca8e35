"""The small problems that `falsify` tries: plain ones first, then more and more awkward."""

import reprlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import count, cycle
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ibteach.lemmas.iterate import described, required_arguments
from ibteach.problems.problem import Problem

Counts = NDArray[np.int64]
Table = tuple[tuple[float, ...], ...]
Family = Callable[[np.random.Generator], Any] | Iterable[Any] | Problem

LEAST_INFORMATION = 1e-4
"""A table with less I(X;Y) than this has next to no curve, and is not tried."""

PLAIN_TRIALS = 40
"""The first trials keep the default number of clusters and stay away from the ends."""


MOST_BLANKS = 200
"""A reader's family is given up on after this many tables in a row with no curve."""


@dataclass(frozen=True)
class Case:
    """One call of a solver, in numbers that print exactly."""

    table: Table
    goal: str
    target: float
    clusters: int | None = None
    start: str = "identity"
    seed: int = 0
    given: Problem | None = field(default=None, compare=False)
    """The reader's own problem, with its labels and reference, while the table is still its own."""

    @property
    def options(self) -> dict[str, Any]:
        """The options of `abp` that differ from its defaults."""
        given = {"clusters": self.clusters, "start": self.start, "seed": self.seed}
        return {name: value for name, value in given.items() if value != getattr(Case, name)}

    @property
    def is_valid(self) -> bool:
        """Whether the target lies strictly between the ends of a curve that is worth a run."""
        top = top_of_curve(self.table, self.goal)
        if self.goal == "relevance" and self.clusters is not None:
            top = min(top, np.log(self.clusters))
        return bool(0 < self.target < top * (1 - 1e-6))

    def problem(self) -> Problem:
        return self.given or Problem(self.table)


def as_table(counts: NDArray[Any]) -> Table:
    return tuple(map(tuple, (counts.astype(np.int64) if is_whole(counts) else counts).tolist()))


def is_whole(counts: NDArray[Any]) -> bool:
    return bool((counts % 1 == 0).all() and counts.max() < 2**53)


def top_of_curve(table: Table, goal: str) -> float:
    """Return the largest relevance or useful rate; 0 if X says next to nothing about Y."""
    if not np.any(table):
        return 0.0
    problem = Problem(table)
    if problem.mutual_information < LEAST_INFORMATION:
        return 0.0
    return problem.mutual_information if goal == "relevance" else problem.max_rate


def rounded(value: float, digits: int) -> float:
    """Return `value` to this many significant digits."""
    return float(f"{value:.{digits}g}")


def cases(goal: str, seed: int, problems: Family | None = None) -> Iterator[Case]:
    """Yield valid cases without end. The same seed gives the same cases in the same order."""
    rng = np.random.default_rng(seed)
    own = None if problems is None else _members(problems, rng)
    for n in count():
        for _ in range(MOST_BLANKS):
            given = None if own is None else next(own)
            table = as_table(_awkward(rng, n) if given is None else given.table)
            if (case := _draw(rng, goal, n, table)).is_valid:
                break
        else:
            raise ValueError(
                f"problems must give tables in which X says something about Y; {MOST_BLANKS} in a "
                f"row had an I(X;Y) below {LEAST_INFORMATION:g} nats"
            )
        yield replace(case, given=given)


def _members(problems: Family, rng: np.random.Generator) -> Iterator[Problem]:
    """Yield the reader's problems without end: each drawn afresh, or a collection in turn."""
    advice = (
        "problems must be a function that makes a table from a random generator, such as "
        "lambda rng: rng.integers(1, 9, (3, 3)), or a list of tables or problems"
    )
    if callable(problems) and required_arguments(problems) in (0, 1):
        tables: Iterable[Any] = (problems(rng) for _ in count())
    elif isinstance(problems, Problem | Iterable):
        tables = cycle([problems] if isinstance(problems, Problem) else problems)
    else:
        raise ValueError(f"{advice}; got {reprlib.repr(problems)}")
    try:
        for table in tables:
            if isinstance(table, Problem):
                yield table
            elif np.any(table) or np.ndim(table) != 2:  # a draw of all zeros is only bad luck
                yield Problem(table)
            else:
                yield Problem(np.ones((2, 2)))
    except Exception as error:
        raise ValueError(f"{advice}. This one failed: {described(error)}") from error
    raise ValueError(f"{advice}; got none")


def _awkward(rng: np.random.Generator, n: int) -> Counts:
    rows, columns = (int(rng.integers(2, min(4 + n // 10, most + 1))) for most in (6, 4))
    return FAMILIES[n % len(FAMILIES)](rng, rows, columns)


def _draw(rng: np.random.Generator, goal: str, n: int, table: Table) -> Case:
    rows = len(table)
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
    """Empty entries, and now and then an empty row or column."""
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
