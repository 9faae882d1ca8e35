"""Rectangles of a picture: where its axes are, and where it can be cut to stack on a phone."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

Region = tuple[float, float, float, float]  # left, top, width and height, in pixels
_NARROWEST = 0.16  # of the picture; a narrower column, a colour bar say, stays with its neighbour
_MARGIN = 12  # pixels on either side of a phrase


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
    lines = [_room(figure, label) for label in figure.artists if getattr(label, "room", 0)]
    boxes += lines
    pieces: list[Region] = []
    strips: list[Region] = []
    for top, bottom in pairwise(_cuts([(y, y + h) for _, y, _, h in boxes], height, 0)):
        row = [box for box in boxes if top <= box[1] + box[3] / 2 < bottom]
        spans = [(x, x + w) for x, _, w, _ in row] if set(row) & set(panels) else []
        for left, right in pairwise(_cuts(spans, width, _NARROWEST * width)):
            pieces.append((left, top, right - left, bottom - top))
        if not spans and set(row) & set(lines):
            pieces.pop()
            phrases = _phrases([(x, x + w) for x, _, w, _ in row], width)
            strips += [(left, top, right - left, bottom - top) for left, right in phrases]
    if strips and all(piece[2] == width for piece in pieces):  # nothing to stack
        return [(0, 0, width, height)]
    return sorted(strips + pieces, key=lambda piece: (piece[1], piece[0]))


def _room(figure: Figure, label: Any) -> Region:
    """Return the place that a changing line of text may come to fill."""
    x, y = label.get_transform().transform(label.get_position())
    half = 0.8 * label.get_fontsize() * figure.dpi / 72
    return region(figure, Bbox.from_bounds(x, y - half, label.room * figure.dpi, 2 * half))


def _phrases(spans: list[tuple[float, float]], end: int) -> list[tuple[int, int]]:
    """Join the spans that nearly touch. On a phone, a whole line would shrink past reading."""
    phrases: list[tuple[int, int]] = []
    for start, stop in sorted(spans):
        left, right = max(round(start) - _MARGIN, 0), min(round(stop) + _MARGIN, end)
        if phrases and left < phrases[-1][1]:
            left, right = phrases[-1][0], max(right, phrases.pop()[1])
        phrases.append((left, right))
    return phrases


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
