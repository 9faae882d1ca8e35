"""Frames drawn beforehand, as HTML that the view plays with no kernel and no network."""

from __future__ import annotations

import base64
import gzip
import hashlib
import html
import io
import json
import zlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ibteach.figures import frames
from ibteach.figures.frames import Numbers, Pixels
from ibteach.figures.scene import Scene
from ibteach.figures.still import address, asset

SCALE = 2  # sharp on a dense screen
SHEET = 1024  # blocks in each stored picture
_LEVELS = [round(round(n * 31 / 255) * 255 / 31) for n in range(256)]  # 32 shades halve the size
_PACKING = 0.42  # a block's bytes in the page, for each byte that it takes here
SCRIPTS = ("elements.js", "picture.js", "pointer.js", "bar.js", "view.js")


def spread(count: int, most: int, *, early: bool = False, group: int = 1) -> list[int]:
    """Choose at most `most` of `count` frames, both ends included.

    With `early`, keep the first frames and thin the later ones, where a run hardly changes.
    The frames after the first are kept or dropped `group` at a time: a step's sub-steps, say.
    """
    if count <= most:
        return list(range(count))
    if 1 < group <= (most - 1) // 2:
        ends = spread((count - 1) // group, (most - 1) // group, early=early)
        return [0, *(1 + end * group + n for end in ends for n in range(group))]
    chosen = [0]
    for left in range(most - 1, 0, -1):
        last = chosen[-1]
        if early:
            following = (last + 1) * (count / (last + 1)) ** (1 / left) - 1
        else:
            following = last + (count - 1 - last) / left
        chosen.append(max(last + 1, round(following)))
    return chosen


def page_assets() -> str:
    """Return the style and the script that a page needs, once, for its pictures and flipbooks."""
    style, script = asset("theme.css", "still.css", "view.css"), asset(*SCRIPTS, "page.js")
    return f'<style>{style}</style>\n<script type="module">{script}</script>'


class Flipbook:
    """Reels of frames: each runs along the main slider, for one position of the other controls.

    A block that recurs, in any frame, is stored once. The first reel is the one that opens.
    """

    def __init__(self, scene: Scene) -> None:
        """Without a script, the page shows `scene` as it is now."""
        self.layouts: list[dict[str, Any]] = []
        self.reels: list[dict[str, Any]] = []
        self._scene: Scene | None = None
        self._numbers: dict[bytes, int] = {}
        self._blocks: list[bytes] = []
        self._still = (
            f'<img src="{address(scene.png(), "png")}" alt="{html.escape(scene.description)}">'
        )

    def begin(self, scene: Scene, name: str, notches: Sequence[int] = ()) -> None:
        """Start a reel for a slider of this `name`, with the other controls at these `notches`."""
        if scene is not self._scene:
            self._scene, self._base = scene, frames.whole(scene, SCALE)
            blocks = self._stored(*frames.changes(scene, SCALE, frames.WHITE))
            self.layouts.append(frames.layout(scene, SCALE) | {"parts": blocks})
        reel = {"layout": len(self.layouts) - 1, "name": name, "notches": list(notches)}
        self.reels.append(reel | {"frames": []})

    def add(self, notch: int, readout: str) -> dict[str, Any]:
        """Add the scene, as it now stands, to the latest reel. Return the frame."""
        assert self._scene is not None
        blocks = self._stored(*frames.changes(self._scene, SCALE, self._base))
        frame = frames.words(self._scene) | {"notch": notch, "readout": readout, "parts": blocks}
        self.reels[-1]["frames"].append(frame)
        return frame

    def _stored(self, places: Numbers, blocks: Pixels) -> tuple[Numbers, Numbers]:
        numbers = np.empty(len(blocks), np.intp)
        for n, block in enumerate(blocks):
            key = hashlib.blake2b(block.data, digest_size=12).digest()
            if key not in self._numbers:
                self._numbers[key] = len(self._blocks)
                self._blocks.append(zlib.compress(block.data, 1))
            numbers[n] = self._numbers[key]
        return places, numbers

    def _drawn(self) -> list[dict[str, Any]]:
        return [*self.layouts, *(frame for reel in self.reels for frame in reel["frames"])]

    def _used(self) -> Numbers:
        return np.unique(np.concatenate([each["parts"][1] for each in self._drawn()]))

    def thin(
        self, size: int, choose: Callable[[int, int, int], list[int]], pinned: list[set[int]]
    ) -> None:
        """Drop frames until the pictures take about `size` bytes, or few are left.

        `choose(reel, count, most)` says which frames of a reel to keep. Its `pinned` notches stay.
        """
        filmed, share = [reel["frames"] for reel in self.reels], 1.0
        while _PACKING * sum(len(self._blocks[n]) for n in self._used()) > size:
            if share * max(map(len, filmed)) <= 5:
                return
            share *= 0.85
            for number, (reel, every) in enumerate(zip(self.reels, filmed, strict=True)):
                fewest = 5 if number else 21  # the first reel is the one that a text describes
                kept = choose(number, len(every), max(round(share * len(every)), fewest))
                reel["frames"] = [
                    f for n, f in enumerate(every) if n in kept or f["notch"] in pinned[number]
                ]

    def to_html(self, *, start: int = 0, interval: int | None = None, **more: Any) -> str:
        """Return the flipbook, open at the notch `start`. With an `interval` it can be played."""
        used = self._used()

        def parts(blocks: tuple[Numbers, Numbers]) -> list[tuple[int, list[int]]]:
            places, (sheets, sources) = blocks[0], np.divmod(used.searchsorted(blocks[1]), SHEET)
            return [
                (n, frames.runs(places[sheets == n], sources[sheets == n]))
                for n in np.unique(sheets).tolist()
            ]

        book = {
            "layouts": [each | {"parts": parts(each["parts"])} for each in self.layouts],
            "reels": [
                reel | {"frames": [f | {"parts": parts(f["parts"])} for f in reel["frames"]]}
                for reel in self.reels
            ],
        }
        text = json.dumps(
            book | more | {"start": start, "interval": interval}, separators=(",", ":")
        )
        data = {
            "book": base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode(),
            "sheets": [self._sheet(used[n : n + SHEET]) for n in range(0, len(used), SHEET)],
        }
        script = f'<script type="application/json">{json.dumps(data)}</script>'
        return f'<div class="ibteach-flipbook">{self._still}{script}</div>'

    def _sheet(self, numbers: Numbers) -> str:
        """Lossless, since a lossy block would carry traces of its neighbours to another place."""
        side, buffer = frames.BLOCK * SCALE, io.BytesIO()
        pixels = np.frombuffer(
            b"".join(zlib.decompress(self._blocks[n]) for n in numbers), np.uint32
        )
        picture = frames.sheet(pixels.reshape(-1, side, side)).point(3 * _LEVELS)
        picture.save(buffer, "WEBP", lossless=True, method=1, quality=20)
        return address(buffer.getvalue(), "webp")
