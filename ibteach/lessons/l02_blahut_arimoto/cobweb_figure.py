"""Why Blahut–Arimoto crawls at a transition, on the Bernoulli problem (lesson 2)."""

import numpy as np

from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.lessons.l02_blahut_arimoto.sharpness import next_sharpness, sharpnesses

STAIRS = 30
LARGEST_MULTIPLIER = 5.0


def staircase_scene(flip: float) -> Scene:
    """The run as a staircase, and the size of each of its steps. `.at(multiplier)`."""
    if not 0 < flip < 0.5:
        raise ValueError(f"flip must be above 0 and below 0.5; got {flip!r}")
    grid, steps, small = np.linspace(0, 1, 101), 1000, 1e-6
    alt = (
        "One step of Blahut–Arimoto as a curve beside the diagonal, with the run as a staircase "
        "between them; and the size of each step, which falls slowly when the two nearly touch."
    )
    with Scene(alt, columns=2, height=4.3, widths=[1, 1.2]) as scene:
        stairs, sizes = scene.axes
        stairs.plot([0, 1], [0, 1], color=COLOURS["target"], lw=1, label="no change")
        [rule] = stairs.plot([], [], color=COLOURS["w"], lw=2, label="one step")
        [path] = stairs.plot([], [], color=COLOURS["BA"], lw=1.5, label=f"{STAIRS} steps, from 1")
        [last] = stairs.plot([], [], "o", color=COLOURS["BA"], mec="white", clip_on=False)
        [change] = sizes.plot([], [], color=COLOURS["BA"])
        for line in (rule, path, last, change):
            scene.moving(line)
        stairs.set(title="The run as a staircase", xlim=(0, 1.02), ylim=(0, 1.02))
        stairs.set(xlabel="sharpness a, before a step", ylabel="a, after it")
        stairs.legend(loc="upper left")
        sizes.set(title="How far each step moves a", xscale="log", yscale="log")
        sizes.set(xlabel="step (log scale)", xlim=(1, steps), ylim=(small, 1))
        sizes.set_xticks([1, 10, 100, 1000], ["1", "10", "100", "1,000"])

    def update(multiplier: float) -> str:
        a = sharpnesses(multiplier, flip, steps)
        moves, corners = abs(np.diff(a)), np.repeat(a[: STAIRS + 1], 2)
        rule.set_data(grid, next_sharpness(grid, multiplier, flip))
        path.set_data(corners[:-1], corners[1:])
        last.set_data([a[STAIRS]], [a[STAIRS]])
        change.set_data(np.arange(1, steps + 1), np.maximum(moves, small / 10))
        still = np.flatnonzero(moves < small)
        n = still[0] + 1 if still.size else steps
        verdict = "is the first to move a by less" if still.size else "still moves a by more"
        return f"λ = {multiplier:g}. Step {n:,} {verdict} than 10⁻⁶. It leaves a = {a[n]:.3f}."

    scene.update = update
    return scene
