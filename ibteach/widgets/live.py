"""The base of every live widget in the course: controls, a picture and a caption."""

from __future__ import annotations

import asyncio
import html
import os
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib.resources import files
from typing import Any

import ipywidgets as widgets
from traitlets import Unicode

from ibteach.figures.flipbook import affordable, flipbook, spread
from ibteach.figures.scene import Scene
from ibteach.figures.style import presented, presenting
from ibteach.widgets import registry
from ibteach.widgets.transport import Seat, Transport, position, positions, readout

_CSS = files("ibteach.widgets").joinpath("live.css").read_text(encoding="utf-8")


class _Picture(widgets.Image):
    """An image with a title, which screen readers use as its alt text."""

    # The front end reads `description` before it sets the title, and fails if there is none.
    description = Unicode("").tag(sync=True)


class Live(widgets.VBox):
    """A scene under the reader's hand.

    `build(**settings)` makes the scene, and runs again when a widget in `settings` changes.
    `scene.at(slider.value, **controls)` moves it, when the slider or a widget in `controls` does.
    Both are mappings from an argument's name to its widget. `above` and `below` hold any others,
    and `beside` those that share the slider's row.
    """

    def __init__(
        self,
        build: Callable[..., Scene],
        slider: Any,
        *,
        controls: Mapping[str, Any] | None = None,
        settings: Mapping[str, Any] | None = None,
        play: bool = False,
        interval: int = 300,
        above: Sequence[Any] = (),
        below: Sequence[Any] = (),
        beside: Sequence[Any] = (),
    ) -> None:
        super().__init__()
        self.slider = slider
        self.controls = dict(controls or {})
        self.settings = dict(settings or {})
        self.error: Exception | None = None
        self.transport = Transport(slider, interval) if play else None
        self.picture = _Picture(format="jpeg").add_class("ibteach-picture")
        self.caption = widgets.HTML().add_class("ibteach-caption")
        self.message = widgets.HTML().add_class("ibteach-message")
        self._build = build
        self._interval = interval
        self._stale = True  # the scene is not the one that the settings ask for
        self._held = 0
        self._queued = False
        self._notes: list[str] = []
        self._thread = threading.current_thread()
        self._loop = _running_loop()
        self._large = presenting()  # a widget keeps the look that it was made with
        self._arrange(above, below, beside)
        try:
            self._draw()
        except BaseException:
            self.close()
            raise
        for widget in (slider, *self.controls.values()):
            widget.observe(self.redraw, "value")
        for widget in self.settings.values():
            if widget.has_trait("continuous_update"):
                widget.continuous_update = False
            widget.observe(self.rebuild, "value")
        registry.register(self)

    def _arrange(self, above: Sequence[Any], below: Sequence[Any], beside: Sequence[Any]) -> None:
        style = widgets.HTML(f"<style>{_CSS}</style>").add_class("ibteach-style")
        others = [*self.settings.values(), *self.controls.values()]
        placed = {id(part) for box in (*above, *below, *beside) for part in _descendants(box)}
        loose = [widget for widget in others if id(widget) not in placed]
        bar = self.transport or widgets.HBox([Seat(self.slider)])
        bar.children = [*bar.children, *beside]
        bar.add_class("ibteach-row").add_class("ibteach-bar")
        self.slider.add_class("ibteach-slider")
        top = [style, *above, *([row(*loose)] if loose else []), bar]
        self.children = [*top, self.picture, self.caption, self.message, *below]
        self.add_class("ibteach-live")
        if self._large:
            self.add_class("ibteach-large")

    def rebuild(self, _change: object = None) -> None:
        """Build the scene again from the settings, and draw it."""
        self._stale = True
        self.redraw()

    def redraw(self, _change: object = None) -> None:
        """Draw the newest values of the controls, and show any error in the widget."""
        if self._held or self.comm is None:
            return
        if self._loop is None or threading.current_thread() is self._thread:
            self._draw_guarded()
        elif not self._queued:
            # Some front ends deliver callbacks on a second thread. Drawing there could collide
            # with a cell that is plotting, so hand over to the thread that runs the cells.
            self._queued = True
            self._loop.call_soon_threadsafe(self._draw_guarded)

    @contextmanager
    def hold(self) -> Iterator[None]:
        """Change several controls, then draw once. An error in the block shows in the widget."""
        self._held += 1
        try:
            yield
        except Exception as error:
            self._report(error)
            return
        finally:
            self._held -= 1
        self.redraw()

    def _draw_guarded(self) -> None:
        self._queued = False
        if self.comm is None:
            return
        try:
            self._draw()
        except Exception as error:
            self._report(error)
            self.add_class("ibteach-outdated")  # the picture no longer matches the controls

    def _draw(self) -> None:
        with presented(self._large), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            rebuilt = self._stale
            if rebuilt:
                self._adopt(self._build(**_values(self.settings)))
            self.scene.at(self.slider.value, **_values(self.controls))
            picture = self.scene.jpeg()
        notes = [str(warning.message) for warning in caught]
        with self.picture.hold_sync():
            self.picture.value = picture
            self.picture.width, self.picture.height = self.scene.size
            self.picture.tooltip = self.scene.alt
        self.caption.value = html.escape(self.scene.caption)
        if rebuilt:
            self._notes = notes
        self.error = None
        self.remove_class("ibteach-outdated")
        shown = dict.fromkeys([*self._notes, *notes])
        self.message.value = "".join(f"<p role='status'>{html.escape(n)}</p>" for n in shown)

    def _adopt(self, scene: Scene) -> None:
        self.scene = scene
        self._stale = False
        if scene.frames is not None:
            self._held += 1
            try:
                self._fit_slider(scene.frames)
            finally:
                self._held -= 1

    def _fit_slider(self, frames: int) -> None:
        """Give the slider a notch for each frame. A reader who was at the end stays there."""
        at_end = self.picture.value and 0 < self.slider.value == self.slider.max
        self.slider.max = max(frames - 1, 0)
        if at_end:
            self.slider.value = self.slider.max

    def _report(self, error: Exception) -> None:
        self.error = error
        if self.transport is not None:
            self.transport.pause()
        text = str(error) if isinstance(error, ValueError) else f"{type(error).__name__}: {error}"
        self.message.value = f"<p role='alert'>{html.escape(text)}</p>"

    def close(self) -> None:
        """Stop playing, and free the controls and the figure."""
        if self.comm is None:
            return
        if self.transport is not None:
            self.transport.pause()
        registry.forget(self)
        super().close()
        for part in registry.parts(self):
            registry.close_all(part)

    def to_html(self) -> str:
        """Return a player of pre-rendered frames along the main slider, which needs no kernel."""
        values, controls = positions(self.slider), _values(self.controls)

        def move(index: int) -> str:
            self.scene.at(values[index], **controls)
            return readout(self.slider, index)

        try:
            chosen = self._exported(len(values), affordable(self.scene, move, len(values)))
            name, start = self.slider.description, position(self.slider)
            return flipbook(
                self.scene, move, chosen, name=name, start=start, interval=self._interval
            )
        finally:
            self.scene.at(self.slider.value, **controls)

    def _exported(self, count: int, most: int) -> list[int]:
        return spread(count, most, early=self.scene.frames is not None)

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        if os.environ.get("IBTEACH_EXPORT") == "1":
            return {"text/html": self.to_html(), "text/plain": self.scene.description}, {}
        data, metadata = self.scene._repr_mimebundle_()
        return {**super()._repr_mimebundle_(**options), **data}, metadata

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"


def row(*children: Any) -> Any:
    """Return a row of controls that wraps on a narrow screen, for `above` or `below`."""
    return widgets.HBox(children).add_class("ibteach-row")


def _values(named: Mapping[str, Any]) -> dict[str, Any]:
    return {name: widget.value for name, widget in named.items()}


def _descendants(widget: Any) -> Iterator[Any]:
    yield widget
    for child in getattr(widget, "children", ()):
        yield from _descendants(child)


def _running_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None
