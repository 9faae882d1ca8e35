"""The kernel's end of the view in the browser, which holds frames and reports the reader's moves.

The kernel pushes the frame for each change of its own. The browser asks for the rest, in messages
that may hold `at` (the slider's notch), `grab`, `hover`, `scale`, and the notches that it would
`want` within `seconds`. Every such message gets one reply, and the browser waits for it, so nothing
queues. An `edition` is one position of the other controls: its frames are no use to the next.
"""

from __future__ import annotations

import io
import math
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from importlib.resources import files
from typing import Any, ClassVar, Protocol

import anywidget
import numpy as np
from PIL import Image
from traitlets import Bool, Dict, Float, Int

from ibteach.figures import frames
from ibteach.figures.flipbook import SCRIPTS
from ibteach.figures.pointer import Point, data_point
from ibteach.figures.scene import Scene
from ibteach.figures.still import asset
from ibteach.widgets.notches import position, positions, readouts, written

_KERNEL = files("ibteach.widgets").joinpath("kernel.js").read_text(encoding="utf-8")


class Subject(Protocol):
    """What a view shows. `Live` is one."""

    scene: Scene
    slider: Any
    error: Exception | None

    def _pull(self, grab: int, points: list[Point], first: bool) -> None: ...
    def redraw(self) -> None: ...
    def _previewing(self) -> AbstractContextManager[Callable[[Any], object]]: ...


class View(anywidget.AnyWidget):
    """The bar, the picture and the caption."""

    _esm = asset(*SCRIPTS) + _KERNEL
    _css = asset("theme.css", "view.css")
    _last_scale: ClassVar[int] = 1  # a new view is most likely on the same screen

    drawing = Dict().tag(sync=True)
    track = Dict().tag(sync=True)
    state = Dict().tag(sync=True)
    interval = Int(0).tag(sync=True)  # milliseconds a frame, or 0 for no Play
    speed = Float(1.0).tag(sync=True)
    playing = Bool(False).tag(sync=True)

    def __init__(self, subject: Subject, interval: int) -> None:
        super().__init__(interval=interval)
        self._subject, self._scale = subject, View._last_scale
        self._base: frames.Pixels | None = None  # the picture that frames are patches on
        self._edition = self._jumps = 0
        self._value: Any = None
        self._mover: tuple[float, Any] | None = None  # a browser's view, and the value that it set

    def show(self, *, rebuilt: bool, changed: bool) -> None:
        """Send the subject as it stands. `changed` says that more than the slider has."""
        scene, slider = self._subject.scene, self._subject.slider
        with self.hold_sync():
            if rebuilt or self.drawing.get("scale") != self._scale:
                self._base, changed = frames.whole(scene, self._scale), True
                picture = {"picture": _jpeg(frames.image(self._base))}
                self.drawing = frames.layout(scene, self._scale) | picture
            if changed:
                self.track = _track(slider, early=scene.frames is not None)
            self._publish(changed, halted=False)

    def halt(self) -> None:
        """Say that the subject cannot be drawn as it stands, so that the browser stops asking."""
        self._publish(False, halted=True)

    def _publish(self, changed: bool, halted: bool) -> None:
        slider = self._subject.slider
        at, value = position(slider), slider.value
        by = self._mover[0] if self._mover and self._mover[1] == at else None
        self._edition += changed
        self._jumps += by is None and (at, repr(value)) != self._value
        self._value = at, repr(value)
        state: dict[str, Any] = {"edition": self._edition, "jumps": self._jumps, "at": at, "by": by}
        if not hasattr(slider, "options") and not math.isclose(positions(slider)[at], value):
            state["between"] = written(slider, value)  # a cell has put it between two notches
        if not halted and (changed or by is None):
            state["frame"] = self._frame()
        self.state = state | {"halted": halted}

    def _frame(self) -> dict[str, Any]:
        scene = self._subject.scene
        assert self._base is not None
        places, blocks = frames.changes(scene, self.drawing["scale"], self._base)
        return frames.words(scene) | {
            "picture": _jpeg(frames.sheet(blocks)) if len(blocks) else None,
            "runs": frames.runs(places, np.arange(len(places))),
        }

    def answer(self, request: Mapping[str, Any]) -> None:
        """Do what a message from the browser asks, and reply whatever happens."""
        start, drawn, failed = time.perf_counter(), [], []
        reply: dict[str, Any] = {"to": request["from"], "lane": request["lane"]}
        subject = self._subject
        try:
            self._obey(request)
            if subject.error is None and "hover" in request:
                reply["tip"] = self._tip(**request["hover"])
            if subject.error is None and request["want"]:
                for at, frame in self._frames(request["want"], start + request.get("seconds", 0)):
                    if frame is None:
                        failed.append(at)
                    else:
                        drawn.append(frame | {"at": at})
        finally:
            patches = [frame.pop("picture") or b"\0" for frame in drawn]
            reply |= {"edition": self._edition, "frames": drawn, "failed": failed}
            self.send(reply | {"seconds": time.perf_counter() - start}, patches)

    def _obey(self, request: Mapping[str, Any]) -> None:
        subject = self._subject
        if "at" in request and request["jumps"] == self._jumps:  # or else a cell has moved it since
            values = positions(subject.slider)
            with self._moved_by(request["from"], at := min(request["at"], len(values) - 1)):
                subject.slider.value = values[at]
        if request.get("scale", 1) > self._scale:
            self._scale = View._last_scale = request["scale"]
            subject.redraw()
        for stroke in request.get("grab", ()):
            if stroke["index"] < len(subject.scene.grabs):
                ax = subject.scene.grabs[stroke["index"]].ax
                points = [data_point(ax, *point) for point in stroke["points"]]
                subject._pull(stroke["index"], points, stroke["first"])

    @contextmanager
    def _moved_by(self, view: float, at: int) -> Iterator[None]:
        self._mover = view, at
        try:
            yield
        finally:
            self._mover = None

    def _tip(self, index: int, point: Point) -> str | None:
        for ax, handler in self._subject.scene.hovers[index : index + 1]:
            return handler(*data_point(ax, *point))
        return None

    def _frames(
        self, wanted: list[int], until: float
    ) -> Iterator[tuple[int, dict[str, Any] | None]]:
        """Yield frames until the time is up, one at least. An error waits for the reader."""
        values, subject = positions(self._subject.slider), self._subject
        if wanted == [self.state["at"]] and "between" not in self.state:
            yield wanted[0], self._frame()  # the scene is there already, and the reader is waiting
            return
        with subject._previewing() as preview:
            for at in wanted:
                try:
                    preview(values[at])
                    frame = self._frame()
                except Exception:
                    frame = None
                yield at, frame
                if time.perf_counter() >= until:
                    return

    def close(self) -> None:
        """Close the view, and free its picture."""
        self._base = None
        super().close()


def _jpeg(picture: Image.Image) -> bytes:
    buffer = io.BytesIO()
    picture.save(buffer, "JPEG", quality=88, subsampling=0)
    return buffer.getvalue()


def _track(slider: Any, early: bool) -> dict[str, Any]:
    values = positions(slider)
    counts = isinstance(values, range) and values == range(len(values))
    return {
        "name": slider.description,
        "count": len(values),
        "labels": None if counts else readouts(slider),
        "early": early,
        "disabled": slider.disabled,
    }
