"""Columns of observations, from lists, arrays and data frames, without importing pandas."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ibteach.reading.notes import quoted

Codes = NDArray[np.intp]


@dataclass(frozen=True)
class Column:
    """One variable: sample n is `values[codes[n]]`, and None stands for a missing value.

    Cleaning, parsing and binning look at each distinct value once, however long the column is.
    """

    name: str
    values: list[Any]
    codes: Codes
    ordered: bool = False  # the values come in an order that their owner chose
    rows: NDArray[np.integer] | None = None  # each sample's row, if it came from a file

    def where(self, index: int) -> str:
        """Name the first place that holds `values[index]`."""
        sample = int(np.argmax(self.codes == index))
        place = f"Position {sample}" if self.rows is None else f"Row {self.rows[sample]}"
        return f"{place}, column {quoted(self.name)}"

    def counts(self) -> Codes:
        """Return how often each value occurs."""
        return np.bincount(self.codes, minlength=len(self.values))

    def missing(self) -> NDArray[np.bool_]:
        return np.array([value is None for value in self.values], dtype=bool)[self.codes]

    def take(self, keep: NDArray[np.bool_]) -> "Column":
        """Return the chosen samples, without the values that no longer occur."""
        codes = self.codes[keep]
        used = np.bincount(codes, minlength=len(self.values)) > 0
        values = [self.values[index] for index in np.flatnonzero(used)]
        rows = None if self.rows is None else self.rows[keep]
        return replace(self, values=values, codes=(np.cumsum(used) - 1)[codes], rows=rows)


def numbering() -> defaultdict[Any, int]:
    """Return a dictionary that gives each new key the next number."""
    return defaultdict(count().__next__)


def as_columns(data: Any, name: str) -> list[Column]:
    """Return the columns of `data`; those with no name of their own are called after `name`."""
    if isinstance(data, Mapping):
        return [_column(values, str(key)) for key, values in data.items()]
    if hasattr(data, "columns") and hasattr(data, "iloc"):
        return [_column(data.iloc[:, n], str(key)) for n, key in enumerate(data.columns)]
    if hasattr(data, "columns"):
        return [_column(data[key], str(key)) for key in data.columns]
    if isinstance(data, np.ndarray) and data.dtype.names:
        return [_column(data[key], key) for key in data.dtype.names]
    if isinstance(data, np.matrix):
        data = np.asarray(data)
    if isinstance(data, np.ndarray) and data.ndim == 2:
        parts = list(data.T)
    else:
        data = _sequence(data, name)
        if isinstance(data, list) and data and all(isinstance(row, Mapping) for row in data):
            keys = dict.fromkeys(key for row in data for key in row)
            return [_column([row.get(key) for row in data], str(key)) for key in keys]
        nested = isinstance(data, list) and data and _is_row(data[0])
        parts = _transposed(data, name) if nested else [data]
    if len(parts) == 1:
        own = getattr(data, "name", None)
        return [_column(parts[0], name if own in (None, "") else str(own))]
    return [_column(part, f"{name}{n}") for n, part in enumerate(parts, 1)]


def _is_row(value: Any) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def _sequence(data: Any, name: str) -> Any:
    if isinstance(data, str | bytes | Set | Mapping) or not isinstance(data, Iterable):
        raise ValueError(
            f"{name} must be a list, an array or a data frame with one entry for each sample, "
            f"not {type(data).__name__}. To name the columns of a file, use read_samples."
        )
    if (dimensions := getattr(data, "ndim", 1)) != 1:
        raise ValueError(f"{name} has {dimensions} dimensions; give it one row for each sample.")
    return data if hasattr(data, "dtype") else list(data)


def _transposed(rows: Sequence[Any], name: str) -> list[Any]:
    width = len(rows[0])
    for position, row in enumerate(rows):
        if not _is_row(row) or len(row) != width:
            found = len(row) if _is_row(row) else 1
            raise ValueError(
                f"The rows of {name} differ in length: {width} at position 0, "
                f"but {found} at position {position}."
            )
    return [list(part) for part in zip(*rows, strict=True)]


def _column(data: Any, name: str) -> Column:
    data = _sequence(data, name)
    categorical = getattr(data, "cat", data)
    if hasattr(categorical, "categories") and hasattr(categorical, "codes"):
        values = [None, *map(_plain, categorical.categories)]
        return Column(name, values, np.asarray(categorical.codes, dtype=np.intp) + 1, ordered=True)
    plain_array = not np.ma.isMaskedArray(data) and isinstance(getattr(data, "dtype", 0), np.dtype)
    if plain_array and data.dtype.kind in "biufMm":
        distinct, codes = np.unique(np.asarray(data), return_inverse=True)
        whole = data.dtype.kind in "biu" or data.dtype == np.float64
        return Column(name, [_plain(v) for v in (distinct.tolist() if whole else distinct)], codes)
    numbers = numbering()
    entries = data.tolist() if hasattr(data, "tolist") else data
    try:
        codes = np.fromiter(map(numbers.__getitem__, entries), dtype=np.intp)
    except TypeError as error:
        raise ValueError(
            f"Column {quoted(name)} holds a value that is neither text nor a number ({error})."
        ) from None
    return Column(name, [_plain(value) for value in numbers], codes)


def _plain(value: Any) -> Any:
    """Return a Python value, or None for any of the ways to say that there is none."""
    if isinstance(value, bytes):
        value = value.decode(errors="backslashreplace")
    if isinstance(value, str):
        return str(value) if value.strip() else None
    try:
        if value is None or value != value:  # NaN and NaT differ from themselves
            return None
    except TypeError:  # pandas.NA has no truth value
        return None
    if isinstance(value, np.datetime64):
        return str(np.datetime_as_string(value, unit="auto"))
    if isinstance(value, np.timedelta64) and np.datetime_data(value.dtype)[0] not in "YM":
        return value.astype("timedelta64[us]").item()
    if isinstance(value, np.floating):
        return float(str(value))  # single-precision 0.1 is 0.1, not 0.10000000149
    if isinstance(value, np.integer | np.bool_) and not isinstance(value, np.timedelta64):
        return value.item()
    return value
