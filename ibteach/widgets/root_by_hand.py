"""The explorer of lesson 3."""

from functools import partial

import ipywidgets as widgets
from numpy.typing import ArrayLike

from ibteach.figures.root_by_hand import LARGEST_MULTIPLIER, root_scene
from ibteach.problems.problem import Problem
from ibteach.widgets.live import Live


def root_explorer(problem: Problem, start: ArrayLike, relevance: float) -> Live:
    """Find the root of G by hand, for the first step from the encoder `start`."""
    multiplier = widgets.FloatSlider(2, min=0, max=LARGEST_MULTIPLIER, step=0.05, description="λ")
    top = problem.mutual_information
    target = widgets.FloatSlider(relevance, min=0, max=top, step=0.01, description="target I")
    return Live(partial(root_scene, problem, start), multiplier, settings={"relevance": target})
