"""How far the proof reaches by default, and what a budget buys."""

import numpy as np
import pytest

import ibteach as ib
from ibteach.optimum import proof, tracing
from ibteach.optimum.equal_rows import merged


def random_problem(rows, columns):
    return ib.Problem(np.random.default_rng(columns).gamma(0.5, size=(rows, columns)))


@pytest.fixture
def regions(monkeypatch):
    """The regions that each proof has examined."""
    counts, prove = [], proof.prove

    def counting(*arguments, **options):
        found = prove(*arguments, **options)
        counts.append(found.ceiling.regions)
        return found

    monkeypatch.setattr(proof, "prove", counting)
    return counts


@pytest.mark.parametrize("columns", [5, 7, pytest.param(10, marks=pytest.mark.slow)])
def test_up_to_ten_values_of_y_are_proved_by_default(columns):
    problem = random_problem(12, columns)
    for run in (ib.solve(problem, problem.mutual_information / 2), ib.solve(problem, rate=1.2)):
        assert run.converged and 0 <= run.gap < 1e-6 and not run.notes
        assert 0 <= ib.certify(run).gap < 1e-6


@pytest.mark.parametrize(
    ("table", "share"),
    [
        ([[157, 14, 42], [2, 97, 95], [0, 9, 69]], 0.98),
        ([[131, 138, 1, 1], [34, 4, 56, 230], [3, 39, 0, 0], [0, 120, 0, 15]], 0.9),
        (
            [
                [18, 195, 463, 18, 0],
                [84, 7, 241, 82, 230],
                [26, 201, 117, 129, 3],
                [10, 38, 15, 102, 29],
                [43, 19, 57, 28, 0],
            ],
            0.995,
        ),
    ],
)
def test_a_peak_at_the_edge_of_what_the_rows_can_mix_takes_few_regions(table, share, regions):
    problem = ib.Problem(table)
    assert 0 <= ib.solve(problem, rate=share * problem.max_rate).gap < 1e-6
    assert sum(regions) < 5000


@pytest.mark.slow
def test_beyond_that_a_larger_budget_buys_a_better_bound(regions):
    problem = random_problem(12, 12)
    target = problem.mutual_information / 2
    unasked = ib.solve(problem, target)
    assert unasked.lower_bound == target and "budget=" in unasked.notes[0] and not regions
    some = ib.solve(problem, target, budget=8000)
    assert sum(regions) <= 8000 and "larger budget=" in some.notes[0]
    assert target < some.lower_bound < ib.certify(some, budget=40_000).lower_bound <= some.rate


@pytest.mark.slow
def test_a_curve_spends_a_bounded_effort_and_says_how_to_ask_for_more(regions):
    problem = random_problem(12, 9)
    curve = ib.curve(problem)
    assert 0 < sum(regions) <= tracing.ALLOWANCE
    assert curve.converged.all() and curve.gap.max() > 1e-6 and "budget=" in curve.notes[0]
    asked = ib.curve(problem, curve.relevance[[10, 30]], budget=1_000_000)
    assert asked.gap.max() < 1e-6 and not asked.notes


@pytest.mark.slow
def test_a_proof_that_cannot_finish_is_given_up_unless_the_budget_was_asked_for(regions):
    problem = random_problem(100, 10)
    run = ib.solve(problem, problem.mutual_information / 2)
    assert sum(regions) < proof.default_budget(problem) / 4
    assert run.converged and run.lower_bound > run.relevance and "budget=" in run.notes[0]
    assert 19_000 < ib.certify(run, budget=20_000).regions <= 20_000


@pytest.mark.slow
def test_with_four_rows_every_point_of_a_curve_is_proved():
    curve = ib.curve(ib.Problem(np.random.default_rng(1).gamma(0.5, size=(4, 12))))
    assert curve.converged.all() and curve.gap.max() < 1e-6


@pytest.mark.parametrize("budget", [-1, 2.5, "many", float("nan")])
def test_a_budget_must_be_a_count(budget):
    problem = ib.bernoulli()
    for work in (ib.solve, ib.curve):
        with pytest.raises(ValueError, match="budget"):
            work(problem, [0.1] if work is ib.curve else 0.1, budget=budget)
    with pytest.raises(ValueError, match="budget"):
        ib.certify(ib.abp(problem, 0.1), budget=budget)


def test_a_tall_table_of_few_distinct_rows_is_solved_as_a_short_one():
    rng = np.random.default_rng(0)
    labels, weights = rng.integers(12, size=4096), rng.integers(0, 5, size=4096)
    rows = rng.dirichlet([1, 1], 12)
    tall = ib.Problem(rows[labels] * weights[:, None])
    short = ib.Problem(rows * np.bincount(labels, weights)[:, None])
    assert merged(tall).shape == (12, 2)
    targets = short.mutual_information * np.array([0.2, 0.9, 0.99])
    curve, run = ib.curve(tall, targets), ib.solve(tall, targets[1])
    assert curve.rate == pytest.approx(ib.curve(short, targets).rate, abs=1e-9)
    for w in (curve.encoder(1), run.encoder):
        assert (tall.relevance(w), tall.rate(w)) == pytest.approx((targets[1], curve.rate[1]))
    assert max(*curve.gap, run.gap, ib.certify(run).gap) < 1e-6 and ib.verify(run).ok
