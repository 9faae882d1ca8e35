import importlib

import numpy as np
import pytest
from hypothesis import given, settings

import ibteach as ib
from tests.tables import AWKWARD, CERTIFIED, THREE, problems


def assert_whole(curve):
    """Both ends are there, the points are achieved, and they rise and bend upwards."""
    problem = curve.problem
    assert (curve.relevance[0], curve.rate[0]) == (0, 0)
    assert (curve.relevance[-1], curve.rate[-1]) == (problem.mutual_information, problem.max_rate)
    slopes = np.diff(curve.rate) / np.diff(curve.relevance)
    assert (slopes > 1 - 1e-7).all() and (np.diff(slopes) > -1e-6 * slopes[1:]).all()
    assert (curve.lower_bound <= curve.rate).all()
    for n in range(len(curve)):
        w = curve.encoder(n)
        reached = problem.relevance(w), problem.rate(w)
        assert reached == pytest.approx((curve.relevance[n], curve.rate[n]), abs=1e-7)


def test_iris_comes_out_whole_with_its_corner():
    curve, corner = ib.curve(ib.iris()), float(ib.entropy([1 / 3, 2 / 3]))
    assert_whole(curve)
    assert len(curve) == 41 and curve.gap.max() < 1e-6
    straight = curve.relevance <= corner
    assert curve.rate[straight] == pytest.approx(curve.relevance[straight], abs=1e-7)
    assert curve.transitions[0] == pytest.approx(corner, abs=1e-4)
    assert abs(curve.relevance - corner).min() < 1e-4
    assert set(curve.effective_clusters[straight][1:]) == {2}
    assert curve.effective_clusters[~straight].min() == 3


@pytest.mark.parametrize("case", CERTIFIED, ids=lambda case: case["name"])
def test_given_targets_come_back_in_their_order(case):
    points = [*case["points"][::-1], case["points"][0]]
    targets = [point["relevance"] for point in points]
    curve = ib.curve(ib.Problem(case["counts"]), targets)
    assert curve.relevance.tolist() == targets
    assert curve.rate == pytest.approx([point["rate_upper"] for point in points], abs=1e-6)
    assert (curve.lower_bound <= [point["rate_upper"] for point in points]).all()
    assert curve.gap.max() < 1e-6


@pytest.mark.parametrize(("problem", "top"), [(ib.gaussian(), 0.3), (ib.bernoulli(), 0.27)])
def test_the_closed_forms_are_met(problem, top):
    curve = ib.curve(problem, np.linspace(0.01, top, 30))
    assert curve.rate == pytest.approx(problem.reference.rate(curve.relevance), abs=1e-6)
    assert curve.multiplier == pytest.approx(problem.reference.slope(curve.relevance), rel=1e-4)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_tables(name):
    curve = ib.curve(ib.Problem(AWKWARD[name]), points=9)
    assert_whole(curve)
    assert curve.gap.max() < 1e-6


@pytest.mark.slow
@settings(max_examples=12)
@given(problems(columns=(2, 6)))
def test_any_table(problem):
    curve = ib.curve(problem, points=7)
    assert_whole(curve)
    assert len(curve) == 7 and curve.converged.all()


def test_a_nearly_independent_table_is_proved_at_every_point():
    noise = np.random.default_rng(1).integers(0, 5, size=(6, 3))
    curve = ib.curve(ib.Problem(20 * np.outer([3, 8, 1, 5, 7, 4], [6, 2, 7]) + noise), points=9)
    assert curve.multiplier[1] > 1e3
    assert curve.gap.max() < 1e-6


def test_independent_variables_have_only_the_origin():
    curve = ib.curve(ib.Problem([[1, 2], [2, 4]]))
    assert not curve.relevance.any() and not curve.rate.any()


def test_a_large_table_states_its_clusters_and_what_falls_short():
    problem = ib.Problem(np.random.default_rng(0).gamma(0.5, size=(300, 8)))
    with pytest.warns(ib.ConvergenceWarning, match="on a chord.*Up to 6 clusters"):
        curve = ib.curve(problem, points=6, clusters=6)
    assert_whole(curve)
    assert "up to 6 clusters" in repr(curve) and "only rate ≥ relevance" in repr(curve)
    assert not curve.converged[-2]


def test_progress_shows_only_on_long_work(capsys, monkeypatch):
    module = importlib.import_module("ibteach.optimum.curve")
    for patience, wanted in [(1e9, True), (0, False)]:
        monkeypatch.setattr(module, "PROGRESS_DELAY", patience)
        ib.curve(ib.bernoulli(), points=5, progress=wanted)
        assert capsys.readouterr() == ("", "")
    ib.curve(ib.bernoulli(), points=5)
    assert capsys.readouterr().err.endswith(f"\r[{'#' * 20}] curve: 3 of 3 points\n")


def test_an_interrupt_leaves_nothing_behind():
    problem, settings = ib.Problem(THREE), np.geterr()
    before = ib.curve(problem, points=6)

    def interrupt(done, total):
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ib.curve(problem, points=6, progress=interrupt)
    assert np.array_equal(ib.curve(problem, points=6).rate, before.rate)
    assert np.geterr() == settings


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"relevances": [0.1, 0.5]}, r"from 0 to I\(X;Y\).*got 0\.5"),
        ({"relevances": [np.nan]}, "got nan"),
        ({"relevances": 0.1}, "list of numbers"),
        ({"relevances": []}, "from 1 to 2000"),
        ({"relevances": range(10**12)}, "from 1 to 2000"),
        ({"relevances": [0.1], "points": 3}, "not both"),
        ({"points": 10**12}, "from 2 to 2000"),
        ({"clusters": 10**12}, "limit is 10,000,000"),
    ],
)
def test_a_bad_or_vast_request_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        ib.curve(ib.Problem(THREE), **options)


@pytest.mark.parametrize(
    "table", [np.eye(3), np.eye(4), np.diag([1, 2, 3, 9]), np.c_[np.eye(4), np.ones(4)]]
)
def test_a_straight_curve_has_no_transition(table):
    assert len(ib.curve(ib.Problem(table)).transitions) == 0


def test_a_straight_segment_has_its_transition_at_its_end():
    blocks = ib.Problem(np.kron(np.eye(3), [[9, 1], [1, 9]]))
    assert ib.curve(blocks).transitions == pytest.approx([np.log(3)], abs=0.02)
