"""A table's numbers together with the places they came from, so that messages can point there."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ibteach.problems.measures import Matrix
from ibteach.problems.reading.cells import is_total
from ibteach.problems.samples_notes import quoted


@dataclass(frozen=True)
class Axis:
    """The rows of a table, or its columns."""

    noun: str  # "row" or "column"
    numbers: list[int]  # in the file, from 1
    labels: list[str] | None

    @cached_property
    def totals(self) -> list[int]:
        """The ones that are named as totals."""
        return [index for index, text in enumerate(self.labels or []) if is_total(text)]

    def label(self, index: int) -> str:
        return self.labels[index] if self.labels else ""

    def name(self, index: int) -> str:
        text = self.label(index)
        return f"{self.noun} {self.numbers[index]}" + (f" ({quoted(text)})" if text else "")

    def take(self, keep: list[int]) -> "Axis":
        labels = self.labels and [self.labels[index] for index in keep]
        return replace(self, numbers=[self.numbers[index] for index in keep], labels=labels)


@dataclass(frozen=True)
class Grid:
    """Whatever is written for the rows of a grid serves for its columns through `turned`."""

    values: Matrix  # NaN where a cell holds no number
    cells: NDArray[np.intp]  # which of the file's distinct cells each one is
    percent: NDArray[np.bool_]
    down: Axis
    across: Axis

    def turned(self) -> "Grid":
        return Grid(self.values.T, self.cells.T, self.percent.T, self.across, self.down)

    def without(self, rows: list[int]) -> "Grid":
        if not rows:
            return self
        keep = np.delete(np.arange(len(self.values)), rows).tolist()
        if not keep:
            raise ValueError(f"No {self.down.noun} of the table is left.")
        arrays = self.values[keep], self.cells[keep], self.percent[keep]
        return Grid(*arrays, self.down.take(keep), self.across)

    def where(self, row: int, column: int) -> str:
        first, second = self.down.name(row), self.across.name(column)
        if self.down.noun == "column":
            first, second = second, first
        return f"{sentence(first)}, {second}"

    @cached_property
    def last_place(self) -> float:
        return last_place(self.values)

    def slack(self, terms: int, total: Matrix | float) -> Matrix:
        """Return how far rounding can move a sum of `terms` cells from its stated total."""
        in_percent = self.percent.any() or self.values[-1, -1] == 100
        exact = self.last_place == 1 and not in_percent
        return (0 if exact else self.last_place * (terms + 1) / 2) + 1e-9 * np.abs(total)


def last_place(values: Matrix) -> float:
    """Return the step to which the numbers seem rounded: 1, 0.1, 0.01 and so on, or 0."""
    known = values[np.isfinite(values)]
    for digits in range(10):
        if np.allclose(known, known.round(digits), rtol=1e-14, atol=0):
            return 10.0**-digits
    return 0.0


def sentence(text: str) -> str:
    return text[0].upper() + text[1:]
