"""The explorers of lesson 5: the saddle, and the walk that never settles."""

from __future__ import annotations

import ipywidgets as widgets

from ibteach.figures.saddle import STEPS, saddle_scene
from ibteach.figures.wandering import wandering_scene
from ibteach.widgets.live import Live


def saddle_explorer() -> Live:
    """Nudge a start that has twin clusters, and follow ABP to the saddle and past it."""
    sizes = [("0", 0.0), *((f"1e-{n}", 10.0**-n) for n in range(15, 1, -1))]
    nudge = widgets.SelectionSlider(options=sizes, label="1e-12", description="nudge")
    step = widgets.IntSlider(STEPS, min=1, max=STEPS, description="step")
    return Live(saddle_scene, nudge, controls={"step": step})


def wandering_explorer() -> Live:
    """Choose how fast the steps of a walk shrink, and see whether it converges."""
    power = widgets.FloatSlider(1.0, min=0.9, max=1.4, step=0.02, description="power a")
    return Live(wandering_scene, power)
