"""Cells and rows: what both readers need to know about them."""

import re
import unicodedata

from ibteach.problems.samples_notes import Notes, counted, listed

Cell = str | float  # only a workbook holds numbers that need no parsing
Row = tuple[int, list[Cell]]  # its number in the file, from 1, and its cells

MISSING = frozenset(
    "NA N/A n/a NaN nan NAN NULL null <NA> NaT \\N #N/A #DIV/0! #VALUE! #REF! #NAME? #NUM!".split()  # noqa: SIM905
)
# These may well be categories, so they stand for nothing only among numbers.
NO_NUMBER = frozenset(["?", ".", "..", "-", "--", "–", "—", "None", "none", "na", "n.a."])

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b\u200e\u200f\ufeff]")
_TOTAL = (
    r"(?:grand |row |column |col |sub-? ?)?(?:totals?|sum)|totale|totaal|totalt|totaux|summe|summa"
    r"|suma|somme|gesamt(?:ergebnis|summe)?|insgesamt|total général|razem|итого|всего"
    r"|合計|合计|总计|總計|합계|Σ"
)
_SURELY_TOTAL = re.compile(rf"(?:{_TOTAL})(?: ?\(.*\)| %)? ?:?", re.IGNORECASE)
_PERHAPS_TOTAL = re.compile(rf"\b(?:{_TOTAL})\b|^(?:all\b|overall|both|margin|n$)", re.IGNORECASE)
_SUMMARY = re.compile(
    r"(?:in |row |col |column )?(?:%|percent(?:age)?|pct|prozent|share|proportion)(?: of total)?"
    r"|average|avg\.?|mean|mittelwert|moyenne",
    re.IGNORECASE,
)


class Uncalculated(str):
    """A formula that was saved without its result."""


def clean(cell: Cell) -> Cell:
    """Remove what nobody can see: stray spaces, control codes, and two spellings of one accent."""
    if type(cell) is not str:
        return cell
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
    if cell.startswith(("'=", "'+", "'-", "'@")):  # the mark that keeps it text in a spreadsheet
        cell = cell[1:]
    return " ".join(cell.split())


def extent(cells: list[Cell]) -> int:
    """Return the length of a row without the empty cells at its end."""
    length = len(cells)
    while length and not str(cells[length - 1]).strip():
        length -= 1
    return length


def without_hash(cells: list[Cell], following: list[Cell]) -> list[Cell]:
    """NumPy writes its header after a hash. '# of cars' is a name, though."""
    first = str(cells[0])
    if first.startswith("# ") and not first.startswith("# of ") and len(cells) == len(following):
        return [first[2:], *cells[1:]]
    return cells


def at(cells: list[Cell], column: int) -> Cell:
    return cells[column] if column < len(cells) else ""


def filled(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != ""]


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_SURELY_TOTAL.fullmatch(cell))


def may_be_total(cell: Cell) -> bool:
    """Return whether this could name a total, as 'All' or 'Total loss' could."""
    return isinstance(cell, str) and bool(_PERHAPS_TOTAL.search(cell))


def may_be_summary(cell: Cell) -> bool:
    """Return whether this could name a mean or a share of the total. 'Average' is also a grade."""
    return isinstance(cell, str) and bool(_SUMMARY.fullmatch(cell))


def refuse_formula(place: str, cell: Cell) -> None:
    if isinstance(cell, Uncalculated):
        raise ValueError(
            f"{place}: the formula {cell[:40]} was saved without its result. Open the workbook in "
            "a spreadsheet program and save it again, or leave the row out with skip=."
        )


def ragged(row: Row, width: int) -> ValueError:
    number, cells = row
    return ValueError(
        f"Row {number} has {counted(len(cells), 'cell')} ({listed(cells, 8)}), but {width} were "
        f"expected. Correct it, give the right separator=, or leave it out with skip=[{number}]."
    )


def note_dropped(rows: list[Row], place: str, notes: Notes, *, warn: bool = False) -> None:
    if rows:
        texts = [" ".join(str(cell) for cell in filled(cells)) for _, cells in rows]
        notes.add(f"Dropped {counted(len(rows), 'row')} {place}: {listed(texts, 3)}.", warn=warn)


def check_switches(**switches: object) -> None:
    for name, value in switches.items():
        if value is not None and not isinstance(value, bool):
            raise ValueError(f"{name} must be True, False or None (decide for me), not {value!r}.")
