"""A file in the upload widget: what kind it seems to be, its columns, and how to read it."""

from __future__ import annotations

import ast
import inspect
import re
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ibteach.problems.files import read_samples, read_table
from ibteach.problems.problem import Problem
from ibteach.reading.bins import MOST_CLASSES
from ibteach.reading.cells import Cell, column_values
from ibteach.reading.keywords import COUNT_NAMES
from ibteach.reading.notes import DataWarning, Notes, listed
from ibteach.reading.numbers import is_number, numbers_in
from ibteach.reading.observations import choose_columns
from ibteach.reading.records import LAYOUT_ROWS, Records, find_records
from ibteach.reading.source import open_sheet
from ibteach.reading.table import JOINER
from ibteach.reading.tiers import rising

GUESS, SAMPLES, TABLE = "whichever fits", "one observation a row", "a table of counts"
_READERS: dict[str, Any] = {SAMPLES: read_samples, TABLE: read_table}
_OPENING = ("separator", "encoding", "sheet", "skip")


@dataclass(eq=False)
class DataFile:
    """`x`, `y` and `bins` are the reader's choices, kept for when they come back to this file."""

    name: str
    content: bytes
    kind: str
    asked: tuple[str, str]  # the kind and the arguments, as the reader gave them
    arguments: dict[str, Any] = field(default_factory=dict)
    columns: dict[int, str] = field(default_factory=dict)
    numeric: frozenset[int] = frozenset()
    measured: frozenset[int] = frozenset()  # the columns that hold many different numbers
    x: tuple[int, ...] = ()
    y: int | None = None
    prescribed: bool = False  # the arguments chose the columns
    bins: int = 4

    def takes_bins(self, x: Sequence[int], y: int | None) -> bool:
        """Return whether the number of bins can make any difference to these columns."""
        return "bins" not in self.arguments and not self.numeric.isdisjoint([*x, y])

    def read(self, x: Sequence[int], y: int | None, bins: int) -> tuple[Problem, list[str]]:
        """Return the problem, and those of its notes that are warnings."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", DataWarning)
            if self.kind == TABLE:
                problem = read_table(self.content, **self.arguments)
            elif not x or y is None:
                raise ValueError("Choose at least one column for X.")
            else:
                rule: Any = bins
                if y in self.measured:  # by itself, a Y of whole numbers would not be binned
                    rule = {self.columns[n]: bins for n in (*x, y) if n in self.measured}
                problem = read_samples(self.content, x, y, **{"bins": rule, **self.arguments})
        problem.name = self.name
        return problem, [str(warning.message) for warning in caught]


def open_file(
    name: str, content: bytes, kind: str = GUESS, typed: str = "", **chosen: Any
) -> DataFile:
    """Look at the first rows of a file. `typed` holds arguments for the reader, as in Python."""
    arguments, asked = {**chosen, **_arguments(typed)}, (kind, typed)
    fitting = [key for key in _READERS if arguments.keys() <= _parameters(key)]
    if kind == GUESS and len(fitting) == 1:
        kind = fitting[0]
    if kind == GUESS:
        kind = TABLE
        with suppress(ValueError):  # whatever is wrong, reading it as a table will say
            records = _records(content, arguments)
            if _looks_like_samples(records) and not _is_plain_table(records, content, arguments):
                kind = SAMPLES
    if unknown := sorted(arguments.keys() - _parameters(kind)):
        known = ", ".join(sorted(_parameters(kind)))
        raise ValueError(f"{listed(unknown)} is no argument for {kind}. There are: {known}.")
    if kind == TABLE:
        return DataFile(name, content, kind, asked, arguments)

    records = _records(content, arguments)
    values = {n: column_values(records.head, n) for n in records.used}
    sizes = {n: len(set(cells)) for n, cells in values.items()}
    numeric = frozenset(n for n in values if _mostly_numbers(values[n]))
    measured = frozenset(n for n in numeric if sizes[n] > MOST_CLASSES)
    classes = [n for n in values if 1 < sizes[n] <= MOST_CLASSES]
    x, y = arguments.pop("x", None), arguments.pop("y", None)
    counted = [n for n in numeric if records.names[n].casefold() in COUNT_NAMES]
    if len(counted) == 1 and len(values) > 2:  # a list of pairs, each with its count
        arguments.setdefault("weights", counted[0])
    weights = arguments.get("weights")
    prescribed = any(choice is not None for choice in (x, y, weights))
    if x is None and y is None and classes:
        counts = choose_columns(records, None, None, weights, Notes())[2]
        y = next((n for n in reversed(classes) if n not in counts), None)
    xs, ys, _ = choose_columns(records, x, y, weights, Notes())
    if x is None:  # one column to begin with, and not an ID if there is a better one
        useful = [n for n in xs if n in classes or n in measured]
        xs = ([n for n in useful if not _is_id(records.names[n], values[n])] or xs)[:1]
    columns = {n: records.names[n] for n in records.used}
    return DataFile(
        name,
        content,
        kind,
        asked,
        arguments,
        columns,
        numeric,
        measured,
        tuple(xs),
        ys[0],
        prescribed,
    )


def _parameters(kind: str) -> set[str]:
    return set(inspect.signature(_READERS[kind]).parameters) - {"source"}


def _arguments(typed: str) -> dict[str, Any]:
    """Parse `name=value, ...`. Only literal values pass: nothing is run."""
    with suppress(SyntaxError, ValueError, TypeError):
        call = ast.parse(f"read({typed.strip()})", mode="eval").body
        if isinstance(call, ast.Call) and not call.args and all(k.arg for k in call.keywords):
            return {str(keyword.arg): ast.literal_eval(keyword.value) for keyword in call.keywords}
    raise ValueError(f"Write the arguments as in decimal=',', skip=[3]; got {typed.strip()!r}.")


def _records(content: bytes, arguments: dict[str, Any]) -> Records:
    opening = {key: arguments[key] for key in _OPENING if key in arguments}
    sheet = open_sheet(content, Notes(), **opening)
    return find_records(sheet, [], arguments.get("header"), Notes())


def _is_id(name: str, cells: list[Cell]) -> bool:
    """An ID never repeats, and is named so, or counts upwards in whole numbers."""
    numbers = numbers_in(cells)
    counts = rising(numbers) and all(number % 1 == 0 for number in numbers)
    named = re.search(r"(?i:(?<![a-z])id$)|[a-z]I[Dd]$", name)
    return len(set(cells)) == len(cells) and bool(named or counts)


def _mostly_numbers(cells: list[Cell]) -> bool:
    return 2 * sum(map(is_number, cells)) >= len(cells)


def _is_plain_table(records: Records, content: bytes, arguments: dict[str, Any]) -> bool:
    """Counts in no doubt are a table, under a few labels or under tiers that recur."""
    if len(records.head) >= LAYOUT_ROWS or not arguments.keys() <= _parameters(TABLE):
        return False
    with warnings.catch_warnings(), suppress(ValueError, DataWarning):
        warnings.simplefilter("error", DataWarning)
        labels = "Read .* as labels too|(Row|Column) .* was read as (labels|years)"
        warnings.filterwarnings("ignore", labels, DataWarning)
        problem = read_table(content, **arguments)
        tiers = list(zip(*(text.split(JOINER) for text in problem.x_labels), strict=False))
        if len(tiers) == 1:
            return len(records.head) <= MOST_CLASSES
        return all(len(set(tier)) < len(tier) for tier in tiers) and not (problem.table % 1).any()
    return False


def _looks_like_samples(records: Records) -> bool:
    """A table is short, and has at most one column of text, in which nothing repeats."""
    columns = [column_values(records.head, n) for n in records.used]
    if any(name.casefold() in COUNT_NAMES for name in records.names):
        return True
    text = [cells for cells in columns if not _mostly_numbers(cells)]
    if records.names[records.used[0]].startswith("column ") and len(text) == 0 and len(columns) > 2:
        return False  # bare numbers, or numeric labels under an empty corner
    if not text:
        return len(records.head) > MOST_CLASSES
    return len(text) > 1 or len(columns) == 2 or len(set(text[0])) < len(text[0])
