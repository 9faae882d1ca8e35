"""From text to rows of cells: find the separator, honour the quotes."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import cast

from ibteach.reading.cells import Cell, Row
from ibteach.reading.notes import Notes
from ibteach.reading.numbers import is_number
from ibteach.reading.table import MAX_ENTRIES

TWO_SPACES = "  "  # columns lined up with two or more spaces, so that a label may hold one
SEPARATORS = ("\t", ";", "|", ",", TWO_SPACES, " ")  # the earlier wins a draw
_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_WORDS = {
    " ": re.compile(r'"([^"]*)"(?![^ \t\n])|([^ \t\n]+(?:(?<=\d) %(?![^ \t\n]))?)'),
    TWO_SPACES: re.compile(r'"([^"]*)"(?![^ \t\n])|([^ \t\n]+(?: [^ \t\n"]+)*)'),
}
_DIGITS = bytes.maketrans(b"123456789\t", b"000000000 ")
_DECLARED = re.compile(rb'"?sep=([^\r\n])"?[,;\t ]*[\r\n]', re.IGNORECASE)
# Markdown's lines, and a call after R's prompt
_RULE = re.compile(r"(?:```|~~~)\w*\s*|(?=.*(?:---|===|-\|))[-=+:| ]+\s*|> [a-z][\w.]*\(.*\)\s*")


def split(
    data: bytes, separator: str | None, skip: frozenset[int], notes: Notes
) -> tuple[str, Iterator[Row]]:
    """Return the separator, and the rows that hold something.

    200 lines choose the separator. That is a judgement: the data must outnumber any title and
    remarks, and each line is cut once for every candidate.
    """
    if declared := _DECLARED.match(data):
        separator, skip = separator or declared[1].decode("latin-1"), skip | {1}
    if separator is None:
        head = list(islice((_line_start(line) for line in _lines(data, skip) if line.strip()), 200))
        separator = max(SEPARATORS, key=lambda candidate: _score(head, candidate))
    separator = _NAMES.get(separator, separator) if isinstance(separator, str) else ""
    if separator not in SEPARATORS and (len(separator) != 1 or separator in '"\r\n'):
        raise ValueError("separator must be one character, such as ',' or ';', or 'tab', 'space'.")
    return separator, _rows(_lines(data, skip), separator, notes)


def fewest_cells(data: bytes, separator: str) -> int:
    """Return a number of cells that the text surely has, if it is long enough to matter.

    A text with fewer bytes than MAX_ENTRIES cannot pass that limit. Where quotes or labels may hold
    a separator, the count is halved, so as not to refuse a table that is within it.
    """
    if len(data) < MAX_ENTRIES:
        return 0
    if separator in _WORDS:  # count the numbers, since a label may hold spaces
        numbers = data.translate(_DIGITS).count(b" 0")
        return numbers // (1 + (b'"' in data or separator == TWO_SPACES))
    return max(0, data.count(separator.encode()) - data.count(b'"')) // (1 + (b'"' in data))


def _line_start(line: str) -> str:
    """The first cells of a long line show its separator as well as all would.

    20,000 characters, and the 500 cells that `_score` keeps, are judgements that bound the time.
    Lines that are cut here still count as equally wide if their cells average under 40 characters.
    """
    start = line[:20_000]
    return start[: start.rfind('"')] if len(line) > len(start) and start.count('"') % 2 else start


def _lines(data: bytes, skip: frozenset[int]) -> Iterator[str]:
    """Lines that are left out come as empty ones, so that the others keep their numbers."""
    for number, line in enumerate(io.TextIOWrapper(io.BytesIO(data), encoding="utf-8"), 1):
        long = len(line) > MAX_ENTRIES and number not in skip
        # A table has at least two rows, so one row may have half of the limit.
        if long and max(map(line.count, ",;\t| ")) > MAX_ENTRIES / 2:
            raise ValueError(
                f"Row {number} alone has more than {MAX_ENTRIES // 2:,} cells, so a table would be "
                f"past the limit of {MAX_ENTRIES:,} entries. Are the line breaks missing?"
            )
        yield "\n" if number in skip or (line[0] in "`~-=+|:>" and _RULE.fullmatch(line)) else line


def _score(head: list[str], separator: str) -> int:
    """Count the rows that this separator cuts cleanly into the most usual number of cells."""
    tabbed = [line for line in head if "\t" in line]
    if separator in _WORDS and 2 * len(tabbed) > len(head):
        head = tabbed  # the spaces in a title are no reason to prefer spaces to tabs
    widths = []
    for line in head:
        with suppress(ValueError):
            for _, cells in _rows([line], separator, Notes()):
                del cells[500:]
                if len(cells) > 1 and not any(_has_separator(str(c), separator) for c in cells):
                    widths.append(len(cells))
    # A header with no corner cell is one cell short.
    short = Counter(width + 1 for width in widths[:1] if separator != ",")
    return max((count + short[width] for width, count in Counter(widths).items()), default=0)


def _has_separator(cell: str, separator: str) -> bool:
    """Return whether a cell seems to hold another separator."""
    if separator in _WORDS and re.search(r"[,;|]", cell) and not is_number(cell):
        return " " not in cell or bool(re.search(r"[,;|]\s*(?:\d|$)", cell))
    return separator in (",", TWO_SPACES) and bool(re.fullmatch(r"[\d.]+[ \t]+[\d.]+", cell))


def _rows(lines: Iterable[str], separator: str, notes: Notes) -> Iterator[Row]:
    if separator in _WORDS:
        for number, line in enumerate(lines, 1):
            if words := _WORDS[separator].findall(line):
                yield number, [inside or bare for inside, bare in words]
        return
    after_quote = re.compile(f'" +(?=[{re.escape(separator)}\n]|$)')
    tidy = (after_quote.sub('"', line) if '" ' in line else line for line in lines)
    reader = csv.reader(tidy, delimiter=separator, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num > number:
                _check_line_breaks(number, reader.line_num, cells, separator, notes)
            if cells and (cells[0].strip() or "".join(cells).strip()):
                yield number, cast("list[Cell]", cells)
            number = reader.line_num + 1
    except csv.Error as error:
        fault = "never ends" if "limit" in str(error) else "has a quotation mark with no partner"
        raise ValueError(
            f"Row {number}: a cell {fault}. Correct it, or give the right separator=. If the row "
            f"is not data, give skip=[{number}]."
        ) from None


def _check_line_breaks(
    first: int, last: int, cells: list[str], separator: str, notes: Notes
) -> None:
    """Two stray quotation marks swallow the rows between them, and are still valid CSV.

    Swallowed rows bring a whole row's separators for each line break, which a long remark seldom
    does. Three warnings show the fault; more would bury the others.
    """
    inside = sum(cell.count(separator) for cell in cells if "\n" in cell)
    if inside >= max(1, len(cells) - 1) * (last - first) and len(notes.warned) < 3:
        notes.warn(
            f"Rows {first} to {last} were read as one, since quotation marks join them. "
            "If they are separate rows, remove the marks."
        )
