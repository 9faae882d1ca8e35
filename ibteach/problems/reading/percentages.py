"""Tables whose rows each sum to 100%: they hold P(y given x), and have lost P(x)."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ibteach.problems.measures import Vector, as_weights, normalise_rows
from ibteach.problems.reading.grid import Grid, sentence
from ibteach.problems.reading.totals import drop
from ibteach.problems.samples_bins import matching
from ibteach.problems.samples_notes import Notes, listed, quoted

Weights = str | Sequence[float] | Vector
_SIZE = re.compile(r"(?:total )?\(?n\)?|base|count|(?:sample |group )?size", re.IGNORECASE)


def _core(grid: Grid) -> Grid:
    grid = grid.without(grid.down.totals).turned()
    return grid.without(grid.down.totals).turned()


def _rows_are_shares(grid: Grid) -> bool:
    sums = np.nansum(grid.values, axis=1)
    sums, room = sums[sums > 0], grid.last_place * grid.values.shape[1] / 2
    wholes = (100,) if grid.last_place == 1 else (100, 1)
    return len(sums) > 1 and any(
        (abs(sums - whole) <= min(room, 0.03 * whole) + 1e-6 * whole).all() for whole in wholes
    )


def own_weights(grid: Grid) -> str | None:
    """Return the name of the column that gives the size of each row of shares, if there is one."""
    for side in grid, grid.turned():
        found = [n for n, text in enumerate(side.across.labels or []) if _SIZE.fullmatch(text)]
        if len(found) == 1 and side.values.shape[1] > 2:
            rest = _core(side.turned().without(found).turned())
            sizes = side.without(side.down.totals).values[:, found[0]]
            if _rows_are_shares(rest) and not np.allclose(np.nansum(rest.values, axis=1), sizes):
                return side.across.label(found[0])
    return None


def check_shares(grid: Grid, notes: Notes) -> None:
    """Refuse a table that is not, or not only, a joint distribution."""
    core = _core(grid)
    for side, lost in ((core, "P(x)"), (core.turned(), "P(y)")):
        if not _rows_are_shares(side):
            continue
        noun = side.down.noun
        fix = f"Give weights='equal', or each {noun}'s size as a list, as in weights=[120, 80]."
        if side.last_place == 1 and not side.percent.any():  # a hundred in each group, perhaps
            notes.add(
                f"Every {noun} sums to about 100, and was read as counts. Percentages would have "
                f"lost {lost}. {fix}",
                warn=True,
            )
            return
        raise ValueError(
            f"Every {noun} sums to 100%, from {side.down.name(0)} on, so the table does not say "
            f"how common each {noun} is: {lost} is lost. {fix}"
        )
    plain = ~core.percent & (core.values > 0)
    if core.percent.any() and plain.any():
        row, column = np.argwhere(plain if plain.sum() < core.percent.sum() else core.percent)[0]
        raise ValueError(
            f"{core.where(row, column)}: percentages and plain numbers are mixed. Write them all "
            "one way, or, if one column holds each row's size, give its name as weights=."
        )
    total = float(np.nansum(core.values))
    if core.percent.any() and abs(total - 100) > core.slack(core.values.size, 100.0):
        notes.add(f"The percentages sum to {total:.6g}%, and were scaled to 100%.", warn=True)


def weigh(grid: Grid, weights: Weights, totals: bool | None, notes: Notes) -> Grid:
    """Return the table with each row (or column, if those are the shares) scaled to its weight."""
    named = isinstance(weights, str) and weights != "equal"
    sizes = None
    if named:
        if not matching(str(weights), grid.across.labels or []):
            grid = grid.turned()
        if not (found := matching(str(weights), grid.across.labels or [])):
            raise ValueError(
                f"weights={quoted(weights)} is not 'equal', and names no column: "
                f"{listed(grid.down.labels or [], 12) or 'there is no header'}."
            )
        if totals is not False:
            grid = drop(grid, grid.down.totals, notes)
        sizes, grid = grid.values[:, found[0]], grid.turned().without(found[:1]).turned()
    if totals is not False:  # shares do not add up down the table, so totals go by name
        grid = drop(grid, grid.down.totals, notes).turned()
        grid = drop(grid, grid.down.totals, notes).turned()
    if not named and not _rows_are_shares(grid) and _rows_are_shares(grid.turned()):
        grid = grid.turned()
    if sizes is None:
        sizes = np.ones(len(grid.values)) if isinstance(weights, str) else np.asarray(weights)
    sizes, noun = as_weights(sizes, "weights"), grid.down.noun
    if sizes.shape != (len(grid.values),):
        raise ValueError(f"weights needs one number for each of the {len(grid.values)} {noun}s.")
    empty = ~grid.values.any(axis=1)
    if not isinstance(weights, str) and (empty & (sizes > 0)).any():
        name = grid.down.name(int(np.argmax(empty & (sizes > 0))))
        raise ValueError(f"{sentence(name)} is all zeros, so its entry in weights= must be 0.")
    source = f" in {quoted(weights)}" if named else ""
    notes.add(f"Each {noun} was scaled to its weight{source}.")
    grid = replace(grid, values=normalise_rows(grid.values) * np.where(empty, 0, sizes)[:, None])
    return grid if noun == "row" else grid.turned()
