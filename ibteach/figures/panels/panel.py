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
    """One place in the player's picture, as a panel of your own sees it.

    A panel is a function, given to `play` in `panels`. It takes a `Panel`, and draws on
    `panel.ax` once. It returns a function that takes a `Moment` and moves the marks to that
    step, or None if nothing moves. The first line of its docstring goes into the picture's
    alt text.

    Attributes
    ----------
    ax : matplotlib.axes.Axes
        The axes to draw on.
    run : Run
        The run on show.
    scene : Scene
        The whole picture. Pass any other artist that changes to `Scene.moving`.
    width, height : float
        Roughly the room inside the axes, in points.

    Methods
    -------
    heading
        Write the title.
    line
        Return a line that moves.
    text
        Return a text that changes.

    Examples
    --------
    >>> import ibteach as ib
    >>> def heaviest(panel):
    ...     masses = [step.r.max() for step in panel.run.steps]
    ...     panel.heading("Heaviest cluster", "its mass, by step")
    ...     panel.ax.plot(masses)
    ...     dot = panel.line("o")
    ...     return lambda moment: dot.set_data([moment.n], [masses[moment.n]])
    >>> ib.play(ib.abp(ib.bernoulli(), 0.12, start="random"), ["w", heaviest])
    <Player>
    """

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
        """Write the panel's title, and under it either a note or a key.

        Parameters
        ----------
        title : str
            The title. It is made smaller if it would not fit.
        note : str, default ""
            A line of small text under the title.
        key : list of Artist, default ()
            Artists with labels, to show as a legend in place of the note.

        Examples
        --------
        >>> import ibteach as ib
        >>> def rates(panel):
        ...     lines = panel.ax.plot(panel.run.rates, label="I(X;T)")
        ...     panel.heading("Rate", key=lines)
        >>> player = ib.play(ib.abp(ib.bernoulli(), 0.12), rates)
        >>> player.scene.axes[0].get_title("left")
        'Rate'
        """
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
        """Return an empty text that may change from step to step.

        Parameters
        ----------
        x, y : float
            Its place, in fractions of the axes from their lower left corner.
        **style : dict
            Properties of a matplotlib text, such as `color` or `ha`.

        Returns
        -------
        matplotlib.text.Text
            The text. Change it with `set_text`.

        Examples
        --------
        >>> import ibteach as ib
        >>> def counter(panel):
        ...     label = panel.text(0.5, 0.5, ha="center")
        ...     return lambda moment: label.set_text(f"step {moment.n}")
        >>> ib.play(ib.abp(ib.bernoulli(), 0.12), counter)
        <Player>
        """
        style = {"transform": self.ax.transAxes, "fontsize": "small", "zorder": 6, **style}
        text = Label(x, y, "", in_layout=False, clip_on=False, **style)
        self.ax.add_artist(text)
        return self.scene.moving(text)

    def notice(self, y: float = 0.5) -> Text:
        """Return a moving text in the middle, for saying why there is nothing to draw."""
        size = self.fitted(30, self.small)
        return self.text(0.5, y, ha="center", va="center", color=COLOURS["target"], fontsize=size)

    def line(self, *form: str, **style: Any) -> Any:
        """Return an empty line that may move from step to step.

        It does not set the limits of the axes. Set them yourself, or first plot something
        that stays.

        Parameters
        ----------
        *form : str
            A format for matplotlib's `Axes.plot`, such as "o" or "--".
        **style : dict
            Properties of a matplotlib line, such as `color`.

        Returns
        -------
        matplotlib.lines.Line2D
            The line. Move it with `set_data`.

        Examples
        --------
        >>> import ibteach as ib
        >>> def masses(panel):
        ...     panel.ax.set(xlim=(-1, 2), ylim=(0, 1))
        ...     dots = panel.line("o", color="black")
        ...     return lambda moment: dots.set_data([0, 1], panel.run.steps[moment.n].r)
        >>> ib.play(ib.abp(ib.bernoulli(), 0.12), masses)
        <Player>
        """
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
