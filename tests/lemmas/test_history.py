"""A state's past, a step's memory, and a trial state that has no root."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

import ibteach as ib
from tests.lemmas.rules import damped, falls, plain

TABLE = ib.Problem([[28, 6, 6], [12, 20, 8], [3, 1, 36]])
FEW = {"trials": 5, "max_iter": 8, "converged_only": False}


def flat(now):
    return now.updated(np.full_like(now.w, 1 / now.w.shape[1]))


def probing(now):
    try:
        flat(now).root()
    except ValueError:
        return plain(now)
    raise AssertionError("a flat encoder has no root")


def counting(now):
    """Each step is longer than the last, so a replay with the wrong count takes another path."""
    now.memory.setdefault("seen", []).append(now.n)
    count = len(now.memory["seen"])
    return (now.w + count * plain(now)) / (count + 1)


def test_a_step_may_catch_a_missing_root():
    run = ib.iterate(probing, TABLE, relevance=0.1)
    assert run.rates == pytest.approx(ib.abp(TABLE, 0.1).rates, abs=1e-14)
    assert ib.replay(run, falls, steps=6).verdict == "dismissed"


def test_an_uncaught_trial_root_names_the_step():
    def careless(now):
        return now.encoder((flat(now) if now.n == 2 else now).root())

    with pytest.raises(ValueError, match=r"failed at step 3.*Catch ib\.NoRoot"):
        ib.iterate(careless, TABLE, relevance=0.1)
    with pytest.raises(ValueError, match=r"claim failed at step 1.*Catch ib\.NoRoot"):
        ib.slack(ib.abp(TABLE, 0.1), lambda old, new: (flat(old).root(), ">=", 0))


def test_the_approach_phase_starts_from_the_current_state_not_the_trial():
    def careless(now):
        now.memory["asked"] = now.memory.get("asked", 0) + 1
        return now.encoder((now if now.relevance > 0.1 else flat(now)).root())

    options = {"start": [[0.6, 0.4], [0.5, 0.5], [0.4, 0.6]], "tol": 0, "max_iter": 2}
    run = ib.iterate(careless, TABLE, 0.25, **options)
    with pytest.warns(ib.ConvergenceWarning):
        usual = ib.abp(TABLE, 0.25, **options)
    assert run.phases[1:] == ["approach"] * 2
    assert run.rates == pytest.approx(usual.rates, abs=1e-14)
    assert ib.slack(run, lambda old, new: (len(new.memory), "==", 0))


@pytest.mark.parametrize("judge", [ib.slack, lambda run, claim: ib.replay(run, claim).slack])
def test_a_claim_sees_the_whole_past(judge):
    run = ib.abp(TABLE, 0.1, tol=0, max_iter=20)

    def first_rate(old, new):
        state = new
        while state.previous is not None:
            state = state.previous
        assert [s.n for s in new.history] == list(range(old.n + 2))
        assert new.history[-1] is new and len(old.history[1:]) == old.n
        return state.rate, "==", new.history[0].rate

    def rises_over_three(old, new):
        third = old.previous and old.previous.previous
        return third and (new.rate, ">=", third.rate)

    assert judge(run, first_rate).applies[1:].all()
    assert judge(run, rises_over_three).broken == list(range(3, 21))


def test_memory_is_as_each_step_left_it_and_is_replayed():
    def remembers(old, new):
        return len(new.memory["seen"]) + len(old.memory.get("seen", [])), "==", 2 * new.n - 1

    run = ib.iterate(counting, TABLE, 0.1, tol=0, max_iter=12)
    assert ib.slack(run, remembers)
    for _ in range(2):
        again = ib.replay(run, remembers)
        assert again.ok and again.drift < 1e-12


def test_a_step_with_a_hidden_memory_is_not_replayed():
    calls = []

    def hidden(now):
        calls.append(1)
        return (now.w + len(calls) * plain(now)) / (len(calls) + 1)

    run = ib.iterate(hidden, TABLE, 0.1, tol=0, max_iter=5)
    with pytest.raises(ValueError, match=r"step 1 again.*now\.memory"):
        ib.replay(run, falls)


def test_a_claim_about_a_run_may_state_its_two_sides():
    assert not ib.falsify(lambda run: (run.rate, ">=", run.relevance), **FEW)
    finding = ib.falsify(claim := lambda run: (run.rate, "<=", run.relevance), **FEW)
    assert ib.replay(finding.run, claim).verdict == "confirmed"
    assert ib.replay(finding.run, lambda run: (run.rate, ">=", run.relevance))
    with pytest.raises(ValueError, match="one number"):
        ib.falsify(lambda run: (run.rates, "<=", 9), **FEW)


@pytest.mark.parametrize("solver", [ib.abp, damped])
def test_falsify_and_replay_offer_a_claim_the_same_names(solver):
    def names(thing):
        return {name for name in dir(thing) if name[0] != "_"}

    run = ib.falsify(
        lambda run: run.steps[-1].rate < run.steps[0].rate / 9, solver=solver, **FEW
    ).run
    seen = []
    ib.replay(run, lambda precise: seen.append(precise) or True)
    (precise,) = seen
    for name in names(run):
        getattr(precise, name)
    for name in names(run.problem):
        getattr(precise.problem, name)
    for name in names(precise.steps[1]):
        getattr(run.steps[1], name)
    assert abs(precise.problem.relevance(precise.encoder) - run.relevance) < 1e-12
    assert abs(precise.problem.rate(precise.encoder) - run.rate) < 1e-12
    assert abs(precise.problem.max_rate - run.problem.max_rate) < 1e-12
    assert abs(precise.last_decrease - run.last_decrease) < 1e-12
    assert isinstance(replace(run.steps[1], multiplier=2.0), ib.Step)
    assert (pickle.loads(pickle.dumps(run)).steps[1].w == run.steps[1].w).all()


def test_slack_allows_for_single_precision():
    run = ib.abp(TABLE, 0.1, tol=0, max_iter=200)
    single = [ib.Step(w=step.w.astype(np.float32)) for step in run.steps]
    run = ib.Run.from_steps(TABLE, single, relevance=0.1)

    def claim(old, new):
        return new.rate, "<=", old.rate

    assert ib.slack(run, claim) and not ib.slack(run, claim, tol=1e-12)
    assert not ib.slack(run, lambda old, new: (new.rate + 1e-4, "<=", old.rate))


@pytest.mark.parametrize("goal", [{"relevance": 0.1}, {"rate": 0.3}, {"multiplier": 4.0}])
def test_an_encoder_alone_makes_a_step(goal):
    run = ib.iterate(lambda now: ib.Step(w=plain(now)), TABLE, **goal, clusters=2)
    assert run.converged and ib.verify(run)
    wrapped = ib.Run.from_steps(TABLE, [ib.Step(w=step.w) for step in run.steps], **goal)
    assert wrapped.converged and ib.verify(wrapped).applies[2:].all() and ib.verify(wrapped)
    with pytest.raises(ValueError, match=r"w of step 0.*transposed"):
        ib.Run.from_steps(TABLE, [ib.Step(w=run.encoder.T)], **goal)


@pytest.mark.parametrize("use", [ib.play, ib.replay, ib.verify, lambda run: ib.slack(run, falls)])
def test_no_counterexample_is_said_to_be_none(use):
    finding = ib.falsify(lambda run: run.rate >= -1, **FEW)
    for nothing in (finding, finding.run):
        with pytest.raises(ValueError, match="found no counterexample"):
            use(nothing)
