"""The quick ways of drawing give the picture that matplotlib would."""

import gc
import io

import matplotlib
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.text import Text
from PIL import Image

import ibteach as ib
from ibteach.figures.flipbook import spread
from ibteach.figures.heat_map import HeatMap
from ibteach.figures.labels import Label
from ibteach.figures.palette import few_colours
from ibteach.figures.run import run_scene
from ibteach.figures.scene import Scene
from ibteach.figures.style import shades
from tests.figures.reading import colour_at, pixels

RUN = ib.abp(ib.bernoulli(), 0.12, start="random")


@pytest.mark.slow
def test_a_frame_bears_no_trace_of_earlier_ones_and_redraws_no_backdrop(monkeypatch):
    fresh, used = (
        run_scene(RUN, ["r", "plane", "root", "terms", "kkt"], substeps=True) for _ in range(2)
    )
    used.jpeg()
    monkeypatch.setattr(used.figure, "draw", lambda _: pytest.fail("the whole figure was drawn"))
    for frame in (1, 3, used.frames - 1, 0, 18):
        used.at(frame).jpeg()
    np.testing.assert_array_equal(pixels(used.at(12)), pixels(fresh.at(12)))


def test_the_readers_own_style_neither_leaks_in_nor_is_changed():
    expected = pixels(run_scene(RUN, "plane").at(3))
    assert expected[-1, 0].tolist() == [255, 255, 255]
    with matplotlib.style.context(["dark_background", {"font.size": 30, "lines.marker": "x"}]):
        before = dict(dict.items(matplotlib.rcParams))
        np.testing.assert_array_equal(pixels(run_scene(RUN, "plane").at(3)), expected)
        assert dict(dict.items(matplotlib.rcParams)) == before


@pytest.mark.parametrize("words", ["λ = 2.345×10⁻⁷", r"$r_j = \Sigma_i\, p_i$", r"\$5-\$10"])
@pytest.mark.parametrize("side", ["left", "right"])
def test_a_label_puts_its_ink_where_ordinary_text_would(words, side):
    def ink(kind):
        with Scene("Text.", columns=0, width=4, height=0.6) as scene:
            scene.figure.add_artist(scene.moving(kind(0.5, 0.4, words, ha=side)))
        rows, columns = np.nonzero(pixels(scene).min(axis=2) < 160)
        return [rows.min(), rows.max(), columns.min(), columns.max()]

    assert ink(Label) == pytest.approx(ink(Text), abs=3)


def test_with_more_rows_than_pixels_a_peak_survives_and_rare_rows_stay_pale():
    with Scene("A tall table.", width=2, height=2) as scene:
        heat_map = scene.axes[0].add_artist(scene.moving(HeatMap(shades("w"))))
    for row in (5000, 5001):
        heat_map.set_values((np.arange(10_000) == row).astype(float)[:, None])
        assert (pixels(scene) == [0x00, 0x72, 0xB2]).all(axis=2).any()
    heat_map.set_values(np.tile([[1, 0]] * 9 + [[0, 1]], (1000, 1)).astype(float))
    common, rare = (colour_at(scene, scene.axes[0], x, 0.5)[0] for x in (0.25, 0.75))
    assert common == 0 < 200 < rare < 255


def test_few_colours_keeps_flat_areas_exact_and_the_rest_close():
    image = run_scene(RUN, ["z", "plane", "terms"]).at(5).image()
    small = io.BytesIO()
    few_colours(image).save(small, "PNG")
    error = abs(np.asarray(Image.open(small).convert("RGB"), int) - np.asarray(image, int))
    assert error.max() <= 16
    assert (error == 0).all(axis=2).mean() > 0.9


@given(st.integers(1, 20_000), st.integers(2, 300), st.booleans())
def test_chosen_frames_rise_from_the_first_to_the_last(count, most, early):
    chosen = spread(count, most, early=early)
    assert chosen == sorted(set(chosen))
    assert (chosen[0], chosen[-1], len(chosen)) == (0, count - 1, min(count, most))


@given(st.integers(1, 3000), st.integers(11, 300))
def test_substeps_are_kept_or_dropped_a_whole_step_at_a_time(steps, most):
    chosen = spread(5 * steps + 1, most, early=True, group=5)
    assert len(chosen) <= most
    assert chosen[-1] == 5 * steps
    assert [(frame - 1) % 5 for frame in chosen[1:]] == [0, 1, 2, 3, 4] * (len(chosen) // 5)


def test_a_sharp_picture_does_not_keep_its_buffer():
    with Scene("A label.", width=3.21) as scene:
        scene.axes[0].text(0, 0, "holds on to its renderer")
    before = scene.image(2)
    scene.to_html()
    assert 642 not in [each.width for each in gc.get_objects() if type(each) is RendererAgg]
    assert scene.image(2) == before
