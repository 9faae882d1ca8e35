"""A player of pre-rendered frames: one piece of HTML that needs no kernel and no network."""

from __future__ import annotations

import base64
import html
import io
import json
from collections.abc import Callable
from importlib.resources import files

from ibteach.figures.scene import Scene

BUDGET = 1_800_000  # bytes of pictures in one player, so that four fit in a page of 10 MB
MAX_FRAMES = 60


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


def _address(scene: Scene) -> str:
    buffer = io.BytesIO()
    scene.image().save(buffer, "WEBP", quality=80, method=1)
    return "data:image/webp;base64," + base64.b64encode(buffer.getvalue()).decode()


def affordable(scene: Scene, move: Callable[[int], str], count: int) -> int:
    """Return how many frames of this scene fit in the budget, judging by a few of them."""
    largest = 1
    for index in spread(count, 4, early=True):
        move(index)
        largest = max(largest, len(_address(scene)))
    return max(2, min(MAX_FRAMES, BUDGET // largest))


def flipbook(
    scene: Scene,
    move: Callable[[int], str],
    chosen: list[int],
    *,
    name: str,
    start: int = 0,
    interval: int = 300,
) -> str:
    """Return a player of the `chosen` frames, open at `start`.

    `move(index)` moves the scene to a frame, and returns the slider's readout there.
    """
    chosen = sorted({start, *chosen})
    frames = [{"readout": move(n), "src": _address(scene), "text": scene.caption} for n in chosen]
    first = frames[chosen.index(start)]
    width, height = scene.size
    template = files("ibteach.figures").joinpath("flipbook.html").read_text(encoding="utf-8")
    head, script = template.split("<!-- player -->")
    data = json.dumps({"frames": frames, "alt": scene.alt, "interval": interval})
    data = data.replace("<", "\\u003c")  # so that no label can close the script element
    alt = html.escape(f"{scene.alt} {first['text']}".strip())
    return f"""<div class="ibteach-flipbook">{head}
<div class="ibteach-bar">
<button type="button" data-do="play">Play</button>
<button type="button" data-do="back">Back</button>
<button type="button" data-do="forward">Forward</button>
<label>{html.escape(name)}
<input type="range" min="0" max="{len(frames) - 1}" value="{chosen.index(start)}"></label>
<output>{html.escape(first["readout"])}</output>
<select aria-label="Speed"><option value="0.5">½×</option><option value="1" selected>1×</option>
<option value="2">2×</option><option value="4">4×</option></select>
</div>
<img src="{first["src"]}" width="{width}" height="{height}" alt="{alt}">
<p class="ibteach-text">{html.escape(first["text"])}</p>
<script type="application/json">{data}</script>{script}</div>"""
