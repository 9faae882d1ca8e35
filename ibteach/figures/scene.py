"""A figure that is built once and then redrawn cheaply. Every picture of the course is one."""

from __future__ import annotations

import base64
import io
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Self, TypeVar
from weakref import WeakSet

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

from ibteach.figures.files import PathLike, write_file
from ibteach.figures.palette import few_colours, small_png
from ibteach.figures.pointer import Describer, Drag, Grab, Hover, Mover
from ibteach.figures.regions import Region, panel_regions, region
from ibteach.figures.still import address, destination, still_html
from ibteach.figures.style import drawing, font_size, styled

WIDTH = 11.0  # inches
DPI = 100
_UNDATED: dict[str, dict[str, Any]] = {
    ".png": {},
    ".pdf": {"CreationDate": None},
    ".svg": {"Date": None},
}

AnyArtist = TypeVar("AnyArtist", bound=Artist)
_enlarged: WeakSet[Scene] = WeakSet()


class Scene:
    """A matplotlib figure, made without pyplot, whose moving parts are drawn over a kept backdrop.

    Build it inside ``with Scene(alt, ...) as scene:``, which applies the course's style. Mark what
    changes with `moving`, and set `update` to a function that changes it and returns a caption.
    A widget calls it ahead of the reader and in any order, so it must change nothing else.
    The same scene serves the live widget, the saved picture and the export.
    """

    def __init__(
        self,
        alt: str,
        columns: int = 1,
        rows: int = 1,
        *,
        height: float | None = None,
        width: float = WIDTH,
        widths: Sequence[float] | None = None,
    ) -> None:
        """`alt` describes the picture. With `columns=0`, add your own axes to `figure`."""
        self.alt = alt
        self.caption = ""
        self.update: Callable[..., str | None] = lambda *values, **named: None
        self.frames: int | None = None  # if set, a widget's slider runs from 0 to frames - 1
        self.pieces: list[Region] | None = None  # if set, where a phone cuts the picture
        self.after_layout: list[Callable[[], None]] = []  # called once the axes have their places
        self.grabs: list[Grab] = []
        self.hovers: list[Hover] = []
        self.drag = Drag()  # the drag that a handler is being called for
        self._true_colours: list[Axes | None] = []
        self._font_size = font_size()
        self._moving: list[Artist] = []
        self._backdrops: dict[int, tuple[Any, Any]] = {}
        self._building = ExitStack()
        with styled(self._font_size):
            height = height or (4.4 if rows == 1 else 3.2 * rows)
            size = round(width, 2), round(height, 2)  # whole pixels, at every scale
            self.figure = Figure(figsize=size, dpi=DPI, layout="constrained")
            self._canvas = FigureCanvasAgg(self.figure)
            self.axes: list[Axes] = []
            if columns:
                grid = self.figure.subplots(rows, columns, squeeze=False, width_ratios=widths)
                self.axes = list(grid.flat)

    def __enter__(self) -> Self:
        self._building.enter_context(styled(self._font_size))
        return self

    def __exit__(self, *error: object) -> None:
        self._building.close()

    def moving(self, artist: AnyArtist) -> AnyArtist:
        """Mark an artist as one that `update` changes, and return it."""
        self._moving.append(artist)
        self.invalidate()
        return artist

    def invalidate(self) -> None:
        """Have the next picture drawn in full: call it after changing limits, ticks or labels."""
        self._backdrops.clear()

    def grab(self, ax: Axes, handler: Mover, *, click: bool = False) -> None:
        """Let the pointer move a widget's controls, by a drag in `ax` or else only by a click.

        `handler(x, y)` takes data coordinates, and returns new values by name ("slider" is the main
        one) or None. `drag` holds the path so far, and the values that the controls had before it.
        """
        self.grabs.append(Grab(self._own(ax), handler, click))

    def hover(self, ax: Axes, handler: Describer) -> None:
        """Show the text `handler(x, y)`, unless it is None, beside a pointer that is over `ax`."""
        self.hovers.append(Hover(self._own(ax), handler))

    def true_colours(self, ax: Axes | None = None) -> None:
        """Keep the colours inside `ax`, or else all, as they are in a dark theme: they are data."""
        self._true_colours.append(ax and self._own(ax))

    def _own(self, ax: Axes) -> Axes:
        if not isinstance(ax, Axes) or ax.get_figure(root=True) is not self.figure:
            raise ValueError(f"expected axes of this scene, such as scene.axes[0]; got {ax!r}")
        return ax

    def at(self, *values: Any, **named: Any) -> Self:
        """Move the scene to these values, and return it."""
        with drawing():
            self.caption = self.update(*values, **named) or ""
        return self

    @property
    def size(self) -> tuple[int, int]:
        """The picture's width and height in pixels."""
        return self._canvas.get_width_height()

    @property
    def description(self) -> str:
        """The alt text of the present picture."""
        return f"{self.alt} {self.caption}".strip()

    def region(self, ax: Axes) -> Region:
        """Return where these axes are in the picture."""
        with styled(self._font_size):
            self._lay_out()
            ax.apply_aspect()
        return region(self.figure, ax.bbox)

    def panels(self) -> list[Region]:
        """Return the pieces in which a narrow screen shows the picture, from top to bottom."""
        if self.pieces is None:
            with styled(self._font_size):
                self._lay_out()
                self.pieces = panel_regions(self.figure, self._canvas.get_renderer())
        return self.pieces

    def true_regions(self) -> list[Region]:
        """Return the parts of the picture that a dark theme must leave as they are."""
        return [self.region(ax) if ax else (0, 0, *self.size) for ax in self._true_colours]

    def pixels(self, scale: int = 1) -> NDArray[np.uint8]:
        """Return the present picture as RGBA, `scale` times its size, until the next is drawn."""
        with drawing():
            if scale not in self._backdrops:
                with styled(self._font_size):
                    self._lay_out()
            self.figure.dpi = scale * DPI
            try:
                return self._paint(scale)
            finally:
                self.figure.dpi = DPI

    def image(self, scale: int = 1) -> Image.Image:
        """Return the present picture."""
        with drawing():
            pixels = self.pixels(scale)
            return Image.frombytes("RGB", pixels.shape[1::-1], pixels.data, "raw", "RGBX")

    def jpeg(self) -> bytes:
        """Return the picture in the format that is quickest to encode."""
        buffer = io.BytesIO()
        self.image().save(buffer, "JPEG", quality=92, subsampling=0)
        return buffer.getvalue()

    def png(self) -> bytes:
        """Return the picture as a small PNG of few colours, for keeping in a notebook."""
        return small_png(self.image())

    def save(self, path: PathLike, *, overwrite: bool = False) -> Path:
        """Save the picture for slides, as PNG, PDF or SVG according to the name."""

        def content(suffix: str) -> bytes:
            buffer = io.BytesIO()
            with styled(self._font_size):
                self._lay_out()
                self.figure.savefig(
                    buffer, format=suffix[1:], dpi=2 * DPI, metadata=_UNDATED[suffix]
                )
            return buffer.getvalue()

        return write_file(path, list(_UNDATED), overwrite, content)

    def _lay_out(self) -> None:
        """Place the axes once, so that nothing shifts from frame to frame."""
        engine = self.figure.get_layout_engine()
        if engine is not None:
            if any(ax.get_subplotspec() for ax in self.figure.axes):
                engine.execute(self.figure)
            self.figure.set_layout_engine(None)
            for adjust in self.after_layout:
                adjust()

    def _paint(self, scale: int) -> NDArray[np.uint8]:
        if scale not in self._backdrops:
            self._backdrops[scale] = self._paint_backdrop(scale)
        renderer, backdrop = self._backdrops[scale]
        renderer.restore_region(backdrop)
        for artist in sorted(self._moving, key=Artist.get_zorder):
            artist.draw(renderer)
        return np.asarray(renderer.buffer_rgba())

    def _paint_backdrop(self, scale: int) -> tuple[Any, Any]:
        renderer: Any
        if scale == 1:  # the layout has made one of this size
            renderer = self._canvas.get_renderer()
            renderer.clear()
        else:  # these take 25 MB each, so only the latest scene keeps its own
            for other in _enlarged:
                other._release_enlarged()
            _enlarged.clear()
            _enlarged.add(self)
            renderer = RendererAgg(*self.size, self.figure.dpi)
        shown = [artist for artist in self._moving if artist.get_visible()]
        with styled(self._font_size):
            try:
                for artist in shown:
                    artist.set_visible(False)
                self.figure.draw(renderer)
            finally:
                for artist in shown:
                    artist.set_visible(True)
        return renderer, renderer.copy_from_bbox(self.figure.bbox)

    def _release_enlarged(self) -> None:
        for scale in self._backdrops.keys() - {1}:
            renderer, _ = self._backdrops.pop(scale)
            # Each text holds on to the renderer that last drew it, so empty that one's buffer.
            RendererAgg.__init__(renderer, 1, 1, renderer.dpi)

    def to_html(self) -> str:
        """Return the present picture as HTML, sharp on a dense screen."""
        buffer = io.BytesIO()
        with drawing():
            picture = self.image(2)
            self._release_enlarged()  # only a dense screen will ask for it again
        if destination() == "saved":  # smaller, but too slow for a reader to wait for
            few_colours(picture).save(buffer, "WEBP", lossless=True, method=5, quality=70)
        else:
            picture.save(buffer, "WEBP", quality=85, method=1)
        source = address(buffer.getvalue(), "webp")
        return still_html(source, self.description, self.size, self.panels(), self.true_regions())

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data = {
            "image/png": base64.b64encode(self.png()).decode(),
            "text/html": self.to_html(),
            "text/plain": self.description,
        }
        return data, {"image/png": {"alt": self.description}}
