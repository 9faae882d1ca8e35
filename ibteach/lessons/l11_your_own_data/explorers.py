"""The live figures of lesson 11, but for the one that takes an upload."""

import ipywidgets as widgets

from ibteach.lessons.l11_your_own_data.bias_figure import bias_scene
from ibteach.lessons.l11_your_own_data.clusters_figure import clusters_scene
from ibteach.lessons.l11_your_own_data.sampling_bias import Flags
from ibteach.optimum.curve import curve
from ibteach.problems.measures import Vector
from ibteach.problems.problem import Problem
from ibteach.widgets.live import Live

BINS = (2, 3, 4, 6, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300)


def cluster_explorer(problem: Problem) -> Live:
    """Return a widget that walks along the problem's curve and shows each point's clusters.

    If X is two binned columns, it draws up to 1,500 samples, each in the colour of a cluster drawn
    from its row of the encoder. Otherwise it draws the encoder.
    """
    result = curve(problem, progress=False)
    last = len(result) - 1
    slider = widgets.IntSlider(3 * last // 4, max=last, description="point")
    return Live(lambda: clusters_scene(result), slider, play=True)


def bias_explorer(hours: Vector, passed: Flags) -> Live:
    """Return a widget that counts the same exam results in more and more bins."""
    slider = widgets.SelectionSlider(options=BINS, value=BINS[-1], description="bins")
    return Live(lambda: bias_scene(hours, passed, BINS), slider)
