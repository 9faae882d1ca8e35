"""The explorers of lesson 9: the start, a cluster added where Φ peaks, and branch and bound."""

from __future__ import annotations

from functools import partial

import ipywidgets as widgets

from ibteach.figures.ceilings import ceilings_scene
from ibteach.figures.newcomer import newcomer_scene
from ibteach.figures.traps import ANGLES, traps_scene
from ibteach.widgets.live import Live


def start_explorer() -> Live:
    """Move one cluster's start round a circle, and see where ABP ends."""
    angle = widgets.IntSlider(130, max=ANGLES[-1], step=ANGLES.step, description="start")
    return Live(traps_scene, angle)


def phi_explorer(trapped: bool = True) -> Live:
    """Watch Φ as a cluster is added: to the run in the trap, or to one with too few clusters."""
    frame = widgets.IntSlider(0, description="frame")
    return Live(partial(newcomer_scene, trapped), frame, play=True, interval=500)


def branching_explorer() -> Live:
    """Watch branch and bound prove a ceiling on Φ."""
    number = widgets.IntSlider(3, description="round")
    return Live(ceilings_scene, number, play=True, interval=900)
