"""The explorers of lesson 10: two runs played together, a step of any size, and a path's length."""

from __future__ import annotations

from collections.abc import Mapping

import ipywidgets as widgets

from ibteach.lessons.l10_lemma_lab.length_figure import length_scene
from ibteach.lessons.l10_lemma_lab.step_size_figure import LONGEST, step_size_scene
from ibteach.lessons.l10_lemma_lab.two_runs_figure import rivals_scene
from ibteach.solvers.run import Run, check_run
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


def length_explorer(runs: Mapping[str, Run]) -> Live:
    """Add up the lengths of the steps of named runs, opened at the end of the first."""
    for run in runs.values():
        check_run(run)
    counts = [run.iterations for run in runs.values()]
    if not counts or not all(counts):
        raise ValueError("give at least one run, by its name, and at least one step in each")
    step = widgets.IntSlider(max(counts), min=1, max=max(counts), description="step")
    names = widgets.Dropdown(options=list(runs), description="run")
    return Live(lambda run: length_scene(runs[run]), step, settings={"run": names}, play=True)
