"""The clusters along the curve of a problem that was made in code (lesson 11)."""

import ipywidgets as widgets

from ibteach.checks.curve import curve
from ibteach.figures.clusters import clusters_scene
from ibteach.problems.problem import Problem
from ibteach.widgets.live import Live


def cluster_explorer(problem: Problem) -> Live:
    """Return a widget that walks along the problem's curve and shows each point's clusters."""
    result = curve(problem)
    last = len(result) - 1
    slider = widgets.IntSlider(last // 4, max=last, description="point")
    return Live(lambda: clusters_scene(result), slider, play=True)
