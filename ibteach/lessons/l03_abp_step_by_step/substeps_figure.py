"""The player's sub-steps, with every table on show and one entry of each update worked out."""

from matplotlib.patches import Rectangle

from ibteach.figures.run import run_scene
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.figures.timeline import Timeline
from ibteach.lessons.l03_abp_step_by_step.worked_entries import (
    CLUSTER,
    OUTCOME,
    SYMBOL,
    worked_entry,
)
from ibteach.solvers.run import Run

PANELS = ["root", "w", "r", "z", "d", "plane"]
_ENTRIES = {"w": (SYMBOL, CLUSTER), "z": (CLUSTER, OUTCOME), "d": (SYMBOL, CLUSTER)}


def substeps_scene(run: Run) -> Scene:
    """A run of ABP on a small table, each step of which found a root. `.at(frame)`."""
    scene, timeline = run_scene(run, PANELS, substeps=True), Timeline(run, substeps=True)
    move, rings = scene.update, {}
    with scene:
        for name, (row, column) in _ENTRIES.items():
            ring = Rectangle((column - 0.44, row - 0.42), 0.88, 0.84, fill=False, lw=3, zorder=8)
            ring.set_edgecolor(COLOURS["multiplier"])
            rings[name] = scene.moving(scene.axes[PANELS.index(name)].add_patch(ring))

    def update(frame: int) -> str:
        move(frame)
        moment = timeline.moment(frame)
        for name, ring in rings.items():
            ring.set_visible(name == moment.stage)
        if moment.stage is None:
            return "The start: an encoder w, with the r, z and d that it implies."
        return f"Step {moment.n}: {worked_entry(run, moment.n, moment.stage)}"

    scene.update = update
    return scene.at(0)
