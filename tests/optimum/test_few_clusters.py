"""With too few clusters Φ proves nothing, so `solve` must search, and say that it only did."""

import warnings

import numpy as np
import pytest

import ibteach as ib

TRAP = [[5, 16, 1, 0], [1, 0, 0, 1], [0, 7, 0, 0], [1, 0, 9, 0], [10, 0, 1, 0], [5, 1, 0, 3],
        [0, 0, 0, 3], [16, 0, 3, 0], [10, 1, 0, 0]]  # fmt: skip


def test_a_local_minimum_is_left():
    run = ib.solve(ib.Problem(TRAP), 0.18, clusters=3)
    assert run.rate == pytest.approx(0.271924, abs=1e-6)
    assert run.clusters <= 3 and ib.verify(run)
    assert run.lower_bound <= ib.solve(run.problem, 0.18).rate
    assert "not proved to be the best" in " ".join(run.notes)


def test_a_proved_answer_is_not_doubted():
    assert ib.solve(ib.bernoulli(), 0.1, clusters=2).notes == []


@pytest.mark.parametrize("seed", [18, 31, 52, 153, 239, 288])  # each traps the first descent
def test_no_random_start_does_better(seed):
    rng = np.random.default_rng(seed)
    table = np.round(rng.gamma(0.4, 10, (rng.integers(5, 11), rng.integers(3, 6))))
    problem, clusters = ib.Problem(table[table.any(axis=1)]), int(rng.integers(2, 5))
    kind = "relevance" if seed % 3 else "rate"
    goal = {kind: getattr(ib.partition(problem, clusters), kind) * rng.uniform(0.1, 0.95)}
    best = ib.solve(problem, **goal, clusters=clusters, budget=2000)
    for start in range(12):
        with warnings.catch_warnings(action="ignore"):
            run = ib.abp(
                problem, **goal, clusters=clusters, start="random", seed=start, max_iter=80
            )
        assert run.rate > best.rate - 1e-9 or run.relevance < best.relevance - 1e-9
