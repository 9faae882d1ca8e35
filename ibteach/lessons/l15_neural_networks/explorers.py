"""The explorers of lesson 15."""

from collections.abc import Mapping, Sequence

import ipywidgets as widgets

from ibteach.lessons.l15_neural_networks.binning import History, Training
from ibteach.lessons.l15_neural_networks.layer_figures import bins_name, plane_scene
from ibteach.lessons.l15_neural_networks.task import LAMPS
from ibteach.lessons.l15_neural_networks.task_figure import lamps_scene
from ibteach.optimum.curve import Curve
from ibteach.widgets.live import Live


def lamps_explorer() -> Live:
    """Light the lamps, and see the chance of the alarm."""
    example = widgets.IntSlider(7, max=LAMPS, description="example")
    switched = widgets.ValueWidget(value=frozenset())
    return Live(lamps_scene, example, controls={"switched": switched})


def plane_explorer(
    curve: Curve, histories: Mapping[str, History], bins: Sequence[int] = (30, 8, 1000, 0)
) -> Live:
    """Play the layers through the plane. It opens on the last history and the first of `bins`."""
    if not histories or not bins:
        raise ValueError("give at least one history, by its name, and at least one number of bins")
    trainings = {name: Training(history) for name, history in histories.items()}
    steps = sorted({int(step) for training in trainings.values() for step in training.steps})
    slider = widgets.SelectionSlider(options=steps, value=steps[-1], description="step")
    finest_last = sorted(bins, key=lambda count: count or float("inf"))
    menus: dict[str, tuple[Sequence[object], object]] = {
        "activation": (list(trainings), list(trainings)[-1]),
        "bins": ([(bins_name(count), count) for count in finest_last], bins[0]),
    }
    controls = {
        name: widgets.Dropdown(options=options, value=value, description=name)
        if len(options) > 1
        else widgets.ValueWidget(value=value)
        for name, (options, value) in menus.items()
    }
    return Live(lambda: plane_scene(curve, trainings), slider, controls=controls, play=True)
