"""From an xlsx workbook to rows of cells."""

import datetime
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from itertools import islice, repeat
from typing import Any

from ibteach.reading.cells import Cell, Row, Uncalculated, clean, extent, filled, matching
from ibteach.reading.notes import Notes, counted, listed, quoted

SheetTest = Callable[[list[list[Cell]]], bool]

MAX_UNPACKED_BYTES = 1_000_000_000
"""A small workbook can unpack to any size. This is twice the limit on a text file, a judgement,
since XML takes more bytes for each cell."""
MAX_SHEET_ROWS = 1_048_576  # the format's own limit
_FORMULA = re.compile(rb"[<:]f[ >/]")
# What the zip and XML readers raise on a damaged file. An XML error is a SyntaxError.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, SyntaxError, LookupError, TypeError)


def sheet_rows(
    data: bytes, sheet: str | int | None, sheet_test: SheetTest | None, notes: Notes
) -> Iterator[Row]:
    """Yield the rows of one sheet that hold something.

    They are read 1,000 at a time, so that the filter on warnings is set seldom and is never left on
    while the caller runs. Any such size would do.
    """
    try:
        with closing(_rows(data, sheet, sheet_test, notes)) as rows:
            while True:
                with warnings.catch_warnings():  # openpyxl remarks on styles it cannot keep
                    warnings.filterwarnings("ignore", module="openpyxl")
                    batch = list(islice(rows, 1000))
                if not batch:
                    return
                yield from batch
    except (*_DAMAGE, RuntimeError) as error:
        raise ValueError(
            f"The workbook is damaged ({error}). Open it and save it again, as xlsx or CSV."
        ) from None


def _rows(data: bytes, sheet: str | int | None, sheet_test: SheetTest | None, notes: Notes) -> Any:
    has_formulas = _inspect(data)
    import openpyxl

    with ExitStack() as stack:

        def load(results: bool) -> Any:
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)
            for page in book.worksheets:
                page.reset_dimensions()  # some programs write a wrong size, which would cut rows
            return stack.enter_context(closing(book))

        pages = load(results=True).worksheets
        page = _data_sheet(pages, sheet_test, notes) if sheet is None else _chosen(pages, sheet)
        # A formula with no saved result reads as an empty cell; only a second pass can tell.
        typed = load(False)[page.title].iter_rows(values_only=True) if has_formulas else repeat(())
        for number, (row, formulas) in enumerate(zip(page.iter_rows(), typed, strict=False), 1):
            if number > MAX_SHEET_ROWS:
                raise ValueError(f"The sheet is past the limit of {MAX_SHEET_ROWS:,} rows.")
            cells = [_cell(cell.value) for cell in row]
            for n, formula in enumerate(formulas):
                if formula is not None and row[n].value is None and row[n].data_type != "str":
                    cells[n] = Uncalculated(getattr(formula, "text", formula))
            if length := extent(cells):
                yield number, cells[:length]


def _inspect(data: bytes) -> bool:
    """Refuse what is no workbook or too large, and return whether it has any formula."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if not any(name.endswith("workbook.xml") for name in names):
            raise ValueError(
                "The file is a zip archive of several files (.ods, .numbers or .npz, perhaps), but "
                "not an xlsx workbook. Save the data as CSV or xlsx."
            )
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise ValueError(
                f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB. "
                "Save only the columns you need, as CSV."
            )
        for name in names:
            if "worksheets/" in name and name.endswith(".xml"):
                with archive.open(name) as member:
                    text = b""
                    # Pieces of any size would do. Two bytes carry over, as the pattern has three.
                    while chunk := member.read(1 << 20):
                        if _FORMULA.search(text := text[-2:] + chunk):
                            return True
    return False


def _data_sheet(pages: list[Any], sheet_test: SheetTest | None, notes: Notes) -> Any:
    """Return the one sheet that can hold the data: not an empty one, a cover or a code book."""
    heads = {page: _head(page) for page in pages if page.sheet_state == "visible"}
    used = [page for page, head in heads.items() if head]
    likely = [page for page in used if sum(len(filled(row)) > 1 for row in heads[page]) > 1] or used
    likely = [page for page in likely if sheet_test is None or sheet_test(heads[page])] or likely
    if len(likely) > 1:
        raise ValueError(
            f"The workbook has data on the sheets {listed([page.title for page in likely], 12)}. "
            f"Choose one, as in sheet={likely[0].title!r}."
        )
    if others := [page.title for page in used if page not in likely]:
        notes.add(
            f"Read the sheet {quoted(likely[0].title)}, and passed over "
            f"{counted(len(others), 'other')}: {listed(others)}. sheet= chooses another."
        )
    return (likely or pages)[0]


def _chosen(pages: list[Any], sheet: str | int) -> Any:
    names = [page.title for page in pages]
    if isinstance(sheet, int) and 0 <= sheet < len(pages):
        return pages[sheet]
    if found := matching(str(sheet).strip(), [name.strip() for name in names]):
        return pages[found[0]]
    raise ValueError(f"sheet={quoted(sheet)} is not among the sheets: {listed(names, 12)}.")


def _head(page: Any) -> list[list[Cell]]:
    """Return a sheet's first rows that hold something.

    100 rows are a judgement: they reach past any title, and every sheet is read this far.
    """
    rows = ([clean(_cell(value)) for value in row] for row in page.iter_rows(values_only=True))
    return list(islice(filter(filled, rows), 100))


def _cell(value: Any) -> Cell:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    return value if isinstance(value, str | int | float) else str(value)
