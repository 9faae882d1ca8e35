"""The base of every live widget in the course: controls, a picture and a caption."""

from __future__ import annotations

import asyncio
import html
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from importlib.resources import files
from typing import Any

import ipywidgets as widgets
from traitlets import link

from ibteach.figures.flipbook import spread
from ibteach.figures.pointer import Drag, Point
from ibteach.figures.scene import Scene
from ibteach.figures.style import presented, presenting
from ibteach.widgets import registry
from ibteach.widgets.notches import snapped
from ibteach.widgets.offline import flipbook_html
from ibteach.widgets.output import Bundle, CellOutput
from ibteach.widgets.playback_bar import PlaybackBar
from ibteach.widgets.view import View

_CSS = files("ibteach.widgets").joinpath("live.css").read_text(encoding="utf-8")
_TRACK = ["min", "max", "step", "options", "description", "disabled"]  # of the main slider
SAVED = "This is a saved picture. Run the cell to make it live."


class Live(CellOutput):
    """A widget that shows a `Scene`, with a slider and any other controls.

    End a notebook's cell with it. In a notebook without its kernel it leaves a saved
    picture, and on an exported page it plays frames that were drawn beforehand.

    Parameters
    ----------
    build : callable
        `build(**settings)` returns the scene. It runs again when a widget in `settings`
        changes.
    slider : ipywidgets slider
        The main slider. The scene is moved by `scene.at(slider.value, **controls)`.
    controls : dict, optional
        Widgets that move the scene, each under the name of an argument of the scene's
        `update`.
    settings : dict, optional
        Widgets that need a new scene, each under the name of an argument of `build`.
    play : bool, default False
        Whether to add buttons that play and step through the slider's values.
    interval : int, default 300
        The time between frames while playing, in milliseconds.
    above, below, beside : list of widgets, default ()
        Widgets to put above the picture, below it, and in the slider's row. Controls and
        settings that are in none of these go in a row above the picture.

    Attributes
    ----------
    scene : Scene
        The picture on show.
    error : Exception or None
        The error from the last change of a control, which the widget shows. An error in the
        first picture is raised instead.
    message : ipywidgets.HTML
        The line under the picture that shows that error, or any warnings.

    Methods
    -------
    drag
        Drag the pointer from code.

    Examples
    --------
    >>> import ipywidgets as widgets
    >>> import ibteach as ib
    >>> def build():
    ...     with ib.Scene("A vertical line.", width=6) as scene:
    ...         line = scene.moving(scene.axes[0].axvline(0.5))
    ...     scene.update = lambda x: line.set_xdata([x, x])
    ...     return scene
    >>> ib.Live(build, widgets.FloatSlider(0.5, max=1, description="x"), play=True)
    <Live>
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
        self.transport = PlaybackBar(slider, interval) if play else None
        self.caption = widgets.HTML()
        self.message = widgets.HTML().add_class("ibteach-message")
        self._picture: Any = None
        self._build = build
        self._interval = interval if play else 0
        self._stale = True  # the scene is not the one that the settings ask for
        self._changed = True  # the frames that the browser holds are out of date
        self._rebuilt = False  # the browser has not seen this scene
        self._held = 0
        self._queued = False
        self._notes: list[str] = []
        self._drag = Drag()
        self._thread = threading.current_thread()
        self._loop = _running_loop()
        self._large = presenting()  # a widget keeps the look that it was made with
        self._view_widget = View(self, self._interval)
        self._arrange(above, below, beside)
        try:
            self._draw()
        except BaseException:
            self.close()
            raise
        self._listen()
        registry.register(self)

    def _arrange(self, above: Sequence[Any], below: Sequence[Any], beside: Sequence[Any]) -> None:
        style = widgets.HTML(f"<style>{_CSS}</style>").add_class("ibteach-style")
        others = [*self.settings.values(), *self.controls.values()]
        placed = [part for box in (*above, *below, *beside) for part in registry.descendants(box)]
        loose = [w for w in others if isinstance(w, widgets.DOMWidget) and w not in placed]
        middle = row(self._view_widget, *beside).add_class("ibteach-middle")
        top = [style, *above, *([row(*loose)] if loose else [])]
        self.children = [*top, middle, self.message, *below]
        self.add_class("ibteach-live")
        if self._large:
            self.add_class("ibteach-large")

    def _listen(self) -> None:
        view = self._view_widget
        view.on_msg(lambda _view, request, _buffers: self._soon(lambda: self._answer(request)))
        self.slider.observe(self._schedule, "value")
        self.slider.observe(self.redraw, _TRACK)
        for widget in self.controls.values():
            widget.observe(self.redraw, "value")
        for widget in self.settings.values():
            if widget.has_trait("continuous_update"):
                widget.continuous_update = False
            widget.observe(self.rebuild, "value")
        if self.transport is not None:
            link((self.transport.play, "playing"), (view, "playing"))
            link((self.transport.speed, "value"), (view, "speed"))

    @property
    def inputs(self) -> dict[str, Any]:
        """Every widget that the picture depends on, by the name that a grab knows it by."""
        return {"slider": self.slider, **self.controls, **self.settings}

    @property
    def picture(self) -> Any:
        """The present picture as an Image widget, which is kept up to date once it is asked for."""
        if self._picture is None:
            self._picture = widgets.Image(format="jpeg")
            self._fill_picture()
        return self._picture

    def _fill_picture(self) -> None:
        with self._picture.hold_sync():
            self._picture.value = self.scene.jpeg()
            self._picture.width, self._picture.height = self.scene.size
            self._picture.tooltip = self.scene.alt

    def rebuild(self, _change: object = None) -> None:
        """Build the scene again from the settings, and draw it."""
        self._stale = True
        self.redraw()

    def redraw(self, _change: object = None) -> None:
        """Draw the newest values of the controls, and show any error in the widget."""
        self._changed = True
        self._schedule()

    def _schedule(self, _change: object = None) -> None:
        if not (self._held or self.comm is None or (self._queued and self._on_another_thread())):
            self._queued = True
            self._soon(self._draw_guarded)

    def _on_another_thread(self) -> bool:
        return self._loop is not None and threading.current_thread() is not self._thread

    def _soon(self, work: Callable[[], None]) -> None:
        """Some front ends deliver callbacks on a second thread. Drawing there could collide with
        a cell that is plotting, so hand over to the thread that runs the cells."""
        if self._loop is not None and self._on_another_thread():
            self._loop.call_soon_threadsafe(work)
        else:
            work()

    @contextmanager
    def hold(self) -> Iterator[None]:
        """Change several controls, then draw once. An error in the block shows in the widget."""
        with self._together():
            yield
            self._changed = True

    @contextmanager
    def _together(self) -> Iterator[None]:
        try:
            with self._undrawn():
                yield
        except Exception as error:
            self._report(error)
        else:
            self._schedule()

    @contextmanager
    def _undrawn(self) -> Iterator[None]:
        self._held += 1
        try:
            yield
        finally:
            self._held -= 1

    def drag(self, *points: Point, ax: Any = None) -> None:
        """Drag the pointer from code, as a test of a figure's `Scene.grab`.

        Parameters
        ----------
        *points : tuple
            Points (x, y) in data coordinates. The pointer is pressed at the first, and
            dragged through the rest.
        ax : matplotlib.axes.Axes, optional
            The axes to drag in. By default, the first that can be grabbed.

        Raises
        ------
        ValueError
            If there is nothing to grab there.

        Examples
        --------
        >>> import ipywidgets as widgets
        >>> import ibteach as ib
        >>> scene = ib.Scene("Drag to move the slider.")
        >>> scene.grab(scene.axes[0], lambda x, y: {"slider": 10 * y})
        >>> live = ib.Live(lambda: scene, widgets.IntSlider(max=10))
        >>> live.drag((0.5, 0.1), (0.5, 0.4))
        >>> live.slider.value
        4
        """
        number = next((n for n, g in enumerate(self.scene.grabs) if ax in (None, g.ax)), None)
        if number is None:
            raise ValueError("there is nothing to grab there: see Scene.grab")
        for n, (x, y) in enumerate(points[:1] if self.scene.grabs[number].click else points):
            axes = self.scene.grabs[number].ax
            (left, right), (low, high) = sorted(axes.get_xlim()), sorted(axes.get_ylim())
            self._pull(number, [(min(max(x, left), right), min(max(y, low), high))], n == 0)
            if self.error is not None:
                raise self.error

    def _pull(self, grab: int, points: list[Point], first: bool) -> None:
        """Begin or go on with a drag, and move each control that it names to its nearest notch."""
        inputs = self.inputs
        if first or not self._drag.path:
            self._drag = Drag(_values(inputs))
        self._drag.path += points
        self.scene.drag = self._drag
        with self._together():
            for name, value in (self.scene.grabs[grab].handler(*points[-1]) or {}).items():
                if name not in inputs:
                    raise ValueError(f"a grab moves {name!r}, but the controls are {list(inputs)}")
                inputs[name].value = snapped(inputs[name], value)

    def _answer(self, request: Mapping[str, Any]) -> None:
        if self.comm is None:
            return
        if self._queued or (self._changed and self.error is None):
            self._draw_guarded()  # a control has moved on the other thread
        try:
            self._view_widget.answer(request)
        except Exception as error:
            self._report(error)

    @contextmanager
    def _previewing(self) -> Iterator[Callable[[Any], object]]:
        """Yield a function that moves the scene, and not the slider, along. Then move it back."""
        controls = _values(self.controls)
        with presented(self._large), warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they show when the reader gets there
            try:
                yield lambda value: self.scene.at(value, **controls)
            finally:
                self.scene.at(self.slider.value, **controls)

    def _draw_guarded(self) -> None:
        self._queued = False
        if self.comm is None:
            return
        try:
            self._draw()
        except Exception as error:
            self._report(error)
            self.add_class("ibteach-outdated")  # the picture no longer matches the controls

    def _move(self) -> None:
        """Bring the scene into line with the controls."""
        if self._stale:
            scene = self._build(**_values(self.settings))
            self._at_end = hasattr(self, "scene") and self.slider.value == _last(self.slider)
            self.scene, self._stale, self._rebuilt = scene, False, True
            if scene.frames is not None:
                with self._undrawn():
                    self._fit_slider(scene.frames)
        self.scene.at(self.slider.value, **_values(self.controls))

    def _draw(self) -> None:
        with presented(self._large), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            built = self._stale
            self._move()
            changed, self._changed = self._changed, False
            self._view_widget.show(rebuilt=self._rebuilt, changed=changed)
            self._rebuilt = False
            if self._picture is not None:
                self._fill_picture()
        notes = [str(warning.message) for warning in caught]
        self.caption.value = html.escape(self.scene.caption)
        if built:
            self._notes = notes
        self.error = None
        self.remove_class("ibteach-outdated")
        shown = dict.fromkeys([*self._notes, *notes])
        self.message.value = "".join(f"<p role='status'>{html.escape(n)}</p>" for n in shown)

    def _fit_slider(self, frames: int) -> None:
        """Give the slider a notch for each frame. A reader who was at the end stays there."""
        self.slider.max = max(frames - 1, 0)
        if self._at_end:
            self.slider.value = self.slider.max

    def _report(self, error: Exception) -> None:
        self.error = error
        if self.transport is not None:
            self.transport.pause()
        self._view_widget.halt()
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
        unseen = [*self.inputs.values(), self.transport, self.caption, self._picture]
        for part in (*registry.parts(self), *filter(None, unseen)):
            registry.close_all(part)

    def to_html(self) -> str:
        """Return the widget as frames drawn beforehand, for a page that has `page_assets()`."""
        before = _values(self.inputs)
        try:
            with self._undrawn(), presented(self._large), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return flipbook_html(self, self._interval)
        finally:
            for names in ([*self.settings], ["slider", *self.controls]):  # those may set its range
                with self.hold():
                    for name in names:
                        self.inputs[name].value = before[name]

    def _chooser(self) -> Callable[[int, int], list[int]]:
        """Return the rule by which an export picks at most so many of so many frames."""
        return partial(spread, early=self.scene.frames is not None)

    def saved(self) -> Bundle:
        """Return the present picture, with a line that says how to make it move."""
        data, metadata = self.scene._repr_mimebundle_()
        caption = f"<p>{html.escape(self.scene.caption)}</p>" * bool(self.scene.caption)
        data["text/html"] += f"{caption}<p><small><em>{SAVED}</em></small></p>"
        return data, metadata


def row(*children: Any) -> Any:
    """Return a row of controls that wraps on a narrow screen, for `above` or `below`."""
    return widgets.HBox(children).add_class("ibteach-row")


def _values(named: Mapping[str, Any]) -> dict[str, Any]:
    return {name: widget.value for name, widget in named.items()}


def _last(slider: Any) -> int | None:
    return getattr(slider, "max", None) or None


def _running_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None
