"""Any run can be drawn, with no warning, and with nothing cut off or run together."""

import warnings
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from matplotlib.text import Text

import ibteach as ib
from ibteach.figures.run import run_scene
from ibteach.figures.style import presented

COIN = ib.bernoulli()
LONG = ib.Problem(
    [[8, 1, 1], [1, 8, 1], [1, 1, 8]],
    x_labels=[f"{n} is a value with a long name" for n in range(3)],
    y_labels=[f"{n} is an outcome with a long name" for n in range(3)],
    x_name="what was measured, in many words" * 2,
    name="a table whose name goes on and on and on",
)


def broken():
    start = ib.abp(COIN, 0.12).steps[0]
    nan = ib.Step(start.w * np.nan, start.r * np.nan, start.z * np.nan, np.nan)
    wild = ib.Step(-start.w, np.array([np.inf, 0]), 0 * start.z, -1.0)
    return ib.Run.from_steps(COIN, [start, nan, wild, start], relevance=0.12)


EDGES = {
    "target 0": lambda: ib.abp(COIN, 0),
    "the maximum": lambda: ib.abp(COIN, COIN.mutual_information),
    "one cluster": lambda: ib.abp(COIN, rate=0.3, clusters=1),
    "independent": lambda: ib.abp(ib.bernoulli(0.5), rate=0.1),
    "dead cluster": lambda: ib.abp(COIN, 0.1, start=[[0.9, 0.1, 0], [0.1, 0.9, 0]]),
    "no steps": lambda: ib.Run.from_steps(COIN, ib.abp(COIN, 0.1).steps[:1], rate=0.1),
    "not numbers": broken,
}


@pytest.mark.parametrize("name", EDGES)
def test_every_panel_can_show_an_edge_case(name):
    run = EDGES[name]()
    scene = run_scene(run, "all", substeps=True)
    for frame in range(min(scene.frames, 16)):
        assert f"Step {-(-frame // 5)}" in scene.at(frame).caption
    if name in ("independent", "no steps", "not numbers"):  # these leave some axes with no range
        assert scene.jpeg().startswith(b"\xff\xd8")


@settings(max_examples=6)
@given(
    arrays(int, st.tuples(st.integers(1, 3), st.integers(1, 3)), elements=st.integers(0, 5)).filter(
        np.any
    ),
    st.floats(0, 1),
    st.integers(1, 4),
)
def test_the_caption_gives_each_step_of_any_run_and_finds_none_broken(table, rate, clusters):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ib.ConvergenceWarning)
        run = ib.abp(ib.Problem(table), rate=rate, clusters=clusters, start="random", max_iter=6)
    scene = run_scene(run, ["z", "root", "terms"])
    for n in range(scene.frames):
        assert f"rate {run.rates[n]:.6f}" in scene.at(n).caption
        assert "Broken" not in scene.caption


@pytest.mark.parametrize(
    ("problem", "panels", "large"),
    [(ib.gaussian(), "all", False), (LONG, None, False), (LONG, ["w", "z", "kkt"], True)],
    ids=["100×100", "long labels", "long labels, presented"],
)
def test_no_text_is_cut_off_or_lies_over_another(problem, panels, large):
    run = ib.abp(problem, 0.12, start="random", tol=0, max_iter=40)
    with presented(large):
        scene = run_scene(run, panels).at(8)
    scene.image()
    drawn = []
    with pytest.MonkeyPatch.context() as patch:
        for kind in (Text, *Text.__subclasses__()):
            if "draw" in vars(kind) and kind.__name__ != "Annotation":
                patch.setattr(kind, "draw", lambda text, _: drawn.append(text))
        scene.figure.draw(scene.figure.canvas.get_renderer())
    texts = [text for text in drawn if text.get_visible() and text.get_text()]
    assert len(texts) > 25
    for text in texts:
        assert (
            scene.figure.bbox.padded(1).count_contains(text.get_window_extent().corners()) == 4
        ), text
    upright = [text for text in texts if text.get_rotation() % 90 == 0]
    for one, other in combinations(
        [(text, text.get_window_extent().padded(-1)) for text in upright], 2
    ):
        assert not one[1].overlaps(other[1]), (one[0], other[0])
