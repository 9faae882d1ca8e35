import numpy as np
import pytest

import ibteach as ib
from ibteach.lessons.l06_the_other_direction.rate_constraint_figure import ceiling_scene

PROBLEM = ib.Problem([[8, 1, 1], [4, 4, 1], [1, 2, 9]])
START = np.array([[0.8, 0.2], [0.6, 0.4], [0.1, 0.9]])
RUN = ib.abp(PROBLEM, rate=0.4, start=START)


def drawn_encoder(scene):
    return np.array([[bar.get_width() for bar in bars] for bars in scene.axes[1].containers]).T


def test_it_shows_the_step_that_abp_takes():
    scene = ceiling_scene(PROBLEM, RUN.steps[0]).at(0.4)
    assert f"λ = {RUN.multipliers[1]:.3g}:" in scene.caption
    assert drawn_encoder(scene) == pytest.approx(RUN.steps[1].w)


def test_above_the_ceiling_the_encoder_is_hard():
    scene, hard = ceiling_scene(PROBLEM, RUN.steps[0]).at(0.9), np.eye(2)[[0, 0, 1]]
    assert np.array_equal(drawn_encoder(scene), hard)
    assert f"only {PROBLEM.p @ ib.kl(hard, RUN.steps[0].r):.3f} of the 0.90" in scene.caption
    low, high = scene.axes[0].get_ylim()
    assert low < 0.9 < high
