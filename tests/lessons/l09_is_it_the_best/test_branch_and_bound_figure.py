import numpy as np
import pytest

import ibteach as ib
from ibteach.lessons.l09_is_it_the_best.branch_and_bound_figure import regions_scene
from ibteach.lessons.l09_is_it_the_best.local_minima import PROBLEM, TARGET
from ibteach.lessons.l09_is_it_the_best.quartering import rounds
from ibteach.optimum.phi import Phi


@pytest.fixture(scope="module")
def proof():
    last = ib.abp(PROBLEM, TARGET).steps[-1]
    phi = Phi(PROBLEM, last.r, last.z, last.multiplier)
    return phi, last.z, rounds(phi)


def test_each_round_tiles_the_triangle_with_true_ceilings(proof):
    phi, peaks, history = proof
    decoders = np.vstack([peaks, np.random.default_rng(0).dirichlet([0.7] * 3, 200)])
    for now in history:
        assert abs(np.linalg.det(now.regions)).sum() == pytest.approx(1)
        assert (phi.log(decoders) <= now.over(decoders)).all()


def test_a_few_regions_stay_open_round_the_peaks_while_the_excess_falls_fourfold(proof):
    _, peaks, history = proof
    for now in history[5:-1]:
        centres = now.regions[now.undecided].mean(axis=1)
        assert 0 < len(centres) < 60
        assert abs(centres[:, None] - peaks).max(axis=2).min(axis=1).max() < 0.1
    excess = np.array([now.ceilings.max() for now in history[5:11]])
    assert (excess[0] / excess[-1]) ** (1 / 5) == pytest.approx(4, abs=0.3)


def test_two_thousand_regions_do_the_work_of_four_million(proof):
    last = proof[2][-1]
    assert not last.undecided.any()
    assert last.examined < 2000
    assert len(proof[2]) == 12
    assert round(1e-6 / abs(np.linalg.det(last.regions)).min()) == 4


def test_the_drawn_ceilings_stay_above_phi():
    scene = regions_scene()
    roof, phi = scene.axes[1].lines[:2]
    for number in range(scene.frames):
        scene.at(number)
        assert (roof.get_ydata() >= phi.get_ydata()).all()
    assert "still open: 0" in scene.caption
