"""A live widget as a flipbook: which positions of its controls a page holds, and their frames."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import partial
from itertools import product
from numbers import Real
from typing import Any, Protocol

import ipywidgets as widgets

from ibteach.figures.flipbook import Flipbook, spread
from ibteach.figures.pointer import Drag, Grab, data_point
from ibteach.figures.scene import Scene
from ibteach.widgets.named_values import named_notches
from ibteach.widgets.notches import kind, position, positions, readouts, round_notches, snapped
from ibteach.widgets.registry import descendants

BYTES = 900_000  # of pictures in one flipbook, so that a lesson's page stays under 10 MB
MOST_FRAMES = 200
LONGEST_REEL = 80
MOST_SCENES = 8  # each is built afresh, and is stored whole
GRID = 24  # a grab is tried at this many places across and down
_MAIN = -1  # the main slider's number among the controls
_PASSIVE = (
    widgets.Box,
    widgets.HTML,
    widgets.HTMLMath,
    widgets.Label,
    widgets.Image,
    widgets.Output,
)

Notches = tuple[int, ...]


class Subject(Protocol):
    """What is exported. `Live` is one."""

    scene: Scene
    slider: Any
    settings: dict[str, Any]

    @property
    def inputs(self) -> dict[str, Any]: ...
    def _move(self) -> None: ...
    def _chooser(self) -> Callable[[int, int], list[int]]: ...


def flipbook_html(live: Subject, interval: int | None) -> str:
    """Draw the frames that fit, moving the controls as it goes. The caller puts them back."""
    named = {n: c for n, c in live.inputs.items() if c is not live.slider and _usable(c)}
    controls, start = list(named.values()), position(live.slider)
    opening, pinned = tuple(map(position, controls)), []
    rebuilds = [name in live.settings for name in named]
    reels, free = _plan(controls, rebuilds, len(positions(live.slider)))
    lost = _left_out(live, controls)
    book, presses, choosers = Flipbook(live.scene), _Presses(live, list(named)), []
    for notches in reels:
        try:
            for control, notch in zip(controls, notches, strict=True):
                control.value = positions(control)[notch]
            live._move()
        except ValueError:  # the controls refuse this position in the notebook too
            continue
        if free and not any(rebuilds):
            most = MOST_FRAMES // len(reels)
        else:  # the opening position is the one that a text describes
            others = MOST_FRAMES // 4 // (len(reels) - 1 or 1)
            most = (
                MOST_FRAMES // 2
                if notches == opening
                else max(others, MOST_FRAMES // 2 // len(reels))
            )
        most = min(max(most, 5), LONGEST_REEL)
        pinned.append({start, *named_notches(live.slider)})
        choosers.append(_film(live, book, presses, notches, most, pinned[-1]))
    book.thin(BYTES, lambda reel, count, most: choosers[reel](count, most), pinned)
    presses.finish(book)
    described = [
        _described(control, name, sorted({reel["notches"][n] for reel in book.reels}))
        for n, (name, control) in enumerate(named.items())
    ]
    lost += ["drawing on the picture"] * presses.lost
    if any(None in frame["entries"] for frame in book.reels[0]["frames"]):
        lost.append("reading values by pointing")
    note = _note(free, lost)
    more = {"controls": described, "tables": list(presses.tables), "moves": list(presses.moves)}
    return book.to_html(start=start, interval=interval, note=note, **more)


def _usable(control: Any) -> bool:
    if kind(control) is None or control.disabled or control.layout.display == "none":
        return False
    return len(positions(control)) > 1


def _plan(controls: list[Any], rebuilds: list[bool], length: int) -> tuple[list[Notches], bool]:
    """Return the positions to hold, the opening one first, and whether they are all combinations.

    Menus keep every choice. Sliders keep three notches, and gain more in turn while there is room.
    """
    full = [len(positions(control)) for control in controls]
    counts = [min(n, 3) if kind(c) == "slider" else n for c, n in zip(controls, full, strict=True)]
    opening = tuple(map(position, controls))

    def fits(counts: list[int]) -> bool:
        reel = min(length, max(8, 2 * max(counts, default=0)))
        scenes = math.prod(n for n, slow in zip(counts, rebuilds, strict=True) if slow)
        return reel * math.prod(counts) <= MOST_FRAMES and scenes <= MOST_SCENES

    free = len(controls) <= 1 or fits(counts)
    for n in list(range(len(controls))) * max(full, default=0):
        more = [count + (k == n) for k, count in enumerate(counts)]
        if more[n] <= full[n] and (fits(more) if free else more[n] <= 5 and not rebuilds[n]):
            counts = more
    kept = [_kept(control, count) for control, count in zip(controls, counts, strict=True)]
    if free:
        reels = list(product(*kept))
    else:
        reels = [(*opening[:n], k, *opening[n + 1 :]) for n, ks in enumerate(kept) for k in ks]

    def order(notches: Notches) -> tuple[Any, ...]:  # so that no scene is built twice
        scene = [
            (k != at, k) for k, at, slow in zip(notches, opening, rebuilds, strict=True) if slow
        ]
        return scene, notches != opening

    return sorted(dict.fromkeys(reels), key=order), free


def _kept(control: Any, most: int) -> list[int]:
    """Return about `most` notches, with the ends, the present one and those in the text."""
    at, named = position(control), named_notches(control)
    if notches := round_notches(control, most):
        return sorted({*notches, at, *named})
    notches = spread(len(positions(control)), most)
    nearest = min(notches, key=lambda notch: abs(notch - at))
    return sorted({*notches} - {nearest} | {notches[0], at, notches[-1], *named})


def _every_few(anchor: int, count: int, most: int) -> list[int]:
    """Choose about `most` of `count` frames by a steady stride through `anchor`, and the ends."""
    stride = math.ceil((count - 1) / (most - 1)) or 1
    return [0, *range(anchor % stride, count, stride), count - 1]


def _film(
    live: Subject, book: Flipbook, presses: _Presses, notches: Notches, most: int, pinned: set[int]
) -> Callable[[int, int], list[int]]:
    """Add a reel, and return the rule by which it is thinned if the page is too heavy."""
    values, labels = positions(live.slider), readouts(live.slider)
    book.begin(live.scene, live.slider.description, notches)
    even = round_notches(live.slider, most) if live.scene.frames is None else None
    chooser = live._chooser()
    wanted = {*(even or chooser(len(values), most)), *pinned}
    for notch in sorted({min(notch, len(values) - 1) for notch in wanted}):
        try:
            live.slider.value = values[notch]
            live._move()
        except ValueError:
            continue
        book.add(notch, labels[notch])["tables"] = presses.here()
    sizes = [values[frame["notch"]] for frame in book.reels[-1]["frames"]]
    if live.scene.frames is None and sizes and all(isinstance(size, Real) for size in sizes):
        return partial(_every_few, sizes.index(min(sizes, key=abs)))
    return chooser


class _Presses:
    """What a press does at each place of a grid, as moves of the controls to notches."""

    def __init__(self, live: Subject, names: list[str]) -> None:
        self._live = live
        self._numbers = {"slider": _MAIN} | {name: n for n, name in enumerate(names)}
        self.moves: dict[tuple[tuple[int, int], ...], int] = {(): 0}
        self.tables: dict[tuple[int, ...], int] = {}
        self.lost = False  # a grab moves something that the page does not have
        self._latest: dict[Grab, tuple[int, ...]] = {}
        self._relative: set[Grab] = set()  # these heed only the distance, so drag from the middle
        self._notches: dict[tuple[Scene, str, Any], int] = {}

    def here(self) -> list[int]:
        """Return the number of each grab's table for the present frame."""
        values = {name: control.value for name, control in self._live.inputs.items()}
        numbers = []
        for grab in self._live.scene.grabs:
            table = self._latest.get(grab)
            # Most grabs do the same in every frame, which a few places suffice to show.
            sample = range(0, GRID**2, GRID + 5)
            if table is None or any(self._press(grab, n, values) != table[n] for n in sample):
                table = tuple(self._press(grab, n, values) for n in range(GRID**2))
            if len(set(table)) == 1 and table[0] and grab not in self._relative:
                self._relative.add(grab)
                table = tuple(self._press(grab, n, values) for n in range(GRID**2))
            self._latest[grab] = table
            numbers.append(self.tables.setdefault(table, len(self.tables)))
        return numbers

    def _press(self, grab: Grab, square: int, values: Mapping[str, Any]) -> int:
        point = data_point(grab.ax, (square % GRID + 0.5) / GRID, (square // GRID + 0.5) / GRID)
        middle = [data_point(grab.ax, 0.5, 0.5)] if grab in self._relative else []
        self._live.scene.drag = Drag(values, [*middle, point])
        asked = grab.handler(*point) or {}
        if not set(asked) <= set(self._numbers):
            self.lost = True
            return 0
        move = tuple(
            (self._numbers[name], self._notch(name, asked[name])) for name in sorted(asked)
        )
        return self.moves.setdefault(move, len(self.moves))

    def _notch(self, name: str, value: Any) -> int:
        key = self._live.scene, name, value
        if key not in self._notches:
            control = self._live.inputs[name]
            self._notches[key] = list(positions(control)).index(snapped(control, value))
        return self._notches[key]

    def finish(self, book: Flipbook) -> None:
        """Switch off the grabs that can do nothing on the page."""
        useful = {number for table, number in self.tables.items() if any(table)}
        for n, layout in enumerate(book.layouts):
            frames = [f for reel in book.reels if reel["layout"] == n for f in reel["frames"]]
            for k, grab in enumerate(layout["grabs"]):
                grab["off"] = not any(frame["tables"][k] in useful for frame in frames)


def _described(control: Any, name: str, notches: list[int]) -> dict[str, Any]:
    labels = readouts(control)
    return {
        "name": control.description or name,
        "kind": kind(control),
        "notches": notches,
        "labels": [labels[notch] for notch in notches],
    }


def _left_out(live: Any, kept: list[Any]) -> list[str]:
    others = [part for part in descendants(live) if not isinstance(part, _PASSIVE)]
    shown = [part for part in others if part not in kept and part.layout.display != "none"]
    return [f"“{part.description}”" for part in shown if getattr(part, "description", "")]


def _note(free: bool, lost: list[str]) -> str:
    """Say what the page cannot do that the notebook can."""
    sentences = [] if free else ["On this page the upper controls move one at a time."]
    if lost:
        sentences.append(f"Only in the notebook: {', '.join(dict.fromkeys(lost))}.")
    return " ".join(sentences)
