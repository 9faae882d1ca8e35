"""What T keeps of a cloud of points, beside the IB curve and the water level."""

from collections.abc import Sequence

import numpy as np

from ibteach.figures.plane import Plane
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS, plain
from ibteach.lessons.l16_gaussian_bottleneck.curve_panel import draw_curve, in_use, multipliers
from ibteach.lessons.l16_gaussian_bottleneck.updates import information
from ibteach.problems.gaussian_pair import GaussianPair
from ibteach.problems.measures import Matrix


def cloud_scene(pair: GaussianPair, x: Matrix, names: Sequence[str]) -> Scene:
    """Return the scene for samples of X, of which it draws two coordinates. `.at(β)` moves it."""
    betas, count = multipliers(pair), len(pair.correlations)
    places = np.array([information(pair, pair.projection(beta)) for beta in betas])
    noise = np.random.default_rng(1).normal(size=(len(x), count))
    alt = (
        "A cloud of points X, with the estimate of each from T; the IB curve, with the present "
        "point; and a column of ground for each direction, partly under water."
    )
    with Scene(alt, columns=3, widths=[1.15, 1.1, 0.75], height=4.2) as scene:
        cloud, middle, water = scene.axes
        cloud.plot(*x.T[:2], ".", color=COLOURS["faint"], ms=6)
        kept = scene.moving(cloud.plot([], [], ".", color=COLOURS["w"], ms=6)[0])
        cloud.set(title="What T keeps of X", xlabel=plain(names[0]), ylabel=plain(names[1]))
        plane = Plane(middle, scene)
        draw_curve(plane, pair, 1.05 * places[-1, 1])
        middle.set_title("IB curve")
        point = plane.point(COLOURS["multiplier"])
        plane.drag(lambda _, rate: {"slider": betas[abs(places[:, 1] - rate).argmin()]})
        ground, columns = 1 - pair.correlations**2, np.arange(1, count + 1)
        water.bar(columns, ground, 1, color="#CBB994", edgecolor="white")
        depths = water.bar(columns, 0, 1, bottom=ground, color=COLOURS["bound"], edgecolor="white")
        level = water.axhline(0, color=COLOURS["w"], ls="--", lw=2, clip_on=False)
        water.set(title="Water level", xlabel="direction", xticks=columns, ylim=(0, 1))
        scene.grab(water, lambda _, height: {"slider": 1 / max(1 - height, 1e-9)})
        for artist in (*depths, level):
            scene.moving(artist)

    def update(beta: float) -> str:
        a, mean = pair.projection(beta), x.mean(axis=0)
        t = (x - mean) @ a.T + noise
        estimate = mean + t @ np.linalg.solve(a @ pair.cov_x @ a.T + np.eye(count), a @ pair.cov_x)
        kept.set_data(*estimate.T[:2])
        kept.set_markersize(6 if a.any() else 22)
        plane.move(point, *information(pair, a))
        level.set_ydata([1 - 1 / beta] * 2)
        for bar, height in zip(depths, ground, strict=True):
            bar.set_height(max(1 - 1 / beta - height, 0))
        return in_use(pair, beta)

    scene.update = update
    return scene
