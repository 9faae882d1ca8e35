"""The chart of the 330 chips, with a naming system's regions drawn on it."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.text import Text

from ibteach.figures.scene import Scene
from ibteach.lessons.l14_colour_names.chips import colour_chips
from ibteach.lessons.l14_colour_names.systems import HUES, Names
from ibteach.problems.measures import Matrix

ROWS = 10


def chip_at(x: float, y: float) -> int:
    """Return the chip that is nearest to a point of the chart."""
    chips = colour_chips()
    return int(np.hypot(chips.column - x, chips.row - y).argmin())


def _laid_out(values: np.ndarray, blank: float) -> np.ndarray:
    chips = colour_chips()
    chart = np.full((ROWS, HUES + 1, *values.shape[1:]), blank, float)
    chart[chips.row, chips.column] = values
    return chart


class Chart:
    """Chips at x = column and y = row, in their own colours until they are given others."""

    def __init__(self, scene: Scene, ax: Axes, title: str, letters: int = 0) -> None:
        edges = np.arange(HUES + 2) - 0.5, np.arange(ROWS + 1) - 0.5
        self._chips = scene.moving(ax.pcolormesh(*edges, _laid_out(colour_chips().rgb, 1)))
        self._borders = LineCollection([], color="white", lw=2.5, capstyle="projecting")
        ax.add_collection(scene.moving(self._borders))
        self._letters: list[Text] = [
            scene.moving(ax.text(0, 0, "", ha="center", va="center_baseline", size=11, weight=700))
            for _ in range(letters)
        ]
        ax.set(title=title, xlim=(-0.5, HUES + 0.5), ylim=(ROWS - 0.5, -0.5))
        ax.set_axis_off()
        scene.true_colours(ax)

    def fill(self, colours: Matrix) -> None:
        """Give each chip a colour."""
        self._chips.set_array(_laid_out(np.clip(colours, 0, 1), 1))

    def outline(self, names: Names) -> None:
        """Draw a border wherever neighbouring chips have different names."""
        chart = _laid_out(names, np.nan)
        across, down = (np.argwhere(abs(np.diff(chart, axis=axis)) > 0) for axis in (1, 0))
        upright = [[(x + 0.5, y - 0.5), (x + 0.5, y + 0.5)] for y, x in across]
        level = [[(x - 0.5, y + 0.5), (x + 0.5, y + 0.5)] for y, x in down]
        self._borders.set_segments(upright + level)

    def label(self, names: Names, letters: Mapping[int, str], colours: Matrix) -> None:
        """Write each region's letter on the chip that has most of the region near it."""
        chips = colour_chips()
        near = np.exp(-np.hypot(*(v[:, None] - v for v in (chips.column, chips.row))) / 2)
        for text in self._letters:
            text.set_text("")
        for text, name in zip(self._letters, np.unique(names).tolist(), strict=False):
            inside = names == name
            i = np.argmax(inside * (near @ inside))
            text.set(text=letters.get(name, ""), position=(chips.column[i], chips.row[i]))
            text.set_color("black" if colours[i] @ [0.3, 0.6, 0.1] > 0.5 else "white")
