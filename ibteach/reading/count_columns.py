"""`columns=`: the columns of a table that the reader says hold the counts."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

from ibteach.reading.cells import clean
from ibteach.reading.keywords import PERCENT
from ibteach.reading.notes import listed, quoted
from ibteach.reading.table import JOINER

ColumnKeys = Sequence[str | int]


def column_keys(columns: object) -> ColumnKeys:
    keys = list(columns) if isinstance(columns, Iterable) and type(columns) is not str else []
    valid = all(isinstance(key, str | Integral) and type(key) is not bool for key in keys)
    if len(keys) < 2 or not valid:
        raise ValueError(
            "columns must list two or more columns of counts, by heading or by number from 1, as "
            f"in ['yes', 'no'] or [2, 4]; got {columns!r}."
        )
    return [str(clean(str(key))) if isinstance(key, str) else int(key) for key in keys]


def find_columns(wanted: ColumnKeys, headings: Mapping[int, str]) -> list[int]:
    """Return the columns that are wanted, from 0. `headings` has each column of numbers."""
    columns = [_place(key, headings) for key in wanted]
    if len(set(columns)) < len(columns):
        raise ValueError(f"columns= names a column twice: {listed(wanted, 12)}.")
    return columns


def select_columns(frame: Any, wanted: ColumnKeys) -> Any:
    """Return a data frame with only these columns."""
    tiers = (name if isinstance(name, tuple) else (name,) for name in frame.columns)
    keep = find_columns(wanted, {n: JOINER.join(map(str, parts)) for n, parts in enumerate(tiers)})
    return getattr(frame, "iloc", frame)[:, keep]


def _place(key: str | int, headings: Mapping[int, str]) -> int:
    if isinstance(key, int):
        found = [key - 1] * (key - 1 in headings)
    else:  # as it is spelt, or else as any tier of a heading, in any case
        tiers = {n: text.casefold().split(JOINER) for n, text in headings.items()}
        found = [n for n, text in headings.items() if text == key] or [
            n for n in headings if set(key.casefold().split(JOINER)) <= set(tiers[n])
        ]
        found = [n for n in found if not PERCENT.search(headings[n])] or found
    if len(found) == 1:
        return found[0]
    among = [f"{n + 1} ({quoted(headings[n])})".removesuffix(" ('')") for n in found or headings]
    fault = "fits more than one column" if found else "is not among the columns of numbers"
    raise ValueError(
        f"In columns=, {quoted(key)} {fault}: {', '.join(among[:20])}{' …' * (len(among) > 20)}. "
        "Give headings, or numbers counted from 1."
    )
