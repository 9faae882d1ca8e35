"""`play`: step through a run (lessons 0, 3 and 4)."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import ipywidgets as widgets

from ibteach.figures.flipbook import spread
from ibteach.figures.run import Panels, run_scene
from ibteach.figures.scene import Scene
from ibteach.figures.timeline import STAGES, frame_of
from ibteach.solvers.run import Run, check_run
from ibteach.widgets.live import Live


def play(run: Run, panels: Panels = None, *, substeps: bool = False, step: int = 0) -> Player:
    """Return a widget that plays a run, opened at `step` (-1 is the last).

    `panels` is "all", or a list from "w", "r", "z", "d", "plane", "root", "terms", "objective",
    "descent", "kkt" and "multiplier". With `substeps`, each step is split into λ → w → r → z → d.
    """
    check_run(run)
    return Player(lambda: run, panels, substeps=substeps, step=step)


class Player(Live):
    """A live picture of the run that `solve(**settings)` returns. That run is kept as `run`."""

    def __init__(
        self,
        solve: Callable[..., Run],
        panels: Panels = None,
        *,
        substeps: bool = False,
        step: int = 0,
        settings: Mapping[str, Any] | None = None,
        above: Sequence[Any] = (),
    ) -> None:
        settings = dict(settings or {})
        self._solve, self._panels = solve, panels
        self._asked = {name: widget.value for name, widget in settings.items()}
        self.run, self._warnings = _noted(solve, self._asked)
        frame = frame_of(self.run, step, substeps)
        self._split = bool(substeps)
        slider = widgets.IntSlider(frame, max=frame + 1)
        beside = []
        if self.run.lemmas_apply or substeps:
            settings["substeps"] = widgets.Checkbox(self._split, description="sub-steps")
            beside.append(settings["substeps"])
        super().__init__(
            self._scene,
            slider,
            settings=settings,
            play=True,
            interval=500,
            above=above,
            beside=beside,
        )

    def _scene(self, substeps: bool = False, **asked: Any) -> Scene:
        same = asked == self._asked
        run, warned = (self.run, self._warnings) if same else _noted(self._solve, asked)
        scene = run_scene(run, self._panels, substeps)
        self.run, self._warnings, self._asked = run, warned, asked
        for message in warned:  # they show under every picture of this run
            warnings.warn(message, stacklevel=1)
        return scene

    def _fit_slider(self, frames: int) -> None:
        """Stay at the same step when sub-steps are switched on or off."""
        split = "substeps" in self.settings and self.settings["substeps"].value
        frame = self.slider.value
        super()._fit_slider(frames)
        if split != self._split:
            self.slider.value = frame * len(STAGES) if split else -(-frame // len(STAGES))
        self._split = split
        self.slider.description = "sub-step" if split else "step"

    def _chooser(self) -> Callable[[int, int], list[int]]:
        return partial(spread, early=True, group=len(STAGES) if self._split else 1)


def _noted(solve: Callable[..., Run], asked: Mapping[str, Any]) -> tuple[Run, list[str]]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        return solve(**asked), [str(warning.message) for warning in caught]
