"""From a column's values to labelled categories: bins for measurements, an order for the rest."""

import math
import re
import reprlib
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from ibteach.reading.cells import label, matching
from ibteach.reading.columns import Codes, Column
from ibteach.reading.notes import Notes, listed, quoted
from ibteach.reading.table import Floats

MAX_BINS = 1_000_000
"""Every edge is made and labelled, even of empty bins, so a mistyped count must be refused before
it takes minutes. A judgement."""
MOST_CLASSES = 20
"""A column of numbers with more values than this is more likely a measurement. A judgement: above
the twelve months and the usual rating scales, and below the number of ages in a survey."""
SCALES = [
    scale.split(",")
    for scale in (
        "none,very low,low,mid,medium,moderate,high,very high",
        "small,medium,large",
        "never,rarely,sometimes,often,usually,always",
        "poor,fair,good,very good,excellent",
        "strongly disagree,disagree,neutral,agree,strongly agree",
        "monday,tuesday,wednesday,thursday,friday,saturday,sunday",
        "mon,tue,wed,thu,fri,sat,sun",
        "jan,feb,mar,apr,may,jun,jul,aug,sep,oct,nov,dec",
        "january,february,march,april,may,june,july,august,september,october,november,december",
    )
]


class Binning(NamedTuple):
    """A number of equal bins, or their edges; `named` if it was meant for this very column."""

    rule: int | Floats
    named: bool


def binnings(bins: Any, names: Sequence[str], x_count: int) -> list[Binning | None]:
    """Return what `bins` asks of each column. The first `x_count` columns are X, the rest Y."""
    if bins is None:
        return [None] * len(names)
    if isinstance(bins, list | tuple) and not all(isinstance(entry, Real) for entry in bins):
        if len(bins) != x_count:
            raise ValueError(f"bins has {len(bins)} entries, but X has {x_count} columns.")
        bins = dict(enumerate(bins))
    if not isinstance(bins, Mapping):
        return [Binning(_rule(bins), named=False)] * len(names)
    result: list[Binning | None] = [None] * len(names)
    for key, rule in bins.items():
        if isinstance(key, Integral) and str(key) not in names:
            found = [int(key)] if 0 <= int(key) < x_count else []
        else:
            found = matching(str(key), names)
        if not found:
            raise ValueError(f"bins names {quoted(key)}, but the columns are {listed(names, 12)}.")
        for index in found:
            result[index] = None if rule is None else Binning(_rule(rule), named=True)
    return result


def _rule(rule: Any) -> int | Floats:
    if isinstance(rule, Integral) and not isinstance(rule, bool):
        if not 1 <= int(rule) <= MAX_BINS:
            raise ValueError(f"The number of bins must be from 1 to {MAX_BINS:,}, not {rule}.")
        return int(rule)
    try:
        single = getattr(rule, "dtype", None) == np.float32  # its 0.1 is 0.1, as among the values
        edges = np.array(rule.astype(str) if single else rule, dtype=float)
    except (TypeError, ValueError, OverflowError):
        edges = np.empty(0)
    if edges.ndim != 1 or edges.size < 2 or not (edges[1:] > edges[:-1]).all():
        raise ValueError(
            "bins must be a whole number, two or more increasing edges, or a dictionary that "
            f"gives one of these for each column, as in {{'age': 5}}; got {reprlib.repr(rule)}."
        )
    return edges


def categories(
    column: Column, binning: Binning | None, notes: Notes, *, is_y: bool = False
) -> tuple[list[str], Codes, Floats | None]:
    """Return the labels in order, each sample's, and any edges. No value may be missing."""
    numbers = None if binning is None else _measurements(column, binning, is_y)
    if binning is None or numbers is None:
        if binning is not None and not column.ordered:
            _note_unbinned(column, binning, notes)
        return *_as_they_are(column, notes), None
    if isinstance(binning.rule, int):
        low, high = float(numbers.min()), float(numbers.max())
        if not math.isfinite(high - low):
            index = int(np.argmax(np.abs(numbers)))
            raise ValueError(
                f"{column.where(index)}: equal bins cannot reach {quoted(column.values[index])}. "
                "Give the edges as bins= instead; the first may be -inf and the last inf."
            )
        if low == high:
            return *_as_they_are(column, notes), None
        edges = _without_noise(np.unique(np.linspace(low, high, binning.rule + 1)))
    else:
        edges = _without_noise(binning.rule)
        _check_inside(column, numbers, edges)
    used, codes = np.unique(np.searchsorted(edges[1:-1], numbers, "right"), return_inverse=True)
    text = _edge_labels(edges, np.sort(numbers))
    last = len(edges) - 2
    labels = [f"[{text[n]}, {text[n + 1]}{']' if n == last else ')'}" for n in used]
    return labels, codes[column.codes], edges


def _note_unbinned(column: Column, binning: Binning, notes: Notes) -> None:
    count, name = len(column.values), quoted(column.name)
    if count > max(MOST_CLASSES, binning.rule if isinstance(binning.rule, int) else 0):
        is_text = math.isnan(_number(column.values[0]))
        why = "text" if is_text else f"class numbers. To bin it, give bins={{{name}: 5}}"
        notes.add(f"Column {name} keeps its {count:,} values, which were taken for {why}.")


def _without_noise(edges: Floats) -> Floats:
    """Move an edge such as 0.6000000000000001 to 0.6, so that 0.6 lies in [0.6, 0.8) as it says.

    Noise is 1e-13 of the largest edge, a few hundred roundings of a double; much less would leave
    some in place. It is never over 1e-6 of a bin, so that narrow bins far from 0 keep their width.
    The 1e-320 only keeps the logarithm finite.
    """
    finite = edges[np.isfinite(edges)]
    if len(finite) < 2:
        return edges
    noise = min(1e-13 * abs(finite).max(), 1e-6 * np.diff(finite).min())
    tidy = np.array(
        [round(edge, -math.ceil(math.log10(noise or 1e-320))) for edge in edges.tolist()]
    )
    return np.append(np.minimum(edges, tidy)[:-1], max(edges[-1], tidy[-1]))


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def _measurements(column: Column, binning: Binning, is_y: bool) -> Floats | None:
    """Return the values as numbers, or None if bins meant for all columns pass this one by."""
    numbers = np.fromiter(map(_number, column.values), dtype=float, count=len(column.values))
    text = np.isnan(numbers)
    if not binning.named:
        distinct = np.unique(numbers[~text])
        if (
            column.ordered
            or 2 * column.counts()[text].sum() > len(column.codes)
            or all(isinstance(value, bool) for value in column.values)
            or (isinstance(binning.rule, int) and len(distinct) <= binning.rule)
            or (is_y and (distinct == np.round(distinct)).all())  # class numbers
        ):
            return None
    if text.any():
        index = int(np.argmax(text))
        value = quoted(column.values[index])
        fix = (
            "Replace it with a number or None"
            if column.rows is None
            else f"Correct it, drop such rows with missing=[{value}]"
        )
        raise ValueError(
            f"{column.where(index)}: {value} is not a number, so it fits no bin. "
            f"{fix}, or name only the columns to bin, as in bins={{'name': 5}}."
        )
    return numbers


def _check_inside(column: Column, numbers: Floats, edges: Floats) -> None:
    outside = (numbers < edges[0]) | (numbers > edges[-1])
    if outside.any():
        index = int(np.argmax(outside))
        raise ValueError(
            f"{column.where(index)}: {quoted(column.values[index])} lies outside the edges, "
            f"{edges[0]:g} to {edges[-1]:g}. The column runs from {numbers.min():g} to "
            f"{numbers.max():g}. Widen bins=, or set it by column, as in bins={{'name': 5}}."
        )


def _edge_labels(edges: Floats, numbers: Floats) -> list[str]:
    """Write the edges briefly, but so that each of the sorted `numbers` is where its label says.

    The 2.4 gives steps of at most 1/250 of the narrowest bin: a judgement between short labels and
    bins that look uneven. A lone finite edge has no bin to go by, and was typed, so 13 decimals
    show it as typed. Then 17 more digits are as many as a double has.
    """
    finite, shown = edges[np.isfinite(edges)], edges.tolist()
    fewest = max(0, math.ceil(2.4 - math.log10(np.diff(finite).min()))) if len(finite) > 1 else 13
    for digits in range(fewest, fewest + 17):
        rounded = [round(edge, digits) + 0.0 for edge in shown]
        if (numbers.searchsorted(rounded[1:-1]) == numbers.searchsorted(edges[1:-1])).all():
            return list(map(label, rounded))
    return list(map(label, shown))


def _as_they_are(column: Column, notes: Notes) -> tuple[list[str], Codes]:
    labels = [label(value) for value in column.values]
    distinct = list(dict.fromkeys(labels))
    if len(distinct) < len(labels) and column.rows is None:
        notes.add(f"In column {quoted(column.name)}, values that print alike count as one.")
    if not column.ordered:
        distinct = _in_order(distinct)
    place = {text: n for n, text in enumerate(distinct)}
    return distinct, np.array([place[text] for text in labels], dtype=np.intp)[column.codes]


def _in_order(labels: list[str]) -> list[str]:
    """Sort numbers by size, familiar scales as they run, and 'day 2' before 'day 10'."""
    folded = {text.casefold() for text in labels}
    for scale in SCALES:
        if folded.issubset(scale):
            return sorted(sorted(labels), key=lambda text: scale.index(text.casefold()))
    return sorted(labels, key=_sort_key)


_DIGITS = re.compile(r"(\d{1,3}(?:,\d{3})+(?!\d)|\d+(?:\.\d+)?)")


def _sort_key(text: str) -> tuple[Any, ...]:
    number = _number(text)
    if not math.isnan(number):
        return "", number, "", -math.inf, text
    # Text and numbers alternate, so two keys always compare like with like.
    parts: list[Any] = _DIGITS.split(text.casefold())
    parts[1::2] = [float(part.replace(",", "")) for part in parts[1::2]]
    if len(parts) > 1 and parts[0] in ("-", "−"):
        parts[:2] = "", -parts[1]
    elif len(parts) > 1 and parts[0].strip() in ("<", "<=", "≤", "under", "less than"):
        parts[:2] = "", math.nextafter(parts[1], -math.inf)
    elif len(parts) > 1 and parts[0].strip() in (">", ">=", "≥", "over", "more than"):
        parts[0] = ""
    return *parts, -math.inf, text
