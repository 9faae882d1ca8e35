"""The slack of a reader's own claim at each step (lesson 10)."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ibteach.figures.panels.history import CURSOR
from ibteach.figures.panels.panel import Panel, Show, short
from ibteach.figures.panels.speed import step_axis
from ibteach.figures.style import COLOURS, plain
from ibteach.figures.timeline import Moment
from ibteach.lemmas.precise import rounded
from ibteach.lemmas.slack import Slack


def slack_panel(found: Slack) -> Callable[[Panel], Show]:
    """Return the panel of a claim. Its axis is logarithmic on both sides of a band of rounding."""

    def claim(panel: Panel) -> Show:
        """The slack of a claim at each step, with the steps that break it crossed."""
        ax, last = panel.ax, panel.timeline.last
        if len(found.values) != last + 1:
            raise ValueError(
                f"this slack was measured on a run of {len(found.values) - 1} steps, and the run "
                f"to play has {last}; call ib.slack on the run that you play"
            )
        values = np.array([rounded(value) for value in found.values])
        band = min(math.ceil(math.log10(max(rounded(found.tol), 1e-300))), -1) if found.tol else -17
        with np.errstate(all="ignore"):  # decades above the band, which is itself 1.5 high
            size = abs(values) / 10.0**band
            heights = np.sign(values) * np.where(size > 1, 1.5 + np.log10(size), 1.5 * size)
        top = math.ceil(max(np.nanmax(abs(heights), where=np.isfinite(heights), initial=0), 5))
        heights = heights.clip(-top, top)
        heights[found.broken] = np.nan_to_num(heights[found.broken], nan=-top)
        low = -top if found.relation == "==" or found.broken else -top / 4
        ax.set_ylim(1.1 * low, 1.3 * top)
        decades = [n for n in (top - 2, (top - 2) // 2) if n + 1.5 > top / 4]
        ticks = {0.0: "0"} | {
            sign * (n + 1.5): short(sign * 10.0 ** (band + n), 1).replace("1×", "")
            for n in decades
            for sign in (1, -1)
            if sign * (n + 1.5) > low
        }
        ax.set_yticks(list(ticks), list(ticks.values()))
        step_axis(ax, last)
        key = [
            *ax.plot(heights, ".-", color=COLOURS["z"], lw=1.2, ms=8, label="holds"),
            *ax.plot(found.broken, heights[found.broken], "X", color=COLOURS["multiplier"]),
            ax.axhspan(-1.5, 1.5, color=COLOURS["faint"], alpha=0.45, lw=0, label="rounding"),
        ]
        key[1].set(label="broken", markersize=11, markeredgecolor="white")
        title = "Left − right" if found.relation == "==" else "Slack"
        panel.heading(f"{title}: {plain(found.name, 20)}" if found.name else title, key=key)
        dot = panel.line("o", mfc="none", mec=COLOURS["ink"], mew=2, ms=1.3 * panel.small)
        dot.set(zorder=5, label=CURSOR)
        reading = panel.text(0.98, 0.99, ha="right", va="top", label=CURSOR)

        def show(moment: Moment) -> None:
            n = moment.done
            dot.set_data([n], [heights[n]])
            reading.set_text(short(values[n]) if found.applies[n] else "does not apply")

        return show

    return claim
