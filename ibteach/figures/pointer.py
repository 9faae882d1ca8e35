"""What a scene can do with the pointer: be grabbed, and say what lies under it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from matplotlib.axes import Axes

from ibteach.problems.measures import Matrix

Point = tuple[float, float]
Mover = Callable[[float, float], Mapping[str, Any] | None]
Describer = Callable[[float, float], str | None]


class Grab(NamedTuple):
    """Axes that can be pressed, and the function from a point to the controls' new values."""

    ax: Axes
    handler: Mover
    click: bool


class Hover(NamedTuple):
    """Axes that describe the point under the pointer."""

    ax: Axes
    handler: Describer


@dataclass
class Drag:
    """A drag so far: what `scene.drag` holds inside a handler of `Scene.grab`.

    Attributes
    ----------
    path : list of tuple
        The points (x, y) that the pointer has passed, in data coordinates.
    start : tuple
        The first of them, where the pointer was pressed.
    values : dict
        The values that the controls had when the drag began, by name.

    Examples
    --------
    This handler moves the slider by the distance that was dragged:

    >>> import ipywidgets as widgets
    >>> import ibteach as ib
    >>> scene = ib.Scene("Drag to move the slider.")
    >>> def shift(x, y):
    ...     moved = x - scene.drag.start[0]
    ...     return {"slider": scene.drag.values["slider"] + 10 * moved}
    >>> scene.grab(scene.axes[0], shift)
    >>> live = ib.Live(lambda: scene, widgets.IntSlider(5, max=10))
    >>> live.drag((0.1, 0.5), (0.3, 0.5))
    >>> live.slider.value
    7
    """

    values: Mapping[str, Any] = field(default_factory=dict)
    path: list[Point] = field(default_factory=list)

    @property
    def start(self) -> Point:
        """Where the pointer was pressed."""
        return self.path[0]


@dataclass(frozen=True)
class TableEntries:
    """Describes a table that fills its axes, first row on top, with entry (i, j) at x = j, y = i.

    `values()` is the matrix on show. A small one travels with its frame, so needs no kernel.
    """

    name: str
    rows: Sequence[str]
    columns: Sequence[str]
    values: Callable[[], Matrix]

    def __call__(self, x: float, y: float) -> str:
        i = min(max(round(y), 0), len(self.rows) - 1)
        j = min(max(round(x), 0), len(self.columns) - 1)
        return f"{self.rows[i]}\n{self.columns[j]}\n{self.name} = {entry(self.values()[i, j])}"


def entry(value: float) -> str:
    """Write one entry's value."""
    return f"{value:.4g}".replace("nan", "undefined").replace("inf", "∞")


def data_point(ax: Axes, across: float, down: float) -> Point:
    """Return the data coordinates at these fractions of the axes, from their top left corner."""
    inside = min(max(across, 0.0), 1.0), 1 - min(max(down, 0.0), 1.0)
    x, y = (ax.transAxes - ax.transData).transform(inside)
    return float(x), float(y)
