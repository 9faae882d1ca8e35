"""Two runs on one problem, side by side: their rates and their encoders (lesson 10)."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ibteach.figures.scene import Scene
from ibteach.figures.shares import share_bars
from ibteach.figures.style import COLOURS, plain
from ibteach.solvers.run import Run, check_run

MOST_SYMBOLS = 12


def rivals_scene(runs: Mapping[str, Run]) -> Scene:
    """Return the scene of two named runs. `.at(n)` shows step n, or a shorter run's last step."""
    if not isinstance(runs, Mapping) or len(runs) != 2:
        raise ValueError('give two runs by name, such as {"mine": first, "yours": second}')
    for run in runs.values():
        check_run(run)
        if max(run.problem.shape[0], run.clusters) > MOST_SYMBOLS:
            raise ValueError(f"this figure has room for {MOST_SYMBOLS} symbols and clusters")
    frames = 1 + max(run.iterations for run in runs.values())
    steps = np.arange(frames)
    alt = f"The rate at each step of two runs, {' and '.join(runs)}, and their encoders as bars."
    looks = [(COLOURS["rate"], "-"), (COLOURS["ink"], "--")]
    with Scene(alt, columns=3, widths=[1.5, 1, 1], height=3.8) as scene:
        chart, *sides = scene.axes
        parts = []
        for (name, run), side, (colour, dashes) in zip(runs.items(), sides, looks, strict=True):
            rates = run.rates[np.minimum(steps, run.iterations)]
            chart.plot(steps, rates, dashes, color=colour, label=plain(name, 24))
            dot = scene.moving(chart.plot([], [], "o", color=colour, mec="white", ms=11)[0])
            side.set(title=plain(name, 20), ylabel="symbol x")
            parts.append((rates, dot, share_bars(scene, side, run.problem.x_labels, run.clusters)))
        chart.set_xscale("symlog", linthresh=10, linscale=1.5)  # most happens in the first steps
        chart.set(title="Rate by step", xlabel="step")
        chart.set_xticks([n for n in (0, 5, 10, 100, 1000, 10_000) if n < frames])
        chart.xaxis.set_major_formatter("{x:g}")
        chart.set_ylim(bottom=0)
        chart.legend(loc="upper right")

    def update(n: int) -> str:
        said = []
        for (name, run), (rates, dot, show_encoder) in zip(runs.items(), parts, strict=True):
            last = min(n, run.iterations)
            dot.set_data([n], [rates[n]])
            show_encoder(run.steps[last].w)
            said.append(f"{name}, rate {rates[n]:.4f} for relevance {run.relevances[last]:.4f}")
        return f"Step {n}: {'; '.join(said)}."

    scene.update, scene.frames = update, frames
    return scene
