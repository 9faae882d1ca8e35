"""`Run`, and the replay that stands in for storing every step."""

import tracemalloc

import numpy as np
import pytest

import ibteach as ib
from ibteach.solvers import steps


def test_replayed_steps_are_the_very_steps_taken(monkeypatch):
    options = {"start": "random", "tol": 0, "max_iter": 100}
    stored = ib.abp(ib.iris(), 0.9, **options)
    monkeypatch.setattr(steps, "CHECKPOINT_BYTES", 50_000)
    monkeypatch.setattr(steps, "RECENT_BYTES", 30_000)
    replayed = ib.abp(ib.iris(), 0.9, **options)
    assert len(replayed.steps._checkpoints) < 8
    for n in [*np.random.default_rng(0).permutation(101), *range(100, -1, -1)]:
        assert np.array_equal(replayed.steps[n].w, stored.steps[n].w)
        assert replayed.steps[n].phase == stored.phases[n]


def test_three_thousand_gaussian_steps_are_not_all_held():
    problem = ib.gaussian()
    tracemalloc.start()
    try:
        run = ib.abp(problem, 0.12, start="random", tol=0, max_iter=3000)
        seen = {n: problem.rate(run.steps[n].w) for n in range(2999, 0, -271)}
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 50e6
    assert list(seen.values()) == pytest.approx(run.rates[list(seen)], abs=1e-14)


def test_steps_index_like_a_list_and_cannot_be_changed():
    run = ib.abp(ib.bernoulli(), 0.1, tol=0, max_iter=4)
    assert len(run.steps) == run.iterations + 1 == 5
    assert run.steps[-1] is run.steps[4] is run.steps[3:][1]
    with pytest.raises(IndexError, match="0 to 4"):
        run.steps[5]
    with pytest.raises(ValueError, match="read-only"):
        run.steps[1].w[0, 0] = 1


def test_from_steps_copies_and_recomputes():
    run = ib.abp(ib.bernoulli(), 0.1, start="random")
    given = [ib.Step(s.w.copy(), s.r.tolist(), s.z, s.multiplier) for s in run.steps]
    wrapped = ib.Run.from_steps(run.problem, iter(given), relevance=0.1)
    given[-1].w[:] = 0
    assert wrapped.converged
    assert wrapped.rates == pytest.approx(run.rates, abs=1e-15)
    assert np.array_equal(wrapped.encoder, run.encoder)
    assert not ib.Run.from_steps(run.problem, run.steps, relevance=0.2).converged


GOOD = ib.Step(w=np.eye(2), r=[0.5, 0.5], z=np.eye(2))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([], "at least the start"),
        ([GOOD, np.eye(2)], r"step 1 must be ib\.Step"),
        ([ib.Step(np.ones((3, 2)), GOOD.r, GOOD.z)], r"w of step 0 has shape \(3, 2\)"),
        ([GOOD, ib.Step(np.ones((2, 1)), [1], [[0.5, 0.5]])], "step 1 has 1 clusters"),
    ],
)
def test_from_steps_names_the_step_of_the_wrong_shape(given, message):
    with pytest.raises(ValueError, match=message):
        ib.Run.from_steps(ib.bernoulli(), given, relevance=0.1)


def test_the_relevance_of_outside_steps_is_their_encoders():
    problem = ib.bernoulli()
    start, step = ib.abp(problem, 0.1, tol=0, max_iter=1).steps
    run = ib.Run.from_steps(problem, [start, ib.Step(step.w, start.r, start.z)], relevance=0.1)
    assert run.relevance == pytest.approx(problem.relevance(step.w), abs=1e-15)
