"""A run of ABP on Gaussian encoders, against the closed form."""

from collections.abc import Callable

import numpy as np

from ibteach.figures.plane import Plane
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.lessons.l16_gaussian_bottleneck.curve_panel import draw_curve
from ibteach.lessons.l16_gaussian_bottleneck.updates import information
from ibteach.problems.gaussian_pair import GaussianPair
from ibteach.problems.measures import Matrix

GaussianStep = Callable[[Matrix, Matrix, GaussianPair, float], tuple[Matrix, Matrix]]
STEPS = 40


def abp_scene(pair: GaussianPair, step: GaussianStep) -> Scene:
    """Return the scene. `.at(target)` takes `STEPS` steps from an encoder that keeps nearly all."""
    start = 6 * np.linalg.inv(np.linalg.cholesky(pair.cov_x)), np.eye(len(pair.cov_x))
    alt = (
        "The steps of ABP in the information plane, ending on the IB curve. Beside it, the rate's "
        "excess over the closed form at each step, on a logarithmic scale."
    )
    with Scene(alt, columns=2, height=4.2) as scene:
        left, right = scene.axes
        plane = Plane(left, scene)
        draw_curve(plane, pair, 1.05 * information(pair, *start)[1])
        left.set_title("The run")
        path, end = plane.path(".-", color=COLOURS["ABP"], lw=1.5), plane.point(COLOURS["ABP"])
        plane.drag_target()
        excess = scene.moving(right.plot([], [], ".-", color=COLOURS["rate"], lw=1.5)[0])
        right.set(title="Rate − closed form", xlabel="step", xlim=(-1, STEPS + 1), yscale="log")
        right.set(ylim=(3e-15, 20), yticks=[1e-12, 1e-8, 1e-4, 1])

    def update(target: float) -> str:
        encoders = [start]
        for _ in range(STEPS):
            encoders.append(step(*encoders[-1], pair, target))
        relevance, rate = np.transpose([information(pair, *encoder) for encoder in encoders])
        plane.move(path, relevance, rate)
        plane.move(end, relevance[-1], rate[-1])
        excess.set_data(range(STEPS + 1), np.maximum(abs(rate - pair.rate(target)), 1e-14))
        return (
            f"Target {target:.2f}: after {STEPS} steps the rate is {rate[-1]:.8f}. The closed form "
            f"gives {pair.rate(target):.8f}."
        )

    scene.update = update
    return scene
