"""Find text that is cut off, or that runs into other text, in a Scene or a Live."""

from itertools import combinations, product
from unittest import mock

import numpy as np
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from ibteach.figures.labels import Label
from ibteach.figures.scene import Scene
from ibteach.figures.style import presented
from ibteach.widgets.notches import kind, positions

SLACK = 1.5  # pixels; a text's box is a little larger than its ink


def assert_legible(make):
    """Check what `make()` returns, a Scene or a Live, in the normal and the presentation size."""
    found = []
    for large in (False, True):
        with presented(large):
            made = make()
        found += [f"{'presentation' if large else 'normal'} size, {f}" for f in faults(made)]
        if not isinstance(made, Scene):
            made.close()
    assert not found, "\n".join(found)


def faults(shown):
    """Return each fault once, with the first position of the controls at which it shows."""
    scene = shown if isinstance(shown, Scene) else None
    reader, found = _Reader(), {}
    for where in _first_and_last(scene) if scene else _ends(shown):
        for fault in reader.faults(scene or shown.scene):
            found.setdefault(fault, where)
    return [f"{where}: {fault}" for fault, where in found.items()]


def _first_and_last(scene):
    yield "as made"
    for frame in (0, scene.frames - 1) if scene.frames else ():
        scene.at(frame)
        yield f"frame {frame}"


def _ends(live):
    """Take the controls to each corner of their ranges, and the settings to theirs one by one."""

    def tried(control):
        values = positions(control)
        return list(values) if kind(control) == "menu" else [values[0], values[-1]]

    yield "as made"
    settings = [(n, v) for n, c in live.settings.items() if kind(c) for v in tried(c)]
    moving = {n: c for n, c in {"slider": live.slider, **live.controls}.items() if kind(c)}
    opening = {name: control.value for name, control in live.inputs.items()}
    for setting in [{}, *({n: v} for n, v in settings if v != opening[n])]:
        _set(live, opening | setting)
        varied = {"slider": live.slider} if setting else moving
        for corner in list(product(*map(tried, varied.values())))[:32]:
            values = setting | dict(zip(varied, corner, strict=True))
            _set(live, values)
            if live.error is None:
                yield ", ".join(f"{name} = {value}" for name, value in values.items())
    _set(live, opening)


def _set(live, values):
    with live.hold():
        for name, value in values.items():
            live.inputs[name].value = value


class _Reader:
    """Notes the texts that are really drawn. Those of the backdrop are kept while it is."""

    def __init__(self):
        self.scene, self.backdrop, self.painted = None, [], None

    def faults(self, scene):
        if scene is not self.scene or scene._backdrops.get(1) is not self.painted:
            scene.invalidate()
        drawn = []

        def noting(draw):
            def noted(text, renderer):
                draw(text, renderer)
                if _shows(text, renderer):
                    drawn.append((text, text.get_text(), _outline(text, renderer)))

            return noted

        def whole(figure, renderer, draw=Figure.draw):
            draw(figure, renderer)
            self.backdrop, drawn[:] = drawn[:], []

        scene.panels()  # lays the figure out, which draws texts where they will not stay
        with (
            mock.patch.object(Text, "draw", noting(Text.draw)),
            mock.patch.object(Label, "draw", noting(Label.draw)),
            mock.patch.object(Figure, "draw", whole),
        ):
            scene.pixels()
        self.scene, self.painted = scene, scene._backdrops.get(1)
        texts = list({id(entry[0]): entry for entry in self.backdrop + drawn}.values())
        for text, words, corners in texts:
            clip = text.get_clip_box() if text.get_clip_on() else None
            for box in filter(None, (scene.figure.bbox, clip)):
                if (corners < box.min).any() or (corners > box.max).any():
                    yield f"{words!r} is cut off"
        for (_, one, a), (_, other, b) in combinations(texts, 2):
            near = (a.min(axis=0) < b.max(axis=0)).all() and (b.min(axis=0) < a.max(axis=0)).all()
            twins = one == other and np.allclose(a, b, atol=0.5)
            if near and not twins and Path([*a, a[0]]).intersects_path(Path([*b, b[0]])):
                yield f"{one!r} overlaps {other!r}"


def _shows(text, renderer):
    if not text.get_visible() or not text.get_text().strip() or text.get_alpha() == 0:
        return False
    if hasattr(text, "_check_xy") and not text._check_xy(renderer):  # it points outside its axes
        return False
    return np.isfinite(Text.get_window_extent(text, renderer).extents).all()


def _outline(text, renderer):
    """Return the four corners of a text's ink, which may be turned."""
    box, angle = Text.get_window_extent(text, renderer), text.get_rotation()
    size = box.size
    if angle:
        upright = Text(0, 0, text.get_text(), fontproperties=text.get_fontproperties())
        upright.set_figure(text.get_figure())
        size = upright.get_window_extent(renderer).size
    leading = 0.12 * renderer.points_to_pixels(text.get_fontsize())
    half = np.maximum(size / 2 - [SLACK / 2, SLACK / 2 + leading], 0.5)
    corners = half * [[-1, -1], [1, -1], [1, 1], [-1, 1]]
    return Affine2D().rotate_deg(angle).transform(corners) + (box.min + box.max) / 2
