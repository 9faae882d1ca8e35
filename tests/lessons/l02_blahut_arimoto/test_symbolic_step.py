"""SymPy's step on the Bernoulli problem, compared with the numeric core."""

import numpy as np
import pytest

import ibteach as ib
from ibteach.lessons.l02_blahut_arimoto.symbolic_step import bernoulli_step


@pytest.mark.parametrize(("a", "multiplier", "flip"), [(0.9, 1.5, 0.15), (0.2, 5.0, 0.3)])
def test_it_is_a_step_of_blahut_arimoto(a, multiplier, flip):
    start = (1 + a * np.array([[1, -1], [-1, 1]])) / 2
    w = ib.blahut_arimoto(ib.bernoulli(flip), multiplier, start=start).steps[1].w
    after = float(bernoulli_step()(a, multiplier, flip))
    assert after == pytest.approx(w[0, 0] - w[0, 1], abs=1e-14)
