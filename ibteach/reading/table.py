"""What every reader returns."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

MAX_ENTRIES = 10_000_000
"""The largest table, encoder or decoder: 80 MB an array. A solver holds several at once, so this
is a judgement of what a laptop can bear."""
JOINER = " | "
"""Stands between the parts of a label, or a name, that comes from several tiers or columns."""


class Samples(NamedTuple):
    """Some of the samples behind a table whose X is two binned columns, kept for drawing."""

    names: list[str]
    edges: list[Floats]
    points: Floats  # the two measurements of each
    rows: NDArray[np.intp]
    columns: NDArray[np.intp]


class Table(NamedTuple):
    """Counts or probabilities, with a row for each x and a column for each y."""

    table: Floats
    x_labels: Sequence[str] | None
    y_labels: Sequence[str] | None
    x_name: str
    y_name: str
    name: str
    notes: tuple[str, ...]
    samples: Samples | None = None
