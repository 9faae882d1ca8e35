"""The triangle of distributions on three values, where lesson 9 draws its decoders."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from ibteach.figures.style import COLOURS
from ibteach.problems.measures import Matrix

HEIGHT = 3**0.5 / 2
CORNERS = np.array([[0.5, HEIGHT], [0.0, 0.0], [1.0, 0.0]])
"""Where a decoder that is sure of y₁, y₂ or y₃ is drawn. `decoders @ CORNERS` places any other."""


def draw_triangle(ax: Axes, title: str) -> None:
    """Draw the outline, and name the corners."""
    ax.fill(*CORNERS.T, facecolor="none", edgecolor=COLOURS["target"], linewidth=1.5, zorder=2)
    places = CORNERS + np.array([[0, 0.05], [-0.01, -0.06], [0.01, -0.06]])
    for name, (x, y) in zip(("y₁", "y₂", "y₃"), places, strict=True):
        ax.text(x, y, name, ha="center", va="center")
    ax.set(title=title, xlim=(-0.06, 1.06), ylim=(-0.11, HEIGHT + 0.1), aspect="equal")
    ax.set_anchor("N")
    ax.set_axis_off()


def decoders_at(places: Matrix) -> Matrix:
    """Return the decoder drawn at each place. Outside the triangle, an entry is negative."""
    padded = np.concatenate([places, np.ones_like(places[..., :1])], axis=-1)
    return padded @ np.linalg.inv(np.c_[CORNERS, np.ones(3)])
