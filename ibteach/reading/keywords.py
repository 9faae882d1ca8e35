"""The words that name a total, a share, a count or a variable. Sums must then bear them out."""

import re

from ibteach.reading.cells import Cell

COUNT_NAMES = ("count", "counts", "freq", "frequency")
VARIABLE = re.compile(r"id|year|age|code|class|group|dose|level|category|row labels", re.I)
SIZE = re.compile(r"(?:total )?\(?n\)?|base|count|(?:sample |group )?size", re.I)
PERCENT = re.compile(r"(?<!\d)(?<!\d )%|(?<![a-z])(?<!\d )(?:per ?cent|pct|prozent)", re.I)
DERIVED = re.compile(r"(?<![a-z])(?:share|prop|proportion|perc|anteil|expected)(?![a-z])", re.I)
_TOTAL = (
    r"(?:grand |row |column |col |sub-? ?)?(?:totals?|sum)|totale|totaal|totalt|totaux|summe|summa"
    r"|suma|somme|gesamt(?:ergebnis|summe)?|insgesamt|total général|razem|итого|всего"
    r"|合計|合计|总计|總計|합계|Σ"
)
_SURELY_TOTAL = re.compile(rf"(?:{_TOTAL})(?: ?\(.*\)| %)? ?:?", re.I)
_PERHAPS_TOTAL = re.compile(rf"\b(?:{_TOTAL})\b|^(?:\(?all\b|overall|both|margin|n$)", re.I)
_SUMMARY = re.compile(
    r"(?i)(?:in |row |col |column )?(?:%|percent(?:age)?|pct|prozent|share|proportion)"
    r"(?: of total)?|average|avg\.?|mean|mittelwert|moyenne"
)


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_SURELY_TOTAL.fullmatch(cell))


def may_be_total(cell: Cell) -> bool:
    """Return whether this could name a total, as 'All' or 'Total loss' could."""
    return isinstance(cell, str) and bool(_PERHAPS_TOTAL.search(cell))


def may_be_summary(cell: Cell) -> bool:
    """Return whether this could name a mean or a share of the total. 'Average' is also a grade."""
    return isinstance(cell, str) and bool(_SUMMARY.fullmatch(cell))
