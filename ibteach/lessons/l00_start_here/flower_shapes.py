"""Iris flowers seen from above, with sepals and petals to the scale of their measurements."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba_array
from numpy.typing import ArrayLike

from ibteach.problems.measures import Matrix

_ALONG = (1 - np.cos(np.linspace(0, np.pi, 14))) / 2
_ACROSS = np.sin(np.pi * _ALONG**1.5) ** 0.8 / 2
_LEAF = np.r_[_ALONG + 1j * _ACROSS, (_ALONG - 1j * _ACROSS)[::-1]]  # of length and width 1
_SEPALS = -1j * np.exp(2j * np.pi * np.arange(3) / 3)  # the petals point the opposite ways


def draw_flowers(
    ax: Axes, places: ArrayLike, measurements: Matrix, colours: list[str], scale: float
) -> None:
    """Draw three pale sepals and three dark petals at each place, x + iy. `scale` is 1 cm."""
    dark = to_rgba_array(colours).repeat(3, axis=0)
    parts = [
        (measurements[:, :2], _SEPALS, 0.5 + 0.5 * dark),
        (measurements[:, 2:], -_SEPALS, dark),
    ]
    for sizes, directions, faces in parts:
        leaves = scale * (sizes[:, :1] * _LEAF.real + 1j * sizes[:, 1:] * _LEAF.imag)
        points = np.reshape(places, (-1, 1, 1)) + directions[:, None] * leaves[:, None, :]
        outlines = np.stack([points.real, points.imag], axis=-1).reshape(-1, len(_LEAF), 2)
        ax.add_collection(PolyCollection(list(outlines), fc=faces, ec=dark, lw=0.35, clip_on=False))
