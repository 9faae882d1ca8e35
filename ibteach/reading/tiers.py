"""Labels in tiers, and numbers that are not counts: labels, listed pairs or observations.

A tier is one level of a label that has several, as pandas has levels in a MultiIndex: the label
'F | Ely' has the outer tier 'F' and the inner tier 'Ely'.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np

from ibteach.reading.cells import Cell, filled, label
from ibteach.reading.grid import Axis, Grid, capitalised
from ibteach.reading.keywords import COUNT_NAMES, DERIVED, PERCENT, VARIABLE
from ibteach.reading.notes import Notes, listed
from ibteach.reading.table import JOINER

MAX_TIERS = 4
"""The most columns that are tried as further tiers of labels. A judgement: deeper tables are rare,
and enough columns of small counts would tell any rows apart."""


def join_tiers(tiers: Sequence[Sequence[Cell]]) -> list[str]:
    """Return one label from the tiers at each place. An outer blank means 'as before'."""
    labels, before = [], [""] * len(tiers)
    for cells in zip(*tiers, strict=True):
        own = list(map(label, cells))
        first = next((n for n, text in enumerate(own) if text), 0)
        before = before[:first] + own[first:]
        labels.append(JOINER.join(map(str, filled(list(before)))))
    return labels


def rising(values: Sequence[float]) -> bool:
    return len(values) > 1 and all(a < b for a, b in pairwise(values))


def evenly_spaced(values: Sequence[float]) -> bool:
    steps = {round(b - a, 9) for a, b in pairwise(values)}  # 0.3 - 0.2 is not quite 0.1
    return len(steps) == 1 and steps != {0}


def consecutive(values: Sequence[float]) -> bool:
    return len(values) > 1 and all(b - a == 1 for a, b in pairwise(values))


def like_years(values: Sequence[float]) -> bool:
    """Return whether these could be years.

    The range is a judgement. It holds most statistics and forecasts, and a wider one would take
    more counts for years.
    """
    return len(values) > 1 and all(1900 <= year <= 2100 and year % 1 == 0 for year in values)


def like_labels(values: Sequence[float]) -> bool:
    """Counts seldom go in even steps, or rise for long, or rise through round numbers.

    Any two numbers are evenly spaced, so it takes three. Three counts rise by chance one time in 6,
    and four one time in 24; so three must also be round, as in 1, 2, 5 or 10, 20, 50.
    """
    is_round = all(value % 5 == 0 or value in (1, 2) for value in values)
    ascending = rising(values) and (len(values) > 3 or is_round)
    return len(values) > 2 and (evenly_spaced(values) or ascending)


def tier_advice(grid: Grid, depth: int = 1) -> str:
    """Return the advice for the case that the first numbers of each row are labels."""
    if grid.values.shape[1] < depth + 2 or depth > MAX_TIERS:
        return ""
    argument = "labels" if grid.down.noun == "row" else "header"
    last = f"{grid.across.name(depth - 1)} holds labels{' too' * bool(grid.down.tiers + depth - 1)}"
    return f" If {last}, give {argument}={grid.down.tiers + depth}."


def take_tiers(grid: Grid, wanted: int | None, duplicates: str | None, notes: Notes) -> Grid:
    """Move into the labels the first columns, if they are numbers that tell the rows apart.

    `wanted` is the argument `labels` (or `header`, for a turned grid): a switch or a count.
    """
    axis, is_rows = grid.down, grid.down.noun == "row"
    if type(wanted) is int or (wanted and not axis.labels):
        return _moved_to_labels(grid, wanted - axis.tiers)
    if wanted is False or not (is_rows or axis.labels):
        return grid
    bare = _is_unlabelled(axis)
    depth = _key_depth(replace(grid, down=replace(axis, labels=None)) if bare else grid)
    if is_rows and _note_pairs(grid, depth, notes):
        return grid
    if depth and depth + 1 < grid.values.shape[1]:
        places = " and ".join(map(grid.across.name, range(depth)))
        if not bare and duplicates is None:
            name = "labels" if is_rows else "header"
            fix = f"{name}={axis.tiers}; if not, {name}={axis.tiers + depth}"
            notes.warn(f"Read {places} as labels too. If those are counts, give {fix}.")
            return _moved_to_labels(grid, depth)
        doubt = f"The values in {places} recur as labels do.{tier_advice(grid, depth)}"
        if np.isnan(grid.values[:, :depth]).any():
            raise ValueError(f"{doubt} If not, fill in the blanks.")
        notes.warn(doubt)
    elif is_rows and not wanted and grid.values.shape[1] > 2:
        _check_first_column(grid, notes)
    return grid


def _moved_to_labels(grid: Grid, depth: int) -> Grid:
    if depth <= 0:
        return grid
    axis, rest = grid.down, grid.without([], list(range(min(depth, grid.values.shape[1]))))
    title = JOINER.join(filter(None, [axis.title, *map(grid.across.label, range(depth))]))
    labels = join_tiers(_tiers(grid, depth))
    return replace(rest, down=replace(axis, labels=labels, title=title, tiers=axis.tiers + depth))


def _tiers(grid: Grid, depth: int) -> list[Sequence[Cell]]:
    """Return the labels, if there are any, and the first columns as labels would be."""
    columns = [["" if math.isnan(v) else v for v in own] for own in grid.values.T[:depth].tolist()]
    return [grid.down.labels, *columns] if grid.down.labels else [*columns]


def _is_unlabelled(axis: Axis) -> bool:
    """Row numbers, as R and pandas save them, are as good as no labels."""
    numbers = [str(n) for n in range(len(axis.labels or []) + 1)]
    return not axis.labels or axis.labels in (numbers[:-1], numbers[1:])


def _key_depth(grid: Grid) -> int:
    """Return how many first columns, each with values that recur, make every row's label unique.

    A tier's values recur if each occurs about twice or more, and the smallest such table, two
    groups of two, has four rows. At least half of all combinations must occur. That is a judgement:
    groups may lack some rows, but small counts that recur by chance fill less.
    """
    rows = np.delete(np.arange(len(grid.values)), grid.down.maybe_totals).tolist()
    if rows and np.isnan(grid.values[rows[-1], 0]) and grid.down.label(rows[-1]):
        rows.pop()  # a margin under a name of its own has no inner labels
    keys: list[list[str]] = []
    tiers = _tiers(grid, min(MAX_TIERS, grid.values.shape[1] - 1))
    for depth, tier in enumerate(tiers, 0 if grid.down.labels else 1):
        cells = [label(tier[row]) for row in rows]
        keys.append([*accumulate(cells, lambda before, own: own or before, initial="")][1:])
        sizes = [len(set(key)) for key in keys]
        if not rows or cells[0] == "" or (depth and not 1 < sizes[-1] <= (len(rows) + 1) / 2):
            break
        if len(set(zip(*keys, strict=True))) == len(rows):
            pairs = len(keys) == 2 and depth == grid.values.shape[1] - 1
            dense = pairs or math.prod(sizes) <= 2 * len(rows)
            return depth if dense and "" not in cells and len(rows) > 3 else 0
    return 0


def _note_pairs(grid: Grid, depth: int, notes: Notes) -> bool:
    """Point to `read_samples` if each row is a pair of values with its count."""
    columns, last = grid.across, grid.values.shape[1] - 1
    names = [text.casefold() for text in columns.labels or []]
    plain = [n for n, t in enumerate(names) if not (PERCENT.search(t) or DERIVED.search(t))]
    alone = grid.down.tiers > 1 and len(plain) == 1 and names[plain[0]] in (*COUNT_NAMES, "n")
    named = plain if alone else [n for n, text in enumerate(names) if text in COUNT_NAMES]
    count = named[0] if named else last
    is_sum = np.allclose(2 * grid.values[:, count], grid.values.sum(axis=1))
    by_name = len(named) == 1 < last and _is_unlabelled(grid.down) and not is_sum
    if not (alone or by_name or (depth and depth in (last, *named))):
        return False
    weights = repr(columns.label(count)) if names else str(count)
    doubt = (
        f"The rows look like pairs of values, each with its count in {columns.name(count)}. If "
        f"so, use read_samples, with weights={weights}{', x= and y=' * (alone or last > 2)}."
    )
    if named and (depth or alone):
        notes.ask(f"{doubt} If every column holds counts, give labels={grid.down.tiers or False}.")
    else:
        notes.warn(doubt)
    return True


def _check_first_column(grid: Grid, notes: Notes) -> None:
    side, column = grid.values[:, 0].tolist(), capitalised(grid.across.name(0))
    variable = bool(VARIABLE.fullmatch(grid.across.label(0)))
    if grid.down.labels or not grid.across.labels:
        numbered = grid.down.labels and _is_unlabelled(grid.down) and not grid.down.title
        # Beside real labels, three or four small counts are too often consecutive by chance.
        steps = consecutive(side) and (numbered or len(side) > 4)
        if variable or steps or (numbered and like_labels(side)):
            notes.warn(f"{column} was read as counts.{tier_advice(grid)}")
    elif variable or like_years(side) or like_labels(side) or consecutive(side) or _shuffled(side):
        notes.ask(
            f"{column} holds {listed(side)}, which could be the labels of the rows, or counts. "
            "Give labels=True for labels or labels=False for counts. If each row is one "
            "observation, use read_samples."
        )
    elif notes.otherwise is None:
        notes.add(
            f"{column} was read as data. If it holds labels, give labels=True; if it holds "
            "counts, labels=False. If each row is one observation, use read_samples.",
            warn=len(set(side)) == len(side),  # labels would not repeat
        )


def _shuffled(values: list[float]) -> bool:
    """Three small counts are often evenly spaced once they are sorted, so it takes four."""
    return len(values) > 3 and evenly_spaced(sorted(values))


def note_samples(grid: Grid, notes: Notes) -> None:
    """Warn of a tall table that is more likely a list of observations.

    The numbers are judgements: a looser one warns of true tables, and a stricter one misses short
    files of observations. Tall is six rows or more, and three for each column. A sum within 1% of 1
    or 100 shows rounded probabilities. The first 1,000 rows are enough to judge by.
    """
    values, (rows, columns) = grid.values, grid.values.shape
    summed = grid.resolution < 1 and any(abs(values.sum() / size - 1) <= 0.01 for size in (1, 100))
    if rows < max(6, 3 * columns) or grid.across.title or summed or notes.warned:
        return
    head = values[:1000]
    kinds, fewest = len(np.unique(head, axis=0)), min(len(set(cells)) for cells in head.T.tolist())
    if _is_unlabelled(grid.down):
        # Named columns over unnamed rows are usually measurements, if there are ten rows of
        # decimals. Whole numbers may well be counts, so they need over 50.
        measured = grid.across.labels is not None and rows > (50 if grid.resolution == 1 else 9)
        # Rows occur twice on average, or a column is like a class: up to 20 values, 5 rows each.
        likely = 2 * kinds <= len(head) or 1 < fewest <= min(len(head) / 5, 20) or measured
    else:
        # Labelled rows are usually a table, so both tests are stricter: rows occur five times on
        # average, or a column has up to 3 values, 10 rows each.
        likely = 5 * kinds <= len(head) or 1 < fewest <= min(len(head) / 10, 3)
    if likely:
        notes.warn(
            f"The {rows:,} rows look like observations, but were read as a table of counts. If "
            "each row is one observation, use read_samples."
        )
