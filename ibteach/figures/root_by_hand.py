"""The family of encoders w(λ) that one step of ABP chooses from, and G along it (lesson 3)."""

import numpy as np
from numpy.typing import ArrayLike

from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS, plain
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.roots import Constraint
from ibteach.solvers.updates import step_from

LARGEST_MULTIPLIER = 12.0


def root_scene(problem: Problem, start: ArrayLike, relevance: float) -> Scene:
    """The first step from the encoder `start`, with λ left to the reader. `.at(multiplier)`."""
    previous = step_from(problem, problem.as_encoder(start), np.nan, "start")
    g = Constraint(problem, Goal.choose(problem, relevance=relevance), previous)
    multipliers = np.linspace(0, LARGEST_MULTIPLIER, 121)
    values = np.array([g.value(multiplier) for multiplier in multipliers])
    alt = (
        "The encoder w(λ) as one bar for each value of X, beside the falling function G(λ) with "
        "its tangent and its limit."
    )
    with Scene(alt, columns=2, height=4, widths=[1, 1.5]) as scene:
        rows, graph = scene.axes
        places = np.arange(problem.shape[0])
        bars = [scene.moving(bar) for bar in rows.barh(places, 1, color=COLOURS["w"])]
        scene.moving(rows.axvline(previous.r[0], color=COLOURS["r"], ls="--", zorder=3))
        rows.set_yticks(places, [plain(label, 10) for label in problem.x_labels])
        rows.set(title="The encoder w(λ)", xlabel="chance of cluster 0 (dashed: r₀)", xlim=(0, 1))
        rows.invert_yaxis()
        low, high = min(g.limit, 0) - 0.05, values[0] + 0.02
        graph.axhspan(
            low, 0, color=COLOURS["bound"], alpha=0.2, lw=0, label="G ≤ 0: the target is met"
        )
        graph.axhline(0, color=COLOURS["target"], lw=1)
        graph.plot(multipliers, values, color=COLOURS["multiplier"])
        graph.axhline(g.limit, color=COLOURS["multiplier"], ls=":", lw=1.5, label="G(∞)")
        [tangent] = graph.plot([], [], color=COLOURS["ink"], lw=1.2, label="tangent")
        [here] = graph.plot([], [], "o", color=COLOURS["multiplier"], ms=12, clip_on=False)
        scene.moving(tangent)
        scene.moving(here)
        graph.set(title="G(λ), the distortion over budget", xlabel="multiplier λ", ylabel="nats")
        graph.set(xlim=(0, LARGEST_MULTIPLIER), ylim=(low, high))
        graph.legend(loc="upper right")

    def update(multiplier: float) -> str:
        value, slope = g.tangent(multiplier)
        for bar, chance in zip(bars, g.encoders.at(multiplier)[:, 0], strict=True):
            bar.set_width(chance)
        here.set_data([multiplier], [value])
        tangent.set_data(multipliers, value + slope * (multipliers - multiplier))
        if not g.has_root:
            advice = f"G(∞) = {g.limit:+.4f}, so no λ meets this target: G has no root."
        elif slope < 0:
            advice = f"The tangent crosses zero at λ = {multiplier - value / slope:.2f}."
        else:
            advice = "The tangent is flat."
        return f"G({multiplier:g}) = {value:+.4f}. {advice}"

    scene.update = update
    return scene
