"""Training on a straight curve: the relevance and λ at each step, and the path in the plane."""

from collections.abc import Callable

import numpy as np

from ibteach.figures.plane import Plane
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.problems.measures import Matrix

TOP = np.log(4)


def training_scene(history: Callable[..., Matrix], opening: float, targeted: bool) -> Scene:
    """`history(value, ...)` has a row (R̂, Î, λ) for each step. The value is a target, or else β."""
    alt = (
        "The bound on the relevance and the multiplier at each step of training. Beside them, the "
        "path of the two bounds in the information plane, under a straight IB curve."
    )
    with Scene(alt, columns=0, height=4.8) as scene:
        axes = scene.figure.subplot_mosaic("IP;LP", width_ratios=[1.25, 1])
        upper, lower, right = scene.axes = [axes[name] for name in "ILP"]
        [kept] = upper.plot([], [], color=COLOURS["relevance"])
        [multiplier] = lower.plot([], [], color=COLOURS["multiplier"])
        lower.axhline(1, color=COLOURS["faint"], lw=1, zorder=0)
        upper.set(title="Relevance bound Î", ylim=(-0.15, 1.5))
        lower.set(title="Multiplier", xlabel="training step", ylim=(-0.1, 3.2))
        for ax in (upper, lower):
            ax.set_xlim(0, len(history(opening)))
        plane = Plane(right, scene)
        plane.curve([0, TOP, TOP], [0, TOP, 1.7])
        plane.limit((0, 1.5), (0, 1.7))
        right.set_title("The bounds")
        path, end = plane.path(color=COLOURS["rate"], lw=1.2), plane.point(COLOURS["multiplier"])
        target = upper.axhline(0, color=COLOURS["target"], ls=":", lw=2, visible=targeted)
        if targeted:
            plane.drag_target()
            scene.grab(upper, lambda _, height: {"slider": height})
        for artist in (kept, multiplier, target):
            scene.moving(artist)

    def update(value: float, **named: object) -> str:
        rate, relevance, lam = history(value, **named).T
        steps, late = np.arange(len(rate)), relevance[-len(rate) // 4 :]
        kept.set_data(steps, relevance)
        multiplier.set_data(steps, lam)
        target.set_ydata([value, value])
        plane.move(path, relevance, rate)
        plane.move(end, max(relevance[-1], 0), rate[-1])
        ending = f"it ends with the bounds {rate[-1]:.3f} and {max(relevance[-1], 0):.3f}."
        if not targeted:
            return f"β = {value:g}: {ending}"
        miss = abs(late - value).max()
        return f"Target {value:.1f}: {ending} In the last quarter it misses by up to {miss:.3f}."

    scene.update = update
    return scene
