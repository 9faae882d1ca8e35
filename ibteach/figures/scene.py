"""A figure that is built once and then redrawn cheaply. Every picture of the course is one."""

from __future__ import annotations

import base64
import io
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Self, TypeVar

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ibteach.figures.files import PathLike, write_file
from ibteach.figures.palette import few_colours
from ibteach.figures.style import drawing, font_size, styled

WIDTH = 11.0  # inches
DPI = 100
_UNDATED: dict[str, dict[str, Any]] = {
    ".png": {},
    ".pdf": {"CreationDate": None},
    ".svg": {"Date": None},
}

AnyArtist = TypeVar("AnyArtist", bound=Artist)


class Scene:
    """A matplotlib figure, made without pyplot, whose moving parts are drawn over a kept backdrop.

    Build it inside ``with Scene(alt, ...) as scene:``, which applies the course's style. Mark what
    changes with `moving`, and set `update` to a function that changes it and returns a caption.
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
        self._font_size = font_size()
        self._moving: list[Artist] = []
        self._backdrop: Any = None
        self._building = ExitStack()
        with styled(self._font_size):
            size = (width, height or (4.4 if rows == 1 else 3.2 * rows))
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
        self._backdrop = None
        return artist

    def invalidate(self) -> None:
        """Have the next picture drawn in full: call it after changing limits, ticks or labels."""
        self._backdrop = None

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

    def image(self) -> Image.Image:
        """Return the present picture."""
        with drawing():
            self._paint()
            return Image.frombytes("RGB", self.size, self._canvas.buffer_rgba(), "raw", "RGBX")

    def jpeg(self) -> bytes:
        """Return the picture in the format that is quickest to encode, for a live widget."""
        buffer = io.BytesIO()
        with drawing():
            self._paint()
            pixels: Any = self._canvas.buffer_rgba()
            view = Image.frombuffer("RGBX", self.size, pixels, "raw", "RGBX", 0, 1)
            view.save(buffer, "JPEG", quality=92, subsampling=0)
        return buffer.getvalue()

    def png(self) -> bytes:
        """Return the picture as a small PNG of few colours, for keeping in a notebook."""
        buffer = io.BytesIO()
        few_colours(self.image()).save(buffer, "PNG")
        return buffer.getvalue()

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

    def _paint(self) -> None:
        if self._backdrop is None:
            self._paint_backdrop()
        self._canvas.restore_region(self._backdrop)
        renderer = self._canvas.get_renderer()
        for artist in sorted(self._moving, key=Artist.get_zorder):
            artist.draw(renderer)

    def _paint_backdrop(self) -> None:
        with styled(self._font_size):
            self._lay_out()
            shown = [artist for artist in self._moving if artist.get_visible()]
            try:
                for artist in shown:
                    artist.set_visible(False)
                self._canvas.draw()
            finally:
                for artist in shown:
                    artist.set_visible(True)
            self._backdrop = self._canvas.copy_from_bbox(self.figure.bbox)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data = {"image/png": base64.b64encode(self.png()).decode(), "text/plain": self.description}
        return data, {"image/png": {"alt": self.description}}
