"""Steps that shrink to zero, in a sequence that still does not converge."""

from __future__ import annotations

import numpy as np

from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.lessons.l05_where_it_ends.p_series import partial_sums

LAST = 1e12
DOTS = 10
"""How many of the first steps are marked on the circle."""


def walk_scene() -> Scene:
    """Return the scene. `.at(power)` walks round a circle in steps of length 1 / n^power."""
    n = np.unique(np.geomspace(1, LAST, 1500).round())
    alt = (
        "A point walks round a circle in steps that shrink. Beside it, its y coordinate at each "
        "step, and the running sums of the steps and of their squares."
    )
    with Scene(alt, columns=3, widths=[0.8, 1.1, 1.1], height=3.9) as scene:
        circle, height, sums = scene.axes
        angles = np.linspace(0, 2 * np.pi, 200)
        circle.plot(np.cos(angles), np.sin(angles), color=COLOURS["faint"], lw=1.5)
        circle.set(title="The walk", aspect="equal", xlim=(-1.15, 1.15), ylim=(-1.15, 1.15))
        circle.set_axis_off()
        circle.set_anchor("N")
        height.set(title="Its y coordinate", ylim=(-1.1, 1.1), yticks=[-1, 0, 1])
        sums.set(title="Running sums", ylim=(0, 60))
        for ax in (height, sums):
            ax.set(xscale="log", xlim=(1, LAST), xticks=[1, 1e4, 1e8, 1e12], xlabel="step n")
        colour = COLOURS["r"]
        (first,) = circle.plot([], [], "o", color=colour, mec="white", ms=8)
        (last,) = circle.plot([], [], "o", color=COLOURS["ink"], mec="white", ms=11)
        (wave,) = height.plot([], [], color=colour)
        (length,) = sums.plot([], [], color=colour, label="steps")
        (squares,) = sums.plot([], [], "--", color=COLOURS["ink"], label="squares")
        scene.moving(sums.legend(loc="upper left"))
        for line in (first, last, wave, length, squares):
            scene.moving(line)

    def update(power: float) -> str:
        power = round(power, 9)  # a slider's 1 may arrive as 1.0000000000000002
        walked, squared = partial_sums(power, n), partial_sums(2 * power, n)
        early = partial_sums(power, np.arange(1.0, DOTS + 1))
        first.set_data(np.cos(early), np.sin(early))
        last.set_data(np.cos(walked[-1:]), np.sin(walked[-1:]))
        wave.set_data(n, np.sin(walked))
        length.set_data(n, walked)
        squares.set_data(n, squared)
        whole, whole_squared = (partial_sums(a, np.array([np.inf]))[0] for a in (power, 2 * power))
        head = f"The squared steps add up to {whole_squared:.2f}."
        if power <= 1:
            return f"{head} The steps add up to infinity, so the walk does not converge."
        late = ", but long after the last step shown" if whole - walked[-1] > 1 else ""
        total = f"The steps add up to {whole:.2f}"
        return f"{head} {total}, so the walk converges{late}."

    scene.update = update
    return scene
