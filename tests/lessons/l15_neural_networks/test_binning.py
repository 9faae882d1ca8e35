import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ibteach as ib
from ibteach.lessons.l15_neural_networks.binning import CHANCE, Training, cluster_numbers
from ibteach.lessons.l15_neural_networks.explorers import lamps_explorer
from ibteach.lessons.l15_neural_networks.task import grouped, lit_pairs, patterns
from ibteach.lessons.l15_neural_networks.task_figure import PLACES
from tests.tables import seeds

TASK = ib.Problem(np.c_[1 - CHANCE, CHANCE])


@settings(max_examples=10)
@given(seeds, st.integers(2, 9))
def test_a_binned_layer_is_placed_as_the_hard_encoder_that_it_is(seed, bins):
    layer = np.tanh((patterns() - 0.5) @ np.random.default_rng(seed).normal(size=(12, 2)))
    binned = np.minimum((layer - layer.min()) / np.ptp(layer) * bins, bins - 1).astype(int)
    w = np.eye(bins**2)[binned @ [bins, 1]]
    [point] = Training({0: [layer, CHANCE[:, None]]}).path(0, bins)
    assert point == pytest.approx([TASK.relevance(w), TASK.rate(w)], abs=1e-12)


def test_the_true_chances_have_the_least_loss():
    [loss] = Training({0: [patterns() * 1.0, CHANCE[:, None]]}).loss
    assert loss == pytest.approx(TASK.entropy_y - TASK.mutual_information)


def test_the_number_of_pairs_is_sufficient():
    merged = grouped(lit_pairs(patterns()), CHANCE)
    assert merged.mutual_information == pytest.approx(TASK.mutual_information, abs=1e-13)


def test_the_two_zeros_are_one_value():
    assert len(set(cluster_numbers(np.array([[0.0, 1], [-0.0, 1], [1, 0]])))) == 2


@pytest.mark.parametrize("history", [{}, {0: [np.zeros((5, 2)), np.zeros((5, 1))]}])
def test_a_history_of_another_shape_is_refused(history):
    with pytest.raises(ValueError, match="4,096 rows"):
        Training(history)


def test_a_click_switches_a_lamp():
    live = lamps_explorer()
    try:
        for pairs in (5, 3):
            live.drag(tuple(PLACES[2]))
            assert live.scene.caption.startswith(f"Lit pairs: {pairs}.")
    finally:
        live.close()
