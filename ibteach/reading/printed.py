"""Tables as pandas, R and Stata write them, with the variables' names among the labels.

Each is rewritten with one row for a header, whose corner reads `x \\ y`.
"""

import re
from bisect import bisect_right
from collections.abc import Sequence

from ibteach.reading.block import refuse_unsplit
from ibteach.reading.cells import NO_NUMBER, Cell, Row, extent, filled, label, padded
from ibteach.reading.numbers import is_value
from ibteach.reading.table import JOINER
from ibteach.reading.tiers import join_tiers

Line = tuple[int, str]
_WORD = re.compile(r'"[^"]*"|\S+')
_RULE = re.compile(r" *-+(?:\+-+)+ *")
_CUT_SHORT = re.compile(r"\[\d+ rows x \d+ columns\]|.*\S  \\")
_NO_TABLES = {
    re.compile(r"(\w+: .*, )?dtype: \w+"): "series. Print series.unstack(fill_value=0)",
    re.compile(r", , [\w.]* = .+"): "table of three variables or more. Print ftable(table)",
}
_HEADER_LINES = 10
"""The lines in which the header ends. A judgement: room for a title and a few tiers. Further down,
a row of words is more likely the heading of a group."""


def under_one_header(rows: list[Row], *, sure: bool = False) -> list[Row]:
    """Merge the tiers of a header that ends in a row which holds only the names of X.

    The table's width is taken from the next three rows, a judgement, since one may end in blanks.
    """
    for index, (_, cells) in enumerate(rows[1 : min(_HEADER_LINES, len(rows) - 1)], 1):
        depth, width = extent(cells), max(extent(row) for _, row in rows[index + 1 : index + 4])
        names = cells[:depth]
        named = depth + 2 <= width and "" not in names and not any(map(is_value, names))
        numbers = any(map(is_value, rows[index + 1][1][depth:]))
        if named and numbers and extent(rows[index - 1][1]) > depth:
            break
    else:
        return rows
    refuse_unsplit(rows[index : index + 1], width - depth, width)
    sizes = [extent(cells) > depth for _, cells in rows[index + 1 :]]
    if sizes != sorted(sizes, reverse=True):  # more such rows follow: they are headings of groups
        return rows
    tiers: list[list[Cell]] = []
    for _, cells in rows[index - 1 :: -1]:
        tier, below = padded(cells, width)[:width], join_tiers(tiers)[depth:] if tiers else []
        complete = "" not in below and len(set(below)) == len(below) > 0
        if tier[depth] == "" or (complete and not all(map(is_value, tier[depth:]))):
            break
        tiers.insert(0, tier)
    if not tiers or "" in (labels := join_tiers([tier[depth:] for tier in tiers])):
        return rows
    top = tiers[0][depth:]
    words = not any(_is_entry(cell) for tier in tiers for cell in tier[depth:])
    over = rows[index - len(tiers) - 1][1] if index > len(tiers) else [0]
    sure = sure or tiers[0][0] == "" or (over[0] == "" and extent(over) == width)
    if not (sure or words or (len(tiers) > 1 and len(set(top)) < len(top))):
        return rows  # a row of counts, and then one that was left blank
    y_name = JOINER.join(label(cell) for tier in tiers for cell in filled(tier[:depth]))
    header = rows[index - 1][0], [*names[:-1], f"{names[-1]} \\ {y_name}", *labels]
    return [*rows[: index - len(tiers)], header, *rows[index + 1 :]]


def printed_rows(lines: Sequence[Line]) -> list[Row] | None:
    """Return the cells of a table that was printed in columns, if it is in one of these styles."""
    # R puts Y's name in one of the first two lines, and again over each further part.
    cut = any("..." in text or text[-1] == "\\" for _, text in lines)
    names = [text for _, text in lines[:2] if re.fullmatch(r" +[^\W\d][\w .]*", text)]
    for index, (number, text) in enumerate(lines):
        if (cut and _CUT_SHORT.fullmatch(text)) or (index > 2 and text in names):
            raise _in_parts(number)
        for pattern, advice in _NO_TABLES.items():
            if pattern.fullmatch(text):
                raise ValueError(f"Row {number} shows that this is a printed {advice} instead.")
    stubs = (_lined_up(lines, index) for index in range(1, min(_HEADER_LINES, len(lines) - 1)))
    return _stata(lines) or next(filter(None, stubs), None)


def _in_parts(number: int) -> ValueError:
    return ValueError(
        f"Row {number} shows that the table was printed in parts, or cut short. Save it as CSV."
    )


def _is_entry(cell: Cell) -> bool:
    return is_value(cell) or cell in NO_NUMBER


def _stata(lines: Sequence[Line]) -> list[Row] | None:
    """Bars set the labels and the totals off from the numbers, which have spaces between them."""
    rule = next((n for n, (_, text) in enumerate(lines) if _RULE.fullmatch(text)), 0)
    body: list[Row] = []
    for number, text in lines[rule + 1 :]:
        name, bar, rest = text.partition("|")
        if not re.fullmatch(r"[-+ ]+", text):
            body.append((number, [name.strip(), *rest.replace("|", " ").split()]))
    width = max((len(cells) for _, cells in body), default=0)
    number, text = lines[rule - 1] if rule else (0, "")
    x_name, bar, rest = (part.strip() for part in text.partition("|"))
    if not bar or not rest.count("|") + 2 < width:
        return None
    names = re.split(r"\s*\|\s*|\s\s+", rest)
    if len(names) != width - 1:
        names = rest.replace("|", " ").split()
    if again := [n for n, cells in body if x_name and cells[0] == x_name]:
        raise _in_parts(again[0])
    above = [(n, text.strip("|+- ")) for n, text in lines[: rule - 1]]
    y_name = above.pop()[1] if above and "|" in lines[rule - 2][1][1:] else ""
    if len(body[0][1]) == 1:  # the command `table` gives X's name a row of its own
        x_name = str(body.pop(0)[1][0])
    header: Row = number, [f"{x_name} \\ {y_name.strip('| ')}", *names]
    titles: list[Row] = [(n, [text]) for n, text in above if text]
    return [*titles, header, *body]


def _lined_up(lines: Sequence[Line], index: int) -> list[Row] | None:
    """Line `index` may name X's tiers. Only its place says what a word belongs to."""
    stub, first = lines[index][1], list(_WORD.finditer(lines[index + 1][1]))
    count = sum(word.start() > len(stub) and _is_entry(word[0]) for word in first[1:])
    if count < 2 or re.search(r"[,;|\t]", stub) or is_value(stub.split()[0]):
        return None
    apart = lines[index - 1][0] + 2 < lines[index + 1][0]
    if apart or not any("  " in text for _, text in lines[:index]):
        return None
    words = [list(_WORD.finditer(text)) for _, text in lines]
    full = [len(row) > count and all(_is_entry(w[0]) for w in row[-count:]) for row in words]
    body = [n for n in range(index + 1, len(lines)) if full[n]]
    if not body or body[-1] != index + len(body):
        return None
    edge = max(len(stub), *(words[n][-count - 1].end() for n in body))
    ends = [max(words[n][k].end() for n in body) for k in range(-count, -1)]
    begin = min(words[n][-count].start() for n in body)
    starts = [0, *sorted({w.start() for w in words[index][1:]} & {w.start() for w in first})]

    def labels(text: str) -> list[Cell]:
        cuts = zip(starts, [*starts[1:], None], strict=True)
        return [" ".join(text[a:b].replace('"', " ").split()) for a, b in cuts]

    rows: list[Row] = [(number, [text.strip()]) for number, text in lines]
    rows[index] = lines[index][0], labels(stub)
    for n in body:
        (number, text), numbers = lines[n], words[n][-count:]
        rows[n] = number, [*labels(text[: numbers[0].start()]), *(w[0] for w in numbers)]
    tiered = list(rows)
    for n in range(index):
        places = [0 if w.start() < edge else 1 + bisect_right(ends, w.start()) for w in words[n]]
        if places[:2] == [1, 1] and words[n][0].end() < begin:  # ftable puts Y's name here
            places[0] = 0
        placed = list(zip(words[n], places, strict=True))
        cells = [" ".join(w[0].strip('"') for w, p in placed if p == k) for k in range(count + 1)]
        tiered[n] = lines[n][0], [cells[0], *[""] * (len(starts) - 1), *cells[1:]]
    merged = under_one_header(tiered, sure=True)
    titles = index - (len(tiered) - len(merged))
    return None if merged is tiered else rows[:titles] + merged[titles:]
