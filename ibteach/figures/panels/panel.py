"""What every panel has: its axes, a heading, and a way to write numbers."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.text import Text

from ibteach.figures.fitting import fit_heading
from ibteach.figures.labels import Label
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS, font_size
from ibteach.figures.timeline import Moment, Timeline
from ibteach.solvers.run import Run

Show = Callable[[Moment], None]
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LETTER = 0.56  # the mean width of a letter, as a share of the type size


@dataclass
class Panel:
    """One place in the picture. `width` and `height` are roughly the room inside, in points."""

    scene: Scene
    ax: Axes
    timeline: Timeline
    width: float
    height: float

    @property
    def run(self) -> Run:
        """The run on show."""
        return self.timeline.run

    @property
    def small(self) -> float:
        return 0.833 * font_size()

    def letters(self) -> int:
        """Return how many small letters fit across."""
        return int(self.width / (_LETTER * self.small))

    def fitted(self, letters: float, size: float) -> float:
        """Return `size`, or less if this many letters would run into the next panel."""
        return min(size, (self.width + 12) / (_LETTER * letters))

    def heading(self, title: str, note: str = "", key: Sequence[Artist] = ()) -> None:
        """Write the title, and under it either a note or a key to the labelled artists."""
        size = self.fitted(1.15 * len(title), font_size())
        above = self.ax.set_title(title, pad=self.small + 11, fontsize=size)
        below: Artist
        if key:
            letters = sum(len(str(artist.get_label())) + 4 for artist in key) - 2
            below = self.ax.legend(
                handles=key,
                loc="lower left",
                bbox_to_anchor=(0, 1),
                ncols=len(key),
                fontsize=self.fitted(letters, self.small),
                borderaxespad=0,
                borderpad=0.2,
                handlelength=1.0,
                handletextpad=0.35,
                columnspacing=0.8,
            )
        else:
            below = self.ax.annotate(
                note,
                (0, 1),
                (0, 6),
                xycoords="axes fraction",
                textcoords="offset points",
                fontsize=self.fitted(max(len(note), 1), self.small),
                color=COLOURS["target"],
            )
        below.set_in_layout(False)
        self.scene.after_layout += [partial(fit_heading, self.ax, line) for line in (above, below)]

    def text(self, x: float, y: float, **style: Any) -> Text:
        """Return a moving text, placed in fractions of the axes unless told otherwise."""
        style = {"transform": self.ax.transAxes, "fontsize": "small", "zorder": 6, **style}
        text = Label(x, y, "", in_layout=False, clip_on=False, **style)
        self.ax.add_artist(text)
        return self.scene.moving(text)

    def notice(self, y: float = 0.5) -> Text:
        """Return a moving text in the middle, for saying why there is nothing to draw."""
        size = self.fitted(30, self.small)
        return self.text(0.5, y, ha="center", va="center", color=COLOURS["target"], fontsize=size)

    def line(self, *form: str, **style: Any) -> Any:
        """Return an empty moving line."""
        return self.scene.moving(self.ax.plot([], [], *form, **style)[0])


def short(value: float, digits: int = 3) -> str:
    """Write a number for a reader: 0.0123, 4.56×10⁻⁷, ∞."""
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        text = "∞" if value > 0 else "-∞"
    elif value == 0:
        text = "0"
    elif 1e-3 <= abs(value) < 1e5:
        text = f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"
    else:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        text = f"{mantissa}×10{str(int(exponent)).translate(_SUPERSCRIPT)}"
    return text.replace("-", "−")
