"""Words and the decades in which presidents used them. See data/README.md."""

import csv
from importlib.resources import files

from ibteach.problems.problem import Problem


def words_by_decade() -> Problem:
    """Return the counts of 1,000 words, by decade, in the State of the Union messages."""
    text = (files("ibteach") / "data" / "words.csv").read_text(encoding="utf-8")
    (_, *decades), *rows = csv.reader(text.splitlines())
    return Problem(
        [[int(count) for count in row[1:]] for row in rows],
        x_labels=[row[0] for row in rows],
        y_labels=decades,
        x_name="word",
        y_name="decade",
        name="State of the Union",
    )
