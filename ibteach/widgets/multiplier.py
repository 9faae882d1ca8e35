"""The explorers of lesson 2."""

from functools import partial

import ipywidgets as widgets

from ibteach.figures.staircase import LARGEST_MULTIPLIER, staircase_scene
from ibteach.figures.sweep import MULTIPLIERS, sweep_scene
from ibteach.figures.trials import trials_scene
from ibteach.problems.problem import Problem
from ibteach.widgets.live import Live


def slope_explorer(problem: Problem) -> Live:
    """Tilt a ruler under the curve, and see where Blahut–Arimoto ends."""
    return _sweep_explorer(problem, ["plane", "encoder"], 3.0)


def splitting_explorer(problem: Problem) -> Live:
    """Raise λ, and see the clusters split and the algorithm slow down."""
    return _sweep_explorer(problem, ["encoder", "forecasts", "steps"], 8.0)


def _sweep_explorer(problem: Problem, panels: list[str], near: float) -> Live:
    slider = widgets.SelectionSlider(
        options=[(f"{value:g}", value) for value in MULTIPLIERS],
        value=min(MULTIPLIERS, key=lambda value: abs(value - near)),
        description="λ (or β)",
    )
    return Live(partial(sweep_scene, problem, panels), slider, play=True, interval=200)


def staircase_explorer() -> Live:
    """Take λ through the transition of the Bernoulli problem."""
    multiplier = widgets.FloatSlider(1.5, min=1, max=LARGEST_MULTIPLIER, step=0.02, description="λ")
    flip = widgets.FloatSlider(0.15, min=0.05, max=0.3, step=0.05, description="flip e")
    return Live(staircase_scene, multiplier, settings={"flip": flip})


def search_explorer(problem: Problem) -> Live:
    """Follow the search for the λ that keeps a target relevance."""
    top = problem.mutual_information
    targets = [float(f"{share * top:.2g}") for share in (1 / 6, 1 / 3, 1 / 2, 2 / 3, 5 / 6, 0.94)]
    target = widgets.SelectionSlider(
        options=[(f"{value:g}", value) for value in targets],
        value=targets[3],
        description="target I",
    )
    trial = widgets.IntSlider(3, description="trial")
    build = partial(trials_scene, problem)
    return Live(build, trial, settings={"relevance": target}, play=True, interval=900)
