"""`read_table`: a contingency table from a file (lesson 11)."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ibteach.reading.arrays import frame_grid, is_frame
from ibteach.reading.block import Block
from ibteach.reading.cells import NO_NUMBER, Cell, Uncalculated, clean
from ibteach.reading.check import BLANKS, check
from ibteach.reading.columns import numbering
from ibteach.reading.count_columns import column_keys, select_columns
from ibteach.reading.grid import Axis, Grid
from ibteach.reading.layout import find_layout
from ibteach.reading.notes import Notes, check_options, quoted
from ibteach.reading.numbers import MarkInDoubt, is_value, parse_all
from ibteach.reading.printed import printed_rows, under_one_header
from ibteach.reading.shares import Weights
from ibteach.reading.source import Sheet, Source, open_sheet, row_numbers
from ibteach.reading.table import MAX_ENTRIES, Table
from ibteach.reading.tiers import tier_advice
from ibteach.reading.totals import sums_agree
from ibteach.reading.written_forms import to_plain_numbers


def read_table(
    source: Source,
    *,
    header: int | None = None,
    labels: int | None = None,
    columns: Iterable[str | int] | None = None,
    totals: bool | None = None,
    weights: Weights | None = None,
    blanks: str | None = None,
    duplicates: str | None = None,
    skip: Iterable[int] = (),
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> Table:
    """Read a table from a file or a frame. `ib.read_table` describes the arguments."""
    tiers = {"header": header, "labels": labels}
    switches = {name: value for name, value in tiers.items() if type(value) is not int or value < 1}
    check_options(**switches, totals=totals, decimal=decimal, blanks=blanks, duplicates=duplicates)
    notes = Notes()
    wanted = None if columns is None else column_keys(columns)
    if wanted and isinstance(weights, str) and weights not in ("equal", *wanted):
        wanted = [*wanted, weights]
    if is_frame(source):
        name, grid = "", frame_grid(select_columns(source, wanted) if wanted else source)
        skipped = sorted(n - 1 for n in row_numbers(skip) if n <= len(grid.values))
        grid = grid.drop(skipped, "as asked", notes)
    else:
        file = open_sheet(source, notes, separator, encoding, sheet, skip, _has_numbers)
        block = _block(file, notes, styled=header is not False, printed=separator is None)
        down, across = find_layout(block, header, labels, wanted, notes)
        name, grid = file.name, _numbers(block, down, across, decimal, totals, blanks, notes)
    labels = False if wanted else labels  # what is left is counts, on the reader's word
    grid = check(grid, notes, header, labels, totals, weights, blanks, duplicates)
    return grid.finished(name, notes)


def _has_numbers(head: list[list[Cell]]) -> bool:
    return any(sum(map(is_value, cells)) > 1 for cells in head)


def _block(file: Sheet, notes: Notes, *, styled: bool, printed: bool) -> Block:
    """`styled` and `printed` allow the headers, and the columns, of statistics programs."""
    if styled and printed and (rows := printed_rows(file.lines)):
        return Block(to_plain_numbers(rows, notes), "\t")
    rows, size, spaced = [], 0, file.separator in (" ", "  ")
    # Counts recur, and 10,000 hold the usual ones. With no bound, all labels would be kept too.
    tidy = lru_cache(maxsize=10_000, typed=True)(clean)  # equal cells then share their memory
    for number, raw in file.rows:
        if max(size := size + len(raw), file.fewest_cells) > MAX_ENTRIES:
            raise ValueError(
                f"The table is past the limit of {MAX_ENTRIES:,} entries. "
                "If each row is one observation, use read_samples."
            )
        cells: list[Cell] = list(map(tidy, raw))
        if spaced and cells[0] == "#":  # as NumPy writes a header
            del cells[0]
        if cells.count("") < len(cells):
            rows.append((number, cells))
    if not rows:
        raise ValueError("The file is empty.")
    rows = under_one_header(rows) if styled and not spaced else rows
    return Block(to_plain_numbers(rows, notes), file.separator)


def _numbers(
    block: Block,
    down: Axis,
    across: Axis,
    decimal: str | None,
    totals: bool | None,
    blanks: str | None,
    notes: Notes,
) -> Grid:
    """Parse each distinct cell once, and name the first that holds no number."""
    distinct = numbering()
    flat = (distinct[row[n - 1]] for _, row in block.body for n in across.numbers)
    codes = np.fromiter(flat, dtype=np.intp).reshape(len(block.body), -1)
    cells: list[Cell] = list(distinct)

    def where(test: Callable[[Cell], bool]) -> NDArray[np.bool_]:
        return np.array(list(map(test, cells)))[codes]

    def place(index: int) -> str:
        return grid.where(*np.argwhere(codes == index)[0])

    def read(mark: str | None) -> Grid:
        numbers = parse_all(cells, place, notes, mark, block.separator)
        return replace(grid, values=np.array(numbers, dtype=float)[codes])

    grid = Grid(np.zeros(codes.shape), where(lambda cell: str(cell).endswith("%")), down, across)
    try:
        grid = read(decimal)
    except MarkInDoubt:  # where 1.250 could be read in two ways, the totals may add up in only one
        if len(agreeing := [mark for mark in ".," if sums_agree(read(mark))]) != 1:
            raise
        notes.add(f"The totals add up only with decimal={agreeing[0]!r}, so that was used.")
        grid = read(agreeing[0])

    unknown = where(NO_NUMBER.__contains__)
    excused = where(lambda cell: cell in ("", "-", "–", "—")) | (unknown & bool(blanks))
    if totals is not False:  # a total may be unknown, or a formula that was never worked out
        excused |= grid.margins() & (unknown | where(lambda cell: type(cell) is Uncalculated))
    for row, column in np.argwhere(np.isnan(grid.values) & ~excused)[:1]:
        if isinstance(cell := cells[codes[row, column]], Uncalculated):
            raise cell.refusal(grid.where(row, column))
        fix = (
            f"Correct it.{tier_advice(grid, column + 1)} If the row is not data, give "
            f"skip=[{down.numbers[row]}]. If the column is not, name the others in columns=."
        )
        raise ValueError(
            f"{grid.where(row, column)}: {quoted(cell)} is not a number, so it cannot be a count. "
            f"{BLANKS if unknown[row, column] else fix} For observations, use read_samples."
        )
    return grid
