"""The rate and the relevance, step by step, for a step of any size."""

from __future__ import annotations

import numpy as np

from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.lessons.l10_lemma_lab.step_size import resized
from ibteach.solvers.run import Run

STEPS, LONGEST = 20, 2.0


def step_size_scene(like: Run) -> Scene:
    """Return the scene of a run's problem, target and start. `.at(size)` runs that size of step."""
    alt = "The rate and the relevance at each step, for a step of the chosen size and for ABP."
    usual, longest = (resized(like, size, STEPS) for size in (1.0, LONGEST))
    with Scene(alt, columns=2, height=3.9) as scene:
        lines = []
        for ax, name in zip(scene.axes, ("rate", "relevance"), strict=True):
            ax.plot(getattr(usual, f"{name}s"), color=COLOURS["faint"], label="ABP")
            lines.append(scene.moving(ax.plot([], [], "o-", color=COLOURS[name], ms=6)[0]))
            values = getattr(longest, f"{name}s")
            ax.set(title=f"{name.capitalize()}, nats", xlabel="step", xticks=range(0, STEPS + 1, 5))
            ax.set_ylim(values.min() - 0.1 * np.ptp(values), values.max() + 0.2 * np.ptp(values))
        left, right = scene.axes
        right.axhline(like.goal.value, color=COLOURS["target"], ls="--", lw=1.5, label="target")
        for ax in (left, right):
            ax.legend(loc="upper right", ncols=2)

    def update(size: float) -> str:
        run = resized(like, size, STEPS)
        lines[0].set_data(range(STEPS + 1), run.rates)
        lines[1].set_data(range(STEPS + 1), run.relevances)
        rises = np.count_nonzero(np.diff(run.rates) > 1e-12)
        misses = np.count_nonzero(run.relevances < like.goal.value - 1e-12)
        counts = f"{rises} raise the rate and {misses} miss the target"
        return f"Size {size:.1f}: of {STEPS} steps, {counts}."

    scene.update = update
    return scene
