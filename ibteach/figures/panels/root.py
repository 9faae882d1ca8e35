"""The panel of G(λ), with Newton's iterates on their way to its root."""

from __future__ import annotations

import math

import numpy as np

from ibteach.figures.panels.panel import Panel, Show, short
from ibteach.figures.style import COLOURS
from ibteach.figures.timeline import Moment
from ibteach.solvers.roots import Constraint


def root(panel: Panel) -> Show:
    """λ can change a hundredfold between steps, so the axis runs from 0 to 1 and is relabelled."""
    ax, timeline = panel.ax, panel.timeline
    steps, goal, problem = timeline.run.steps, timeline.goal, timeline.problem
    if goal.kind == "relevance":
        spare = problem.mutual_information - goal.value
        low, high = -min(spare, 2 * goal.value), 1.3 * goal.value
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
    path = panel.line("o-", color=COLOURS["ink"], lw=1.2, ms=6, label="Newton's iterates", zorder=4)
    panel.heading("Finding λ", key=[graph, path])
    path.set_markevery((0, 2))
    chosen = panel.line("o", color=colour, markeredgecolor="white", ms=panel.small, zorder=5)
    verdict = panel.text(0.99 if goal.kind == "relevance" else 0.03, 0.97, va="top")
    verdict.set_horizontalalignment("right" if goal.kind == "relevance" else "left")
    notice = panel.notice(0.7)
    under = ax.get_xaxis_text1_transform(7)[0]
    ticks = {
        place: panel.text(place, 0, transform=under, ha=side, va="top", color="#555555")
        for place, side in ((0.5, "center"), (1.0, "right"))
    }
    shares = np.linspace(0, 1, 25 if timeline.cells <= 100_000 else 10) ** 1.7

    def show(moment: Moment) -> None:
        n = moment.n
        for line in (graph, path, chosen):
            line.set_data([], [])
        for text in (verdict, notice, *ticks.values()):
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
        corners = np.array([c for lam, g in iterates for c in ((lam / right, 0), (lam / right, g))])
        if iterates:
            path.set_data(*corners[1:].T)
        if math.isfinite(multiplier):
            chosen.set_data([multiplier / right], [constraint.value(multiplier)])
        for place, tick in ticks.items():
            tick.set_text(f"{place * right:g}")
        verdict.set_text(f"λ = {short(multiplier, 4)}" if iterates else "no root")

    return show


def _round_up(multiplier: float, iterates: list[float]) -> float:
    """Return a round right-hand end that shows the root, and the iterates that are near it."""
    centre = multiplier if 1e-300 < multiplier < 1e300 else 10.0
    wanted = max([1.5 * centre, *(1.1 * lam for lam in iterates if lam < 8 * centre)])
    decade = 10.0 ** math.floor(math.log10(wanted))
    return next((n * decade for n in (1, 2, 4, 6) if n * decade >= wanted), 10 * decade)
