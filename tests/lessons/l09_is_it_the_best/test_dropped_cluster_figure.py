import numpy as np
import pytest

from ibteach.lessons.l09_is_it_the_best.added_cluster import NEW_MASS, converged, drop
from ibteach.lessons.l09_is_it_the_best.explorers import drop_explorer
from ibteach.lessons.l09_is_it_the_best.simplex_axes import CORNERS, decoders_at


@pytest.fixture
def live():
    made = drop_explorer()
    yield made
    made.close()


def test_a_cluster_that_is_too_bold_shrinks_once_and_then_frees_the_run(live):
    assert "(0.02, 0.96, 0.02), Φ = 0.70" in live.scene.caption
    after = drop((0.02, 0.96, 0.02))
    assert after.masses[1] / NEW_MASS == pytest.approx(0.70, abs=0.005)
    assert converged(True).phi.log(after.decoders[1, -1:]) > 0
    assert after.masses[-1] == pytest.approx(1 / 3, abs=0.01)
    assert after.rates[[0, -1]] == pytest.approx([0.453853, 0.411978], abs=1e-5)


def test_a_cluster_dropped_near_the_twins_becomes_another():
    after = drop((0.9, 0.05, 0.05))
    assert after.decoders[-1, -1] == pytest.approx(after.decoders[-1, 0], abs=1e-6)
    assert after.rates[-1] == pytest.approx(0.453853, abs=1e-6)


def test_the_dot_goes_where_it_is_dragged_and_its_mass_changes_by_phi(live):
    dot, mass = live.scene.axes[0].lines[0], live.scene.axes[1].lines[-1]
    for zeta in 0.04 + 0.88 * np.random.default_rng(0).dirichlet([1, 1, 1], 5):
        live.drag(zeta @ CORNERS)
        dropped = decoders_at(dot.get_xydata())
        assert dropped[0] == pytest.approx(zeta, abs=0.04)
        before, after = mass.get_ydata()[:2]
        assert after / before == pytest.approx(np.exp(converged(True).phi.log(dropped)[0]), 5e-3)


@pytest.mark.parametrize("place", [(-1, -1), (0.5, 2), (2, 2), (0, 0.8), CORNERS[0]])
def test_a_drag_out_of_the_triangle_stops_inside_it(live, place):
    live.drag(place)
    assert decoders_at(live.scene.axes[0].lines[0].get_xydata()).min() > 0
