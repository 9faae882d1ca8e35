"""Φ as a coloured map over the triangle of decoders, with a ring for each cluster."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap

from ibteach.figures.style import COLOURS, Style, shades
from ibteach.lessons.l09_is_it_the_best.simplex_axes import (
    CORNERS,
    HEIGHT,
    decoders_at,
    draw_triangle,
)
from ibteach.optimum.reduced_objective import Candidate
from ibteach.problems.measures import Matrix

PIXELS = 300
WIDE_BANDS = (0.7, 0.9, 0.97, 0.99, 0.997, 1.001, 1.01, 1.03, 1.1)
NARROW_BANDS = (0.997, 0.999, 0.9997, 0.9999, 0.99997, 1.000001, 1.00001, 1.00003, 1.0001)
"""Where the colour changes. The band around 1 is white."""


class PhiMap:
    """The map on `ax`, with the middle of the triangle enlarged `zoom` times."""

    def __init__(self, ax: Axes, title: str, bands: Sequence[float], zoom: float = 1) -> None:
        self._zoom = zoom
        across, up = np.linspace(0, 1, PIXELS), np.linspace(0, HEIGHT, int(PIXELS * HEIGHT))
        decoders = decoders_at(np.stack(np.meshgrid(across, up), axis=-1))
        self._inside = (decoders > 0).all(axis=-1)
        self._decoders = 1 / 3 + (decoders[self._inside] - 1 / 3) / zoom

        below = sum(edge < 1 for edge in bands)
        greys = shades("target")(np.linspace(0.6, 0, below + 1))
        oranges = shades("multiplier")(np.linspace(0.3, 1, len(bands) - below))
        colours = ListedColormap(np.vstack([greys, oranges]))
        norm = BoundaryNorm(bands, colours.N, extend="both")
        self.image = ax.imshow([[np.nan]], colours, norm, origin="lower", extent=(0, 1, 0, HEIGHT))
        draw_triangle(ax, title)
        key = ax.figure.colorbar(self.image, cax=ax.inset_axes((1.0, 0.12, 0.035, 0.76)))
        key.set_ticks(bands, labels=[str(edge) for edge in bands], fontsize="x-small")
        key.ax.set_title("Φ", fontsize="small", fontweight="normal", pad=16)
        ring: Style = {"facecolor": "none", "edgecolor": COLOURS["ink"], "lw": 2, "zorder": 4}
        self.rings = ax.scatter([], [], s=150, label="cluster", **ring)

    def places(self, decoders: Matrix) -> Matrix:
        """Return where these decoders are drawn."""
        return (1 / 3 + self._zoom * (decoders - 1 / 3)) @ CORNERS

    def show(self, candidate: Candidate) -> None:
        """Draw these clusters, and their Φ."""
        heights = np.full(self._inside.shape, np.nan)
        heights[self._inside] = np.exp(candidate.phi.log(self._decoders))
        self.image.set_data(heights)
        self.rings.set_offsets(self.places(candidate.z))
        self.rings.set_sizes(40 + 900 * candidate.r)
