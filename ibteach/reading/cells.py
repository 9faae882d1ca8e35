"""Cells and rows: what both readers need to know about them."""

import re
import unicodedata
from collections.abc import Sequence

Cell = str | float  # only a workbook holds numbers that need no parsing
Row = tuple[int, list[Cell]]  # its number in the file, from 1, and its cells

MISSING = frozenset(
    "NA N/A n/a NaN nan NAN NULL null <NA> NaT \\N #N/A #DIV/0! #VALUE! #REF! #NAME? #NUM!".split()  # noqa: SIM905
)
# The others may well be categories, so they stand for nothing only among numbers.
NO_NUMBER = MISSING | {"?", ".", "..", "-", "--", "–", "—", "None", "none", "na", "n.a."}

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b\u200e\u200f\ufeff]")


class Uncalculated(str):
    """A formula that was saved without its result."""

    def refusal(self, place: str) -> ValueError:
        return ValueError(
            f"{place}: the formula {self[:40]} was saved without its result. Open the workbook in "
            "a spreadsheet program and save it again."
        )


def visible(text: str) -> str:
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).replace("\u00a0", " ")


def clean(cell: Cell) -> Cell:
    """Remove what nobody can see: stray spaces, control codes, and two spellings of one accent."""
    if type(cell) is not str:
        return cell
    if not (cell.isascii() and cell.isprintable()):
        cell = visible(cell)
    if cell.startswith(("'=", "'+", "'-", "'@")):  # the mark that keeps it text in a spreadsheet
        cell = cell[1:]
    return " ".join(cell.split())


def label(value: object) -> str:
    """Return the text for a value; 12 and 12.0 get the same.

    Near 1e16, doubles stop holding every whole number, so beyond it the last digits would be false.
    """
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e16
    return f"{value:z.0f}" if is_whole else str(value)


def matching(name: str, names: Sequence[str]) -> list[int]:
    """Return where `name` stands in `names`: as spelt if it can, or else in any case."""
    exact = [n for n, other in enumerate(names) if other == name]
    return exact or [n for n, other in enumerate(names) if other.casefold() == name.casefold()]


def extent(cells: list[Cell]) -> int:
    """Return the length of a row without the empty cells at its end."""
    length = len(cells)
    while length and not str(cells[length - 1]).strip():
        length -= 1
    return length


def cell_at(cells: list[Cell], column: int) -> Cell:
    return cells[column] if column < len(cells) else ""


def padded(cells: list[Cell], width: int) -> list[Cell]:
    return [*cells, *[""] * (width - len(cells))]


def filled(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != ""]


def column_values(rows: Sequence[Row], column: int) -> list[Cell]:
    """Return the cells of a column that hold a value."""
    return [cell for _, row in rows if (cell := cell_at(row, column)) != "" and cell not in MISSING]
