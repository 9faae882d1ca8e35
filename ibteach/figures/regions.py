"""Rectangles of a picture: where its axes are, and where it can be cut to stack on a phone."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

Region = tuple[float, float, float, float]  # left, top, width and height, in pixels
_NARROWEST = 0.16  # of the picture; a narrower column, a colour bar say, stays with its neighbour


def region(figure: Figure, box: Bbox) -> Region:
    """Return a matplotlib box as the browser counts it, from the top."""
    top = figure.bbox.height - box.ymax
    left, top, width, height = (round(float(n), 1) for n in (box.xmin, top, *map(abs, box.size)))
    return left, top, width, height


def panel_regions(figure: Figure, renderer: Any) -> list[Region]:
    """Cut the figure into rows, and each row into panels, wherever no label is in the way."""
    width, height = map(round, figure.bbox.size)
    axes = [ax.get_tightbbox(renderer) for ax in figure.axes if ax.get_visible()]
    panels = [region(figure, box) for box in axes if box is not None]
    loose = [*figure.legends, *(text for text in figure.texts if text.get_text())]
    boxes = panels + [region(figure, artist.get_window_extent(renderer)) for artist in loose]
    pieces: list[Region] = []
    for top, bottom in pairwise(_cuts([(y, y + h) for _, y, _, h in boxes], height, 0)):
        row = [box for box in boxes if top <= box[1] + box[3] / 2 < bottom]
        spans = [(x, x + w) for x, _, w, _ in row] if set(row) & set(panels) else []
        for left, right in pairwise(_cuts(spans, width, _NARROWEST * width)):
            pieces.append((left, top, right - left, bottom - top))
    return pieces


def _cuts(spans: list[tuple[float, float]], end: int, least: float) -> list[int]:
    """Return 0, a place in each gap between the spans, and `end`."""
    cuts, reached = [0], None
    for start, stop in sorted(spans):
        if reached is not None and start >= reached - 1:
            cut = round(max(start - 4, (start + reached) / 2))  # moving text overhangs to the right
            if min(cut - cuts[-1], end - cut) > least:
                cuts.append(cut)
        reached = stop if reached is None else max(reached, stop)
    return [*cuts, end]
