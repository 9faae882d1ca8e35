import numpy as np
import pytest

import ibteach as ib
from ibteach.lessons.l09_is_it_the_best.added_cluster import converged, stages, with_cluster
from ibteach.lessons.l09_is_it_the_best.added_cluster_figure import gap_scene
from ibteach.lessons.l09_is_it_the_best.local_minima import PROBLEM

both = pytest.mark.parametrize("trapped", [True, False])


@both
def test_the_rate_falls_to_the_best_and_every_bound_is_true(trapped):
    story = stages(trapped)
    best = ib.solve(PROBLEM, story[0].candidate.goal.value)
    rates, bounds = np.array([(stage.rate, stage.bound) for stage in story]).T
    assert (np.diff(rates) < 1e-9).all()
    assert bounds.max() <= best.rate
    assert rates[-1] - bounds[-1] < 1e-6 < rates[0] - best.rate
    assert [len(stage.candidate.r) for stage in story[:2]] == [3, 4]


def test_the_new_cluster_takes_one_symbol_and_the_overworked_cluster_the_other():
    z = stages(True)[-1].candidate.z
    assert z[[0, 2]].argmax(axis=1).tolist() == [0, 0]
    assert sorted(z[[1, 3]].argmax(axis=1)) == [1, 2]


def test_at_the_low_target_the_peak_is_the_centre_and_the_others_grow_bolder():
    first, *_, last = stages(False)
    assert first.ceiling.decoder == pytest.approx(PROBLEM.q, abs=5e-3)
    assert np.sort(last.candidate.z.max(axis=1))[1:].min() > first.candidate.z.max() + 0.05


@pytest.mark.slow
def test_at_the_low_target_abp_alone_needs_thousands_of_steps():
    first, *_, last = stages(False)
    candidate = with_cluster(converged(False), first.ceiling.decoder)
    for _ in range(2000):
        candidate = candidate.advanced()
    assert PROBLEM.rate(candidate.step.w) > (first.rate + last.rate) / 2


@both
def test_the_map_reaches_the_proved_peak_and_ends_with_no_orange(trapped):
    scene, story = gap_scene(trapped), stages(trapped)
    (image,) = scene.axes[0].images
    orange = min(edge for edge in image.norm.boundaries if edge > 1)
    assert scene.frames == len(story)
    for frame in (0, len(story) - 1):
        scene.at(frame)
        top, ceiling = image.get_array().max(), story[frame].ceiling
        assert ceiling.best - np.log(orange) < np.log(top) <= ceiling.upper
        assert (top > orange) == (frame == 0) == scene.axes[0].lines[-1].get_visible()
