import numpy as np
import pytest

from ibteach.lessons.l09_is_it_the_best.explorers import start_explorer
from ibteach.lessons.l09_is_it_the_best.local_minima import ANGLES, run_from
from ibteach.lessons.l09_is_it_the_best.local_minima_figure import traps_scene
from ibteach.lessons.l09_is_it_the_best.simplex_axes import CORNERS, decoders_at


def test_a_place_in_the_triangle_gives_back_its_decoder():
    decoders = np.random.default_rng(0).dirichlet([1, 1, 1], 20)
    assert decoders_at(decoders @ CORNERS) == pytest.approx(decoders)
    assert decoders_at(np.array([0.0, 0.5])).min() < 0


def test_only_the_starts_that_crowd_one_corner_are_trapped():
    for angle in ANGLES:
        run, crowded = run_from(angle), 70 <= angle <= 110
        z = run.steps[-1].z
        assert run.converged
        assert run.rate == pytest.approx(0.453853 if crowded else 0.411978, abs=1e-6)
        assert (abs(z[0] - z[2]).max() < 1e-3) == crowded


def test_the_start_follows_the_pointer_round_the_ring():
    live = start_explorer()
    for angle in (90, 0, 250):
        live.drag(run_from(angle).steps[0].z[2] @ CORNERS)
        assert live.slider.value == angle
    live.drag((182, 0.43), ax=live.scene.axes[2])
    assert live.slider.value == 180
    live.close()


def test_the_scene_draws_the_chosen_run():
    scene = traps_scene()
    triangle, fall, survey = scene.axes
    for angle in (90, 130):
        scene.at(angle)
        run = run_from(angle)
        ends = np.vstack([line.get_xydata() for line in triangle.lines[3:10:3]])
        assert decoders_at(ends) == pytest.approx(run.steps[-1].z)
        assert fall.lines[-1].get_xydata()[-1].tolist() == [run.iterations, run.rate]
        assert survey.lines[-1].get_xydata().tolist() == [[angle, run.rate]]
        assert ("10% above the best seen" in scene.caption) == (angle == 90)
