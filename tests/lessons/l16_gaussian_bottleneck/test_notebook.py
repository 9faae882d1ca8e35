"""What lesson 16 says, and its ABP with no grid."""

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.linalg import eigh

import ibteach as ib
import ibteach.lessons.l16_gaussian_bottleneck as lesson
from ibteach.lessons.l16_gaussian_bottleneck.updates import information
from tests.notebooks import feedback
from tests.notebooks.cells import defined
from tests.tables import seeds, shares

test_slips = feedback.slips_get_their_hints(
    [
        ("16.2", [" / 2", ""], "factor ½"),
        ("16.2", ["rate, rate - ", "rate, "], "Subtract it"),
        ("16.4", [" + N", ""], "include the noise"),
        ("16.5", ["return lam * ", "return "], "factor λ"),
    ]
)
test_wrong = feedback.wrong_answers_get_their_hints(
    [("16.1", "(β*(1 - rho^2) - 1) / rho^2", "1 − ρ²"), ("16.3", 1.25, "1/ρ²")]
)
test_right = feedback.right_answers_pass([("16.1", "(β - 1) * rho^2 / (1 - rho^2) - 1")])


def run(pair, target, a, steps):
    encoders = [(a, np.eye(len(a)))]
    for _ in range(steps):
        encoders.append(lesson.abp_step(*encoders[-1], pair, target))
    return np.transpose([information(pair, *encoder) for encoder in encoders])


@settings(max_examples=15)
@given(seeds, shares)
def test_abp_descends_to_the_closed_form(seed, share):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(20, 3))
    pair = ib.GaussianPair.from_samples(x, x[:, :2] + rng.normal(size=(20, 2)))
    a = 20 * rng.normal(size=(3, 3))
    target = share * information(pair, a)[0]
    relevance, rate = run(pair, target, a, 150)
    assert (np.diff(rate) < 1e-9).all() and (relevance > target - 1e-10).all()
    assert -1e-9 < rate[-1] - pair.rate(target) < 1e-4


def test_abp_is_slowest_where_the_second_direction_switches_on():
    pair, targets = lesson.sensors(), np.arange(1, 18) / 20
    start = 6 * np.linalg.inv(np.linalg.cholesky(pair.cov_x))
    errors = [run(pair, target, start, 40)[1][-1] - pair.rate(target) for target in targets]
    ring, _ = information(pair, pair.projection(pair.critical_multipliers[1]))
    assert abs(targets[np.argmax(errors)] - ring) < 0.05 and max(errors) < 1e-3


def test_the_sensors():
    pair, own = lesson.sensors(), defined(16, "pair").pair
    assert all((getattr(pair, n) == getattr(own, n)).all() for n in ("cov_x", "cov_xy", "cov_y"))
    assert np.sign(pair.directions).tolist() == [[1, -1], [1, 1]]
    variances, axes = np.linalg.eigh(pair.cov_x)
    assert abs(axes[:, 1] @ pair.directions[0]) < 1e-12 and variances[1] > 5 * variances[0]
    given_y = pair.cov_x - pair.cov_xy @ pair.cov_xy.T
    assert eigh(given_y, pair.cov_x)[0] == pytest.approx(1 - pair.correlations**2)


def test_the_penguins():
    bill, body = lesson.penguin_measurements()
    pair = ib.GaussianPair.from_samples(bill, body)
    length, depth = pair.directions[0]
    assert round(length / depth, 1) == -0.4
    assert np.sign(np.corrcoef(bill.T, body[:, 1])[2, :2]).tolist() == [1, -1]
    principal = np.linalg.eigh(pair.cov_x)[1][:, 1]
    assert abs(principal[0]) > 0.99
    row = principal * np.sqrt(np.expm1(2) / (principal @ pair.cov_x @ principal))
    assert pair.relevance(1) > 1.5 * information(pair, row[None])[0]
    assert round(pair.critical_multipliers[1], -1) == 100
    assert round(-np.log(1 - pair.correlations[0] ** 2) / 2 / pair.mutual_information, 2) == 0.99


def test_the_signals():
    pair = lesson.autoregressive(1.2, -0.6, 8)
    assert pair.directions.shape == (2, 8) and abs(pair.directions[:, :6]).max() < 1e-10
    before, now = pair.directions[0, 6:]
    assert now + before > -before > 0  # the weight on the value, and that on its change
    assert lesson.autoregressive(0.8, 0, 8).critical_multipliers == pytest.approx([1 / 0.64])


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="grows without limit"):
        lesson.autoregressive(1.2, 0, 8)
    with pytest.raises(ValueError, match="two coordinates"):
        lesson.cloud_explorer(ib.GaussianPair(1, 0.5, 1))
    with pytest.raises(ValueError, match="independent"):
        lesson.forecast_explorer(lesson.autoregressive(0, 0, 4))
