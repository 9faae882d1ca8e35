from concurrent.futures import ThreadPoolExecutor

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import ibteach as ib
from ibteach.solvers import run, threads


def counts():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


@pytest.fixture(autouse=True)
def two_threads():
    with threadpool_limits(2, "blas"):
        if counts() != {2}:
            pytest.skip("this BLAS has no threads to set")
        yield


@pytest.mark.parametrize(
    "work",
    [lambda p: ib.abp(p, 0.1), lambda p: ib.blahut_arimoto(p, 4), lambda p: ib.gas(p, 0.1)],
)
def test_a_small_problem_takes_one_thread_and_leaves_the_setting_alone(work, monkeypatch):
    seen, append = set(), run.Run.append
    monkeypatch.setattr(run.Run, "append", lambda *both: seen.update(counts()) or append(*both))
    work(ib.bernoulli())
    assert (seen, counts()) == ({1}, {2})


def test_a_large_problem_keeps_its_threads():
    with threads.limit_threads(threads.SMALL + 1):
        assert counts() == {2}


def test_the_setting_returns_after_an_error_and_after_overlapping_runs():
    with pytest.raises(KeyboardInterrupt), threads.limit_threads(4):
        raise KeyboardInterrupt
    assert counts() == {2}
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda seed: ib.abp(ib.iris(), 0.8, seed=seed), range(8)))
    assert counts() == {2}
