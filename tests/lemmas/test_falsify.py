import warnings
from itertools import islice

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ibteach as ib
from ibteach.lemmas.cases import Case, cases
from ibteach.lemmas.falsify import _only_paused
from ibteach.lemmas.shrinking import BUDGET, FOR_TIDYING, shrink, size

EVERY_STEP = {"max_iter": 25, "converged_only": False}


def falls_at_once(run):
    return run.rates[1] <= run.rates[0] + 1e-9


def from_identity(run, **options):
    return ib.abp(run.problem, run.goal.value, clusters=run.clusters, **options)


def assert_reproduces(finding):
    names = {"ib": ib}
    with warnings.catch_warnings(action="error" if finding.run.converged else "ignore"):
        exec(finding.code, names)
    assert np.array_equal(names["run"].rates, finding.run.rates)
    assert np.array_equal(names["run"].encoder, finding.run.encoder)


@pytest.mark.parametrize("goal", ["relevance", "rate"])
def test_the_descent_lemmas_survive(goal):
    kinds = set()

    def lemmas(run):
        report = ib.verify(run)
        kinds.add(run.goal.kind)
        return report if report.applies.any() or report.failures else None

    finding = ib.falsify(lemmas, goal=goal, **EVERY_STEP)
    assert not finding
    assert kinds == {goal}
    assert (finding.found, finding.run, finding.code) == (False, None, "")
    assert finding.held > 80
    assert finding.held + finding.not_applicable == finding.trials == 100
    assert "No counterexample in 100 trials" in repr(finding)
    assert "not a proof" in repr(finding)


@pytest.mark.parametrize("seed", range(3))
def test_the_rate_may_rise_in_the_first_step(seed):
    finding = ib.falsify(falls_at_once, seed=seed)
    run = finding.run
    assert finding
    assert run.rates[1] > run.rates[0] + 1e-4
    assert run.relevances[0] < run.goal.value  # the reason: the start misses the target
    assert ib.verify(run).ok
    assert run.problem.shape == (2, 2)
    assert run.problem.table.sum() <= 4
    assert float(f"{run.goal.value:.1g}") == run.goal.value
    assert all(line in repr(finding) for line in finding.code.splitlines())
    assert_reproduces(finding)


def test_a_budget_may_go_unspent():
    finding = ib.falsify(lambda run: run.rate >= run.goal.value - 1e-4, goal="rate")
    assert finding.run.multiplier == np.inf
    assert "rate=" in finding.code
    assert_reproduces(finding)


def test_unfinished_runs_are_set_aside_unless_asked_for():
    finding = ib.falsify(lambda run: run.converged, trials=12, max_iter=10)
    assert not finding.found
    assert 0 < finding.unconverged == 12 - finding.held
    assert f"{finding.unconverged} set aside" in repr(finding)
    assert f"false in {finding.unconverged} of those set aside" in repr(finding)
    assert not ib.falsify(lambda run: True, trials=12, max_iter=10).notes

    finding = ib.falsify(lambda run: run.converged, max_iter=10, converged_only=False)
    assert not finding.run.converged
    assert_reproduces(finding)


def test_an_unfinished_run_inside_the_claim_is_no_counterexample():
    def same_limit(run):
        return abs(run.rate - from_identity(run, start="random", max_iter=1).rate) <= 1e-4

    with pytest.raises(ValueError, match=r"not tested in 5 trials.*did not converge"):
        ib.falsify(same_limit, trials=5)


def test_a_pause_at_a_saddle_is_not_taken_for_a_limit():
    problem = ib.Problem([[8, 1, 1], [1, 8, 1], [1, 1, 8]])
    start = [[0.45 + 1e-12, 0.45 - 1e-12, 0.1], [0.45, 0.45, 0.1], [0.05, 0.05, 0.9]]
    paused = ib.abp(problem, 0.2, start=start)
    assert paused.converged
    assert _only_paused(paused)
    assert not _only_paused(ib.abp(problem, 0.2))


def test_a_claim_may_not_apply():
    def claim(run):
        return run.clusters > 0 if run.problem.shape[0] == 2 else None

    finding = ib.falsify(claim, trials=10, **EVERY_STEP)
    assert finding.held
    assert f"did not apply in {10 - finding.held}" in repr(finding)


def test_a_forgotten_return_is_not_a_pass():
    with pytest.raises(ValueError, match="Is a return missing"):
        ib.falsify(lambda run: None, trials=3)


def test_a_failed_assert_is_a_counterexample():
    def claim(run):
        assert falls_at_once(run)
        return True

    assert ib.falsify(claim, **EVERY_STEP).code == ib.falsify(falls_at_once, **EVERY_STEP).code


def test_a_claim_may_run_the_certified_solver():
    def no_worse(run):
        return ib.solve(run.problem, relevance=run.goal.value).rate <= run.rate + 1e-7

    finding = ib.falsify(no_worse, trials=6)
    assert finding.held > 3
    assert not finding


def test_a_claim_that_changes_its_mind_is_pointed_out():
    answers = iter([False])
    finding = ib.falsify(lambda run: next(answers, True), **EVERY_STEP)
    assert "gave another answer" in repr(finding)
    assert not ib.falsify(lambda run: False, **EVERY_STEP).notes


def test_a_warning_in_the_claim_is_shown_once_and_casts_doubt():
    def careless(run):
        return np.sum(run.problem.s * np.log(run.problem.s)) <= 0

    with warnings.catch_warnings(record=True, action="always") as caught:
        finding = ib.falsify(careless, **EVERY_STEP)
    assert [w.category for w in caught] == [RuntimeWarning] * 2
    assert "divide by zero" in finding.notes[0]
    assert "NaN" in finding.notes[0]


def test_a_claim_cannot_spoil_the_counterexample():
    def vandal(run):
        run.phases.clear()
        run.notes.append("scribble")
        return False

    finding = ib.falsify(vandal, **EVERY_STEP)
    assert finding.run.phases[0] == "start"
    assert "scribble" not in repr(finding)


@pytest.mark.parametrize("truth", [True, np.True_, np.array(True)])
def test_numpy_truth_values_count(truth):
    assert ib.falsify(lambda run: truth, trials=2, **EVERY_STEP).held == 2


def test_an_error_in_the_claim_comes_with_the_run():
    with pytest.raises(ValueError, match=r"(?s)raised AttributeError.*rats.*ib\.abp\(") as caught:
        ib.falsify(lambda run: run.rats > 0)
    assert isinstance(caught.value.__cause__, AttributeError)


def test_an_error_while_shrinking_does_not_lose_the_counterexample():
    finding = ib.falsify(lambda run: 1 / int(run.problem.table.min()) < 0, **EVERY_STEP)
    assert finding.run.problem.table.min() == 1


@pytest.mark.parametrize(
    ("claim", "advice"),
    [
        (lambda run: run.rates >= 0, r"all\(\.\.\.\)"),
        (lambda run: (rate >= 0 for rate in run.rates), r"all\(\.\.\.\)"),
        (lambda run: (True, False), r"all\(\.\.\.\)"),
        (lambda run: run.rate, "Compare it"),
        (lambda run: 0, "the number 0"),
        (lambda run: "yes", "'yes'"),
    ],
)
def test_only_truth_values_count(claim, advice):
    with pytest.raises(ValueError, match=f"must return True or False.*{advice}"):
        ib.falsify(claim)


@pytest.mark.parametrize(
    "bad",
    [
        {"claim": True},
        {"trials": 0},
        {"seed": -1},
        {"goal": "I(R)"},
        {"max_iter": 2.5},
        {"converged_only": "no"},
    ],
)
def test_bad_arguments_are_named(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))} must be"):
        ib.falsify(**{"claim": falls_at_once, **bad})


def test_the_search_is_repeatable_and_follows_its_seed():
    first, again, other = (list(islice(cases("relevance", seed), 20)) for seed in (0, 0, 1))
    assert first == again != other


def test_the_default_trials_meet_every_kind_of_awkwardness():
    kinds = {
        "zero": lambda c, p: p.table.min() == 0,
        "empty row or column": lambda c, p: min(p.p.min(), p.q.min()) == 0,
        "duplicate": lambda c, p: p.p.min() > 0 and p.groups.max() + 1 < p.shape[0],
        "rare": lambda c, p: 0 < p.p.min() < 1e-3,
        "deterministic": lambda c, p: p.s.max(axis=1).min() == 1,
        "near zero": lambda c, p: c.target < 0.01 * p.mutual_information,
        "near the top": lambda c, p: c.target > 0.99 * p.mutual_information,
        "few clusters": lambda c, p: c.clusters and c.clusters < p.shape[0],
        "many clusters": lambda c, p: c.clusters and c.clusters > p.shape[0],
        "identity": lambda c, p: c.start == "identity",
        "random": lambda c, p: c.start == "random",
    }
    tried = [(case, ib.Problem(case.table)) for case in islice(cases("relevance", 0), 100)]
    assert [name for name, has in kinds.items() if not any(has(*pair) for pair in tried)] == []


@settings(max_examples=10)
@given(st.integers(0, 1000), st.integers(0, 60), st.sampled_from(["relevance", "rate"]))
def test_shrinking_keeps_the_failure_and_only_tries_runs_that_exist(seed, index, goal):
    case = next(islice(cases(goal, seed), index, None))
    tried = []

    def breaks(candidate):
        tried.append(candidate)
        with warnings.catch_warnings(action="ignore", category=ib.ConvergenceWarning):
            ib.abp(candidate.problem(), **{goal: candidate.target}, **candidate.options, max_iter=0)
        return len(candidate.table) == len(case.table)

    small = shrink(case, breaks)
    assert len(set(tried)) == len(tried) <= BUDGET + FOR_TIDYING
    assert (len(small.table), small.start) == (len(case.table), case.start)
    assert size(small) <= size(case)


def test_shrinking_goes_all_the_way():
    case = Case(((90, 3, 14), (7, 55, 2), (1, 8, 61)), "relevance", 0.2345, 7, "random", 83)
    small = shrink(case, lambda candidate: True)
    assert size(small) == (4, 0, 2, 1, 0)
