"""What lesson 14 says of its naming systems."""

import re

import numpy as np
import pytest

import ibteach as ib
from ibteach.lessons.l14_colour_names.chart import chip_at
from ibteach.lessons.l14_colour_names.chips import colour_chips, colour_naming
from ibteach.lessons.l14_colour_names.painting import first_strokes
from ibteach.lessons.l14_colour_names.systems import (
    best_systems,
    curve_through,
    encoder,
    lettered,
    place,
    rotated,
    stripes,
)
from tests.notebooks import feedback
from tests.notebooks.cells import defined

test_slips = feedback.slips_get_their_hints(
    [
        ("14.1", ["2 * variance", "variance"], "twice"),
        ("14.1", [", keepdims=True", ""], "columns sum"),
    ]
)
test_wrong = feedback.wrong_answers_get_their_hints(
    [
        ("14.2", 1.10, "equally common"),
        ("14.3", first_strokes()[-1], "unused name"),
        ("14.3", np.arange(330) % 6, "6 names"),
        ("14.3", np.arange(330) % 5, "far apart"),
        ("14.3", np.minimum(np.arange(330), 4), "rare"),
        ("14.3", [0, 1], "330 chips"),
        ("14.4", "rate - relevance", "no use"),
    ]
)


@pytest.fixture(scope="module")
def lesson():
    return defined(14, "colours, equal, five, warmer, lines")


def depth(names):
    relevance, rate = place(colour_naming(), encoder(names))
    return np.interp(rate, *curve_through(colour_naming(), best_systems())[::-1]) - relevance


def test_pale_chips_are_confused_more_than_bright_yellows():
    s = colour_naming().s
    assert ib.entropy(s[chip_at(28, 1)]) > ib.entropy(s[chip_at(10, 2)]) + 1


def test_a_region_keeps_its_letter_when_the_columns_change_places():
    first, second = encoder(np.array([0, 0, 0, 1, 1])), encoder(np.array([2, 2, 0, 1, 1]))
    assert lettered([first, second]) == [{0: "A", 1: "B"}, {2: "A", 1: "B", 0: "C"}]


@pytest.mark.slow
def test_the_sweep_is_the_first_figures_and_is_as_good_as_solve(lesson):
    for (target, w), shown in zip(lesson.equal.items(), best_systems()[::-1], strict=True):
        assert w == pytest.approx(shown)
        assert lesson.colours.relevance(w) == pytest.approx(target, abs=1e-4)
    for target, slope in [(0.5, 1.04), (1.2, 1.08)]:
        best = ib.solve(lesson.colours, target)
        assert lesson.colours.rate(lesson.equal[target]) < best.rate + 1e-4
        assert best.multiplier == pytest.approx(slope, abs=0.005)
    assert lesson.colours.p @ lesson.equal[1.2].max(axis=1) == pytest.approx(0.735, abs=0.005)


@pytest.mark.slow
def test_the_order_in_which_regions_appear(lesson):
    places = [(28, 1), (18, 8), (10, 2), (2, 5), (34, 6), (18, 4), (28, 5)]
    light, dark, yellow, red, purple, green, blue = (chip_at(*where) for where in places)
    few, more, most = (lesson.equal[target].argmax(axis=1) for target in (0.5, 1.0, 1.2))
    assert len(set(few)) == len(set(few[[light, dark, yellow, red]])) == 4
    assert few[red] == few[purple]
    assert len(set(more)) == len(set(more[[light, dark, yellow, red, purple, green]])) == 6
    assert len(set(most[[light, dark, yellow, red, purple, green, blue]])) == 7


@pytest.mark.slow
def test_stripes_rotations_and_need(lesson):
    kept = [place(lesson.colours, encoder(names)) for names in stripes().values()]
    assert np.round(kept, 2).tolist() == [[0.96, 1.39], [1.04, 1.39], [0.21, 1.39]]
    assert min(map(depth, stripes().values())) > 0.25

    five = lesson.five
    assert round(depth(five.labels), 1) == 0.1
    for hues in range(1, 40):
        relevance, rate = place(lesson.colours, encoder(rotated(five.labels, hues)))
        assert relevance < five.relevance - 0.01 and rate == pytest.approx(five.rate)
    opposite = lesson.colours.relevance(encoder(rotated(five.labels, 20)))
    assert 0.1 < 1 - opposite / five.relevance < 0.3

    assert re.search(r"2\.15 on warm chips, 2\.(09|10)", lesson.lines[0])  # it is 2.0951
    assert "1.83 on warm chips, 2.31" in lesson.lines[1]


def test_what_the_worked_painting_keeps():
    lab = colour_chips().lab
    typical = lab[[chip_at(*where) for where in [(30, 1), (20, 8), (38, 5), (10, 2), (20, 5)]]]
    names = np.linalg.norm(lab[:, None] - typical, axis=2).argmin(axis=1)
    assert colour_naming().relevance(encoder(names)) == pytest.approx(1.37, abs=0.005)
