"""Typical answers to the exercises of lesson 10 get the right reply."""

import numpy as np
import pytest

import ibteach as ib


def after_a_root(test):
    return lambda run: test(run.rates) if run.phases[1] == "root" else None


def never_rises(rates):
    return all(np.diff(rates[1:]) <= 1e-9)


WRONG = [
    ("10.1", after_a_root(lambda rates: all(np.diff(rates) <= 1e-9)), "step 0 to step 1"),
    ("10.1", after_a_root(lambda rates: all(np.diff(rates[1:]) <= 0)), "only rounding"),
    ("10.1", after_a_root(lambda rates: rates[-1] <= rates[1]), "rises once"),
    ("10.1", after_a_root(lambda rates: all(np.diff(rates[2:]) <= 1e-9)), "rises once"),
    ("10.1", after_a_root(lambda rates: np.diff(rates[1:]) <= 1e-9), "one truth value"),
    ("10.1", after_a_root(lambda rates: all(np.diff(rates[1:]) >= 0)), "return True"),
    ("10.1", lambda run: never_rises(run.rates), "Return None"),
    ("10.1", lambda run: run.phases[1] != "root" or never_rises(run.rates), "Return None"),
    ("10.1", True, "function itself"),
    ("10.2", 2.1, "Give a run"),
    ("10.2", ib.abp(ib.Problem(np.eye(7)), relevance=1.9), "more rows"),
    ("10.2", ib.abp(ib.Problem(np.eye(8)), relevance=1.9), "Raise the target"),
    ("10.3", "a", "every step"),
    ("10.3", "c", "where can the damped solver stop"),
    ("10.3", "d", "not w(λ)"),
]


@pytest.mark.parametrize(("name", "answer", "hint"), WRONG)
def test_a_wrong_answer_gets_its_hint(name, answer, hint):
    verdict = ib.check(name, answer)
    assert verdict.status == "wrong"
    assert hint in verdict.message


def test_the_mended_claim_passes_and_survives_the_search():
    claim = after_a_root(never_rises)
    assert ib.check("10.1", claim)
    assert not ib.falsify(claim, max_iter=20, converged_only=False)
