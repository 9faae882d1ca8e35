"""`ib.plot`: results together on the information plane, in the user's own style."""

import math
import os
import subprocess
import sys

import matplotlib
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

import ibteach as ib
from tests.figures.reading import words

TABLE = ib.Problem([[28, 6, 6], [12, 20, 8], [3, 1, 36]])
CURVE, RUN = ib.curve(TABLE, [0.3, 0.0, 0.1]), ib.abp(TABLE, 0.2, start="random")
TREE, PARTITION = ib.agglomerate(TABLE), ib.partition(TABLE, 2)


def plot(*results, **options):
    return ib.plot(*results, ax=Figure().add_subplot(), **options)


@pytest.mark.parametrize(("unit", "scale"), [("nats", 1), ("bits", 1 / math.log(2))])
def test_each_result_is_one_line_with_the_rate_across(unit, scale):
    ax = plot(CURVE, RUN, PARTITION, TREE, [RUN, PARTITION], unit=unit)
    expected = [
        (CURVE.rate[[1, 2, 0]], CURVE.relevance[[1, 2, 0]]),
        (RUN.rates, RUN.relevances),
        ([PARTITION.rate], [PARTITION.relevance]),
        (TREE.rate, TREE.relevance),
        ([RUN.rate, PARTITION.rate], [RUN.relevance, PARTITION.relevance]),
    ]
    for line, places in zip(ax.lines, expected, strict=True):
        np.testing.assert_allclose(line.get_xydata().T, np.multiply(places, scale))
    assert (ax.get_xlabel(), ax.get_ylabel()) == (
        f"rate I(X;T), {unit}",
        f"relevance I(T;Y), {unit}",
    )
    names = ["IB curve", "ABP", "2 clusters", "agglomerative", "ABP and partitions"]
    assert words(ax.get_legend()) == names


@pytest.mark.parametrize("problem", [ib.bernoulli(), ib.gaussian(), ib.bernoulli(0.5)])
def test_a_closed_form_is_drawn_nearly_to_its_end(problem):
    rate, relevance = plot(problem.reference).lines[0].get_xydata().T
    np.testing.assert_allclose(relevance, problem.reference.relevance(rate))
    assert relevance[-1] == pytest.approx(problem.reference.max_relevance, rel=0.011)


def test_the_origin_is_in_view_and_the_axes_still_follow_new_data():
    ax = plot(PARTITION)
    assert ax.get_legend() is None
    assert ax.get_xlim()[0] <= 0 < PARTITION.rate < ax.get_xlim()[1]
    ax.plot([7], [7])
    assert ax.get_xlim()[1] > 7


def test_the_style_is_the_users_and_is_left_alone():
    mine = {
        "axes.prop_cycle": cycler(color=["red", "teal"]),
        "lines.linewidth": 0.7,
        "font.size": 6,
    }
    with matplotlib.rc_context(mine):
        before = dict(matplotlib.rcParams.copy())
        ax = plot(CURVE, TREE)
        assert dict(matplotlib.rcParams.copy()) == before
    assert [(line.get_color(), line.get_lw()) for line in ax.lines] == [("red", 0.7), ("teal", 0.7)]
    assert ax.xaxis.label.get_fontsize() == ax.get_legend().get_texts()[0].get_fontsize() == 6


def test_a_second_call_adds_to_the_axes_and_keeps_the_users_labels_and_limits():
    ax = plot(CURVE)
    ax.set(xlabel="complexity", ylim=(0, 2))
    assert ib.plot(RUN, PARTITION, ax=ax, labels=["mine", None]) is ax
    assert (ax.get_xlabel(), ax.get_ylim(), len(ax.lines)) == ("complexity", (0, 2), 3)
    assert words(ax.get_legend()) == ["IB curve", "mine"]


def test_only_what_is_proved_unreachable_for_the_whole_figure_is_shaded():
    ax = plot(CURVE, RUN, PARTITION)
    [shade] = ax.collections
    inside = shade.get_paths()[0].contains_point
    assert inside((CURVE.rate[2] / 2, 0.1)) and not inside((1.01 * CURVE.rate[2], 0.1))
    other = ib.curve(ib.bernoulli(), points=3)
    for more in (other, [ib.abp(other.problem, 0.1)], other.problem.reference):
        assert not plot(CURVE, more).collections
    assert not ib.plot(other, ax=ax).collections
    unproved = ib.curve(ib.gaussian(points=30), [0, 0.2])
    assert not plot(unproved).collections[0].get_paths()[0].contains_point((0.21, 0.19))


def test_no_partition_is_in_the_shade_however_few_points_the_curve_has():
    tree = ib.agglomerate(ib.iris())
    edge = plot(ib.curve(tree.problem, points=4)).collections[0].get_paths()[0]
    assert not edge.contains_points(np.c_[tree.rate + 1e-3, tree.relevance]).any()
    assert edge.contains_point((0.91, 0.9))


def test_a_point_that_fell_short_is_crossed():
    with pytest.warns(ib.ConvergenceWarning):
        curve = ib.curve(TABLE, [0.1, 0.31], clusters=2)
    line, crosses = plot(curve).lines
    assert crosses.get_xydata().tolist() == [[curve.rate[1], 0.31]]
    assert crosses.get_color() == line.get_color()


@settings(max_examples=15)
@given(st.text("$_\\{}^%a1", min_size=1, max_size=6), st.booleans())
def test_a_label_is_shown_as_typed(label, parse_math):
    with matplotlib.rc_context({"text.parse_math": parse_math}):
        ax = plot(PARTITION, labels=[label])
        ax.figure.draw_without_rendering()
    [text] = ax.get_legend().get_texts()
    shown, is_formula = text._preprocess_math(text.get_text())
    assert (shown.lstrip("\u200b"), is_formula) == (label, False)


def test_only_a_harmless_label_goes_to_tex():
    with matplotlib.rc_context({"text.usetex": True}):
        texts = plot(RUN, TREE, labels=["ABP (ours)", "50% of a_b"]).get_legend().get_texts()
    assert [text.get_usetex() for text in texts] == [True, False]


@pytest.mark.parametrize(
    ("results", "options", "cause"),
    [
        ((), {}, "something to draw"),
        ((TABLE,), {}, r"got Problem\. For a problem, pass ib\.curve"),
        (([CURVE, RUN],), {}, "got Curve in a list"),
        (([],), {}, "empty list"),
        ((RUN, TREE), {"labels": "ab"}, "one entry for each result: 2, not 1"),
        ((RUN,), {"unit": "bytes"}, '"nats" or "bits"'),
    ],
)
def test_bad_input_is_named_before_anything_is_drawn(results, options, cause):
    ax = Figure().add_subplot()
    with pytest.raises(ValueError, match=cause):
        ib.plot(*results, ax=ax, **options)
    assert not ax.has_data() and not ax.get_xlabel()


def test_axes_that_show_something_else_are_refused():
    with pytest.raises(ValueError, match="one matplotlib Axes; got ndarray"):
        ib.plot(RUN, ax=Figure().subplots(2))
    for ax in (plot(CURVE, unit="bits"), CURVE.plot().axes[0]):
        with pytest.raises(ValueError, match="these axes have"):
            ib.plot(RUN, ax=ax)


@pytest.mark.slow
def test_a_script_makes_a_figure_with_no_notebook(tmp_path):
    code = (
        "import sys, ibteach as ib, matplotlib.pyplot as plt\n"
        "ax = ib.plot(ib.curve(ib.bernoulli(), points=5)); plt.savefig('curve.pdf')\n"
        "print(ax is plt.gca(), {'ipywidgets', 'IPython'} & set(sys.modules))"
    )
    here = {"cwd": tmp_path, "env": {**os.environ, "MPLBACKEND": "agg"}, "text": True}
    assert subprocess.check_output([sys.executable, "-c", code], **here).strip() == "True set()"
    assert (tmp_path / "curve.pdf").read_bytes().startswith(b"%PDF")
