"""The solvers' guards and stopping rules, each on a case that needs it."""

import math
import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

import ibteach as ib
from ibteach.solvers.abp import abp_step
from ibteach.solvers.goal import Goal
from ibteach.solvers.missing_roots import StepWithFallback
from ibteach.solvers.roots import Constraint
from ibteach.solvers.starts import identity_start
from ibteach.solvers.steps import Steps
from ibteach.solvers.stopping import Settled
from ibteach.solvers.updates import step_from
from ibteach.solvers.zeros import from_nearest

TABLE = ib.Problem([[28, 6, 6], [12, 20, 8], [3, 1, 36]])


def test_a_run_waits_for_a_cluster_that_is_coming_back():
    problem = ib.Problem([[8, 1, 1], [1, 8, 1], [1, 1, 8]])
    run = ib.abp(problem, 0.18, start=[[1, 0, 0], [0, 1, 0], [0.5, 0.5, 1e-20]])
    assert run.rate == pytest.approx(0.369, abs=5e-4)


@pytest.mark.parametrize("solver", [ib.abp, ib.blahut_arimoto])
def test_tol_sets_the_stop_and_zero_takes_every_step(solver):
    goal = 0.2 if solver is ib.abp else 4.0
    rough, usual = solver(TABLE, goal, tol=1e-4), solver(TABLE, goal)
    assert rough.iterations < usual.iterations
    for steps, converged in [(usual.iterations, True), (usual.iterations - 1, False)]:
        assert solver(TABLE, goal, tol=0, max_iter=steps).converged == converged
    assert solver(TABLE, goal, tol=0, max_iter=usual.iterations + 5).iterations > usual.iterations


def test_a_target_within_rounding_of_an_end_is_that_end():
    assert ib.abp(TABLE, TABLE.mutual_information - 5e-15).phases[-1] == "end"
    assert ib.abp(TABLE, 0.0, clusters=2).phases[-1] == "end"
    few = ib.abp(TABLE, rate=5.0, clusters=2)  # too few for the far end
    assert "end" not in few.phases and few.encoder.sum(axis=1) == pytest.approx(1)


def test_a_rate_to_spare_never_sends_a_run_back_to_the_start():
    problem = ib.Problem([[30, 1, 1], [1, 30, 1], [1, 1, 4]])
    run = ib.abp(problem, rate=0.5, start=[[0.9, 0.1], [0.9, 0.1], [0.1, 0.9]])
    after = run.phases[[phase in ("root", "slack") for phase in run.phases].index(True) :]
    assert "approach" not in after and ib.verify(run)


@pytest.mark.parametrize("kind", ["relevance", "rate"])
@pytest.mark.parametrize("guess", [1e-6, 1.0, 1e6])
def test_newton_takes_few_steps_and_each_value_is_gs_own(kind, guess):
    constraint = Constraint(TABLE, Goal(kind, 0.2), ib.abp(TABLE, 0.25).steps[1])
    confirmed, trusted = constraint.newton(guess), constraint.newton(guess, confirm=False)
    assert all(value == constraint.value(lam) for lam, value in confirmed)
    assert abs(confirmed[-1][1]) < 1e-14 and len(confirmed) < 25
    assert trusted[-1][0] == pytest.approx(confirmed[-1][0], rel=1e-12)
    assert len(constraint.newton(1.01 * confirmed[-1][0])) <= 5


def test_the_blur_does_not_drown_a_rare_symbol():
    problem = ib.Problem([[1e12, 1], [1, 1e12], [0, 1]])
    start = identity_start(problem, Goal("multiplier", 2.0), 3, seed=0)
    assert start.r[2] == pytest.approx(problem.p[2], rel=1e-5, abs=0)


def test_other_peoples_steps_have_converged_only_if_they_are_still():
    run = ib.abp(TABLE, 0.2)
    assert ib.Run.from_steps(TABLE, run.steps, relevance=0.2).converged
    assert not ib.Run.from_steps(TABLE, [run.steps[0], run.steps[-1]], relevance=0.2).converged


def test_only_what_a_step_leaves_out_is_worked_out():
    first, second = ib.abp(TABLE, 0.2).steps[:2]

    def kept(step, **goal):
        start, made = ib.Run.from_steps(TABLE, [ib.Step(w=first.w), step], **goal).steps
        assert math.isnan(start.multiplier)
        return made.multiplier

    assert kept(ib.Step(w=second.w), relevance=0.2) == pytest.approx(second.multiplier)
    assert kept(ib.Step(w=second.w), multiplier=3.0) == 3
    for goal in ({"relevance": 0.2}, {"multiplier": 3.0}):
        assert kept(ib.Step(w=second.w, multiplier=7.0), **goal) == 7
    for part in "rz":
        step = replace(second, multiplier=math.nan, **{part: None})
        assert math.isnan(kept(step, relevance=0.2))
    for w in (np.ones(3), np.ones((2, 2)), np.ones((2, 3))):
        with pytest.raises(ValueError, match="w of step 0 has shape") as error:
            ib.Run.from_steps(TABLE, [ib.Step(w=w)], relevance=0.2)
        assert ("transposed" in str(error.value)) == (w.shape == (2, 3))


def test_the_gap_is_the_rate_less_the_bound():
    run = ib.abp(TABLE, 0.2)
    run.lower_bound = 0.25
    assert run.gap == run.rate - 0.25


def test_only_a_run_that_is_still_approaching_may_start_again():
    poor = step_from(TABLE, np.array([[1.0, 0], [0, 1], [0, 1]]), math.inf, "slack")
    advance = StepWithFallback(abp_step, TABLE, Goal("rate", 0.9), clusters=2)
    assert advance(poor).phase == "slack"
    assert math.isnan(advance(replace(poor, phase="start")).multiplier)


def test_a_dead_cluster_is_not_the_nearest():
    nearest, excess = from_nearest(np.array([1.0, 0.0]), np.array([[2.0, 1.0]]))
    assert (nearest.tolist(), excess.tolist()) == ([2], [[0, math.inf]])


def test_a_transposed_table_is_named_only_when_it_is_the_cause():
    tall, w, z = ib.Problem([[1, 2], [3, 1], [1, 1]]), np.ones((2, 4)), np.ones((4, 3))
    for step, blamed in [(ib.Step(w, np.ones(4), z), True), (ib.Step(w, np.ones(4), w), False)]:
        with pytest.raises(ValueError, match="w of step 0") as error:
            ib.Run.from_steps(tall, [step], relevance=0.01)
        assert ("table looks transposed" in str(error.value)) == blamed


def test_a_search_that_misses_returns_its_nearest_trial_and_names_the_jump():
    with pytest.warns(ib.ConvergenceWarning, match=r"jumps from \S+ to") as said:
        run = ib.blahut_arimoto(ib.Problem(np.eye(2)), relevance=0.6, start="random")
    low, high = map(float, re.search(r"from (\S+) to (\S+),", str(said[0].message)).groups())
    assert low < 0.6 < high
    assert abs(run.relevance - 0.6) == min(abs(trial.relevance - 0.6) for trial in run.trials)


def test_a_search_with_no_tolerance_does_not_warn():
    run = ib.blahut_arimoto(TABLE, relevance=0.2, tol=0, max_iter=3)
    assert run.relevance == pytest.approx(0.2, abs=1e-6) and not run.converged
    assert len(run.trials) < 15


def test_the_baselines_stop_on_the_lagrangian_and_wait_for_a_reviving_cluster():
    def settles(rate, relevance, still=True):
        rule, run = Settled(), SimpleNamespace(multiplier=4.0, is_still=lambda _: still)
        rule.rate = rule.relevance = 0.0
        run.rate, run.relevance = rate, relevance
        return rule(run, 1e-12)

    assert settles(4e-10, 1e-10)
    assert not settles(-4e-10, 1e-10)
    assert not settles(0, 0, still=False)


def test_steps_are_kept_while_there_is_room_and_replayed_once_when_there_is_not(monkeypatch):
    calls = []

    def counted(step):
        calls.append(1)
        return replace(step, multiplier=step.multiplier + 1)

    def replays(checkpoint_bytes):
        monkeypatch.setattr("ibteach.solvers.steps.CHECKPOINT_BYTES", checkpoint_bytes)
        steps = Steps(replace(ib.abp(TABLE, 0.2).steps[0], multiplier=0), counted)
        for _ in range(63):
            steps.append(counted(steps[-1]))
        calls.clear()
        assert steps[-1].multiplier == 63 and not calls
        assert [step.multiplier for step in steps] == list(range(64))
        return len(calls)

    assert replays(10**6) == 0 < replays(1) < 64
