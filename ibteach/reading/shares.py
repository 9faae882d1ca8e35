"""Percentages: beside their counts they are dropped, and alone they may have lost P(x)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ibteach.reading.cells import matching
from ibteach.reading.grid import Grid, capitalised, resolution
from ibteach.reading.keywords import DERIVED, PERCENT, SIZE, is_total, may_be_summary, may_be_total
from ibteach.reading.notes import Notes, listed, quoted
from ibteach.reading.table import Floats

Weights = str | Sequence[float] | Floats

SHARE_ROOM = 0.03
"""How far rounded shares may sum from 1, as six whole percentages can. With 0.01, shares to two
decimals are missed; with much more, any rows of one decimal might pass for shares."""


def interior(grid: Grid) -> Grid:
    """Return the grid without what may be totals, unless too little would be left."""
    rows, columns = (
        axis.maybe_totals
        if len(axis.labels or []) - len(axis.maybe_totals) > 1
        else axis.totals[:1]
        for axis in (grid.down, grid.across)
    )
    return grid if min(grid.values.shape) < 2 else grid.without(rows, columns)


def share_total(grid: Grid) -> int:
    """Return 1 or 100 if that is what each row sums to, and otherwise 0.

    Rounding must explain the miss: half a step for each cell, and 1e-6 for single precision.
    """
    sums = np.nansum(grid.values, axis=1)
    sums = sums[sums > 0]
    for size in 1, 100:
        if len(sums) > 1 and (off := abs(sums - size).max()) <= SHARE_ROOM * size:
            fits = off <= grid.resolution * grid.values.shape[1] / 2 + 1e-6 * size
            return size if fits and grid.resolution < size else 0
    return 0


def lies_between(grid: Grid, row: int, parts: Floats) -> bool:
    """Return whether a row could be an average of `parts`, with any weights."""
    stated, ends = grid.values[row], np.sort(np.nan_to_num(parts), axis=0)
    room = grid.resolution / 2 + 1e-9  # the table's rounding, and that of doubles
    return len(parts) > 1 and not (abs(stated - stated.clip(ends[0], ends[-1])) > room).any()


def without_shares(grid: Grid, notes: Notes) -> Grid:
    """Drop the rows that were worked out from the counts: shares, expected counts, a last mean."""
    axis, labels = grid.down, grid.down.labels or ["?"] * len(grid.values)
    if len(labels) < 3 or not (axis.labels or grid.percent.any()):
        return grid
    ending = len(labels)
    while ending > 2 and (may_be_summary(labels[ending - 1]) or is_total(labels[ending - 1])):
        ending -= 1
    summaries = [n for n in range(ending, len(labels)) if may_be_summary(labels[n])]
    named = {*summaries, *(n for n, text in enumerate(labels) if PERCENT.search(text))}
    spare = [n for n, text in enumerate(grid.across.labels or []) if may_be_summary(text)]
    spare = sorted({*spare, *grid.across.maybe_totals})
    inner = grid.without([], spare) if grid.values.shape[1] - len(spare) > 1 else grid
    values, marked = np.nan_to_num(inner.values), np.array(inner.percent.any(axis=1))
    marked |= [n in named or not t or bool(DERIVED.search(t)) for n, t in enumerate(labels)]
    if unmarked := not marked.any():  # fractions among whole counts go all together, or not at all
        marked = (values != values.round()).any(axis=1)
    data = values[np.setdiff1d(np.flatnonzero(~marked), axis.maybe_totals)]
    # Each marked row is compared with the whole table. Past 1e8, a judgement, that is too slow.
    if len(data) < 2 or not data.any() or not 0 < marked.sum() * values.size < 1e8:
        return grid
    counts, total = np.vstack([values[~marked], data.sum(axis=0)]), data.sum()
    sums = counts.sum(axis=1, keepdims=True)
    shares = np.vstack([counts / np.where(by, by, 1) for by in (sums, counts[-1], total)])
    forms = np.vstack([shares, 100 * shares, sums * counts[-1] / total, data.mean(axis=0)])
    found, gaps = [], np.isnan(inner.values)
    for row in np.flatnonzero(marked).tolist():
        # Half a step for the row's own rounding, and 1e-6 for single precision.
        close = abs(forms - values[row]) <= resolution(values[row]) / 2 + 1e-6 * forms
        fits = (close | (gaps[row] & (row in named))).all(axis=1)
        if not values[row].any() and not (row in named and gaps[row].all()):
            continue
        if fits[:-1].any() or (fits[-1] and row in summaries):
            found.append(row)
        elif row in named:
            doubt = f"If it was worked out from the others, {axis.advice(row)}."
            if row in summaries or (data % 1).any() or not (values[row] % 1).any():
                notes.warn(f"{capitalised(axis.name(row))} was kept as data. {doubt}")
            else:
                notes.ask(
                    f"{capitalised(axis.name(row))} holds percentages, among counts. {doubt} If it "
                    "is data, give totals=False."
                )
    if unmarked and (len(found) < marked.sum() or total <= 20):  # see Grid.may_sum_by_chance
        return grid
    return grid.drop(found, "of means or shares", notes)


def take_sizes(grid: Grid, weights: Weights | None, totals: bool | None) -> Grid:
    """Take out the column that `weights` names, or else one such as N beside rows of shares."""
    name = weights if isinstance(weights, str) and weights != "equal" else None
    for side in grid, grid.transposed():
        labels = side.across.labels or []
        likely = [n for n, text in enumerate(labels) if SIZE.fullmatch(text) or may_be_total(text)]
        # Each try is a pass over the table, and few have five such names. A judgement.
        unasked = (n for n in likely[:5] if totals is not False and _holds_sizes(side, n))
        for n in unasked if name is None else matching(name, labels):
            down = replace(side.down, sizes=side.values[:, n])
            rest = replace(side, down=down).without([], [n])
            return rest if side is grid else rest.transposed()
    if name is not None:
        columns = listed(grid.across.labels or [], 12) or "there is no header"
        raise ValueError(f"weights={quoted(name)} is not 'equal', and names no column: {columns}.")
    return grid


def _holds_sizes(grid: Grid, column: int) -> bool:
    """Return whether a column holds the sizes of rows that are shares.

    A column named as a total must hold whole numbers, most of them far from the shares' own sum,
    since one could be mistyped. For a column named as a size, any difference beyond single
    precision (1e-6) will do.
    """
    if grid.values.shape[1] < 3 or not grid.down.numbers:
        return False
    size, stated = share_total(interior(grid.without([], [column]))), grid.values[:, column]
    total = not SIZE.fullmatch(grid.across.label(column))
    differ = np.mean(abs(stated - size) > SHARE_ROOM * size * total + 1e-6)
    return bool(size and differ > 0.5 * total and resolution(stated) >= 1 * total)


def check_shares(grid: Grid, notes: Notes) -> bool:
    """Ask about a table of conditional probabilities, and return whether it is one."""
    for side, lost in (grid, "P(x)"), (grid.transposed(), "P(y)"):
        if not (size := share_total(side)):
            continue
        noun = side.down.noun
        fix = f"Give each {noun}'s size, as in weights=[120, 80], or weights='equal' if all are"
        fix += f" equally common.{_margin_hint(side)}"
        if not side.down.numbers:  # pairs with a weight each
            noun, fix = f"value of {quoted(side.down.title)}", "Use counts as the weights."
        if side.resolution == 1 and not side.percent.any():  # a hundred in each group, perhaps
            notes.add(
                f"Each {noun} sums to about 100, and was read as counts. Percentages would have "
                f"lost {lost}. {fix}",
                warn=bool(side.down.numbers) and notes.otherwise is None,
            )
        else:
            notes.ask(
                f"Each {noun} sums to {'1' if size == 1 else '100%'}, from {side.down.name(0)} on, "
                f"so the table does not say how common each is: {lost} is lost. {fix}"
            )
        return True
    plain = ~grid.percent & (grid.values > 0)
    if grid.percent.any() and plain.any():
        row, column = np.argwhere(plain if plain.sum() < grid.percent.sum() else grid.percent)[0]
        raise ValueError(
            f"{grid.where(row, column)}: percentages and plain numbers are mixed. Keep only the "
            "counts, or, if one column holds each row's size, give its name as weights=."
        )
    total = float(grid.values.sum())
    if grid.percent.any() and abs(total - 100) > grid.allowance(grid.values.size, 100.0):
        notes.warn(f"The percentages sum to {total:.6g}%, and were scaled to 100%.")
    return False


def _margin_hint(grid: Grid) -> str:
    """Without its name, the margin of a table of shares looks like any other row."""
    if not lies_between(grid, -1, grid.values[:-1]):
        return ""
    return f" If {grid.down.name(-1)} is an average of the others, drop it with totals=True."


def weigh(grid: Grid, weights: Weights | None, notes: Notes) -> Grid:
    """Return the table with each row (or column, if those are the shares) scaled to its weight."""
    by_columns = (
        grid.down.sizes is None and not share_total(grid) and share_total(grid.transposed())
    )
    if by_columns or grid.across.sizes is not None:
        grid = grid.transposed()
    noun, sums, hint = grid.down.noun, grid.values.sum(axis=1), _margin_hint(grid)
    if equal := isinstance(weights, str) and weights == "equal":
        sizes, source = np.ones(len(sums)), "the same size"
    elif grid.down.sizes is not None and (weights is None or isinstance(weights, str)):
        sizes, source = np.nan_to_num(grid.down.sizes), "the size that the table gives for it"
    else:
        try:
            sizes, source = np.array(weights, dtype=float), "its weight"
        except (TypeError, ValueError):
            sizes = np.empty(0)
        if sizes.shape != sums.shape or not (np.isfinite(sizes) & (sizes >= 0)).all():
            needs = "weights needs one finite number, not negative, for each of the"
            raise ValueError(f"{needs} {len(sums)} {noun}s.{hint}")
        for row in np.flatnonzero((sums == 0) & (sizes > 0)).tolist():
            raise ValueError(
                f"{capitalised(grid.down.name(row))} is all zeros: its weight must be 0."
            )
    hint = hint if share_total(grid) else ""
    doubt = bool(hint and 2 * sizes[-1] == sizes.sum())
    notes.add(f"Each {noun} was scaled to {source}.{hint * (equal or doubt)}", warn=doubt)
    grid = replace(grid, values=grid.values / np.where(sums, sums, 1)[:, None] * sizes[:, None])
    return grid if noun == "row" else grid.transposed()
