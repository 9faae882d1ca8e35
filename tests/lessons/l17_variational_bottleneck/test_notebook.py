"""What lesson 17 says, and the gradients that it trains with."""

import numpy as np
import pytest
from hypothesis import given, settings

import ibteach as ib
import ibteach.lessons.l17_variational_bottleneck as lesson
from ibteach.lessons.l17_variational_bottleneck.digits_figures import measured
from ibteach.lessons.l17_variational_bottleneck.gaps import on_grid
from tests.notebooks import feedback
from tests.notebooks.cells import defined
from tests.tables import problems, seeds

test_slips = feedback.slips_get_their_hints(
    [
        ("17.5", ["np.clip((c + miss / 2) / n, 0, 20)", "(c + miss / 2) / n"], "np.clip"),
        ("17.5", ["miss / 2", "miss"], "half"),
        ("17.5", ["c + miss", "c - miss"], "wrong sign"),
    ]
)
test_wrong = feedback.wrong_answers_get_their_hints(
    [
        ("17.1", "(m^2 + sigma^2)/2 - log(sigma)", "−½"),
        ("17.2", "c", "overlapping"),
        ("17.3", 3.32, "bits"),
        ("17.4", "(c + miss) / n", "half"),
    ]
)
test_right = feedback.right_answers_pass([("17.1", "(m² + σ² - 1 - log(σ²)) / 2")])


def differences(f, theta):
    steps = 1e-6 * np.eye(len(theta))
    return np.transpose([np.subtract(f(theta + h), f(theta - h)) / 2e-6 for h in steps])


@pytest.fixture(scope="module")
def gaussian_code():
    return defined(17, "gaussian_code").gaussian_code


@settings(max_examples=10)
@given(problem=problems(), seed=seeds)
def test_the_gaussian_code_has_its_gradients_and_its_bounds(gaussian_code, problem, seed):
    theta = np.random.default_rng(seed).uniform(-0.5, 0.5, 2 * sum(problem.shape))
    rate, relevance, *gradients = gaussian_code(theta, problem)
    assert abs(differences(lambda t: gaussian_code(t, problem)[:2], theta) - gradients).max() < 1e-8
    grid = on_grid(theta, problem)
    assert grid.reported == pytest.approx((relevance, rate), abs=1e-8)
    marginal = problem.p @ grid.encoder
    assert rate - grid.true[1] == pytest.approx(ib.kl(marginal, grid.prior), abs=1e-8)
    assert relevance <= grid.true[0]


@settings(max_examples=10)
@given(problems(), seeds)
def test_the_table_code_has_its_gradients(problem, seed):
    theta = np.random.default_rng(seed).normal(size=3 * (sum(problem.shape) + 1))
    slopes = differences(lambda t: lesson.table_code(t, problem)[:2], theta)
    assert abs(slopes - lesson.table_code(theta, problem)[2:]).max() < 1e-8


def test_its_loss_is_the_one_that_blahut_arimoto_minimises():
    problem = ib.Problem([[28, 6, 6], [12, 20, 8], [3, 1, 36]])
    best = ib.solve(problem, multiplier=3)
    step = best.steps[-1]
    theta = np.log(np.r_[step.w.ravel(), step.r, step.z.ravel()])
    rate, relevance, d_rate, d_relevance = lesson.table_code(theta, problem)
    assert (rate, relevance) == pytest.approx((best.rate, best.relevance))
    assert abs(d_rate - 3 * d_relevance).max() < 1e-9


@pytest.mark.parametrize("beta", [2, np.inf])
def test_the_network_has_its_gradients(beta):
    own, rng = defined(17, "loss_and_gradients, train"), np.random.default_rng(0)
    shapes = [(64, 5), 5, (5, 4), 4, (2, 10), 10]
    network = [rng.normal(0, 0.2, shape) for shape in shapes]
    batch = own.train[0][:7], own.train[1][:7], rng.normal(size=(7, 2)), beta
    for n, gradient in enumerate(own.loss_and_gradients(network, *batch)[1]):

        def loss(flat, n=n):
            changed = [*network[:n], flat.reshape(shapes[n]), *network[n + 1 :]]
            return own.loss_and_gradients(changed, *batch)[0]

        assert abs(differences(loss, network[n].ravel()) - gradient.ravel()).max() < 1e-8


def test_the_gaps_of_the_trained_bit():
    own = defined(17, "train_bit, bit")

    def gaps(beta):
        found = on_grid(own.train_bit(beta), own.bit)
        (bound, cost), (relevance, rate) = found.reported, found.true
        return relevance, cost - rate, relevance - bound, rate - own.bit.reference.rate(relevance)

    kept, *small = gaps(3)
    assert (round(kept, 3), round(ib.solve(own.bit, multiplier=3).relevance, 3)) == (0.123, 0.227)
    assert 0 < min(small) < max(small) < 0.02
    _, prior, *others = gaps(10)
    assert prior > 5 * max(others)


def test_the_digits():
    train, test = lesson.handwritten_digits()
    assert (train[0].shape, test[0].shape) == ((1200, 64), (597, 64))
    assert set(train[1]) == set(test[1]) == set(range(10)) and abs(train[0]).max() == 1


@pytest.mark.slow
def test_what_the_networks_do():
    own = defined(17, "networks, train_network, encode, train, test")
    seen, unseen = (
        {beta: measured(network, own.encode, part) for beta, network in own.networks.items()}
        for part in (own.train, own.test)
    )
    assert seen[np.inf][1] < 0.001 and seen[100][0] < seen[np.inf][0] / 10
    assert seen[0.8][0] < 0.01 and unseen[0.8][1] > 0.85
    assert all(error > 0.1 for rate, error, _ in seen.values() if rate < np.log(10))
    assert unseen[3][2] < 0.08 < 0.15 < unseen[3][1] < unseen[1.5][1]
    narrow, plain = (
        [measured(own.train_network(beta, seed), own.encode, own.test)[1] for seed in range(5)]
        for beta in (100, np.inf)
    )
    assert all(0.045 < error < 0.085 for error in plain)
    assert np.mean([narrow, plain], axis=1) == pytest.approx([0.06, 0.07], abs=0.01)
    assert abs(np.mean(narrow) - np.mean(plain)) < np.ptp(plain)


@pytest.mark.slow
def test_the_rules_on_the_straight_curve():
    own, solved = defined(17, "descend, dual_ascent, gaussian_code"), lesson.solved_multiplier
    ends = [own.descend(lambda *_, beta=beta: beta)[-1, 1] for beta in (0.5, 0.9, 1.2, 1.5, 3)]
    assert max(ends[:2]) < 0.01 and ends[2] > 1.2 and min(ends[3:]) > 0.97 * np.log(4)

    def tally(rule):
        cases = [(target, seed) for target in (0.3, 0.9, 1.2) for seed in range(6)]
        late = [(own.descend(rule, target, seed=seed)[-250:], target) for target, seed in cases]
        held = [h[-1] for h, target in late if abs(h[:, 1] - target).max() < 0.01]
        return len(held), sum(rate - relevance < 0.01 for rate, relevance, _ in held)

    assert (tally(own.dual_ascent), tally(solved)) == ((0, 0), (18, 17))
    assert own.descend(solved, 0.3)[-1, 2] == pytest.approx(1, abs=1e-3)

    def last_steps(code, **options):
        seen = []
        history = own.descend(solved, 1.2, lambda t, p: seen.append(t) or code(t, p), **options)
        return history[-1], seen[-3:]

    (_, relevance, _), (a, b, c) = last_steps(own.gaussian_code, size=24)
    assert round(1.2 - relevance, 1) == 0.1 and (c - b) @ (b - a) < -0.99 * (b - a) @ (b - a)
    (rate, relevance, _), _ = last_steps(own.gaussian_code, size=24, longest=0.05)
    assert abs(relevance - 1.2) < 0.01 < rate - relevance
    (rate, relevance, _), thetas = last_steps(lesson.table_code, seed=4)
    w = np.exp(lesson.log_softmax(thetas[-1][:40].reshape(8, 5)))
    assert round(rate - relevance, 2) == 0.05 and 0.3 < w[3] @ w[6] < 0.7
