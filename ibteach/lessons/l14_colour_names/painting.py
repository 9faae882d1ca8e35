"""A reader's own naming system, as the chart after each stroke of a round brush."""

from collections.abc import Sequence

import numpy as np

from ibteach.lessons.l14_colour_names.chips import colour_chips
from ibteach.lessons.l14_colour_names.systems import HUES, Names

Painting = tuple[int, ...]  # the number of each chip's name

LETTERS = "ABCDEFG"


def under_brush(path: Sequence[tuple[float, float]], width: int) -> Names:
    """Return the chips that a brush covers along a path of (column, row). Hues wrap round."""
    chips, points = colour_chips(), np.array(path, float)
    along = np.linspace(0, len(points) - 1, 2 * HUES * (len(points) - 1) + 1)
    dense = [np.interp(along, np.arange(len(points)), values) for values in points.T]
    columns, rows = np.unique(np.rint(dense), axis=1)[:, :, None]
    across = abs(chips.column - columns)
    across = np.where((chips.column > 0) & (columns > 0), np.minimum(across, HUES - across), across)
    return np.flatnonzero((np.hypot(across, chips.row - rows) <= width / 2).any(axis=0))


def painted(
    before: Painting, path: Sequence[tuple[float, float]], name: int, width: int
) -> Painting:
    """Return the painting after one more stroke."""
    names = np.array(before)
    names[under_brush(path, width)] = name
    return tuple(names.tolist())


def first_strokes() -> tuple[Painting, ...]:
    """Return a blank chart, and three rough strokes for the reader to improve on."""
    history = [(0,) * len(colour_chips().row)]
    for name, path, width in [
        (1, [(0, 8), (40, 8)], 3),
        (2, [(1, 4), (5, 4)], 5),
        (2, [(5, 3), (12, 3)], 5),
    ]:
        history.append(painted(history[-1], path, name, width))
    return tuple(history)
