"""Drop the totals of a table, once the sums have shown that totals are what they are."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ibteach.reading.grid import Grid, capitalised, label_parts, resolution
from ibteach.reading.keywords import is_total
from ibteach.reading.notes import Notes
from ibteach.reading.shares import interior, lies_between, share_total
from ibteach.reading.table import JOINER

_EITHER = "Give totals=True to drop the totals, or totals=False to keep them as data."
_KEPT = "is the sum of the others, and was kept as data. If it is a total, give totals=True."


def without_totals(grid: Grid, totals: bool | None, notes: Notes, *, weighted: bool) -> Grid:
    """`totals` is True to drop them unchecked, or None to check."""
    sides = grid, grid.transposed()
    shares = [bool(share_total(interior(side))) for side in sides]  # these do not add up downwards
    named = [_named_totals(side, totals, weighted or any(shares), notes) for side in sides]
    unnamed = [
        None if found else _unnamed_total(side) for side, found in zip(sides, named, strict=True)
    ]
    last = [row == len(side.values) - 1 for side, row in zip(sides, unnamed, strict=True)]
    coarse = grid.may_sum_by_chance(grid.values[-1, -1])
    twins = all(last) and grid.down.label(-1) == grid.across.label(-1) != "" and not coarse
    if all(last) and not (totals or twins):
        both = f"{capitalised(grid.down.name(-1))} and {grid.across.name(-1)}"
        notes.ask(f"{both} are the sums of the others. {_EITHER}")
        return grid
    for n, (side, row) in enumerate(zip(sides, unnamed, strict=True)):
        blank = side.down.labels is not None and not side.down.label(-1)
        if row is not None and (totals or twins or (last[n] and (blank or named[1 - n]))):
            named[n].append(row)
        elif row is not None and not side.may_sum_by_chance(np.nansum(side.values[row])):
            notes.warn(f"{capitalised(side.down.name(row))} {_KEPT}")
        elif totals and shares[n] and not named[n] and lies_between(side, -1, side.values[:-1]):
            named[n].append(len(side.values) - 1)
    if totals and not any(named) and grid.down.numbers:
        raise ValueError("totals=True was given, but no row or column is named or sums like one.")
    grid = grid.drop(named[0], "of totals", notes)
    return grid.transposed().drop(named[1], "of totals", notes).transposed()


def sums_agree(grid: Grid) -> bool:
    """Return whether there is a total row or column, and each is the sum of its parts."""
    checks = [
        any(_mismatch(side, row, terms) is None for terms in candidates)
        for side in (grid, grid.transposed())
        for row, candidates in _candidates(side)
        if np.isfinite(side.values[row]).any()
        and (is_total(side.down.label(row)) or row == len(side.values) - 1)
    ]
    return bool(checks) and all(checks)


def _mismatch(grid: Grid, row: int, terms: list[int]) -> int | None:
    """Return the first column in which `row` is not the sum of the rows `terms`."""
    stated, sums = grid.values[row], np.nansum(grid.values[terms], axis=0)
    if not grid.down.numbers and (edge := grid.across.maybe_totals):  # pairs may omit some margins
        if np.delete(stated, edge).any():
            sums[edge] = np.where(stated[edge] * sums[edge], sums[edge], stated[edge])
        elif stated.any():  # a grand total, by itself
            sums = np.delete(sums, edge).sum() * (stated > 0)
    wrong = abs(stated - sums) > grid.allowance(len(terms), stated)
    return int(np.argmax(wrong)) if wrong.any() else None


def _candidates(grid: Grid) -> Iterator[tuple[int, list[list[int]]]]:
    """Yield each row that may be a total, with the sets of rows that it could be the total of.

    They are its own group in the other tiers of the labels, the rows since the last total, and
    the whole table, with or without the other rows in doubt.
    """
    axis = grid.down
    groups: dict[tuple[int, ...], dict[tuple[str | None, ...], list[int]]] = {}
    plain = sorted(set(range(len(grid.values))) - set(axis.maybe_totals))
    unsure = sorted(set(axis.maybe_totals) - set(axis.totals))
    for previous, row in zip([-1, *axis.maybe_totals], axis.maybe_totals, strict=False):
        parts = label_parts(axis.label(row))
        tiers = tuple(n for n, part in enumerate(parts) if part is not None)
        if tiers not in groups:
            groups[tiers] = defaultdict(list)
            for other in plain:
                own = axis.label(other).split(JOINER) + [""] * len(parts)
                groups[tiers][tuple(own[n] for n in tiers)].append(other)
        group = groups[tiers][tuple(parts[n] for n in tiers)]
        sets = [group, list(range(previous + 1, row))]
        # Each of these is a pass over the table. For 1,000 rows, a judgement, that is too slow.
        if len(axis.maybe_totals) < 1000 or row == axis.maybe_totals[-1]:
            sets += [plain, [other for other in plain + unsure if other != row]]
        alone = is_total(axis.label(row))  # otherwise, to equal one other row proves nothing
        yield row, [t for t in sets if len(t) > (not (alone or (tiers and t is group)))]


def _named_totals(grid: Grid, totals: bool | None, trusted: bool, notes: Notes) -> list[int]:
    """Return the rows that are named like totals, and hold a sum or an average of their parts."""
    found: list[int] = []
    shares = bool(grid.down.maybe_totals) and share_total(interior(grid))
    for row, candidates in _candidates(grid):
        sure, stated = is_total(grid.down.label(row)), grid.values[row]
        parts = grid.values[candidates[0] if candidates else []]
        if (
            (sure and (totals or trusted))
            or (totals and row == len(grid.values) - 1)
            or any(_mismatch(grid, row, terms) is None for terms in candidates)
            or (shares and lies_between(grid, row, parts))
            or _is_mean(grid, row, parts)
        ):
            found.append(row)
        elif sure and candidates:
            terms = [n for n in candidates[-1] if n not in found]
            if (column := _mismatch(grid, row, terms)) is None:
                found.append(row)
            else:
                notes.ask(
                    f"{grid.where(row, column)}: the total is {stated[column]:.12g}, but the "
                    f"others sum to {np.nansum(grid.values[terms, column]):.12g}. "
                    + (_trials_advice(grid, row) or _EITHER)
                )
        elif trials := _trials_advice(grid, row):
            notes.warn(f"{capitalised(grid.down.name(row))} was kept as an outcome. {trials}")
        elif len(notes.lines) < 20:  # a screenful; labels such as 'All Saints' could give hundreds
            notes.add(
                f"{capitalised(grid.down.name(row))} is not the sum of the others, so it was kept "
                f"as data. If it is a total, {grid.down.advice(row)}.",
                warn=len(parts) > 1 and bool((np.nansum(parts, axis=0) <= stated).all()),
            )
    return found


def _trials_advice(grid: Grid, row: int) -> str:
    """Return the advice for a total of which only one part is given, or else nothing."""
    pair = len(grid.values) == 2 and grid.down.noun == "column"
    if not (pair and (grid.values[row] >= grid.values[1 - row]).all()):
        return ""
    return (
        "If it counts the trials, the second outcome is what is left of them: read the file with "
        f"totals=False, and then take {('n, y', 'y, n')[row]} = problem.table.T and "
        "ib.Problem(np.c_[y, n - y])."
    )


def _is_mean(grid: Grid, row: int, parts: np.ndarray) -> bool:
    """A pivot table's margins are means, unless it is told to sum. They come in a pair.

    A mean may be off by half of its last digit, and by 1e-9 for rounding in doubles. A whole number
    is held to 0.05, since small counts often lie within 0.5 of the others' mean.
    """
    if len(parts) < 2 or grid.down.label(row) != grid.across.label(-1):
        return False
    stated, known = grid.values[row, :-1], np.isfinite(parts[:, :-1]).sum(axis=0)
    means = np.nansum(parts[:, :-1], axis=0) / np.maximum(known, 1)
    room = min(resolution(stated), 0.1) / 2 + 1e-9 * means
    return bool((abs(stated - means) <= room).all())


def _unnamed_total(grid: Grid) -> int | None:
    """Return the row that is the sum of all others. In a laid-out table it stands at an end."""
    values = np.nan_to_num(grid.values)
    last = len(values) - 1
    row = last - int(np.argmax(values.sum(axis=1)[::-1]))
    if last < 2 or not values[row].any() or (grid.down.numbers and 0 < row < last):
        return None
    others = [n for n in range(last + 1) if n != row]
    # Rounding leaves so much room among small numbers that the row must also lead.
    return row if (values <= values[row]).all() and _mismatch(grid, row, others) is None else None


def without_headings(grid: Grid, notes: Notes) -> Grid:
    """In an outline, each group stands under a row with its name, and its subtotal or nothing.

    The smallest outline has five rows: two headings, over groups of one row and of two.
    """
    labels, body = grid.down.labels, sorted(set(range(len(grid.values))) - set(grid.down.totals))
    if labels is None or len(body) < 5 or not grid.down.numbers:
        return grid
    blank = [row for row in body if np.isnan(grid.values[row]).all()]
    repeats = len({labels[row] for row in body}) < len(body)
    heads = blank if repeats and blank[:1] == body[:1] else _subtotals(grid, body)
    if not heads:  # the subtotals may stand below their groups
        heads = _subtotals(grid, body := body[::-1])
    if set(heads) <= set(grid.down.maybe_totals):  # those are found by their names
        return grid
    labels, head, is_head = list(labels), heads[0], set(heads)
    for row in body:
        head = row if row in is_head else head
        labels[row] = labels[row] if row == head else labels[head] + JOINER + labels[row]
    grid = replace(grid, down=replace(grid.down, labels=labels))
    return grid.drop(sorted(heads), "of group headings or subtotals", notes)


def _subtotals(grid: Grid, body: list[int]) -> list[int]:
    """Return the rows that each sum the next few, if the whole table is made of such groups.

    The 1e-9 is for rounding in the running sum. The groups must average more than one row each, or
    else any table of repeated rows would pass for an outline.
    """
    running = np.nansum(grid.values, axis=1)[body].cumsum()
    heads, start = [], 0
    while start < len(body):
        reach = running[start] + np.nansum(grid.values[body[start]])
        end = int(np.searchsorted(running, reach * (1 + 1e-9), "right"))
        if end - start < 2 or _mismatch(grid, body[start], body[start + 1 : end]) is not None:
            return []
        heads.append(body[start])
        start = end
    grouped = 1 < len(heads) < len(body) / 2
    return heads if grouped and not grid.may_sum_by_chance(running[-1] / 2) else []
