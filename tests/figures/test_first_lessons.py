"""The explorers of lessons 1, 3 and 4: what is drawn is what the core computes."""

import numpy as np
import pytest

import ibteach as ib
from ibteach.figures.root_by_hand import root_scene
from ibteach.figures.three_moves import corners, lemma_steps, three_moves_scene
from ibteach.figures.trade_off import groupings, groupings_scene, hand_encoder_scene
from ibteach.figures.two_outcomes import forecast_scene, pinsker_scene
from tests.figures.reading import line, panel, words

WEATHER = ib.Problem([[38, 2], [16, 4], [6, 14], [2, 18]], x_labels=["$5-$10", "_x", "<b>", "d"])
START = [[0.95, 0.05], [0.2, 0.8], [0.3, 0.7], [0.05, 0.95]]


def test_the_hand_made_encoder_is_placed_by_its_own_numbers():
    scene, problem = hand_encoder_scene(), ib.bernoulli()
    edge = panel(scene, "The gap").collections[0].get_paths()[0].vertices
    edge = edge[edge[:, 1] > 0]
    edge = edge[edge[:, 0].argsort()]
    for alarm in np.linspace(0, 1, 11):
        for miss in np.linspace(0, 1, 11):
            scene.at(alarm, miss)
            w = [[1 - alarm, alarm], [miss, 1 - miss]]
            [(relevance, rate)] = line(panel(scene, "What it costs"), "your encoder")
            assert (relevance, rate) == pytest.approx((problem.relevance(w), problem.rate(w)))
            best = np.isclose(alarm, miss) or np.isclose(alarm + miss, 1)
            assert ("on the curve" in scene.caption) == best
            # The shaded part claims to hold all 2 × 2 encoders.
            gap = panel(scene, "The gap").lines[-1].get_ydata()[1]
            assert gap <= np.interp(relevance, *edge.T) + 1e-4


@pytest.mark.parametrize(("size", "bell"), [(1, 1), (2, 2), (3, 5), (4, 15), (5, 52)])
def test_each_grouping_is_listed_once(size, bell):
    found = groupings(ib.Problem(np.arange(1, 2 * size + 1).reshape(size, 2)))
    assert len({(w @ w.T).tobytes() for w in found}) == len(found) == bell


def test_too_many_groupings_are_refused():
    with pytest.raises(ValueError, match="6 values"):
        groupings(ib.Problem(np.ones((6, 2))))


def test_a_grouping_is_lettered_and_placed():
    scene = groupings_scene(WEATHER).at(7)
    assert [text for text in words(scene.axes[0]) if len(text) == 1 and text.isupper()] == [*"AABB"]
    assert scene.caption.startswith("$5-$10 + _x | <b> + d: rate 0.6730")
    assert r"\$5-\$10" in words(scene.axes[0])
    w = [[1, 0], [1, 0], [0, 1], [0, 1]]
    [here] = scene.axes[1].lines[-1].get_xydata()
    assert here == pytest.approx([WEATHER.relevance(w), WEATHER.rate(w)])
    assert "0.0000 above the curve" in scene.caption
    three = np.eye(3)[[0, 0, 1, 2]]
    gap = WEATHER.rate(three) - ib.solve(WEATHER, relevance=WEATHER.relevance(three)).rate
    assert f"{gap:.4f} above the curve" in scene.at(10).caption


@pytest.mark.parametrize("forecast", [0.05, 0.38, 0.95])
def test_the_bars_area_is_the_entropy_plus_the_divergence(forecast):
    scene = forecast_scene(0.38).at(forecast)
    area = sum(bar.get_width() * bar.get_height() for bar in scene.axes[0].patches)
    low, high = line(scene.axes[1], "KL(truth ‖ forecast)")[:, 1]
    assert low == pytest.approx(ib.entropy([0.38, 0.62]))
    assert high - low == pytest.approx(ib.kl([0.38, 0.62], [forecast, 1 - forecast]))
    assert area == pytest.approx(high)
    assert max(bar.get_height() for bar in scene.axes[0].patches) < scene.axes[0].get_ylim()[1]


def test_pinskers_bound_is_marked_as_failing_only_above_one_half():
    scene = pinsker_scene()

    def fails(b, constant):
        return np.isfinite(line(scene.at(0.45, b, constant).axes[1], "the bound fails")[:, 1]).any()

    assert not any(fails(b, 0.5) for b in np.arange(2, 99) / 100)
    assert not fails(0.2, 0.55)
    assert "holds" in scene.caption
    assert fails(0.5, 0.51)
    assert "FAILS" in scene.caption
    assert all("holds" in scene.at(a, 0.5, 0.5).caption for a in (0, 0.5, 1))


def test_at_the_root_the_picture_is_abps_first_step():
    step = ib.abp(WEATHER, 0.2, start=START).steps[1]
    scene = root_scene(WEATHER, START, 0.2).at(step.multiplier)
    assert [bar.get_width() for bar in scene.axes[0].patches] == pytest.approx(step.w[:, 0])
    assert np.interp(step.multiplier, *line(scene.axes[1], "tangent").T) == pytest.approx(0)
    assert f"crosses zero at λ = {step.multiplier:.2f}" in scene.caption


def test_a_target_out_of_reach_has_no_root():
    scene = root_scene(WEATHER, START, 0.25).at(3)
    assert "no root" in scene.caption
    assert line(scene.axes[1], "G(∞)")[0, 1] > 0


def test_the_three_moves_are_the_verifiers_three_terms():
    run = ib.abp(WEATHER, 0.2, start=START)
    report, scene, steps = ib.verify(run), three_moves_scene(run), lemma_steps(run)
    assert steps[0] == 2
    for n in steps:
        terms = np.array([report.terms[name][n] for name in "zwr"])
        assert -np.diff(corners(run, n)[:, 1]) == pytest.approx(terms, abs=1e-13)
        heights = [bar.get_height() for bar in scene.at(n).axes[1].patches]
        assert heights == pytest.approx(terms / terms.sum(), abs=1e-5)


@pytest.mark.parametrize("solve", [lambda: ib.abp(WEATHER, rate=0.3), lambda: ib.abp(WEATHER, 0)])
def test_the_proofs_picture_refuses_a_run_that_the_lemma_is_not_about(solve):
    with pytest.raises(ValueError, match="a run of ABP for a relevance"):
        lemma_steps(solve())
