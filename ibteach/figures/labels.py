"""Text that changes at every frame. Laying it out afresh would be most of a frame's cost."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgb
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from numpy.typing import NDArray

_ACROSS = {"left": 0.0, "center": 0.5, "right": 1.0}
_RAISE = {"baseline": 0.0, "bottom": 0.24, "center": -0.34, "top": -0.76}  # in type sizes
_MARGIN = 2  # pixels, for ink that overhangs a letter's own width


class Label(Text):
    """One upright line, pieced together on screen from kept pictures of its words and digits.

    In a saved file, at another resolution or as vectors, it is ordinary text.
    """

    room = 0.0
    """The inches that its longest text needs. A figure's own label gives this, to stack alone."""

    def draw(self, renderer: Any) -> None:
        text = self.get_text()
        if not text or not self.get_visible():
            return
        figure = self.get_figure(root=True)
        if figure is None or figure.canvas.is_saving() or "\n" in text:
            super().draw(renderer)
            return
        font = self.get_fontproperties()
        pieces = [text] if "$" in text else re.findall(r"\d|\D+", text)
        stamps = [_stamp(piece, font, renderer.dpi) for piece in pieces]
        width = sum(advance for _, advance in stamps)
        pixels = np.zeros((len(stamps[0][0]), int(width) + 2 * _MARGIN + 2, 4), np.uint8)
        pixels[..., :3] = np.multiply(to_rgb(self.get_color()), 255)
        left = 0.0
        for ink, advance in stamps:
            place = pixels[:, round(left) : round(left) + ink.shape[1], 3]
            np.maximum(place, ink, out=place)
            left += advance
        size = font.get_size_in_points() * renderer.dpi / 72
        x, y = self.get_transform().transform(self.get_position())
        x -= _ACROSS[self.get_horizontalalignment()] * width + _MARGIN
        y += _RAISE[self.get_verticalalignment()] * size - round(0.6 * size)
        context = renderer.new_gc()
        renderer.draw_image(context, round(x), round(y), pixels)


@lru_cache(maxsize=512)
def _stamp(piece: str, font: FontProperties, dpi: float) -> tuple[NDArray[np.uint8], float]:
    """Return the ink of a piece of text, bottom row first, and how far it moves the pen."""
    size, formula = font.get_size_in_points() * dpi / 72, "$" in piece
    measure = RendererAgg(1, 1, dpi).get_text_width_height_descent
    if formula:
        advance = measure(piece, font, True)[0]
    else:  # the bars make spaces count
        advance = measure(f"|{piece}|", font, False)[0] - measure("||", font, False)[0]
    height = round(1.8 * size)
    paper = RendererAgg(int(advance) + 2 * _MARGIN, height, dpi)
    paper.draw_text(paper.new_gc(), _MARGIN, height - round(0.6 * size), piece, font, 0, formula)
    return np.asarray(paper.buffer_rgba())[::-1, :, 3].copy(), advance
