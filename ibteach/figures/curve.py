"""The picture of a whole curve, with its lower bound and its count of clusters."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from ibteach.figures.panels.panel import short
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS, IMPOSSIBLE, Style, plain
from ibteach.problems.measures import Vector
from ibteach.problems.problem import Problem

UNITS = {"nats": 1.0, "bits": 1 / math.log(2)}
MOST_MARKED = 10  # with more transitions than this, their marks would hide the curve


class Curve(Protocol):
    """What is drawn of a curve. `ib.curve`'s result calls this module, which cannot import it."""

    @property
    def problem(self) -> Problem: ...
    @property
    def relevance(self) -> Vector: ...
    @property
    def rate(self) -> Vector: ...
    @property
    def lower_bound(self) -> Vector: ...
    @property
    def converged(self) -> ArrayLike: ...
    @property
    def effective_clusters(self) -> NDArray[np.integer]: ...
    @property
    def transitions(self) -> Sequence[float] | Vector: ...


def plot_curve(curve: Curve, unit: str = "nats") -> Scene:
    """Return the picture of a curve. It shows itself in a notebook, and has `.save(path)`."""
    if unit not in list(UNITS):
        raise ValueError(f'unit must be "nats" or "bits"; got {unit!r}')
    name = curve.problem.name
    alt = (
        f"The least rate for each relevance{f' on {name}' if name else ''}, in {unit}, with its "
        "lower bound; beside it, the effective number of clusters."
    )
    with Scene(alt, columns=2, widths=(3, 2), height=4.8) as scene:
        left, right = scene.axes
        draw_curve(left, curve, unit)
        left.set_title(plain(name, 36) or "The curve R(I)")
        left.legend(loc="upper left")
        _draw_clusters(right, curve, unit)
        right.set_xlim(left.get_xlim())
    gap = float(np.max(curve.rate - curve.lower_bound, initial=0)) * UNITS[unit]
    caption = f"The largest gap between the curve and its bound is {short(gap, 2)} {unit}."
    scene.update = lambda: caption
    return scene.at()


def draw_curve(ax: Axes, curve: Curve, unit: str = "nats") -> None:
    """Draw the points, the bound beneath them, and where the number of clusters changes."""
    order, scale = np.argsort(curve.relevance, kind="stable"), UNITS[unit]
    x, y, bound = (a[order] * scale for a in (curve.relevance, curve.rate, curve.lower_bound))
    loose = y - bound > 0.01 * y.max()
    under, floor = _joined_bound(x, bound, loose)
    ax.fill_between(under, floor, color=IMPOSSIBLE, linewidth=0)
    dot: Style = {"marker": "o", "markersize": 4.5} if len(x) <= 60 else {}
    ax.plot(x, y, color=COLOURS["curve"], linewidth=2, zorder=3, label="least rate found", **dot)
    lone: Style = {"marker": "_", "markersize": 18, "markeredgewidth": 5} if len(x) == 1 else {}
    ax.plot(under, floor, color=COLOURS["bound"], linewidth=6, label="lower bound", **lone)
    if loose.any():
        between: Style = {"color": COLOURS["bound"], "alpha": 0.2, "linewidth": 0}
        above = np.interp(under, x, y)
        ax.fill_between(under, floor, above, label="the true curve lies between", **between)
    unsettled = ~np.asarray(curve.converged)[order]
    if unsettled.any():
        style: Style = {"color": COLOURS["multiplier"], "zorder": 4, "label": "not converged"}
        ax.plot(x[unsettled], y[unsettled], "x", markeredgewidth=2, **style)
    _mark_transitions(ax, curve, scale)
    right, top = 1.03 * x.max(initial=0) or 1.0, 1.05 * y.max(initial=0) or 1.0
    ax.set(xlim=(-0.02 * right, right), ylim=(-0.02 * top, top))
    ax.set(xlabel=f"relevance I(T;Y), {unit}", ylabel=f"rate I(X;T), {unit}")
    ax.locator_params(nbins=6)


def _joined_bound(x: Vector, bound: Vector, loose: NDArray[np.bool_]) -> tuple[Vector, Vector]:
    """Return a line through the bounds. A chord up from a loose one could cross the true curve, so
    from there it rises at slope 1, as R(I) does at least, and then jumps."""
    before = np.flatnonzero(loose[:-1] | loose[1:])
    risen = bound[before] + x[before + 1] - x[before]
    return np.insert(x, before + 1, x[before + 1]), np.insert(bound, before + 1, risen)


def _mark_transitions(ax: Axes, curve: Curve, scale: float) -> None:
    if 0 < len(curve.transitions) <= MOST_MARKED:
        order = np.argsort(curve.relevance, kind="stable")
        x = np.asarray(curve.transitions)
        y = np.interp(x, curve.relevance[order], curve.rate[order])
        style: Style = {"color": COLOURS["r"], "markeredgecolor": COLOURS["ink"], "zorder": 5}
        ax.plot(x * scale, y * scale, "D", label="number of clusters changes", **style)


def _draw_clusters(ax: Axes, curve: Curve, unit: str) -> None:
    order = np.argsort(curve.relevance, kind="stable")
    x, count = curve.relevance[order] * UNITS[unit], curve.effective_clusters[order]
    changes = np.asarray(curve.transitions) * UNITS[unit]
    edges = [_edge(left, right, changes) for left, right in pairwise(x)]
    ax.stairs(count, [x[0], *edges, x[-1]], baseline=None, color=COLOURS["r"], lw=2.5, zorder=2)
    ax.plot(x, count, "o", color=COLOURS["r"], markersize=4.5)
    ax.set(title="Clusters in use", xlabel=f"relevance I(T;Y), {unit}")
    ax.set_ylim(0, 1.08 * count.max(initial=1) + 0.2)
    ax.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    ax.locator_params(axis="x", nbins=5)
    ax.grid(axis="y")


def _edge(left: float, right: float, changes: Vector) -> float:
    """Return where the count of clusters steps, between two neighbouring points."""
    inside = changes[(left < changes) & (changes < right)]
    if inside.size:
        return float(np.median(inside))
    if right in changes:
        return right
    return left if left == 0 or left in changes else (left + right) / 2
