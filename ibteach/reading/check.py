"""The one check that table files, data frames and weighted pairs all pass through.

What is left in the end is a joint table: no labels among the numbers (`tiers`), nothing counted
twice (`totals`), and no conditional probabilities taken for joint ones (`shares`).
"""

from dataclasses import replace

import numpy as np

from ibteach.reading.grid import Grid, capitalised
from ibteach.reading.notes import Notes, counted
from ibteach.reading.shares import Weights, check_shares, take_sizes, weigh, without_shares
from ibteach.reading.tiers import note_samples, take_tiers, tier_advice
from ibteach.reading.totals import sums_agree, without_headings, without_totals

BLANKS = "Give blanks='zero' if such cells mean 0, or blanks='drop' if their rows are unknown."


def check(
    grid: Grid,
    notes: Notes,
    header: int | None = None,
    labels: int | None = None,
    totals: bool | None = None,
    weights: Weights | None = None,
    blanks: str | None = None,
    duplicates: str | None = None,
) -> Grid:
    """Return the joint table in a grid. The arguments are those of `read_table`."""
    laid_out = bool(grid.down.numbers)  # in a table counted from pairs, every number is a count
    if laid_out:
        grid = take_tiers(grid, labels, duplicates, notes)
        grid = take_tiers(grid.transposed(), header, duplicates, notes).transposed()
    _refuse(grid, grid.values < 0, "is negative, so it cannot be a count. Correct it.")
    _refuse(grid, np.isinf(grid.values), "is infinite, or too large. Correct it.")
    grid = take_sizes(grid, weights, totals)
    weighted = weights is not None or grid.down.sizes is not None or grid.across.sizes is not None
    if totals is not False:
        grid = without_shares(without_shares(grid, notes).transposed(), notes).transposed()
        grid = without_headings(grid, notes)
    # A total may be blank. A pivot table leaves its zeros blank, as its totals then show.
    gaps, empty = np.isnan(grid.values), f"is empty (NaN). {BLANKS}"
    if doubt := not blanks and gaps.any() and (totals is False or not sums_agree(grid)):
        _refuse(grid, gaps & ~grid.margins(), empty)
    if totals is not False:
        grid = without_totals(grid, totals, notes, weighted=weighted)
    _refuse(grid, np.isnan(grid.values) & doubt, empty)
    grid = _filled(grid, blanks, notes)
    if weighted:
        grid = weigh(grid, weights, notes)
    elif not check_shares(grid, notes) and laid_out and labels is not False:
        note_samples(grid, notes)
    return _merged(_merged(grid, duplicates, notes).transposed(), duplicates, notes).transposed()


def _refuse(grid: Grid, wrong: np.ndarray, fault: str) -> None:
    for row, column in np.argwhere(wrong)[:1]:
        raise ValueError(f"{grid.where(row, column)} {fault} For observations, use read_samples.")


def _filled(grid: Grid, blanks: str | None, notes: Notes) -> Grid:
    gaps = np.isnan(grid.values)
    if blanks == "drop":
        grid = grid.drop(np.flatnonzero(gaps.any(1)).tolist(), "with a blank", notes, warn=True)
    elif gaps.any():
        notes.add(f"Read {counted(int(gaps.sum()), 'blank cell')} as 0.")
    if not (grid.values > 0).any():
        raise ValueError("Every number in the table is 0: it is all zeros.")
    return replace(grid, values=np.nan_to_num(grid.values))


def _merged(grid: Grid, duplicates: str | None, notes: Notes) -> Grid:
    """Add up the rows that share a label, if asked to. A blank label becomes 'row 7'."""
    axis = grid.down
    if axis.labels is None or not axis.numbers:
        return grid
    if (blank := axis.labels.count("")) > 1:
        notes.warn(
            f"{counted(blank, axis.noun)} have no label, first "
            f"{axis.name(axis.labels.index(''))}, and were read as counts.{tier_advice(grid)}"
        )
    labels = [text or f"{axis.noun} {n}" for text, n in zip(axis.labels, axis.numbers, strict=True)]
    first: dict[str, int] = {}
    owners = [first.setdefault(text, index) for index, text in enumerate(labels)]
    repeats = [index for index, owner in enumerate(owners) if owner != index]
    grid = replace(grid, down=replace(axis, labels=labels))
    if repeats and duplicates:
        values = np.zeros_like(grid.values)
        np.add.at(values, owners, grid.values)
        notes.add(f"Added {counted(len(repeats), axis.noun)} to an earlier one of the same label.")
        return replace(grid, values=values).without(repeats)
    if repeats:
        notes.ask(
            f"{capitalised(axis.name(repeats[0]))} repeats the label of {axis.noun} "
            f"{axis.numbers[owners[repeats[0]]]}.{tier_advice(grid)} If each row is one "
            "observation, use read_samples, with weights= if a column says how often it occurs. "
            f"Only if the {axis.noun}s hold counts of the same thing, give duplicates='add' to sum "
            "them."
        )
    return grid
