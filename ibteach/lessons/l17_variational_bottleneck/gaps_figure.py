"""One bit sent as a noisy number, and the three gaps between its bounds and the IB curve."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ibteach.figures.plane import Plane
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.lessons.l17_variational_bottleneck.gaps import GRID, on_grid
from ibteach.optimum.solve import solve
from ibteach.problems.examples import bernoulli
from ibteach.problems.measures import Vector

GAPS = {"prior": COLOURS["r"], "decoder": COLOURS["z"], "encoder": COLOURS["w"]}


def gaps_scene(parameters: Callable[..., Vector], by_beta: bool = False) -> Scene:
    """Return the scene of the Bernoulli problem. `.at(...)` shows the code `parameters(...)`.

    With `by_beta`, the first value is β, and a ring marks the best encoder for it.
    """
    problem, near = bernoulli(), abs(GRID) <= 4
    reference, t = problem.reference, GRID[near]
    assert reference is not None
    alt = (
        "Two bell curves, one for each value of a bit, with the prior; the decoder, with the true "
        "one; and the information plane, where three gaps lead from the bounds to the IB curve."
    )
    with Scene(alt, columns=0, height=5.4) as scene:
        axes = scene.figure.subplot_mosaic("EP;DP", width_ratios=[1, 1.15])
        code, guess, right = scene.axes = [axes[name] for name in "EDP"]
        bells = [code.plot([], [], color=GAPS["encoder"], lw=1.5)[0] for _ in range(2)]
        [marginal] = code.plot([], [], color=COLOURS["ink"], lw=1.5)
        [prior] = code.plot([], [], "--", color=GAPS["prior"])
        code.set(title="Encoder and prior", xlim=(-4, 4), ylim=(0, 1.1), yticks=[])
        names = ["p(t|x)", "p(t)", "q(t)"]
        top = code.legend([bells[0], marginal, prior], names, loc="upper left", labelspacing=0.1)
        [truth] = guess.plot([], [], color=COLOURS["ink"], lw=1.5, label="p(y=1|t)")
        [decoder] = guess.plot([], [], "--", color=GAPS["decoder"], label="q(y=1|t)")
        guess.set(title="Decoder", xlabel="code t", xlim=(-4, 4), ylim=(0, 1), yticks=[0, 1])
        plane, rates = Plane(right, scene), np.linspace(0, 1.3, 200)
        plane.curve(reference.relevance(rates), rates)
        plane.limit((0, 0.29), (0, rates[-1]))
        right.set_title("Three gaps")
        gaps = [plane.path(color=colour, lw=5, solid_capstyle="butt") for colour in GAPS.values()]
        reported = plane.point(COLOURS["multiplier"], "s", ms=9, clip_on=True)
        true = plane.point(COLOURS["ink"], ms=9)
        ring = plane.path("o", mfc="none", mec=COLOURS["ink"], mew=2, ms=13)
        marks = {"bounds": reported, "truth": true, **dict(zip(GAPS, gaps, strict=True))}
        marks |= {"best for β": ring} if by_beta else {}
        key = plane.legend(marks.values(), marks, labelspacing=0.1)
        lower = guess.legend(loc="upper left", labelspacing=0.1)
        for artist in (*bells, marginal, prior, truth, decoder, top, lower, key):
            scene.moving(artist)

    def update(*values: Any, **named: Any) -> str:
        found, step = on_grid(parameters(*values, **named), problem), GRID[1] - GRID[0]
        w = found.encoder[:, near]
        for line, mass in zip(
            (*bells, marginal, prior), (*w, problem.p @ w, found.prior[near]), strict=True
        ):
            line.set_data(t, mass / step)
        truth.set_data(t, (problem.joint[:, 1] @ w + 5e-301) / (problem.p @ w + 1e-300))
        decoder.set_data(t, found.decoder[near, 1])
        (bound, cost), (relevance, rate) = found.reported, found.true
        least = min(reference.rate(relevance), rate)
        corners = np.array([(bound, cost), (bound, rate), (relevance, rate), (relevance, least)])
        for n, gap in enumerate(gaps):
            plane.move(gap, *corners[n : n + 2].T)
        plane.move(reported, bound, cost)
        plane.move(true, relevance, rate)
        if by_beta:
            best = solve(problem, multiplier=values[0])
            plane.move(ring, best.relevance, best.rate)
        sizes = abs(np.diff(corners, axis=0)).sum(axis=1)
        listed = ", ".join(f"{name} {size:.3f}" for name, size in zip(GAPS, sizes, strict=True))
        truly = f"The true rate is {abs(rate):.3f} and the relevance {abs(relevance):.3f}"
        return f"{truly}. Gaps: {listed}."

    scene.update = update
    return scene
