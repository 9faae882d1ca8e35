import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import ibteach as ib
from ibteach.optimum.hard import intervals, rows
from ibteach.optimum.hard.partition import partition
from ibteach.optimum.hard.search import search, usual_starts
from ibteach.optimum.hard.table import Table
from tests.optimum.hard.brute import every_point, gaussian_channel, point, single_moves
from tests.tables import AWKWARD, problems


def counts(shape, seed=0, mean=0.6):
    return np.random.default_rng(seed).poisson(mean, shape)


@settings(max_examples=25)
@given(problems(rows=(2, 6), columns=(2, 4)), st.integers(1, 5))
def test_a_small_table_gets_the_best_of_all_partitions(problem, clusters):
    best = partition(problem, clusters)
    assert best.optimal and best.clusters <= clusters
    assert best.relevance == pytest.approx(every_point(problem, clusters)[1].max(), abs=1e-12)
    assert (best.rate, best.relevance) == pytest.approx(point(problem, best.labels), abs=1e-12)


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_tables_give_the_same_dense_and_sparse(name):
    problem = ib.Problem(AWKWARD[name])
    for source in (problem, AWKWARD[name], sparse.coo_array(AWKWARD[name])):
        best = partition(source, clusters=2)
        assert best.relevance == pytest.approx(every_point(problem, 2)[1].max(), abs=1e-12)
        assert problem.relevance(best.encoder) == pytest.approx(best.relevance, abs=1e-12)


def test_the_sign_is_the_best_bit_of_a_gaussian_channel():
    best = partition(gaussian_channel(128), clusters=2)
    assert best.labels.tolist() == [0] * 64 + [1] * 64
    assert best.rate == pytest.approx(math.log(2))
    assert "proved optimal" in repr(best) and "not" not in repr(best)


@pytest.mark.parametrize("seed", range(4))
def test_halving_the_search_finds_what_scoring_every_run_does(seed, monkeypatch):
    table = counts((300, 2), seed, mean=8) if seed % 2 else gaussian_channel(200) ** (1 + 4 * seed)
    halved = partition(table, clusters=3 + 2 * seed)
    monkeypatch.setattr(intervals, "ALL_AT_ONCE", 1000)
    assert halved.optimal
    assert halved.relevance == pytest.approx(partition(table, 3 + 2 * seed).relevance, abs=1e-13)


def test_equal_rows_and_empty_columns_do_not_stand_in_the_way_of_a_proof():
    few = counts((6, 4), mean=5)
    many = np.kron(np.arange(1, 11)[:, None], few)
    for source in (many, sparse.csr_array(many)):
        best = partition(source, 3)
        assert best.optimal and best.relevance == pytest.approx(partition(few, 3).relevance)
        assert partition(source, 10**30).clusters == 6
    assert partition(np.insert(gaussian_channel(50), 1, 0, axis=1), 4).optimal


@pytest.mark.parametrize(("symbols", "clusters"), [(14, 3), (20, 2)])
def test_where_proof_ends(symbols, clusters):
    table = np.random.default_rng(0).random((symbols + 1, 3))
    assert partition(table[:-1], clusters).optimal
    assert "not proved" in repr(partition(table, clusters))


@pytest.mark.parametrize("seed", range(5))
def test_the_search_finds_the_proved_best(seed):
    table = Table(counts((12, 6), seed, mean=3))
    found = table.measure(
        search(table.rows, 4, usual_starts(table.rows, 4), np.random.default_rng(0))
    )
    assert found.relevance == pytest.approx(partition(counts((12, 6), seed, 3), 4).relevance)


@pytest.mark.parametrize("whole", [True, False])
def test_no_single_move_improves_the_result(whole):
    table = counts((60, 12)) * (1 if whole else np.random.default_rng(1).random((60, 12)))
    problem, best = ib.Problem(table), partition(sparse.csc_matrix(table), 4, starts=1)
    assert not best.optimal
    assert list(dict.fromkeys(best.labels)) == [0, 1, 2, 3]
    assert (best.rate, best.relevance) == pytest.approx(point(problem, best.labels), abs=1e-12)
    most = max(point(problem, labels)[1] for labels in single_moves(best.labels, 4))
    assert most <= best.relevance + 1e-12


@pytest.mark.parametrize("small_limits", [False, True])
@pytest.mark.parametrize("shape", [(8, 5), (90, 3)])
def test_gains_are_the_changes_that_the_moves_make(shape, small_limits, monkeypatch):
    if small_limits:
        for name in ("CHUNK", "LARGEST", "WORTH_SCIPY"):
            monkeypatch.setattr(rows, name, 7)
    table = counts(shape) + np.eye(shape[1])[np.arange(shape[0]) % shape[1]]
    problem, part = ib.Problem(table), Table(table, merge=False).rows
    labels = np.arange(shape[0]) % 3
    after = np.array([point(problem, moved) for moved in single_moves(labels, 3)])
    expected = (after - point(problem, labels)) @ [-0.25, 1]
    gains = part.gains(labels, part.totals(labels, 3), penalty=0.25)
    assert gains.ravel() == pytest.approx(expected, abs=1e-13)


def test_symbols_too_rare_to_count_still_join_their_neighbours():
    labels = partition(ib.gaussian(), 4).labels
    assert np.diff(labels).min() == 0 and labels.max() == 3


def test_a_seed_fixes_the_result_and_the_table_is_left_alone():
    table = sparse.coo_array((np.full(3, 100, np.int8), ([0, 0, 1], [0, 0, 1])))
    assert partition(table, 2).rate == pytest.approx(ib.entropy([2 / 3, 1 / 3]))
    assert table.nnz == 3
    first, second = (partition(counts((40, 9)), 5, starts=1, seed=3) for _ in range(2))
    assert first.labels.tolist() == second.labels.tolist()


@pytest.mark.slow
def test_a_large_sparse_table_stays_sparse_and_gives_up_its_groups():
    rng = np.random.default_rng(0)
    x = np.repeat(np.arange(30_000), 20)
    y = x % 5 * 2_400 + (2_400 * rng.random(len(x)) ** 3).astype(int)
    table = sparse.coo_array((np.ones(len(x)), (x, y)), shape=(30_000, 12_000))
    tracemalloc.start()
    best = partition(table, 5)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 150e6  # a dense copy takes 2,880 MB
    assert (best.labels == np.arange(30_000) % 5).all()
    assert best.relevance == pytest.approx(math.log(5))


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ([[1, 2], [2, 1]], {"clusters": 0}, "clusters must be a whole number"),
        ([[1, 2], [2, 1]], {"clusters": 2.5}, "clusters must be a whole number"),
        ([[1, 2], [2, 1]], {"starts": 0}, "starts must be"),
        ([[1, 2], [2, 1]], {"seed": -1}, "seed must be"),
        ("table.csv", {}, "must be numbers"),
        (sparse.csr_array([[1, 0], [0, -2]]), {}, "negative: -2 at row 1, column 1"),
        (sparse.csr_array([[1, np.nan]]), {}, "NaN"),
        (sparse.csr_array([[1, np.inf]]), {}, "infinite"),
        (sparse.csr_array([[1j]]), {}, "complex"),
        (sparse.csr_array((3, 3)), {}, "all zeros"),
        (sparse.coo_array([1, 2]), {}, "2-dimensional"),
        (sparse.coo_array((10**9, 5)), {}, "the limits are"),
        (sparse.eye_array(20_000), {"clusters": 600}, "fewer clusters"),
    ],
)
def test_bad_input_is_named(table, options, cause):
    with pytest.raises(ValueError, match=cause):
        partition(table, **{"clusters": 2, **options})
