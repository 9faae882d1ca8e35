"""Which row and columns of a table hold labels. Hard only when the labels are numbers."""

import re

from ibteach.reading.block import Block
from ibteach.reading.cells import MISSING, NO_NUMBER, Cell, Row, filled
from ibteach.reading.keywords import VARIABLE, is_total, may_be_total
from ibteach.reading.notes import Notes, listed, quoted
from ibteach.reading.numbers import is_number, is_value, numbers_in
from ibteach.reading.tiers import consecutive, evenly_spaced, like_labels, like_years, rising

_OPEN_ENDED = re.compile(
    r"^[<>≤≥]|^\(blank|\+$|\d ?[-–] ?\d|\b(?:or|and|to|over|under|other|none)\b", re.I
)


def text_header(block: Block) -> Row | None:
    """Return the row that names the most columns: not a title, group names or units."""
    above, columns = block.above, [n for n in block.numeric if n != block.used[0]]

    def names(row: Row) -> list[Cell]:
        return list(map(block.aligned(row[1]).__getitem__, columns))

    def merit(row: Row) -> tuple[int, bool, int]:
        distinct = set(filled(names(row))) - MISSING
        units = all(str(name)[0] in "([" for name in distinct) and len(above) > 1
        return len(distinct) * (len(filled(row[1])) > 1), not units, row[0]

    if not above:
        return None
    best, lowest = max(above, key=merit), above[-1]
    named, words = merit(best)[0], len(_words(names(lowest))) * merit(lowest)[1]
    if named < len(columns) < 2 * words and words > 1 and len(lowest[1]) >= block.numeric[-1]:
        return lowest  # of several tiers, it repeats its names
    paired = named > 1 and "" not in names(best)[::2]  # each name stands over two columns
    return best if paired or 2 * named > len(columns) else None


def is_title(top: Row, block: Block, notes: Notes) -> bool:
    """A row one word short of bare numbers is a title, or a header with no corner cell."""
    side, row = block.column(0), f"Row {top[0]} was read as a"
    if not all(map(is_number, side)) or len(block.body[0][1]) != block.width:
        return False
    if len(top[1]) != block.width - 1 or consecutive(numbers_in(side)):
        return block.spaced and len(top[1]) > block.width
    if labelled := like_labels(numbers_in(side)):
        notes.warn(f"{row} header, and column 1 as labels. If it is a title, give header=False.")
    elif block.width > 2:
        notes.warn(f"{row} title. If it names all columns but the first, give labels=True.")
    return not labelled


def is_numeric_header(block: Block, top: Row | None, header: int | None, notes: Notes) -> bool:
    """Decide whether the first row with numbers in it holds the labels of Y."""
    (number, own), left = block.body[0], block.used[0]
    cells, side = block.aligned(own), block.column(left)[1:]
    corner, short = cells[left], len(own) < len(cells) and cells[0] == ""
    empty_corner, bare = corner == "" and "" not in side[1:-1], all(map(is_number, side))
    slash = " \\ " if top and len(top[1]) >= block.width else "\\"  # a label might hold one, too
    # The corner is over the last column of labels. Five cells, a judgement, cover deep tiers.
    if any(slash in str(cell) and cell not in MISSING for cell in cells[:5]):
        return True
    if top and short:  # between spaces, any title of the right length passes for a header
        return block.spaced and rising(numbers_in([cell for cell in own if not is_total(cell)]))
    if top:
        return empty_corner and block.aligned(top[1])[left] == ""
    names = [cells[n] for n in block.numeric if n != left]
    words, values = _words(names), numbers_in(names)
    if (
        header
        or (empty_corner and not (short and bare and not rising(numbers_in(side))))
        or (words and "" not in names and all(map(is_total, words)))
    ):
        return True
    if like_years(values) and evenly_spaced(values) and not is_number(corner):
        # Counts near 2000 would show in the rows below too. Fifty rows are a judgement, for speed.
        others = [cell for n in block.numeric if n for cell in block.column(n)[1:50]]
        if not any(like_years(numbers_in([cell, cell])) for cell in others):
            notes.warn(
                f"Row {number} was read as years. If it holds counts, give header=False; "
                "if not, header=True."
            )
            return True
    if is_number(corner):  # bare numbers: 1, 2, 3 may well be counts
        values = numbers_in([corner, *names])
        # pandas names columns 0, 1, 2. Only 0, 1 is too often a row of counts.
        from_0 = consecutive(values) and len(values) > 2 and corner == "0"
        doubt = short or like_years(values) or from_0
    else:
        doubt = like_labels(values) or consecutive(values) or like_years(values)
        doubt = doubt or (left in block.numeric and bare)
        if rising(values) and not doubt:
            notes.warn(f"Row {number} was read as data. If it holds labels, give header=True.")
    if doubt or words:
        raise ValueError(
            f"Row {number} ({listed(own)}) could hold the labels of the columns, or data. "
            f"Give header=True for labels, header=False for data, or skip=[{number}] for a title."
        )
    return False


def label_columns(block: Block, names: list[Cell], labels: int | None, notes: Notes) -> list[int]:
    """Return the columns that surely label the rows. Those of bare numbers are left to `tiers`."""
    used, numeric, left = block.used, block.numeric, block.used[0]
    side, heading = block.column(left), str(names[left]) if names else None
    text = [n for n in used if n not in numeric and (n == left or _words(block.column(n)))]
    if labels is False and text:
        raise ValueError(f"labels=False was given, but column {text[0] + 1} holds only text.")
    if labels is False or type(labels) is int:
        return used[:labels]
    numbered = consecutive(numbers_in(side)) and not (labels or heading)
    # Five or six columns of labels are more than is usual, and each costs a pass. A judgement.
    end = next((n for n in used[:5] if names and "\\" in str(names[n])), -1)
    nested = True  # the columns so far repeat their values, as outer tiers do
    for n in used[:6] if end < 0 else []:
        cells, after = block.column(n), sum(k > n for k in numeric)
        inner, near = nested and n > left, n <= max(left, end) + 1 and after > 1
        words = _words(cells)  # an inner tier recurs: '<5' alone is a count that was withheld
        tier = _are_labels(cells) and (n in text or not all("<" in word for word in words))
        if (near and n in text) or (inner and after and tier):
            end = n
        nested &= len(set(cells)) < len(cells) or (numbered and n == left)
    column = f"Column {left + 1}" + (f" ({quoted(heading)})" if heading else "")
    if end >= 0 or left in text or labels or heading == "" or _are_labels(side):
        return [n for n in used if n <= max(left, end) or (n in text and n < min(numeric))]
    if _words(side):
        raise ValueError(
            f"{column} holds {listed(side)}, which could be the labels of the rows, or data. "
            "Give labels=True for labels, or correct it."
        )
    if not text and heading and len(numeric) > 2 and VARIABLE.fullmatch(heading):
        notes.warn(
            f"{column} was read as labels. If it holds counts, give labels=False; "
            "if not, labels=True."
        )
        return [left]
    return text[:1]


def _are_labels(cells: list[Cell]) -> bool:
    """Among numbers, a few words are typing errors, unless they are like 'Total' or '3+'."""
    words = _words(cells)
    usual = bool(words) and all(may_be_total(word) or _OPEN_ENDED.search(word) for word in words)
    return usual or 2 * len(words) > len(cells)


def _words(cells: list[Cell]) -> list[str]:
    return [str(cell) for cell in filled(cells) if cell not in NO_NUMBER and not is_value(cell)]
