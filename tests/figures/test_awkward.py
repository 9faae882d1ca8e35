"""Any run can be drawn, with no warning."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import ibteach as ib
from ibteach.figures.run import run_scene

pytestmark = pytest.mark.slow

COIN = ib.bernoulli()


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
