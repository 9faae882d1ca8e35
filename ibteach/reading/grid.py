"""A table's numbers together with the places they came from, so that messages can point there."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ibteach.reading.keywords import is_total, may_be_total
from ibteach.reading.notes import Notes, counted, quoted
from ibteach.reading.table import JOINER, Floats, Table


@dataclass(frozen=True)
class Axis:
    """The rows of a table, or its columns."""

    noun: str  # "row" or "column"
    numbers: list[int]  # their places in the source, from 1; none if they were counted from pairs
    labels: list[str] | None
    title: str = ""  # the name of the variable
    tiers: int = 0  # how many columns of the source the labels of the rows took up, or conversely
    sizes: Floats | None = None  # of each, if the table holds shares and says of how many

    @cached_property
    def totals(self) -> list[int]:
        """The ones that are named as totals."""
        return [index for index in self.maybe_totals if is_total(self.label(index))]

    @cached_property
    def maybe_totals(self) -> list[int]:
        """The ones that could be totals, by any tier of their label."""
        return [index for index, text in enumerate(self.labels or []) if None in label_parts(text)]

    def label(self, index: int) -> str:
        return self.labels[index] if self.labels else ""

    def name(self, index: int) -> str:
        text = self.label(index)
        if not self.numbers:
            return f"the value {quoted(text)} of {quoted(self.title)}"
        return f"{self.noun} {self.numbers[index]}" + (f" ({quoted(text)})" if text else "")

    def advice(self, index: int) -> str:
        """Return how to leave one out."""
        if not self.numbers:
            return "remove it"
        if self.noun == "row":
            return f"give skip=[{self.numbers[index]}]"
        return "name the columns of counts in columns="

    def take(self, keep: list[int]) -> "Axis":
        numbers = self.numbers and [self.numbers[index] for index in keep]
        labels = self.labels and [self.labels[index] for index in keep]
        sizes = None if self.sizes is None else self.sizes[keep]
        return replace(self, numbers=numbers, labels=labels, sizes=sizes)


@dataclass(frozen=True)
class Grid:
    """Whatever is written for the rows of a grid serves for its columns through `transposed`."""

    values: Floats  # NaN where a cell is blank
    percent: NDArray[np.bool_]  # where a cell had a percent sign
    down: Axis  # the rows
    across: Axis  # the columns

    def transposed(self) -> "Grid":
        return Grid(self.values.T, self.percent.T, self.across, self.down)

    def without(self, rows: list[int], columns: list[int] | None = None) -> "Grid":
        if columns:
            return self.without(rows).transposed().without(columns).transposed()
        if not rows:
            return self
        keep = np.delete(np.arange(len(self.values)), rows).tolist()
        if not keep:
            raise ValueError(f"No {self.down.noun} of the table is left.")
        return Grid(self.values[keep], self.percent[keep], self.down.take(keep), self.across)

    def drop(self, rows: list[int], why: str, notes: Notes, *, warn: bool = False) -> "Grid":
        """Leave out some rows, and say so."""
        if rows:
            names = ", ".join(map(self.down.name, rows[:5])) + " …" * (len(rows) > 5)
            notes.add(f"Dropped {counted(len(rows), self.down.noun)} {why}: {names}.", warn=warn)
        return self.without(rows)

    def margins(self) -> NDArray[np.bool_]:
        """Return where the cells lie in a row or a column that could be a total."""
        found = np.zeros(self.values.shape, dtype=bool)
        found[self.down.maybe_totals] = found[:, self.across.maybe_totals] = True
        return found

    def where(self, row: int, column: int) -> str:
        names = self.down.name(row), self.across.name(column)
        return capitalised(", ".join(names if self.down.noun == "row" else names[::-1]))

    def finished(self, name: str, notes: Notes) -> Table:
        x, y = self.down, self.across
        names = x.title or "X", y.title or "Y"
        return Table(self.values, x.labels, y.labels, *names, name, notes.publish())

    @cached_property
    def resolution(self) -> float:
        return resolution(self.values)

    def may_sum_by_chance(self, total: float) -> bool:
        """Return whether numbers that sum to `total` are small enough to add up by chance.

        Twenty steps are a judgement. With fewer, rows such as 1, 2, 3 would pass for a sum; with
        many more, the unnamed total of a small survey would go unnoticed.
        """
        return total <= 20 * self.resolution

    def allowance(self, terms: int, total: Floats | float) -> Floats:
        """Return how far rounding can move a sum of `terms` cells from its stated total.

        Each cell, and the total, may be off by half a step. The 1e-7 is for single precision. Whole
        counts were never rounded, so they get no allowance.
        """
        in_percent = self.percent.any() or self.values[-1, -1] == 100
        exact = self.resolution == 1 and not in_percent
        return (self.resolution * (terms + 1) / 2 + 1e-7 * np.abs(total)) * (not exact)


def label_parts(text: str) -> list[str | None]:
    """Return the tiers of a label, with None for each that may name a total over that tier."""
    parts = text.split(JOINER)  # beside other tiers, n sets the counts apart from their shares
    return [None if may_be_total(p) and (p == text or p.lower() != "n") else p for p in parts]


def resolution(values: Floats) -> float:
    """Return the step to which the numbers seem rounded: 1, 0.1, 0.01 and so on, or 0.

    The 1e-14 forgives the last bits of a computed 0.1 + 0.2. Beyond nine decimals it would soon
    pass any number as rounded, and such a step is too small to matter in a sum.
    """
    known = values[np.isfinite(values)]
    for digits in range(10):
        if np.allclose(known, known.round(digits), rtol=1e-14, atol=0):
            return 10.0**-digits
    return 0.0


def capitalised(text: str) -> str:
    return text[0].upper() + text[1:]
