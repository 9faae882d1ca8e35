"""A scene's frames as the browser holds them: square blocks, laid over one whole picture.

Blocks are numbered in reading order, in the picture and in any sheet that stores them. A list of
`runs` says where a sheet's blocks go, three numbers at a time: place, count, and source.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ibteach.figures.pointer import Hover, TableEntries, entry
from ibteach.figures.scene import Scene
from ibteach.figures.style import drawing

Pixels = NDArray[np.uint32]
Numbers = NDArray[np.intp]

BLOCK = 16  # pixels at scale 1: a multiple of JPEG's own 8, so that no block bleeds into the next
WHITE = np.uint32(0xFFFFFFFF)
MOST_ENTRIES = 600  # the values of a larger table are not sent with every frame


def layout(scene: Scene, scale: int) -> dict[str, Any]:
    """Return what all of a scene's frames share: where things are, in pixels at scale 1."""
    return {
        "size": scene.size,
        "scale": scale,
        "block": BLOCK * scale,
        "alt": scene.alt,
        "panels": scene.panels(),
        "trueColours": scene.true_regions(),
        "grabs": [{"box": scene.region(grab.ax), "click": grab.click} for grab in scene.grabs],
        "hovers": [{"box": scene.region(hover.ax), **_labels(hover)} for hover in scene.hovers],
    }


def words(scene: Scene) -> dict[str, Any]:
    """Return what goes with the present frame: its caption, and the values in its tables."""
    return {"caption": scene.caption, "entries": [_values(hover) for hover in scene.hovers]}


def _labels(hover: Hover) -> dict[str, Any]:
    table = hover.handler
    if not isinstance(table, TableEntries):
        return {}
    rows, columns = (list(map(str, labels)) for labels in (table.rows, table.columns))
    return {"name": table.name, "rows": rows, "columns": columns}


def _values(hover: Hover) -> str | None:
    table = hover.handler
    if not isinstance(table, TableEntries) or len(table.rows) * len(table.columns) > MOST_ENTRIES:
        return None
    return " ".join(map(entry, np.ravel(table.values()).tolist()))


def whole(scene: Scene, scale: int) -> Pixels:
    """Return the present picture, a number for each pixel."""
    with drawing():
        return scene.pixels(scale).view(np.uint32)[..., 0].copy()


def changes(scene: Scene, scale: int, base: Pixels | np.uint32) -> tuple[Numbers, Pixels]:
    """Return the places at which the present picture differs from `base`, and the blocks there."""
    side = BLOCK * scale
    with drawing():
        pixels = scene.pixels(scale).view(np.uint32)[..., 0]
        differs = pixels != base
        rows = np.array([differs[y : y + side].any(axis=0) for y in range(0, len(pixels), side)])
        changed = np.logical_or.reduceat(rows, np.arange(0, rows.shape[1], side), axis=1)
        blocks = np.full((changed.sum(), side, side), WHITE)
        for block, (y, x) in zip(blocks, (np.argwhere(changed) * side).tolist(), strict=True):
            part = pixels[y : y + side, x : x + side]
            block[: len(part), : part.shape[1]] = part
    return np.flatnonzero(changed), blocks


def image(pixels: Pixels) -> Image.Image:
    """Return pixels as a picture that can be saved."""
    data = np.ascontiguousarray(pixels).data
    return Image.frombytes("RGB", pixels.shape[::-1], data, "raw", "RGBX")


def sheet(blocks: Pixels, across: int = 32) -> Image.Image:
    """Return blocks side by side, as one picture."""
    side = blocks.shape[1]
    padded = np.concatenate([blocks, np.full((-len(blocks) % across, side, side), WHITE)])
    return image(padded.reshape(-1, across, side, side).swapaxes(1, 2).reshape(-1, across * side))


def runs(places: Numbers, sources: Numbers) -> list[int]:
    """Return the runs that put block `sources[n]` at `places[n]`."""
    starts = np.flatnonzero(
        (np.diff(places, prepend=-2) != 1) | (np.diff(sources, prepend=-2) != 1)
    )
    counts = np.diff(starts, append=len(places))
    return np.column_stack([places[starts], counts, sources[starts]]).ravel().tolist()
