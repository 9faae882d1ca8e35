"""Checks on arguments, each with an error that names the cause and the allowed range."""

import math
import sys
from contextlib import suppress
from numbers import Integral, Real
from typing import cast

from ibteach.reading.table import MAX_ENTRIES as MAX_ENTRIES


def number(name: str, value: object, low: float = 0.0, high: float = math.inf) -> float:
    """Return `value` as a finite float between `low` and `high`."""
    if getattr(value, "shape", None) == ():
        value = value.item()  # type: ignore[attr-defined]
    if isinstance(value, Real) and not isinstance(value, bool):
        with suppress(OverflowError):
            if low <= (result := float(value)) <= high and math.isfinite(result):
                return result
    raise ValueError(f"{name} must be a finite number {_allowed(low, high)}; got {_shown(value)}")


def whole_number(name: str, value: object, low: int = 0, high: float = math.inf) -> int:
    """Return `value` as an int between `low` and `high`."""
    whole = isinstance(value, Integral) and not isinstance(value, bool)
    if whole and low <= (result := int(cast(int, value))) <= min(high, sys.float_info.max):
        return result
    raise ValueError(f"{name} must be a whole number {_allowed(low, high)}; got {_shown(value)}")


def flag(name: str, value: object) -> bool:
    """Return `value` as True or False. Text is refused, since "False" would count as true."""
    if isinstance(value, str | bytes):
        raise ValueError(f"{name} must be True or False, without quotes; got {value!r}")
    return bool(value)


def check_size(what: str, rows: int, columns: int, advice: str) -> None:
    """Refuse an array past `MAX_ENTRIES`. Call it before allocating."""
    if rows * columns > MAX_ENTRIES:
        raise ValueError(
            f"{what} would have {rows:,} × {columns:,} entries, and the limit is {MAX_ENTRIES:,}; "
            f"{advice}"
        )


def _shown(value: object) -> str:
    huge = isinstance(value, int) and abs(value) > sys.float_info.max
    return "a number too large for floating point" if huge else repr(value)


def _allowed(low: float, high: float) -> str:
    return f"of at least {low:.10g}" if math.isinf(high) else f"from {low:.10g} to {high:.10g}"
