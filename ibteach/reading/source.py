"""From a path, bytes or a file object to numbered rows of cells, within the size limits."""

import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from numbers import Integral
from pathlib import Path
from typing import IO, Any

from ibteach.reading.cells import Row, visible
from ibteach.reading.decoding import START, to_utf8
from ibteach.reading.notes import Notes, counted, listed
from ibteach.reading.splitting import fewest_cells, split
from ibteach.reading.workbook import SheetTest, sheet_rows
from ibteach.reading.written_forms import array_to_rows

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[Any]

MAX_BYTES = 500_000_000
"""The whole file is held in memory, and more than once while it is decoded. A judgement of what a
laptop can bear."""
MAX_ROWS = 10_000_000
"""A million observations take some hundreds of MB at worst, so this many take a few GB. A
judgement, as above."""

_OTHER_FORMATS = {
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    rb"\x28\xb5\x2f\xfd": "compressed with Zstandard",
    rb"7z\xbc\xaf|Rar!|(?s:.{257})ustar": "an archive (7z, rar or tar)",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ": "compressed twice",
    rb"%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff": "a picture",
    rb"PAR1\x15": "in the Parquet format",
    rb"\x93NUMPY": "a NumPy array",
    rb"<stata_dta>|\$FL2|RDX\d\n|X\n\0\0|MATLAB 5|\x89HDF": "a statistics program's own",
}
_OTHER_TEXT = {
    rb"\{\\rtf": "rich text",
    rb"(?i:<!doctype|<html|<table)": "a web page",
    rb"<\?xml": "XML",
    rb"""(?:\[\s*)*\{\s*["'}]|(?:\[\s*)+"|\[\s*(?:[\d.]+,\s*\n|\]\s*$)""": "JSON",
    rb"(?i:%+MatrixMarket)": "in Matrix Market format: ib.Problem(scipy.io.mmread(path)) reads it",
    rb"shape: \([\d_]+, \d+\)\s+\xe2\x94\x8c": "a frame as polars prints it, which may be "
    "rounded or cut short. Pass the frame itself, with its counts alone, or save it as CSV",
    rb"(?i:@relation\b)": "in Weka's ARFF format",
}
_PRINTED_BYTES = 2_000_000
"""A longer file was not copied from a screen, so it is spared the search for a printed layout,
which keeps every line a second time. A judgement."""


@dataclass
class Sheet:
    """The rows of a file that are not empty. They can be gone through once."""

    name: str
    rows: Iterator[Row]
    separator: str | None  # None for a workbook, whose rows stop at their last value
    lines: Sequence[tuple[int, str]] = ()  # of a short text, with their numbers
    fewest_cells: int = 0  # known before any row is parsed


def open_sheet(
    source: Source,
    notes: Notes,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    skip: Iterable[int] = (),
    sheet_test: SheetTest | None = None,
) -> Sheet:
    """Tell the format from the content, never from the name, and start reading.

    `sheet_test` says from its first rows whether a workbook's sheet could be the one wanted.
    """
    skipped = row_numbers(skip)
    name, data = _load(source)
    if skipped:
        notes.add(f"Skipped {counted(len(skipped), 'row')}, as asked: {listed(sorted(skipped))}.")
    if isinstance(data, str):
        data, encoding = data.encode(errors="replace"), "utf-8"
    if (inside := _unpacked(data)) is not None:
        name, data = Path(name).stem, inside
    if data.startswith(b"PK\x03\x04"):
        kept = (row for row in sheet_rows(data, sheet, sheet_test, notes) if row[0] not in skipped)
        return Sheet(name, kept, None)
    _refuse(data, _OTHER_FORMATS)
    if sheet is not None:
        raise ValueError("sheet= was given, but the file is text, not an xlsx workbook.")
    data = array_to_rows(to_utf8(data, encoding, notes))
    _refuse(data[:START].lstrip(), _OTHER_TEXT)
    lines = max(data.count(b"\n"), data.count(b"\r"))
    if lines > MAX_ROWS:
        raise ValueError(
            f"The file has {lines:,} rows, past the limit of {MAX_ROWS:,}. Use a part of it."
        )
    separator, rows = split(data, separator, skipped, notes)
    text = re.split(r"\r\n?|\n", visible(data.decode())) if len(data) < _PRINTED_BYTES else []
    shown = ((n, line.rstrip()) for n, line in enumerate(text, 1) if n not in skipped)
    return Sheet(name, rows, separator, [s for s in shown if s[1]], fewest_cells(data, separator))


def _refuse(data: bytes, formats: dict[bytes, str]) -> None:
    for start, kind in formats.items():
        if re.match(start, data):
            raise ValueError(f"The file is {kind}. This reader takes CSV or plain xlsx.")


def _unpacked(data: bytes) -> bytes | None:
    """Return what a compressed file holds, or the one file in a zip archive, within the limit."""
    errors: tuple[type[Exception], ...] = (OSError, EOFError, RuntimeError, ImportError)
    errors += (zlib.error, zipfile.BadZipFile)
    try:
        for start, library in (rb"\x1f\x8b", "gzip"), (rb"BZh\d1AY", "bz2"), (rb"\xfd7zXZ", "lzma"):
            if re.match(start, data):
                module = import_module(library)
                errors += (getattr(module, "LZMAError", OSError),)
                with module.open(io.BytesIO(data)) as file:
                    return bytes(_read(file))
        if data.startswith(b"PK\x03\x04"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                names = [n for n in archive.namelist() if n[-1] != "/" and "__MACOSX/" not in n]
                if len(names) == 1:
                    with archive.open(names[0]) as member:
                        return bytes(_read(member))
    except errors as error:
        raise ValueError(f"The file is damaged, or cannot be unpacked here ({error}).") from None
    return None


def row_numbers(skip: Iterable[int]) -> frozenset[int]:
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
    name = getattr(source, "name", "")
    return Path(name).stem if isinstance(name, str) else "", _read(source)


def _read(file: Any) -> Any:
    chunks, size = [], 0
    # In pieces of 4 MB, so that little is read past the limit. Any such size would do.
    while chunk := file.read(1 << 22):  # a pipe, or a compressed file, has no size to ask for
        size += len(chunk)
        _check_size(size)
        chunks.append(chunk)
    return chunk[:0].join(chunks)


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(
            f"The file is past the limit of {MAX_BYTES / 1e6:g} MB. Save only the columns you need."
        )
