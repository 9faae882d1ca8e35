import numpy as np
import pytest

import ibteach as ib
from ibteach.lemmas.replay import descent_identity
from tests.lemmas.rules import falls
from tests.tables import AWKWARD, THREE

PROBLEM = ib.Problem(THREE)
RUN = ib.abp(PROBLEM, 0.2, start="random")


def test_the_slack_is_the_lead_of_the_larger_side():
    found = ib.slack(RUN, lambda old, new: (new.rate, "<=", old.rate))
    flipped = ib.slack(RUN, lambda old, new: (old.rate, ">=", new.rate))
    assert found.values[1:] == pytest.approx(-np.diff(RUN.rates), abs=1e-14)
    assert np.array_equal(found.values, flipped.values, equal_nan=True)
    assert found.broken == (np.flatnonzero(np.diff(RUN.rates) > 0) + 1).tolist() != []
    assert not found
    assert "first at step 1" in repr(found)
    assert "BROKEN" in found._repr_html_()
    assert "&lt;=" in found._repr_html_()
    assert len(found.table().splitlines()) == RUN.iterations + 1 > len(repr(found).splitlines())


def test_a_hypothesis_mends_the_claim_but_an_empty_one_proves_nothing():
    assert ib.slack(RUN, falls)
    assert "does not apply" in repr(ib.slack(RUN, falls))
    never = ib.slack(RUN, lambda old, new: None)
    assert not never
    assert "nothing was tested" in repr(never)


def test_an_identity_breaks_on_either_side_and_nan_is_no_pass():
    for shift in (1e-9, -1e-9, np.nan):
        assert not ib.slack(RUN, lambda old, new, shift=shift: (new.rate + shift, "==", new.rate))
    assert ib.slack(RUN, lambda old, new: (new.rate + 1e-9, "==", new.rate), tol=1e-8)
    assert not ib.slack(RUN, lambda old, new: (np.inf, "<=", 1))


@pytest.mark.parametrize("name", AWKWARD)
def test_the_identity_stated_on_states_is_the_verifiers(name):
    problem = ib.Problem(AWKWARD[name])
    run = ib.abp(problem, 0.6 * problem.mutual_information, tol=0, max_iter=5)
    found, report = ib.slack(run, descent_identity), ib.verify(run)
    assert found
    assert found.right == pytest.approx(sum(report.terms.values()), abs=1e-12, nan_ok=True)


def test_outside_steps_are_given_phases():
    bare = [ib.Step(step.w, step.r, step.z, step.multiplier) for step in RUN.steps]
    found = ib.slack(ib.Run.from_steps(PROBLEM, bare, relevance=0.2), descent_identity)
    assert found.applies.tolist() == ib.verify(RUN).applies.tolist()


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        (lambda run: True, "two states"),
        (lambda old, new: new.rate <= old.rate, 'left, "<=", right'),
        (lambda old, new: (new.rate, "<", old.rate), "relation is '<'"),
        (lambda old, new: (new.r, "<=", old.r), "one number"),
        (lambda old, new: (0, "<=" if old.previous else "==", 0), "one relation"),
        (lambda old, new: new.rats, "step 1: AttributeError"),
    ],
)
def test_a_faulty_claim_is_named(claim, words):
    with pytest.raises(ValueError, match=words):
        ib.slack(RUN, claim)
