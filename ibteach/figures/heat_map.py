"""A heat map that is much quicker to redraw than matplotlib's own."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import Colormap

from ibteach.problems.measures import Matrix

_UNDEFINED = (225, 225, 225, 255)


class HeatMap(Artist):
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
        values = _pooled(self.values, height, width)
        levels = np.where(np.isnan(values), 255, 254 * np.clip(values, 0, 1)).astype(np.uint8)
        rows = np.arange(height)[::-1] * len(values) // height
        columns = np.arange(width) * values.shape[1] // width
        pixels = self._colours[levels].take(columns, axis=1).take(rows, axis=0)
        if max(values.shape) <= 12:  # white lines between the entries
            pixels[1:][np.diff(rows) != 0] = pixels[:, 1:][:, np.diff(columns) != 0] = 0xFFFFFFFF
        pixels[[0, -1]] = pixels[:, [0, -1]] = self._colours[-1]
        context = renderer.new_gc()
        renderer.draw_image(
            context, box.x0, box.y0, pixels.view(np.uint8).reshape(height, width, 4)
        )
        context.restore()


def _pooled(values: Matrix, height: int, width: int) -> Matrix:
    """Merge entries that share a pixel, so that no peak is lost.

    Merged rows show their mean, raised to their largest entry: the largest of each column would
    make a table of thousands of rows dark all over.
    """
    rows, columns = values.shape
    if columns > width:
        values = np.fmax.reduceat(values, np.arange(width) * columns // width, axis=1)
    if rows <= height:
        return values
    starts, known = np.arange(height) * rows // height, np.nan_to_num(values.clip(0, 1))
    peaks = np.maximum.reduceat(known.max(axis=1), starts)[:, None]
    sums = np.add.reduceat(known, starts)
    merged = sums * peaks / np.maximum(sums.max(axis=1, keepdims=True), 1e-300)
    return np.where(np.logical_and.reduceat(np.isnan(values), starts), np.nan, merged)
