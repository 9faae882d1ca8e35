import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ibteach as ib
from ibteach.optimum.hard import deterministic as module
from ibteach.optimum.hard.deterministic import deterministic
from tests.optimum.hard.brute import every_point
from tests.tables import problems


def objective(found, multiplier):
    return found.rate - multiplier * found.relevance


@settings(max_examples=25)
@given(problems(), st.sampled_from([0, 0.5, 1, 1.5, 3, 8, 50, 1e6]))
def test_a_small_table_gets_the_least_objective_of_all(problem, multiplier):
    rate, relevance = every_point(problem, problem.shape[0])
    found, least = deterministic(problem, multiplier), min(rate - multiplier * relevance)
    assert found.optimal
    assert objective(found, multiplier) == pytest.approx(least, abs=1e-12 * (1 + multiplier))


@pytest.mark.parametrize(("columns", "most_merged"), [(2, 3000), (5, 3000), (5, 10)])
@pytest.mark.parametrize("multiplier", [6, 30])
def test_each_symbol_is_where_the_rule_puts_it(columns, most_merged, multiplier, monkeypatch):
    monkeypatch.setattr(module, "MOST_MERGED", most_merged)
    monkeypatch.setattr(module, "GROUPS", 12)
    problem = ib.Problem(np.random.default_rng(1).gamma(0.5, size=(40, columns)))
    found = deterministic(problem, multiplier=multiplier)
    totals = found.encoder.T @ problem.joint
    r = totals.sum(axis=1)
    choice = np.log(r) + multiplier * problem.s @ np.log(totals / r[:, None]).T
    assert found.clusters > 1 and found.optimal == (columns == 2)
    assert choice.argmax(axis=1).tolist() == found.labels.tolist()


@pytest.mark.parametrize("multiplier", [3, 5, 12])
def test_the_search_finds_the_proved_best(multiplier, monkeypatch):
    table = np.random.default_rng(2).gamma(0.4, size=(12, 5))
    proved = deterministic(table, multiplier)
    monkeypatch.setattr(module, "is_small", lambda *_: False)
    found = deterministic(table, multiplier)
    assert objective(found, multiplier) == pytest.approx(objective(proved, multiplier))


@pytest.mark.parametrize("multiplier", [-1, float("nan"), float("inf"), "3"])
def test_a_bad_multiplier_is_named(multiplier):
    with pytest.raises(ValueError, match="multiplier must be"):
        deterministic(ib.iris(), multiplier)
