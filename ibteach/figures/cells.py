"""A heat map that is much quicker to redraw than matplotlib's own."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import Colormap

from ibteach.problems.measures import Matrix

_UNDEFINED = (225, 225, 225, 255)


class Cells(Artist):
    """Fills its axes with a matrix of values from 0 to 1, first row on top. NaN is grey."""

    def __init__(self, colours: Colormap) -> None:
        super().__init__()
        table = np.vstack([colours(np.linspace(0, 1, 255), bytes=True), _UNDEFINED])
        self._colours = table.astype(np.uint8).view(np.uint32).ravel()
        self.values: Matrix = np.zeros((1, 1))
        self.set_in_layout(False)

    def set_values(self, values: Matrix) -> None:
        self.values = values

    def draw(self, renderer: Any) -> None:
        if not self.get_visible() or self.axes is None:
            return
        box, zoom = self.axes.bbox, renderer.get_image_magnification()
        height, width = max(round(box.height * zoom), 1), max(round(box.width * zoom), 1)
        values = _pooled(_pooled(self.values, height).T, width).T
        levels = np.where(np.isnan(values), 255, 254 * np.clip(values, 0, 1)).astype(np.uint8)
        rows = np.arange(height)[::-1] * len(values) // height
        columns = np.arange(width) * values.shape[1] // width
        pixels = self._colours[levels].take(columns, axis=1).take(rows, axis=0)
        if max(values.shape) <= 12:  # white lines between the cells
            pixels[1:][np.diff(rows) != 0] = pixels[:, 1:][:, np.diff(columns) != 0] = 0xFFFFFFFF
        pixels[[0, -1]] = pixels[:, [0, -1]] = self._colours[-1]
        context = renderer.new_gc()
        renderer.draw_image(
            context, box.x0, box.y0, pixels.view(np.uint8).reshape(height, width, 4)
        )
        context.restore()


def _pooled(values: Matrix, most: int) -> Matrix:
    """Merge rows that share a pixel, keeping the largest value so that no peak is lost."""
    if len(values) <= most:
        return values
    return np.fmax.reduceat(values, np.arange(most) * len(values) // most)
