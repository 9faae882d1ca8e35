"""The reader's own data: upload it or type it, then walk along its curve (lesson 11)."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import ipywidgets as widgets

from ibteach.figures.run import run_scene
from ibteach.figures.scene import Scene
from ibteach.lessons.l11_your_own_data.clusters_figure import clusters_scene
from ibteach.lessons.l11_your_own_data.upload_button import MAX_UPLOAD, UploadButton
from ibteach.lessons.l11_your_own_data.upload_file import GUESS, SAMPLES, TABLE, DataFile, open_file
from ibteach.lessons.l11_your_own_data.upload_text import in_own_terms, members_html, notes_html
from ibteach.optimum.curve import Curve, curve
from ibteach.problems.datasets import dataset_bytes
from ibteach.problems.problem import Problem
from ibteach.solvers.abp import abp
from ibteach.solvers.run import ConvergenceWarning
from ibteach.widgets.live import Live, row

MAX_SHAPE = (2000, 200)  # past this the widget would keep the reader waiting
REMEMBERED = 20  # curves, so that going back to an earlier choice is instant
CLUSTERS, STEPS = "the clusters", "ABP's steps to this point"
TYPED = "typed table"
_EXAMPLES = {
    "penguins": ("Palmer penguins", ["bill_length_mm", "flipper_length_mm"], "species"),
    "anes": ("ANES 1996", ["party"], "vote"),
}
_ADVICE = "<small>Upload CSV, text or xlsx, up to 100 MB. Ctrl or ⌘ adds a column to X.</small>"
_TO_TYPE = """\
sky    walk  bus  car
sun      30   10    5
cloud    18   14    9
rain      4   20   18
"""


def data_explorer(example: str = "penguins") -> DataExplorer:
    """Return the widget, opened on "penguins" or "anes". It keeps `.problem` and `.curve`."""
    if example not in list(_EXAMPLES):
        raise ValueError(f"example must be 'penguins' or 'anes', not {example!r}.")
    return DataExplorer(_EXAMPLES[example][0])


@dataclass(frozen=True)
class _Work:
    file: DataFile
    curve: Curve
    warned: list[str]


def _compute(
    file: DataFile, x: Sequence[int], y: int | None, bins: int, progress: Callable[[int, int], None]
) -> _Work:
    problem, warned = file.read(x, y, bins)
    (rows, columns), (most_rows, most_columns) = problem.shape, MAX_SHAPE
    if rows > most_rows or columns > most_columns:
        raise ValueError(
            f"X has {rows:,} values and Y has {columns:,}; this widget takes {most_rows:,} and "
            f"{most_columns:,}. Choose other columns or fewer bins, or call ib.curve in a cell."
        )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # it is among the curve's notes
        result = curve(problem, progress=progress)
    return _Work(file, result, warned)


def _steps_scene(result: Curve, index: int) -> Scene:
    """Return ABP's run to a point, from a random start with a few extra clusters."""
    target = float(result.relevance[index])
    rows = result.problem.shape[0]
    most = min(result.clusters, 2 * int(result.effective_clusters[index]) + 2, max(rows, 200))
    steps = min(100_000_000 // (rows * most), 300)  # a few seconds' worth
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # it advises what no control can do
        run = abp(result.problem, target, clusters=most, start="random", tol=1e-7, max_iter=steps)
    if not run.converged:
        message = f"ABP converges slowly here. These are its first {run.iterations} steps."
        warnings.warn(message, ConvergenceWarning, stacklevel=1)
    return run_scene(run)


class DataExplorer(Live):
    """New data replaces the old only once its curve is known, so a bad file loses nothing."""

    def __init__(self, first: str) -> None:
        self._files = {
            name: open_file(name, dataset_bytes(key), x=x, y=y)
            for key, (name, x, y) in _EXAMPLES.items()
        }
        file = self._files[first]
        self.notes, self.status = widgets.HTML(), widgets.HTML()
        self._done: dict[tuple[Any, ...], _Work] = {}
        self._work = self._find(file, file.x, file.y, file.bins)
        self._examples = set(self._files.values())
        self._latest: tuple[str, bytes] | None = None  # what the arguments are for, read or not
        self._view, self._point, self._filling = CLUSTERS, 30, False

        self.data = widgets.Dropdown(options=list(self._files), value=first, description="data")
        self.upload = UploadButton(self._too_large)
        self.x = widgets.SelectMultiple(description="X", rows=5)
        self.y = widgets.Dropdown(description="Y")
        self.bins = widgets.IntSlider(4, min=2, max=12, description="bins")
        self.view = widgets.Dropdown(options=[CLUSTERS, STEPS], description="show")
        self.text = widgets.Textarea(_TO_TYPE, description="table", rows=5)
        self.use = widgets.Button(description="Use this table")
        self.kind = widgets.Dropdown(options=[GUESS, SAMPLES, TABLE], description="read as")
        self.arguments = widgets.Text(
            description="arguments", placeholder="decimal=',', skip=[3]", continuous_update=False
        )
        self.members = widgets.HTML()
        self._aim(None)
        self._fill(file)
        super().__init__(
            self._scene,
            widgets.IntSlider(self._point, max=len(self.curve) - 1, description="point"),
            settings={"x": self.x, "y": self.y, "bins": self.bins, "view": self.view},
            play=True,
            above=[self._choosers()],
            below=[self.notes, self._drawers()],
        )
        # A message about a file belongs beside the button that sent it, not below the fold.
        style, choosers, *rest = (part for part in self.children if part is not self.message)
        self.children = [style, choosers, self.message, *rest]
        self.slider.observe(self._list_members, "value")
        self.data.observe(self._switch, "value")
        self.upload.observe(self._uploaded, "value")
        self.use.on_click(lambda _: self._offer(TYPED, self.text.value.encode()))
        for control in self.kind, self.arguments:
            control.observe(self._retry, "value")

    @property
    def curve(self) -> Curve:
        """The curve that is on show."""
        return self._work.curve

    @property
    def problem(self) -> Problem:
        """The problem that is on show."""
        return self.curve.problem

    def _choosers(self) -> Any:
        self.x.layout.min_width = "15em"
        self.status.layout.min_height = "28px"
        rest = [row(self.data, self.upload, self.view), row(self.y, self.bins), self.status]
        return row(self.x, widgets.VBox(rest, layout={"flex": "1 1 30em"}))

    def _drawers(self) -> Any:
        self.text.layout.flex = self.arguments.layout.flex = "1 1 24em"
        self.text.add_class("ibteach-typed")
        font = widgets.HTML("<style>.ibteach-typed textarea { font-family: monospace }</style>")
        self.drawers = widgets.Accordion(
            [self.members, row(self.text, self.use, font), row(self.kind, self.arguments)],
            titles=["The clusters, in words", "Type or paste a table", "How to read your file"],
        )
        return self.drawers

    def _find(self, file: DataFile, x: Sequence[int], y: int | None, bins: int) -> _Work:
        key = file, tuple(x), y, bins if file.takes_bins(x, y) else None
        try:
            work = self._done.pop(key, None) or _compute(file, x, y, bins, self._show_progress)
        finally:
            self.status.value = _ADVICE
        self._done = {**dict(list(self._done.items())[1 - REMEMBERED :]), key: work}
        return work

    def _show_progress(self, done: int, total: int) -> None:
        task = "Finding the curve" if done < total else "Finding where the clusters split"
        self.status.value = f"<progress value='{done}' max='{total + 1}'></progress> {task}…"

    def _scene(self, x: Sequence[int], y: int | None, bins: int, view: str) -> Scene:
        file = self._files[self.data.value]
        self.bins.disabled = not file.takes_bins(x, y)
        self._work = self._find(file, x, y, bins)
        file.x, file.y, file.bins = tuple(x), y, bins
        if self._view == CLUSTERS:
            self._point = self.slider.value
        self.notes.value = notes_html(self.curve, file.kind, self._work.warned)
        self.members.value = members_html(self.curve, self._point)
        return (
            _steps_scene(self.curve, self._point) if view == STEPS else clusters_scene(self.curve)
        )

    def _list_members(self, _change: object) -> None:
        if self._view == self.view.value == CLUSTERS:
            self.members.value = members_html(self.curve, self.slider.value)

    def _fit_slider(self, frames: int) -> None:
        """The slider counts points in one view and steps in the other."""
        super()._fit_slider(frames)
        if self.view.value != self._view:
            self._view = self.view.value
            self.slider.value = self._point if self._view == CLUSTERS else 0
            self.slider.description = "point" if self._view == CLUSTERS else "step"

    def _fill(self, file: DataFile) -> None:
        options = [(name, position) for position, name in file.columns.items()]
        self.x.value = ()
        self.x.options = self.y.options = options
        self.x.value, self.y.value, self.bins.value = file.x, file.y, file.bins
        self.x.disabled = self.y.disabled = file.kind == TABLE

    def _aim(self, file: tuple[str, bytes] | None) -> None:
        """Point the reading controls at a file. The examples need none."""
        self._latest = file
        self.kind.disabled = self.arguments.disabled = file is None

    def _switch(self, _change: object) -> None:
        if self._filling:
            return
        file = self._files[self.data.value]
        with self.hold():
            self._filling = True
            self._aim(None if file in self._examples else (file.name, file.content))
            self.kind.value, self.arguments.value = file.asked
            self._filling = False
            self._fill(file)
            self.rebuild()

    def _uploaded(self, _change: object) -> None:
        if self.upload.value:
            file = self.upload.value[0]
            self.upload.value = ()  # frees the copy, and lets the same file be sent again
            self._offer(file["name"], bytes(file["content"]))

    def _too_large(self, name: str, size: int) -> None:
        with self.hold():
            raise ValueError(
                f"{name} has {size / 1e6:,.1f} MB, and an upload may have {MAX_UPLOAD / 1e6:g} MB. "
                "Compress it, or put it beside the notebook and read it with ib.read_samples or "
                "ib.read_table.\nYour earlier work is kept."
            )

    def _retry(self, _change: object) -> None:
        if self._latest and not self._filling:
            self._offer(*self._latest)

    def _offer(self, name: str, content: bytes) -> None:
        with self.hold():
            try:
                self._filling = True
                if not self._latest or self._latest[0] != name:  # those were for another file
                    self.kind.value, self.arguments.value = GUESS, ""
                self._aim((name, content))
                self._take(name, content)
            except ValueError as error:
                if name != TYPED:
                    self.drawers.selected_index = 2
                raise ValueError(
                    f"{name}: {in_own_terms(str(error))}\nYour earlier work is kept. Arguments, "
                    "and the choice between a table and observations, go under “How to read your "
                    "file”, below."
                ) from None
            finally:
                self._filling = False

    def _take(self, name: str, content: bytes) -> None:
        file = open_file(name, content, self.kind.value, self.arguments.value)
        before = self._files.get(name)
        if before and before.columns == file.columns and not file.prescribed:
            file.x, file.y, file.bins = before.x, before.y, before.bins
        self._work = self._find(file, file.x, file.y, file.bins)
        self._files[name] = file
        self.data.options = list(self._files)
        self.data.value = name
        self._fill(file)
        self.rebuild()
