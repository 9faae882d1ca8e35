"""The explorer of lesson 10: two runs, played together."""

from __future__ import annotations

from collections.abc import Mapping

import ipywidgets as widgets

from ibteach.figures.rivals import rivals_scene
from ibteach.solvers.run import Run
from ibteach.widgets.live import Live


def rivals_explorer(runs: Mapping[str, Run]) -> Live:
    """Play two named runs on a small problem together, opened at their last step."""
    scene = rivals_scene(runs)
    last = max(run.iterations for run in runs.values())
    return Live(lambda: scene, widgets.IntSlider(last, max=last, description="step"), play=True)
