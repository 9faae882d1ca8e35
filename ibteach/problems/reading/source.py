"""From a path, bytes or a file object to numbered rows of cells, within the size limits."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path
from typing import IO, Any

from ibteach.problems.reading.cells import Row
from ibteach.problems.reading.decoding import to_utf8
from ibteach.problems.reading.shorthand import unbracket
from ibteach.problems.reading.splitting import split
from ibteach.problems.reading.workbook import Fits, sheet_rows
from ibteach.problems.samples_notes import Notes, counted, listed

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[Any]

MAX_BYTES = 500_000_000
MAX_ROWS = 10_000_000

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    b"\x1f\x8b": "compressed with gzip",
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"PAR1\x15": "in the Parquet format",
    b"\x93NUMPY": "a NumPy array",
    b"{\\rtf": "rich text",
    b"<!DOCTYPE": "a web page",
    b"<!doctype": "a web page",
    b"<html": "a web page",
    b"<?xml": "XML",
    b'{"': "JSON",
    b"[{": "JSON",
}


@dataclass
class Sheet:
    """The rows of a file that are not empty. They can be gone through once."""

    name: str
    rows: Iterator[Row]
    separator: str | None  # None for a workbook, whose rows stop at their last value


def open_sheet(
    source: Source,
    notes: Notes,
    *,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    skip: Iterable[int] = (),
    fits: Fits | None = None,
) -> Sheet:
    """Tell the format from the content, never from the name, and start reading.

    `fits` says from its first rows whether a sheet of a workbook could be the one that is wanted.
    """
    skipped = _row_numbers(skip)
    name, data = _load(source)
    if skipped:
        notes.add(f"Skipped {counted(len(skipped), 'row')}, as asked: {listed(sorted(skipped))}.")
    if isinstance(data, str):
        data, encoding = data.encode(errors="replace"), "utf-8"
    if data.startswith(b"PK\x03\x04"):
        kept = (row for row in sheet_rows(data, sheet, fits, notes) if row[0] not in skipped)
        return Sheet(name, kept, None)
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise ValueError(f"The file is {kind}. Save the data as CSV or as plain xlsx.")
    if sheet is not None:
        raise ValueError("sheet= was given, but the file is text, not an xlsx workbook.")
    data = unbracket(to_utf8(data, encoding, notes))
    lines = max(data.count(b"\n"), data.count(b"\r"))
    if lines > MAX_ROWS:
        raise ValueError(
            f"The file has {lines:,} rows, past the limit of {MAX_ROWS:,}. Use a part of it."
        )
    separator, rows = split(data, separator, skipped, notes)
    return Sheet(name, rows, separator)


def _row_numbers(skip: Iterable[int]) -> frozenset[int]:
    rows = list(skip) if isinstance(skip, Iterable) else [0]
    if not all(isinstance(row, Integral) and row >= 1 for row in rows):
        raise ValueError(
            f"skip must list the rows to leave out, counted from 1, as in [1, 2, 7]; got {skip!r}."
        )
    return frozenset(int(row) for row in rows)


def _load(source: Source) -> tuple[str, bytes | str]:
    if isinstance(source, str) and "\n" in source:
        raise ValueError("That is text, not a path. To read it, pass io.StringIO(text).")
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        _check_size(path.stat().st_size)
        with path.open("rb") as file:
            return _load(file)
    if isinstance(source, bytes | bytearray | memoryview):
        _check_size(len(source))
        return "", bytes(source)
    if not hasattr(source, "read"):
        raise ValueError(
            f"Expected a path, bytes or an open file, not {type(source).__name__}. "
            "For data in memory, use Problem(table) or Problem.from_samples(x, y)."
        )
    chunks, size = [], 0
    while chunk := source.read(1 << 22):  # a pipe has no size to ask for
        size += len(chunk)
        _check_size(size)
        chunks.append(chunk)
    name = getattr(source, "name", "")
    return Path(name).stem if isinstance(name, str) else "", chunk[:0].join(chunks)


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(
            f"The file is past the limit of {MAX_BYTES / 1e6:g} MB. Save only the columns you need."
        )
