"""`verify` reports a rise of the objective at any step, whether or not a lemma covers it."""

import numpy as np
import pytest

import ibteach as ib

TABLE = ib.Problem([[28, 6, 6], [12, 20, 8], [3, 1, 36]])


def nesterov(now):
    if now.previous is None:
        return now.encoder(now.root())
    w = np.maximum(now.w + 0.9 * (now.w - now.previous.w), 1e-12)
    ahead = now.updated(w / w.sum(axis=1, keepdims=True))
    return ahead.encoder(ahead.root())


def test_every_rise_of_a_momentum_step_is_reported():
    run = ib.iterate(nesterov, TABLE, relevance=0.1, clusters=2)
    report, change = ib.verify(run), np.diff(run.rates, prepend=np.inf)
    assert {rise.step for rise in report.rises} >= set(np.flatnonzero(change > 1e-11))
    assert all(rise.size == pytest.approx(change[rise.step], abs=1e-14) for rise in report.rises)
    assert "by up to 2.7e-04" in report.summary
    assert "identities do not describe" in report.summary
    assert "broken" not in repr(report).lower()


def test_the_same_steps_are_broken_if_they_claim_to_be_abp():
    steps = ib.iterate(nesterov, TABLE, relevance=0.1, clusters=2).steps
    assert ib.verify(ib.Run.from_steps(TABLE, steps, relevance=0.1)).summary.startswith("Broken")
    other = ib.verify(ib.Run.from_steps(TABLE, steps, relevance=0.1, lemmas_apply=False))
    assert other.ok and "by up to 2.7e-04" in other.summary


@pytest.mark.parametrize("seed", range(8))
def test_abp_rises_only_on_its_way_to_the_target(seed):
    problem = ib.Problem(np.random.default_rng(seed).integers(1, 30, (5, 3)))
    run = ib.abp(
        problem, problem.mutual_information / 2, start="random", seed=seed, tol=0, max_iter=80
    )
    report = ib.verify(run)
    assert report.ok and report.rises
    assert not any(rise.from_target for rise in report.rises)
    assert "only where the target was not yet met" in report.summary
