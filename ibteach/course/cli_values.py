"""The readers' arguments as they are typed on the command line."""

import re
from collections.abc import Sequence
from typing import Any

from ibteach.reading.observations import is_position
from ibteach.reading.source import MAX_ROWS


def typed_numbers(text: str, name: str) -> list[float]:
    try:
        return [float(part) for part in re.split(r"[,\s]+", text.strip(" []()"))]
    except ValueError:
        raise ValueError(f"{name} takes numbers with commas between them, not {text!r}.") from None


def typed_bins(entries: Sequence[str]) -> Any:
    """Turn '5', '0,18,65,inf' or several such as 'age=0,18,65,inf' into `bins`."""
    bins: dict[str | None, Any] = {}
    for entry in filter(str.strip, entries):
        name, _, rule = (part.strip() for part in entry.rpartition("="))
        bins[name or None] = int(rule) if rule.isdecimal() else typed_numbers(rule, "bins")
    if None in bins and len(list(filter(str.strip, entries))) > 1:
        raise ValueError("Give one rule for all columns, or name the column of each, as in age=5.")
    return bins.get(None, bins or None)


def typed_rows(text: str) -> list[int]:
    """Turn '1-3,7' into the rows 1, 2, 3 and 7."""
    rows: list[int] = []
    for part in filter(None, re.split(r"[,\s]+", text.strip(" []"))):
        match = re.fullmatch(r"(\d+)(?:-(\d+))?", part)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= MAX_ROWS:
            raise ValueError(f"The rows to skip count from 1, as in 1-3,7; got {text!r}.")
        rows += range(int(match[1]), int(match[2] or match[1]) + 1)
    return rows


def typed_columns(entries: Sequence[str]) -> list[str | int]:
    """Turn 'yes,no' or '2,4', or one entry for each, into `columns`. A year is a heading."""
    parts = map(str.strip, entries[0].split(",") if len(entries) == 1 else entries)
    return [int(part) if is_position(part) else part for part in parts]


def typed_weights(text: str) -> str | list[float]:
    """Return a list of sizes, or else the text: 'equal' or the name of a column."""
    return typed_numbers(text, "weights") if re.fullmatch(r"[\d\s.,\[\]]+", text) else text
