"""Measure one direction of X: the variance that it has, against the relevance that it keeps."""

from collections.abc import Sequence

import numpy as np

from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS, plain
from ibteach.lessons.l16_gaussian_bottleneck.updates import information
from ibteach.problems.gaussian_pair import GaussianPair
from ibteach.problems.measures import Matrix, Vector

RATE = 1.0


def principal_angle(pair: GaussianPair) -> int:
    """Return the angle of the first principal component, in degrees."""
    return _angle(np.linalg.eigh(pair.cov_x)[1][:, -1])


def _angle(direction: Vector) -> int:
    return round(np.degrees(np.arctan2(direction[1], direction[0]))) % 180


def direction_scene(pair: GaussianPair, x: Matrix, names: Sequence[str]) -> Scene:
    """Return the scene for an X of two coordinates. `.at(angle)` measures along that angle."""
    angles = np.arange(181)
    units = np.c_[np.cos(np.radians(angles)), np.sin(np.radians(angles))]
    variances = np.vecdot(units @ pair.cov_x, units)
    rows = units * np.sqrt(np.expm1(2 * RATE) / variances)[:, None]
    relevances = np.array([information(pair, row[None])[0] for row in rows])
    centre, reach = x.mean(axis=0), 1.1 * abs(x - x.mean(axis=0)).max(axis=0)
    alt = (
        "A cloud of points with a line through it. Beside it, the variance along the line and the "
        "relevance that it keeps, against its angle. The two peak at different angles."
    )
    with Scene(alt, columns=0, height=4.8) as scene:
        axes = scene.figure.subplot_mosaic("CV;CR", width_ratios=[1.2, 1])
        cloud, *charts = scene.axes = [axes[name] for name in "CVR"]
        cloud.plot(*x.T, ".", color=COLOURS["faint"], ms=6)
        line = scene.moving(cloud.plot([], [], color=COLOURS["multiplier"])[0])
        across, up = centre[:, None] + np.outer(np.maximum(reach, 0.6 * reach.max()), [-1, 1])
        cloud.set(title="Turn the line", xlim=across, ylim=up, aspect=1)
        cloud.set(xlabel=plain(names[0]), ylabel=plain(names[1]))
        scene.grab(cloud, lambda *place: {"slider": _angle(place - centre)})
        dots = []
        titles = "Variance: PCA's peak", "Relevance: IB's peak"
        for ax, values, title in zip(charts, (variances, relevances), titles, strict=True):
            ax.plot(angles, values, color=COLOURS["curve"])
            ax.axvline(int(values.argmax()), color=COLOURS["target"], ls=":", lw=1.5)
            ax.set(title=title, xticks=range(0, 181, 45), ylim=(0, 1.15 * values.max()))
            dots.append(scene.moving(ax.plot([], [], "o", color=COLOURS["multiplier"], ms=12)[0]))
            scene.grab(ax, lambda angle, _: {"slider": angle})
        charts[1].set_xlabel("angle, degrees")

    def update(angle: int) -> str:
        line.set_data(*(centre + np.outer([-2, 2], reach.max() * units[angle])).T)
        for dot, values in zip(dots, (variances, relevances), strict=True):
            dot.set_data([angle], [values[angle]])
        return (
            f"At {angle}°, the variance is {variances[angle]:.1f}. A rate of {RATE:g} nat keeps "
            f"{relevances[angle]:.3f} nats of relevance; the most is {pair.relevance(RATE):.3f}."
        )

    scene.update = update
    return scene
