"""The predictive bottleneck: a forecast from a summary of the past, and what that summary reads."""

import numpy as np

from ibteach.figures.scene import Scene
from ibteach.figures.style import CATEGORIES, COLOURS
from ibteach.lessons.l16_gaussian_bottleneck.curve_panel import in_use
from ibteach.lessons.l16_gaussian_bottleneck.updates import decoder
from ibteach.problems.gaussian_pair import GaussianPair


def forecast_scene(pair: GaussianPair) -> Scene:
    """Return the scene, where X is a signal's past and Y its future. `.at(β, signal)` moves it."""
    (m, k), count = pair.cov_xy.shape, len(pair.correlations)
    past, future = np.arange(1 - m, 1), np.arange(1, k + 1)
    root = np.linalg.cholesky(np.block([[pair.cov_x, pair.cov_xy], [pair.cov_xy.T, pair.cov_y]]))
    alt = (
        "A signal's past and future, with the forecast from T and its band of error. Beside it, "
        "the weight that each direction in use gives to each past value."
    )
    with Scene(alt, columns=2, widths=[1.6, 1], height=4.2) as scene:
        left, right = scene.axes
        left.axvline(0.5, color=COLOURS["faint"], lw=1)
        [band] = left.fill([1], [0], color=COLOURS["w"], alpha=0.18, lw=0)
        [values] = left.plot([], [], ".-", color=COLOURS["ink"], lw=1.5, label="signal")
        [best] = left.plot([], [], "--", color=COLOURS["r"], label="from X")
        [mean] = left.plot([], [], color=COLOURS["w"], label="from T")
        left.set(title="The forecast", xlabel="time: the past X, then the future Y")
        left.set(xlim=(past[0] - 0.5, k + 0.5), ylim=(-3.2, 4))
        left.locator_params(integer=True)
        legend = left.legend(loc="upper center", ncols=3, columnspacing=1)
        width, top = 0.8 / count, 1.2 * abs(pair.directions).max()
        bars = [
            right.bar(past + width * (n + 0.5) - 0.4, row, width, color=CATEGORIES[n % 8])
            for n, row in enumerate(pair.directions)
        ]
        right.axhline(0, color=COLOURS["faint"], lw=1)
        right.set(title="What T reads", xlabel="time", ylabel="weight", ylim=(-top, top))
        right.locator_params("x", integer=True)
        right.legend(bars, [f"direction {n + 1}" for n in range(count)], loc="upper left")
        for artist in (band, values, best, mean, legend, *(bar for row in bars for bar in row)):
            scene.moving(artist)

    def update(beta: float, signal: int = 6) -> str:
        rng = np.random.default_rng(signal)
        whole, a = root @ rng.normal(size=m + k), pair.projection(beta)
        _, b, q = decoder(a, np.eye(count), pair)
        forecast, error = b @ (a @ whole[:m] + rng.normal(size=count)), np.sqrt(np.diag(q))
        values.set_data(np.r_[past, future], whole)
        best.set_data(future, pair.cov_xy.T @ np.linalg.solve(pair.cov_x, whole[:m]))
        mean.set_data(future, forecast)
        band.set_xy(np.r_[np.c_[future, forecast - error], np.c_[future, forecast + error][::-1]])
        for row, weights in zip(bars, a, strict=True):
            for bar in row:
                bar.set_visible(weights.any())
        return in_use(pair, beta)

    scene.update = update
    return scene
