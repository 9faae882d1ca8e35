"""The length of each step of a run, and their running sum."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.solvers.run import Run


def length_scene(run: Run) -> Scene:
    """Return the scene. `.at(step)` shows the run up to that step, or to its end."""
    steps = pairwise(run.steps)
    lengths = np.array([run.problem.p @ abs(new.w - old.w).sum(axis=1) for old, new in steps])
    n, total = np.arange(1, len(lengths) + 1), np.cumsum(lengths)
    alt = (
        "The length of each step of a run, on a logarithmic scale, and the sum of the lengths so "
        "far. Beside each is the same for steps that shrink as 1/n."
    )
    with Scene(alt, columns=2, height=3.9) as scene:
        each, summed = scene.axes
        walk = lengths[0] / n
        each.plot(n, walk, "--", color=COLOURS["target"], lw=1.5, label="as 1/n")
        summed.plot(n, np.cumsum(walk), "--", color=COLOURS["target"], lw=1.5)
        lines = [
            scene.moving(ax.plot([], [], "o-", color=COLOURS["w"], markevery=[-1], label="run")[0])
            for ax in scene.axes
        ]
        each.set(title="Length of the step", yscale="log", ylim=(1e-13, 3), yticks=[1e-12, 1e-6, 1])
        summed.set(title="Sum of the lengths", ylim=(0, 1.1 * max(total[-1], walk.sum(), 1e-3)))
        each.legend(loc="lower left")
        for ax in scene.axes:
            ax.set(xlabel="step n", xlim=(0, 1.03 * n[-1]))
            scene.grab(ax, lambda x, _y: {"slider": x})

    def update(step: int) -> str:
        step = min(step, len(n))
        lines[0].set_data(n[:step], np.maximum(lengths[:step], 2e-13))
        lines[1].set_data(n[:step], total[:step])
        return (
            f"Step {step} has length {lengths[step - 1]:.1e}. The path so far has length "
            f"{total[step - 1]:.6f}."
        )

    scene.update = update
    return scene
