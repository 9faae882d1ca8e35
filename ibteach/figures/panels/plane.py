"""The information plane: a run's path against the curve that it is trying to reach."""

from __future__ import annotations

import warnings
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ibteach.figures.flipbook import spread
from ibteach.figures.panels.panel import Panel, Show
from ibteach.figures.style import COLOURS, IMPOSSIBLE, Style
from ibteach.figures.timeline import Moment
from ibteach.optimum.curve import curve
from ibteach.problems.measures import Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.run import ConvergenceWarning

QUICK = 600  # the curve of a table with this many entries takes under a second or so
UNSEEN = 1e-4  # nats: a difference far below one pixel
_SHARES = 1 - np.r_[np.linspace(1, 0.15, 18), np.geomspace(0.11, 0.004, 11), 0]  # the end is steep


class Backdrop(NamedTuple):
    """The best that is known of a curve. No encoder lies below `floor`."""

    relevance: Vector
    rate: Vector
    floor: Vector
    label: str


_known: WeakKeyDictionary[Problem, Backdrop] = WeakKeyDictionary()


def backdrop(problem: Problem) -> Backdrop:
    """Return the closed form; else a computed curve, if that is quick; else the line R = I."""
    if problem not in _known:
        _known[problem] = _find_backdrop(problem)
    return _known[problem]


def _find_backdrop(problem: Problem) -> Backdrop:
    if problem.reference is not None:
        top = problem.reference.max_relevance
        relevance = top * (1 - np.r_[np.linspace(1, 0.05, 50), np.geomspace(0.04, 1e-9, 30)])
        rate = problem.reference.rate(relevance)
        if abs(top - problem.mutual_information) <= UNSEEN:
            return Backdrop(relevance, rate, rate, "true curve")
        return Backdrop(relevance, rate, relevance, "without the grid")
    if problem.joint.size <= QUICK and problem.mutual_information > 0:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)  # the label says as much
            found = curve(problem, problem.mutual_information * _SHARES, progress=False)
        if found.gap.max() <= UNSEEN:
            return Backdrop(found.relevance, found.rate, found.lower_bound, "true curve")
        return Backdrop(found.relevance, found.rate, found.relevance, "best curve found")
    ends = np.array([0.0, problem.mutual_information])
    return Backdrop(ends, ends, ends, "bound R ≥ I")


def draw_plane(ax: Axes, problem: Problem) -> Line2D:
    """Draw the axes and the curve, shade what no encoder can reach, and return the curve's line."""
    known = backdrop(problem)
    (line,) = ax.plot(known.relevance, known.rate, color=COLOURS["curve"], label=known.label)
    ax.fill_between(known.relevance, known.floor, color=IMPOSSIBLE, linewidth=0, zorder=0)
    right = 1.04 * max(known.relevance[-1], problem.mutual_information) or 1.0
    high = float(np.interp(0.9 * right, known.relevance, known.rate))
    top = problem.max_rate if problem.max_rate < 1.8 * high else 1.5 * high  # cut off a steep end
    top = 1.08 * top if top > 0 else 1.0
    ax.set(xlim=(-0.02 * right, right), ylim=(-0.03 * top, top))
    ax.set(xlabel="relevance I(T;Y)", ylabel="rate I(X;T)")
    return line


def plane(panel: Panel) -> Show:
    ax, timeline = panel.ax, panel.timeline
    x, y, goal = timeline.relevances, timeline.rates, timeline.run.goal
    key = [draw_plane(ax, timeline.problem)]
    top = max(ax.get_ylim()[1], 1.08 * y[np.isfinite(y)].max(initial=0))
    if goal.kind == "rate":
        top = max(top, 1.08 * min(goal.value, 2 * top))
    ax.set_ylim(-0.04 * top, top)
    ax.locator_params(axis="x", nbins=4)
    ax.locator_params(axis="y", nbins=5)
    for label in (ax.xaxis.label, ax.yaxis.label):
        label.set_fontsize("small")
    dotted: Style = {"color": COLOURS["target"], "ls": ":", "lw": 2}
    if goal.kind == "multiplier":  # the objective's level line, which sinks until it is a tangent
        key.append(level := panel.line(**dotted, label="slope λ"))
    else:
        rule = ax.axvline if goal.kind == "relevance" else ax.axhline
        key.append(rule(goal.value, **dotted, label="target"))
    _name_the_shade(panel)
    panel.heading("Information plane", key=key)

    colour, dot = COLOURS["rate"], panel.small
    kept = np.array(spread(len(x), 150, early=True))
    approaching = np.array([phase == "approach" for phase in timeline.phases])
    trail = panel.line("o-", color=colour, linewidth=1.5, markersize=0.4 * dot, zorder=3)
    approach = panel.line("o", color=colour, markerfacecolor="white", ms=0.6 * dot, zorder=4)
    head = panel.line("o", color=colour, markeredgecolor="white", markersize=dot, zorder=5)
    head.set_clip_on(False)
    head.set_in_layout(False)

    def show(moment: Moment) -> None:
        n = moment.done
        past = np.append(kept[kept < n], n)
        trail.set_data(x[past], y[past])
        hollow = past[approaching[past]]
        approach.set_data(x[hollow], y[hollow])
        head.set_data([x[n]], [y[n]])
        head.set(markerfacecolor="white" if approaching[n] else colour)
        head.set(markeredgecolor=colour if approaching[n] else "white")
        if goal.kind == "multiplier":
            ends = np.array(ax.get_xlim())
            level.set_data(ends, y[n] + goal.value * (ends - x[n]))

    return show


def _name_the_shade(panel: Panel) -> None:
    """Write "impossible" under the curve, if there is a place for it clear of the target."""
    ax, goal, known = panel.ax, panel.timeline.run.goal, backdrop(panel.timeline.problem)
    size, (_, right), (_, top) = 0.833 * panel.small, ax.get_xlim(), ax.get_ylim()
    width, height = 5.4 * size / panel.width * right, 1.3 * size / panel.height * top
    x, y = known.relevance[-1] - 0.03 * right, 0.02 * top
    if goal.kind == "relevance" and x - width - 0.02 * right < goal.value < x + 0.02 * right:
        x = goal.value - 0.03 * right
    if goal.kind == "rate" and goal.value < y + height:
        y = goal.value + 0.03 * top
    if x > width and np.interp(x - width, known.relevance, known.floor) > y + height:
        ax.text(x, y, "impossible", ha="right", va="bottom", color=COLOURS["target"], size=size)
