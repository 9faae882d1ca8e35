"""The picture of a whole curve."""

import math

import numpy as np
import pytest

import ibteach as ib
from tests.figures.reading import line, words


@pytest.mark.parametrize(("unit", "scale"), [("nats", 1), ("bits", 1 / math.log(2))])
def test_both_axes_and_the_bound_are_in_the_unit_asked_for(unit, scale):
    curve = ib.curve(ib.bernoulli(), [0.2, 0.0, 0.1])
    ax = curve.plot(unit).axes[0]
    for label, rates in (("least rate found", curve.rate), ("lower bound", curve.lower_bound)):
        expected = np.column_stack([curve.relevance, rates])[[1, 2, 0]] * scale
        np.testing.assert_allclose(line(ax, label), expected)
    assert ax.get_xlabel().endswith(unit)
    assert ax.get_ylabel().endswith(unit)
    with pytest.raises(ValueError, match='"nats" or "bits"'):
        curve.plot("bytes")


def test_a_loose_bound_stays_under_the_true_curve_between_the_points():
    problem = ib.gaussian(points=30)
    ax = ib.curve(problem, [0, 0.2, problem.mutual_information]).plot().axes[0]
    assert "the true curve lies between" in words(ax)
    between = np.linspace(0, 0.34, 50)
    assert (
        np.interp(between, *line(ax, "lower bound").T) <= problem.reference.rate(between) + 1e-12
    ).all()


def test_the_count_of_clusters_steps_at_the_corner_of_iris():
    curve = ib.curve(ib.iris(), [0, 0.5, 0.7])
    left, right = curve.plot().axes
    counts, edges, _ = right.patches[0].get_data()
    assert counts.tolist() == [1, 2, 3]
    assert edges == pytest.approx([0, 0, 0.6365, 0.7], abs=2e-3)
    assert line(left, "number of clusters changes")[-1, 0] == edges[2]


def test_a_curve_that_is_one_point_can_be_drawn():
    scene = ib.curve(ib.bernoulli(0.5)).plot()
    assert scene.png().startswith(b"\x89PNG")
    assert scene.caption.endswith("is 0 nats.")
