"""The explorers of lesson 14."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets
import numpy as np
from numpy.typing import ArrayLike

from ibteach.lessons.l14_colour_names.chart import ROWS
from ibteach.lessons.l14_colour_names.chips import colour_naming
from ibteach.lessons.l14_colour_names.meaning_figure import meaning_scene
from ibteach.lessons.l14_colour_names.painting import LETTERS, first_strokes, painted
from ibteach.lessons.l14_colour_names.system_figures import (
    painting_scene,
    palette_scene,
    rotation_scene,
    stripes_scene,
)
from ibteach.lessons.l14_colour_names.systems import HUES, Names, as_names, best_systems, stripes
from ibteach.problems.measures import Matrix
from ibteach.problems.problem import Problem
from ibteach.widgets.live import Live, row


def palette_explorer(
    problem: Problem | None = None, systems: Sequence[Matrix] | None = None
) -> Live:
    """Slide along the curve, through a problem's `systems`; by default, those for equal need."""
    if problem is None and systems is None:
        problem, systems = colour_naming(), best_systems()
    if problem is None or not systems:
        raise ValueError("give both the problem and a list of its encoders, or neither")
    ordered = sorted(systems, key=problem.relevance)
    targets = [round(problem.relevance(w), 2) for w in ordered]
    slider = widgets.SelectionSlider(
        options=[(f"{target:.2f}", target) for target in sorted({0.0, *targets})],
        value=min(targets, key=lambda target: abs(target - 1.2)),
        description="relevance",
    )
    return Live(lambda: palette_scene(problem, ordered, targets), slider, play=True)


def meaning_explorer() -> Live:
    """Choose a chip, and see which colours it may be confused with."""
    column, chip_row = _cursor(24, 3)
    return Live(meaning_scene, column, controls={"row": chip_row})


def stripes_explorer() -> Live:
    """Compare three ways to share the chips equally among four names."""
    systems = stripes()
    slider = widgets.SelectionSlider(options=list(systems), description="cut")
    return Live(lambda: stripes_scene(systems), slider)


def rotation_explorer(names: ArrayLike, hues: int = 0) -> Live:
    """Move a hard system round the circle of hues. `names` has a number for each chip."""
    system = as_names(names)
    slider = widgets.IntSlider(hues, min=-HUES // 2, max=HUES // 2, description="hues moved")
    return Live(lambda: rotation_scene(system), slider, play=True)


class Painter(Live):
    """Paint names on the chart, by pointer or keyboard. The slider goes back through strokes."""

    def __init__(self) -> None:
        self._history = widgets.ValueWidget(value=first_strokes())
        last = len(self._history.value) - 1
        slider = widgets.IntSlider(last, max=last, description="strokes")
        options = [(letter, number) for number, letter in enumerate(LETTERS)]
        name = widgets.Dropdown(options=options, value=3, description="name")
        width = widgets.Dropdown(options=[1, 3, 5, 7], value=3, description="brush width")
        column, chip_row = _cursor(18, 4)
        self.button = widgets.Button(description="Paint", tooltip="Paint the dotted chips")
        self.button.on_click(self._dab)
        self._history.observe(self._follow, "value")
        controls = {"name": name, "width": width, "column": column, "row": chip_row}
        super().__init__(
            painting_scene,
            slider,
            controls={"history": self._history, **controls},
            above=[row(name, width), row(column, chip_row, self.button)],
        )

    @property
    def names(self) -> Names:
        """The number of each chip's name, as the chart now shows it."""
        return np.array(self._history.value[self.slider.value])

    def _follow(self, _change: object) -> None:
        self.slider.max = len(self._history.value) - 1
        self.slider.value = self.slider.max

    def _dab(self, _button: object) -> None:
        now = {name: control.value for name, control in self.controls.items()}
        history = now["history"][: self.slider.value + 1]
        stroke = painted(history[-1], [(now["column"], now["row"])], now["name"], now["width"])
        with self.hold():
            self._history.value = (*history, stroke)
            self._follow(None)  # a stroke that is painted again leaves the history as it was


def _cursor(column: int, chip_row: int) -> tuple[Any, Any]:
    return (
        widgets.IntSlider(column, max=HUES, description="column"),
        widgets.IntSlider(chip_row, max=ROWS - 1, description="row"),
    )
