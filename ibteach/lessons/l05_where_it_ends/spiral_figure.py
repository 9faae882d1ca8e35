"""Steepest descent towards a circle, down a spiral groove and down a plain slope."""

from __future__ import annotations

import math

import numpy as np

from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS, shades
from ibteach.problems.measures import Matrix

REACH, LOWEST = 2.3, 30
"""The half-width of the picture, and minus the log of the lowest height shown."""

LEVELS = np.arange(-1, 13)


def descent(groove: float) -> Matrix:
    """Return rows (x, y, depth) along steepest descent, where depth is minus the log of the height.

    At radius ρ and angle θ the depth is v + groove × cos(θ − v), where v = 3 / (ρ − 1). The walls
    of the groove get very steep, so the step in v is implicit.
    """
    v = angle = 2.6
    rows: list[tuple[float, float, float]] = []
    while not rows or rows[-1][2] < LOWEST:
        radius, phase = 1 + 3 / v, angle - v
        rows.append(
            (radius * math.cos(angle), radius * math.sin(angle), v + groove * math.cos(phase))
        )
        push, pull = v**4 / 9, 1 + groove * math.sin(phase)
        time = min(0.002, 0.01 / (push * abs(pull) + 1e-9))
        v += time * push * pull / (1 + time * push * groove * abs(math.cos(phase)))
        angle -= time * groove * math.sin(phase) / radius**2
    return np.array(rows)


def spiral_scene() -> Scene:
    """Return the scene. `.at(depth)` follows both paths down to the height exp(−depth)."""
    alt = (
        "Two landscapes that slope down to a circle. In the first, steepest descent winds round "
        "the circle in a spiral groove. In the second, it goes straight to the circle."
    )
    x, y = np.meshgrid(*[np.linspace(-REACH, REACH, 300)] * 2)
    v = 3 / np.maximum(np.hypot(x, y) - 1, 1e-3)
    titles = {2.0: "With a cosine", 0.0: "Without it"}
    paths = [descent(groove) for groove in titles]
    with Scene(alt, columns=2, height=4.6) as scene:
        lines = []
        for ax, (groove, title) in zip(scene.axes, titles.items(), strict=True):
            depth = np.minimum(v + groove * np.cos(np.arctan2(y, x) - v), LOWEST)
            ax.contourf(x, y, depth, LEVELS, cmap=shades("bound"), extend="max")
            ax.contour(x, y, depth, LEVELS, colors=COLOURS["w"], linewidths=0.4, linestyles="-")
            ax.set(title=title, aspect=1)
            ax.set_axis_off()
            [line] = ax.plot([], [], "o-", color=COLOURS["multiplier"], lw=2, markevery=[-1])
            lines.append(scene.moving(line))

    def update(depth: float) -> str:
        lengths = []
        for line, path in zip(lines, paths, strict=True):
            walked = path[: np.argmax(path[:, 2] >= depth) + 1, :2]
            line.set_data(*walked.T)
            lengths.append(np.hypot(*np.diff(walked, axis=0).T).sum())
        return (
            f"At the height exp(−{depth:g}), the path in the groove has length {lengths[0]:.1f}. "
            f"The other has length {lengths[1]:.2f}."
        )

    scene.update = update
    return scene
