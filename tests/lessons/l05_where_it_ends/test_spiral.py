import numpy as np
from scipy.integrate import solve_ivp

from ibteach.lessons.l05_where_it_ends.spiral_figure import descent


def test_the_path_in_the_groove_is_that_of_steepest_descent():
    def slope(_, place):  # of the depth, in Cartesian coordinates
        x, y = place
        radius = np.hypot(x, y)
        v = 3 / (radius - 1)
        side = 2 * np.sin(np.arctan2(y, x) - v)
        return -(1 + side) * v**2 / 3 * place / radius - side * np.array([-y, x]) / radius**2

    path = descent(2.0)[:, :2]
    exact = solve_ivp(slope, (0, 20), path[0], "Radau", rtol=1e-7, atol=1e-9).y.T
    assert max(np.hypot(*(path - place).T).min() for place in exact) < 0.01


def test_it_winds_for_ever_and_the_other_does_not():
    turns = [np.ptp(np.unwrap(np.arctan2(*descent(g).T[1::-1]))) / (2 * np.pi) for g in (2.0, 0.0)]
    assert turns[0] > 4 and turns[1] < 1e-12
