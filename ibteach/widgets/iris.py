"""The explorers of lesson 8: the flowers along the curve, and the curve tilted by λ."""

from __future__ import annotations

import ipywidgets as widgets

from ibteach.figures.flowers import TARGETS, WIDTHS, flowers_scene
from ibteach.figures.holes import MULTIPLIERS, tilt_scene
from ibteach.problems.arguments import number
from ibteach.widgets.live import Live


def iris_explorer(target: float = 0.8) -> Live:
    """Choose a target and a bin width, and see which flowers share a cluster.

    The slider opens at its notch nearest to `target`.
    """
    target = number("target", target, 0, TARGETS[-1])
    nearest = min(TARGETS, key=lambda notch: abs(notch - target))
    targets = [(f"{notch:.4g}", notch) for notch in TARGETS]
    widths = [(f"{width:g} cm", width) for width in WIDTHS]
    slider = widgets.SelectionSlider(options=targets, value=nearest, description="target")
    width = widgets.SelectionSlider(options=widths, value=1.0, description="bin width")
    return Live(flowers_scene, slider, settings={"width": width})


def tilt_explorer() -> Live:
    """Choose Blahut–Arimoto's multiplier on Iris, and see where it ends."""
    least, most = MULTIPLIERS
    multiplier = widgets.FloatSlider(0.9, min=least, max=most, step=0.02, description="λ")
    return Live(tilt_scene, multiplier)
