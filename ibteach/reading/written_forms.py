"""Tables as textbooks, papers and Python print them: 1/8, 30 (66.7%) and [[1, 2], [3, 4]]."""

import re
from itertools import pairwise, takewhile

from ibteach.reading.cells import Cell, Row
from ibteach.reading.notes import Notes, counted
from ibteach.reading.numbers import is_value

# Nine digits are a judgement: more than anyone types, and far fewer than int() refuses.
_FRACTION = re.compile(r"([1-9]\d{0,8}) ?/ ?([1-9]\d{0,8})", re.ASCII)
_WITH_SHARE = re.compile(r"(\d[\d,. ]*?) ?\(<?[\d.,]+ ?%\)", re.ASCII)
_R_TABLE = re.compile(rb"((?:>.*)?\s*\n|)(  +([A-Za-z][\w.]*)\r?\n)([A-Za-z][\w.]*)(?= .*\n  \S)")
_ARRAY = re.compile(rb"\s*(?:(?:np\.)?array\()?\[\s*(\[[-+\d\s.,eE/\[\]]*\])[\s,]*\]\)?\s*")


def array_to_rows(data: bytes) -> bytes:
    """Turn a nested list, or an array as NumPy or R prints it, into plain rows. Leave the rest."""
    if (match := _R_TABLE.match(data)) and data.count(match[2]) == 1:  # or it is in parts
        return match.expand(rb"\1\n\4\\\3") + data[match.end() :]
    if re.match(rb"\s*\[,1\] ", data):  # R numbers a matrix as [,1] and [1,]
        return re.sub(rb"\[,?(\d+),?\]", rb"\1", data)
    if (match := _ARRAY.fullmatch(data)) is None:
        return data
    rows = re.findall(rb"\[([^\[\]]*)\]", match[1])
    return b"\n".join(b"\t".join(row.replace(b",", b" ").split()) for row in rows)


def to_plain_numbers(rows: list[Row], notes: Notes) -> list[Row]:
    """Replace such cells by their numbers. In one row or column alone they may well be labels."""
    for marker, convert in ("/", _fraction), ("%)", _count):
        found = [
            (cells, n, value)
            for _, cells in rows
            for n, cell in enumerate(cells)
            if isinstance(cell, str) and marker in cell and (value := convert(cell)) is not None
        ]
        if len({id(cells) for cells, _, _ in found}) > 1 and any(n for _, n, _ in found):
            for cells, n, value in found:
                cells[n] = value
            if convert is _count:
                notes.add(f"Dropped the percentage in brackets from {counted(len(found), 'cell')}.")
    return rows


def join_words(body: list[Row]) -> None:
    """Between single spaces, 'light rain 4 20' has one label if other rows have fewer words."""
    words = [sum(1 for _ in takewhile(lambda cell: not is_value(cell), row)) for _, row in body]
    numbers = {len(cells) - count for count, (_, cells) in zip(words, body, strict=True)}
    if len(numbers) == 1 and len(set(words)) > 1 and min(words) > 0:
        for count, (_, cells) in zip(words, body, strict=True):
            cells[:count] = [" ".join(map(str, cells[:count]))]


def join_title(rows: list[Row]) -> None:
    """Between single spaces, 'Table 1: our trips' is a sentence, however many words it has."""
    words = list(map(str, rows[0][1]))
    pairs = enumerate(pairwise(words))
    if any(a.endswith((",", ":") if n else ",") and b.isalpha() for n, (a, b) in pairs):
        rows[0][1][:] = [" ".join(words)]


def strip_hash(rows: list[Row], index: int) -> None:
    """NumPy writes its header after a hash, over bare numbers. '# of cars' is a name, though."""
    for (_, cells), (_, below) in pairwise(rows[index : index + 2]):
        if len(cells) == len(below) and all(map(is_value, below)) and type(cells[0]) is str:
            cells[0] = re.sub("^# (?!of )", "", cells[0])


def _fraction(cell: str) -> Cell | None:
    match = _FRACTION.fullmatch(cell)
    return int(match[1]) / int(match[2]) if match and int(match[1]) < int(match[2]) else None


def _count(cell: str) -> Cell | None:
    match = _WITH_SHARE.fullmatch(cell)
    return match[1] if match else None
