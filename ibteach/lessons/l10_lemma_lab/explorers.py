"""The explorers of lesson 10: two runs played together, and a step of any size."""

from __future__ import annotations

from collections.abc import Mapping

import ipywidgets as widgets

from ibteach.lessons.l10_lemma_lab.step_size_figure import LONGEST, step_size_scene
from ibteach.lessons.l10_lemma_lab.two_runs_figure import rivals_scene
from ibteach.solvers.run import Run
from ibteach.widgets.live import Live


def rivals_explorer(runs: Mapping[str, Run]) -> Live:
    """Play two named runs on a small problem together, opened at their last step."""
    scene = rivals_scene(runs)
    last = max(run.iterations for run in runs.values())
    return Live(lambda: scene, widgets.IntSlider(last, max=last, description="step"), play=True)


def step_size_explorer(like: Run) -> Live:
    """Choose how far each step goes, on the problem, target and start of a run."""
    size = widgets.FloatSlider(
        LONGEST, min=0.1, max=LONGEST, step=0.1, description="step size", readout_format=".1f"
    )
    return Live(lambda: step_size_scene(like), size)
