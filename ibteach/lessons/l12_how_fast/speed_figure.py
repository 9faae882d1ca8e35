"""A run's steps for any target, beside the curve or beside the factor along it."""

from __future__ import annotations

import numpy as np

from ibteach.figures.panels.panel import short
from ibteach.figures.panels.speed import SHORTEST_LENGTH, predicted_lengths, step_axis
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.lessons.l12_how_fast.factors import STEPS, lengths, point, transition, whole_curve

SETTLED = 1e-9


def speed_scene(factors: bool) -> Scene:
    """Return the scene, moved by `.at(target)`. With `factors` it shows the prediction too."""
    shown = "factor" if factors else "rate"
    alt = (
        f"Left, the {shown} against the relevance, with the target marked. Right, the length of "
        "each step of ABP for that target, on a logarithmic scale."
    )
    points = whole_curve()
    colour = COLOURS["multiplier" if factors else "curve"]
    with Scene(alt, columns=2) as scene:
        left, right = scene.axes
        left.plot([p.relevance for p in points], [getattr(p, shown) for p in points], color=colour)
        left.set(xlabel="relevance I(T;Y), nats", xlim=(-0.01, 0.45))
        if factors:
            left.set(title="The factor along the curve", ylabel="factor μ", ylim=(0, 1.08))
            left.axhline(1, color=COLOURS["faint"], lw=1.2, zorder=0)
            left.axvline(transition(), color=COLOURS["faint"], lw=1.2, zorder=0)
            left.text(transition() / 2, 0.06, "two clusters", ha="center", size="small")
            left.text(0.4, 0.06, "three", ha="center", size="small")
        else:
            left.set(title="Drag the target", ylabel="rate I(X;T), nats")
        dot = scene.moving(left.plot([], [], "o", color=colour, mec="white", ms=14)[0])

        right.set(title="Length of each step", yscale="log", ylim=(SHORTEST_LENGTH, 3))
        step_axis(right, STEPS)
        measured = scene.moving(right.plot([], [], color=COLOURS["w"], lw=4, label="measured")[0])
        predicted = scene.moving(right.plot([], [], "--", color=colour, label="slope from μ")[0])
        if factors:
            right.legend(loc="upper right")
        scene.grab(left, lambda x, y: {"slider": x})

    def update(target: float) -> str:
        here, steps = point(round(target, 2)), lengths(round(target, 2))
        dot.set_data([here.relevance], [getattr(here, shown)])
        measured.set_data(range(STEPS + 1), np.maximum(steps, SHORTEST_LENGTH / 10))
        if factors:
            predicted.set_data(range(STEPS + 1), predicted_lengths(steps, here.factor))
            digit = -1 / np.log10(here.factor)
            return f"Target {target:.2f}: μ = {here.factor:.4f}, or {short(digit)} steps a digit."
        done = np.flatnonzero(steps < SETTLED)
        if done.size:
            return f"Target {target:.2f}: step {done[0]} is the first shorter than 10⁻⁹."
        return f"Target {target:.2f}: step {STEPS} is still {short(steps[-1], 2)} long."

    scene.update = update
    return scene
