"""The explorers of lesson 16."""

from collections.abc import Sequence

import ipywidgets as widgets
import numpy as np
from numpy.typing import ArrayLike

from ibteach.lessons.l16_gaussian_bottleneck.abp_figure import GaussianStep, abp_scene
from ibteach.lessons.l16_gaussian_bottleneck.cloud_figure import cloud_scene
from ibteach.lessons.l16_gaussian_bottleneck.curve_panel import multipliers
from ibteach.lessons.l16_gaussian_bottleneck.direction_figure import (
    direction_scene,
    principal_angle,
)
from ibteach.lessons.l16_gaussian_bottleneck.forecast_figure import forecast_scene
from ibteach.problems.gaussian_pair import GaussianPair
from ibteach.problems.measures import Matrix
from ibteach.widgets.live import Live

NAMES = ("x₁", "x₂")


def _beta(pair: GaussianPair) -> widgets.SelectionSlider:
    """Return a slider for β, opened a little beyond the first critical multiplier."""
    betas = multipliers(pair)
    opening = min(beta for beta in betas if beta > 2.2 * pair.critical_multipliers[0])
    options = [(f"{beta:g}", beta) for beta in betas]
    return widgets.SelectionSlider(options=options, value=opening, description="β")


def _samples(pair: GaussianPair, x: ArrayLike | None) -> Matrix:
    if len(pair.cov_x) != 2 or (x is not None and np.shape(x)[1:] != (2,)):
        raise ValueError("this picture needs an X of two coordinates; ib.plot(pair) draws any pair")
    if x is None:
        return np.random.default_rng(0).normal(size=(300, 2)) @ np.linalg.cholesky(pair.cov_x).T
    return np.asarray(x, dtype=float)


def cloud_explorer(
    pair: GaussianPair, x: ArrayLike | None = None, names: Sequence[str] = NAMES
) -> Live:
    """Drag β, and watch the directions switch on. By default the samples `x` are simulated."""
    samples = _samples(pair, x)
    return Live(lambda: cloud_scene(pair, samples, names), _beta(pair), play=True, interval=150)


def direction_explorer(
    pair: GaussianPair, x: ArrayLike | None = None, names: Sequence[str] = NAMES
) -> Live:
    """Turn the one direction that T measures. It opens on the first principal component."""
    samples = _samples(pair, x)
    angle = widgets.IntSlider(principal_angle(pair), max=180, description="angle")
    return Live(lambda: direction_scene(pair, samples, names), angle)


def forecast_explorer(pair: GaussianPair) -> Live:
    """Drag β, and watch a forecast of the future from a summary of the past."""
    signal = widgets.IntSlider(6, min=1, max=8, description="signal")
    return Live(lambda: forecast_scene(pair), _beta(pair), controls={"signal": signal})


def abp_explorer(pair: GaussianPair, step: GaussianStep) -> Live:
    """Drag the target of `step(A, N, pair, target)`, and compare its run with the closed form."""
    top = pair.mutual_information
    size = float(f"{top / 20:.1g}")
    target = widgets.FloatSlider(
        10 * size, min=size, max=int(0.9 * top / size) * size, step=size, description="target"
    )
    return Live(lambda: abp_scene(pair, step), target)
