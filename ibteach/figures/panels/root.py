"""The panel of G(λ), with Newton's iterates on their way to its root."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np
from matplotlib.transforms import offset_copy

from ibteach.figures.panels.panel import Panel, Show, short
from ibteach.figures.style import COLOURS
from ibteach.figures.timeline import Moment
from ibteach.solvers.roots import Constraint

Points = list[tuple[float, float]]


def root(panel: Panel) -> Show:
    """λ can change a hundredfold between steps, so the axis runs from 0 to 1 and is relabelled."""
    ax, timeline = panel.ax, panel.timeline
    steps, goal, problem = timeline.run.steps, timeline.goal, timeline.problem
    if goal.kind == "relevance":
        spare = problem.mutual_information - goal.value
        low, high = -min(spare, 2 * goal.value), 1.8 * goal.value
    else:
        low, high = -goal.value, goal.value
    margin = 0.12 * (high - low) or 1.0
    ax.set(xlim=(0, 1), ylim=(low - margin, high + margin))
    ax.set_xticks([0, 0.5, 1], ["0", "", ""])
    ax.set_xlabel("multiplier λ", fontsize="small")
    ax.locator_params(axis="y", nbins=4)
    ax.axhline(0, color=COLOURS["target"], linewidth=1)
    colour = COLOURS["multiplier"]
    graph = panel.line(color=colour, label="G(λ)")
    path = panel.line(color=COLOURS["ink"], linewidth=1.2, zorder=4)
    dots = panel.line("o", color=COLOURS["ink"], ms=5, label="Newton's iterates", zorder=5.5)
    panel.heading("Finding λ", key=[graph, dots])
    chosen = panel.line("o", color=colour, mec="white", ms=1.2 * panel.small, zorder=5)
    x, side = (0.97, "right") if goal.kind == "relevance" else (0.04, "left")
    verdict = panel.text(x, 0.96, ha=side, va="top")
    effort = panel.text(x, 0.96, ha=side, va="top", color=COLOURS["target"])
    effort.set_transform(
        offset_copy(ax.transAxes, panel.scene.figure, y=-1.3 * panel.small, units="points")
    )
    notice = panel.notice(0.7)
    under = ax.get_xaxis_text1_transform(7)[0]
    ticks = {
        place: panel.text(place, 0, transform=under, ha=side, va="top", color="#555555")
        for place, side in ((0.5, "center"), (1.0, "right"))
    }
    shares = np.linspace(0, 1, 25 if timeline.entries <= 100_000 else 10) ** 1.7

    def show(moment: Moment) -> None:
        n = moment.n
        for line in (graph, path, dots, chosen):
            line.set_data([], [])
        for text in (verdict, effort, notice, *ticks.values()):
            text.set_text("")
        if n == 0 or timeline.phases[n] == "end":
            notice.set_text(
                "An end of the curve:\nno search needed." if n else "Step 1 finds\nthe first λ."
            )
            return
        previous, multiplier = steps[n - 1], float(timeline.multipliers[n])
        if not (np.isfinite(previous.z).all() and np.isfinite(previous.r).all()):
            notice.set_text("The last step is not finite.")
            return
        constraint = Constraint(problem, goal, previous)
        iterates = constraint.newton(previous.multiplier) if constraint.has_root else []
        right = _round_up(multiplier, [lam for lam, _ in iterates])
        graph.set_data(shares, [constraint.value(right * share) for share in shares])
        for line, points in ((dots, iterates), (path, _tangents(constraint, iterates))):
            line.set_data([lam / right for lam, _ in points], [g for _, g in points])
        if math.isfinite(multiplier):
            chosen.set_data([multiplier / right], [constraint.value(multiplier)])
        for place, tick in ticks.items():
            tick.set_text(f"{place * right:g}")
        verdict.set_text(f"λ = {short(multiplier, 4)}" if iterates else "no root")
        if iterates:
            effort.set_text(f"{len(iterates)} iterate{'s' * (len(iterates) > 1)}")
        else:
            effort.set_text(f"G(∞) = {short(constraint.limit, 2)}")

    return show


def _tangents(constraint: Constraint, iterates: Points) -> Points:
    """Return the path down each tangent to the axis and back to G. Bisections are left out."""
    path: Points = []
    for (lam, value), following in pairwise(iterates):
        if abs(following[0] - lam) > 1e-3 * lam:
            miss = value + constraint.tangent(lam)[1] * (following[0] - lam)
            if abs(miss) <= 1e-6 * abs(value):
                path += [(lam, value), (following[0], 0.0), following, (math.nan, math.nan)]
    return path


def _round_up(multiplier: float, iterates: list[float]) -> float:
    """Return a round right-hand end that shows the root, and the iterates that are near it."""
    centre = multiplier if 1e-300 < multiplier < 1e300 else 10.0
    wanted = max([1.5 * centre, *(1.1 * lam for lam in iterates if lam < 4 * centre)])
    decade = 10.0 ** math.floor(math.log10(wanted))
    return next((n * decade for n in (1, 2, 4, 6) if n * decade >= wanted), 10 * decade)
