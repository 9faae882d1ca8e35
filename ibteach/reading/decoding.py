"""From a file's bytes to UTF-8, without a silent guess at the code page."""

import codecs
import re
from itertools import islice

from ibteach.reading.notes import Notes, quoted

START = 4096
"""The bytes that show what kind of file this is. A judgement: a few rows, so that a title does not
decide alone, yet quick to search."""
_MARKS = (  # UTF-32's mark begins with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "mac_roman"]
_CODE_PAGES += ["cp932", "cp949", "gb18030", "big5"]
_FOREIGN_CELL = re.compile(rb"[\x80-\xff][^\r\n,;\t]*")
# Western text has its accents a few at a time, and no signs inside its words.
# Three in a row occur, as in Icelandic; a script such as Cyrillic gives whole words of them.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{4}|[^\x00-\x7f]{5}|\b(?![þÞ])[À-ÿ]{2,3}\b|[\ufffd¤¦¨¬¯¸ƒˆ˜‡]"
    r"|[^\W\d_][¡¢£¥§©«®±³µ¶¹»¼½¾¿‚„†‰‹›][^\W\d_]|[a-z][ŽŠŒŸ]"
)


def to_utf8(data: bytes, encoding: str | None, notes: Notes) -> bytes:
    """Return the text as UTF-8 with no byte-order mark."""
    declared = encoding or _evident_encoding(data)
    if declared is None and re.search(rb"[\x01-\x08\x0e-\x19]", data[:START]):
        raise ValueError(
            "The file is neither text nor an xlsx workbook. Save it as CSV, or give encoding=."
        )
    if declared is None and data.isascii():
        return data
    try:
        text = data.decode(declared or "utf-8")
    except (LookupError, TypeError):
        raise ValueError(
            f"encoding={encoding!r} is unknown. Try 'utf-8', 'cp1252' or 'cp1251'."
        ) from None
    except UnicodeDecodeError as error:
        if declared is None:
            return _as_windows_1252(data, error.start, notes).encode()
        row = _row(data[: error.start].decode(declared, "replace"))
        raise ValueError(
            f"Row {row} is not valid {declared}. Give the right encoding=, or save it as UTF-8."
        ) from None
    return text.removeprefix("\ufeff").encode()


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without its mark, UTF-16 still shows itself: every other byte of a digit or a comma is 0.
    even, odd, size = data[:START:2].count(0), data[1:START:2].count(0), len(data[:START]) / 2
    # The shares are judgements. Over 0.4 leaves room for labels in other scripts, which have few
    # zeros. Under 0.1 rules out UTF-32 and binary files, which have zeros in both places.
    if max(even, odd) > 0.4 * size and min(even, odd) < 0.1 * size:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _row(before: str) -> int:
    return before.count("\n") + before.count("\r") - before.count("\r\n") + 1


def _cell(data: bytes, position: int) -> tuple[int, bytes]:
    """Return the row and the bytes of the cell around `position`."""
    start = max(data.rfind(mark, 0, position) for mark in b"\r\n,;\t") + 1
    cell = re.split(rb"[\r\n,;\t]", data[start : position + 40])[0]
    return _row(data[:position].decode("latin-1")), cell


def _as_windows_1252(data: bytes, position: int, notes: Notes) -> str:
    """Read as Windows-1252 what is not UTF-8 at `position`, if that gives likely words.

    10,000 cells are a judgement: plenty to tell code pages apart, and quick in a large file.
    Damaged UTF-8 has under a third of its non-ASCII characters broken. That share must stay well
    below 1, since some bytes of Chinese or Korean code pages are valid UTF-8 by chance.
    """
    row, cell = _cell(data, position)
    foreign = [match.group() for match in islice(_FOREIGN_CELL.finditer(data), 10_000)]
    as_utf8 = b" ".join(foreign).decode(errors="replace")
    broken, beyond_ascii = as_utf8.count("\ufffd"), sum(not char.isascii() for char in as_utf8)
    text = data.decode("cp1252", "replace")
    if 3 * broken < beyond_ascii or re.search(rb"[A-Za-z]\xc3[\xa0-\xbf]", data):
        raise ValueError(
            f"Row {row}: {quoted(cell.decode(errors='replace'))} is not UTF-8, though other text "
            "in the file is. Type it again and save as UTF-8, or force one encoding=."
        )
    if doubt := _NOT_WESTERN.search(text):
        row, cell = _cell(data, doubt.start())  # one byte is one character
        raise ValueError(
            f"Row {row} is not UTF-8, and its code page is in doubt. Choose "
            f"{_readings(cell, b' '.join(foreign))}, or save the file as UTF-8."
        )
    notes.add(
        f"The file is not UTF-8, and was read as Windows-1252: row {row} has "
        f"{quoted(cell.decode('cp1252'))}. If that is misspelt, give encoding=."
    )
    return text


def _readings(cell: bytes, sample: bytes) -> str:
    """Show one cell in the likeliest code pages, so that its owner can pick the right one."""
    from charset_normalizer import from_bytes

    likely = [match.encoding for match in from_bytes(sample, cp_isolation=_CODE_PAGES)]
    return " or ".join(
        f"encoding={name!r} for {quoted(cell.decode(name, 'replace'))}"
        for name in [*(likely[:4] or ["cp1251", "cp1250"]), "cp1252"]
    )
