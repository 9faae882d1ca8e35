"""The explorers of lesson 17."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache

import ipywidgets as widgets
import numpy as np

from ibteach.figures.scene import Scene
from ibteach.lessons.l17_variational_bottleneck.digits import Examples
from ibteach.lessons.l17_variational_bottleneck.digits_figures import (
    Encode,
    beta_name,
    digits_scene,
)
from ibteach.lessons.l17_variational_bottleneck.gaps_figure import gaps_scene
from ibteach.lessons.l17_variational_bottleneck.training_figure import training_scene
from ibteach.problems.measures import Matrix, Vector
from ibteach.widgets.live import Live


def _betas(betas: Sequence[float], near: float) -> widgets.SelectionSlider:
    options = [(beta_name(beta), beta) for beta in sorted(betas)]
    opening = min(betas, key=lambda beta: abs(beta - near))
    return widgets.SelectionSlider(options=options, value=opening, description="β")


def code_explorer() -> Live:
    """Set a Gaussian code for one bit by hand: its means, its width and its decoder's slope."""

    def parameters(mean: float, width: float, slope: float) -> Vector:
        return np.array([-mean, mean, np.log(width), np.log(width), 0, slope, 0, 0])

    def build() -> Scene:
        scene = gaps_scene(parameters)
        scene.grab(scene.axes[0], lambda t, _: {"slider": abs(t)})
        return scene

    mean = widgets.FloatSlider(1.2, min=0, max=1.4, step=0.1, description="mean m")
    controls = {
        "width": widgets.FloatSlider(0.8, min=0.3, max=1.2, step=0.1, description="width σ"),
        "slope": widgets.FloatSlider(0.4, min=0, max=2, step=0.2, description="decoder"),
    }
    return Live(build, mean, controls=controls)


def trained_explorer(train: Callable[[float], Vector]) -> Live:
    """Choose β, and see the code that `train(β)` returns for the Bernoulli problem."""
    return Live(
        lambda: gaps_scene(cache(train), by_beta=True), _betas([1.5, 2, 2.5, 3, 4, 5, 7, 10, 15], 3)
    )


def digits_explorer(
    networks: Mapping[float, Sequence[Matrix]], encode: Encode, train: Examples, test: Examples
) -> Live:
    """Choose β, and see the codes of the network that was trained with it."""
    return Live(lambda: digits_scene(networks, encode, train, test), _betas(list(networks), 10))


def training_explorer(
    runs: Mapping[str, Callable[[float], Matrix]], *, targeted: bool = True, opening: float = 0.3
) -> Live:
    """Train by one of the named `runs`: functions of the target or, if not `targeted`, of β."""
    names = list(runs)

    @cache
    def history(value: float, run: str = names[0]) -> Matrix:
        return runs[run](value)

    slider = _betas([0.5, 0.8, 0.9, 1.2, 1.5, 2, 3], 1.5)
    if targeted:
        slider = widgets.FloatSlider(opening, min=0.1, max=1.3, step=0.1, description="target")
    controls = {"run": widgets.Dropdown(options=names, description="run")} if names[1:] else {}
    return Live(lambda: training_scene(history, slider.value, targeted), slider, controls=controls)
