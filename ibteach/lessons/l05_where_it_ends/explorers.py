"""The explorers of lesson 5: the saddle point, and paths that do not converge."""

import ipywidgets as widgets

from ibteach.lessons.l05_where_it_ends.saddle import STEPS
from ibteach.lessons.l05_where_it_ends.saddle_figure import nudge_scene, saddle_scene
from ibteach.lessons.l05_where_it_ends.spiral_figure import LOWEST, spiral_scene
from ibteach.lessons.l05_where_it_ends.start_figure import start_scene
from ibteach.lessons.l05_where_it_ends.walk_figure import walk_scene
from ibteach.widgets.live import Live


def _nudges(opening: str) -> widgets.SelectionSlider:
    sizes = [("0", 0.0), *((f"1e-{n}", 10.0**-n) for n in range(15, 1, -1))]
    return widgets.SelectionSlider(options=sizes, label=opening, description="perturbation")


def nudge_explorer() -> Live:
    """Perturb a start that has twin clusters, and see where the run ends."""
    return Live(nudge_scene, _nudges("1e-6"))


def saddle_explorer() -> Live:
    """Perturb a start that has twin clusters, and follow ABP to the saddle point and past it."""
    step = widgets.IntSlider(STEPS, min=1, max=STEPS, description="step")
    return Live(saddle_scene, _nudges("1e-12"), controls={"step": step})


def map_explorer() -> Live:
    """Choose a start on the map of the rate, and see where ABP goes from it."""
    split = widgets.FloatSlider(0.02, min=-0.38, max=0.38, step=0.02, description="split ε")
    third = widgets.FloatSlider(
        0.375, min=0.295, max=0.38, step=0.005, description="third cluster", readout_format=".3f"
    )
    return Live(start_scene, split, controls={"third": third})


def walk_explorer() -> Live:
    """Choose how fast the steps of a walk shrink, and see whether it converges."""
    power = widgets.FloatSlider(1.0, min=0.9, max=1.4, step=0.02, description="power a")
    return Live(walk_scene, power)


def spiral_explorer() -> Live:
    """Follow steepest descent down two landscapes, of which one has a spiral groove."""
    return Live(
        spiral_scene, widgets.IntSlider(20, min=5, max=LOWEST, description="depth"), play=True
    )
