"""The picture of a run: linked panels that all show the same moment."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.patches import Rectangle

from ibteach.figures import narration
from ibteach.figures.labels import Label
from ibteach.figures.panels import history, plane, root, tables, terms
from ibteach.figures.panels.panel import Panel, Show
from ibteach.figures.scene import WIDTH, Scene
from ibteach.figures.style import AMBER, COLOURS, Style, font_size, plain, presenting
from ibteach.figures.timeline import STAGES, Moment, Timeline
from ibteach.problems.arguments import whole_number
from ibteach.solvers.run import Run, check_run

Panels = str | Sequence[str] | None

PANELS: dict[str, tuple[Callable[[Panel], Show], str]] = {
    "w": (tables.encoder, "the encoder"),
    "r": (tables.marginal, "the marginal"),
    "z": (tables.decoder, "the decoder"),
    "d": (tables.distortions, "the distortion"),
    "plane": (plane.plane, "the path in the information plane"),
    "root": (root.root, "G(λ) with Newton's iterates"),
    "terms": (terms.terms, "the step's fall beside its three KL terms and Pinsker's bound"),
    "objective": (history.objective, "the objective by step"),
    "descent": (history.descent, "the fall and its KL terms by step"),
    "kkt": (history.kkt, "the KKT residual by step"),
    "multiplier": (history.multiplier, "the multiplier by step"),
}


def has_substeps(run: Run) -> bool:
    """Whether the run's steps are made of the updates λ → w → r → z → d."""
    return run.algorithm not in ("GAS", "ADMM")


def choose_panels(run: Run, panels: Panels, substeps: bool = False) -> list[str]:
    """Return the panels asked for, once checked, or a default that suits the run."""
    unfit = set() if has_substeps(run) else {"root", "terms", "descent"}
    if run.algorithm == "BA" or run.goal.kind == "multiplier":
        unfit.add("root")
    fitting = [name for name in PANELS if name not in unfit]
    if panels is None:
        if presenting():
            wanted = ["w", "r", "z"] if substeps else ["plane", "terms"]
        elif substeps:
            wanted = ["root", "w", "r", "z", "d", "plane"]
        else:
            wanted = ["w", "r", "z", "plane", "root", "terms"]
        instead = {"root": "objective", "terms": "kkt"}
        return [name if name in fitting else instead[name] for name in wanted]
    if isinstance(panels, str):
        panels = fitting if panels == "all" else [panels]
    if not isinstance(panels, list | tuple) or not panels:
        raise ValueError(f'panels must be "all" or a list from {fitting}; got {panels!r}')
    for name in panels:
        if name not in fitting:
            known = name in list(PANELS)
            cause = f"does not apply to this {run.algorithm} run" if known else "does not exist"
            raise ValueError(f"the panel {name!r} {cause}; choose from {fitting}")
    return list(dict.fromkeys(panels))


def run_scene(run: Run, panels: Panels = None, substeps: bool = False) -> Scene:
    """Return the scene of a run. `.at(frame)` shows a step, or with `substeps` a fifth of one."""
    check_run(run)
    if substeps and not has_substeps(run):
        raise ValueError(
            f"sub-steps follow the updates of ABP and Blahut–Arimoto, and {run.algorithm} has "
            "its own; pass substeps=False"
        )
    names = choose_panels(run, panels, substeps)
    timeline = Timeline(run, substeps)
    alt = f"{narration.subject(timeline)}. Panels: {'; '.join(PANELS[n][1] for n in names)}."
    columns = len(names) if len(names) <= 3 else 2 if len(names) == 4 else 3
    rows = -(-len(names) // columns)
    line = font_size() / 32  # the height of a line of the header, in inches
    header, height = line * (2.2 if substeps else 1), 3.7 if rows == 1 else 0.2 * font_size()
    width = WIDTH if columns > 1 else 8.0
    if names in (["w"], ["d"]) and not presenting():  # alone, it has room to label 40 rows
        height = max(height, 1.25 + 0.19 * min(run.problem.shape[0], 40))
    scene = Scene(alt, columns, rows, width=width, height=header + rows * height)
    with scene, np.errstate(all="ignore"):
        top = 1 - header / scene.figure.get_figheight()
        scene.figure.set_layout_engine("constrained", rect=(0, 0, 1, top), wspace=0.04)
        room = 72 * width / columns - 5 * font_size(), 72 * height - 6 * font_size()
        placed = {
            name: Panel(scene, ax, timeline, *room)
            for name, ax in zip(names, scene.axes, strict=False)
        }
        for spare in scene.axes[len(names) :]:
            spare.set_visible(False)
        shows = [PANELS[name][0](panel) for name, panel in placed.items()]
        shows.append(_header(scene, timeline, line))
        if substeps:
            shows += [_stages(scene, timeline, line), *map(_highlight, placed.items())]
    checking = run.algorithm == "custom" or not {"terms", "descent"}.isdisjoint(names)

    def update(frame: int) -> str:
        moment = timeline.moment(whole_number("step", frame, 0, timeline.frames - 1))
        with np.errstate(all="ignore"):  # someone else's steps may hold anything
            for show in shows:
                show(moment)
            return narration.caption(timeline, moment, checking)

    scene.update, scene.frames = update, timeline.frames
    return scene.at(0)


def _header(scene: Scene, timeline: Timeline, line: float) -> Show:
    figure = scene.figure
    width, y = figure.get_figwidth(), figure.get_figheight() - 0.72 * line
    inches = figure.dpi_scale_trans
    step = Label(0.12, y, "", transform=inches, fontweight="bold")
    figure.add_artist(scene.moving(step))
    longest = max(len(narration.heading(timeline, Moment(n))) for n in range(timeline.last + 1))
    room = 72 * (width - 0.4) - 0.6 * font_size() * longest
    subject = plain(narration.subject(timeline), int(room / (0.44 * font_size())))
    figure.text(width - 0.12, y, subject, transform=inches, ha="right", size="small", c="#555555")
    band = Rectangle((0, y - 0.28 * line), width, line, transform=inches, lw=0, zorder=-1)
    figure.add_artist(band).set(color="#F3F3F3")
    band.set_in_layout(False)

    def show(moment: Moment) -> None:
        step.set_text(narration.heading(timeline, moment))
        step.set_color(AMBER if timeline.phases[moment.n] == "approach" else COLOURS["ink"])

    return show


def _stages(scene: Scene, timeline: Timeline, line: float) -> Show:
    """Draw λ → w → r → z → d with the present update ringed, and its formula beside it."""
    figure = scene.figure
    inches, y = figure.dpi_scale_trans, figure.get_figheight() - 1.62 * line
    places = {stage: (0.7 + 1.5 * n) * line for n, stage in enumerate(STAGES)}
    centred: Style = {"transform": inches, "ha": "center", "va": "center_baseline"}
    for stage, x in places.items():
        symbol = "λ" if stage == "multiplier" else stage
        figure.text(x, y, symbol, color=COLOURS[stage], weight="bold", size="large", **centred)
        if stage != STAGES[-1]:
            figure.text(x + 0.75 * line, y, "→", color=COLOURS["target"], **centred)
    ring = Rectangle((0, y - 0.4 * line), 0.8 * line, 0.8 * line, fill=False, lw=2.5)
    ring.set(transform=inches, in_layout=False)
    figure.add_artist(scene.moving(ring))
    size = min(1.2 * font_size(), (72 * figure.get_figwidth() - 18 * font_size()) / 21)
    formula = Label(7.9 * line, y, "", transform=inches, va="center", size=size)
    figure.add_artist(scene.moving(formula))

    def show(moment: Moment) -> None:
        ring.set_visible(moment.stage is not None)
        if moment.stage is not None:
            ring.set(x=places[moment.stage] - 0.4 * line, edgecolor=COLOURS[moment.stage])
        formula.set_text(narration.formula(timeline, moment))

    return show


def _highlight(item: tuple[str, Panel]) -> Show:
    """Outline a panel while its quantity is the one that has just changed."""
    name, panel = item
    stage = "multiplier" if name == "root" else name
    if stage not in STAGES:
        return lambda moment: None
    outline = Rectangle((0, 0), 1, 1, fill=False, lw=3.5, ec=COLOURS["ink"], zorder=7)
    outline.set(transform=panel.ax.transAxes, clip_on=False, in_layout=False)
    panel.ax.add_artist(panel.scene.moving(outline))
    return lambda moment: outline.set_visible(moment.stage == stage)
