import numpy as np
import pytest

import ibteach as ib
from ibteach.figures.panels.slack import slack_panel
from ibteach.figures.panels.speed import speed
from ibteach.figures.run import run_scene
from tests.tables import THREE

PROBLEM = ib.Problem(THREE)
RUN = ib.abp(PROBLEM, 0.1, clusters=2, start="random")


def test_the_predicted_slope_lies_on_the_last_measured_steps():
    ax = run_scene(RUN, [speed]).axes[0]
    measured, predicted = (line.get_ydata() for line in ax.lines[:2])
    assert predicted[-15:] == pytest.approx(measured[-15:], rel=1e-2)
    assert "a minimum" in ax.get_title("left")
    assert "0.8679" in ax.lines[1].get_label()


@pytest.mark.parametrize(("target", "words"), [(0.1, "no prediction"), (0, "×0.0000")])
def test_a_run_with_no_slope_is_still_drawn(target, words):
    scene = run_scene(ib.abp(PROBLEM, target, tol=0, max_iter=2), [speed]).at(2)
    assert words in scene.axes[0].get_legend().get_texts()[-1].get_text()


def test_the_slack_panel_crosses_the_broken_steps_below_zero():
    found = ib.slack(RUN, lambda old, new: (new.rate, "<=", old.rate))
    ax = run_scene(RUN, [slack_panel(found)]).at(1).axes[0]
    heights, crosses = ax.lines[0].get_ydata(), ax.lines[1]
    assert list(crosses.get_xdata()) == found.broken != []
    assert (crosses.get_ydata() < 0).all()
    assert np.array_equal(np.argsort(heights[1:]), np.argsort(found.values[1:]))
    with pytest.raises(ValueError, match="the run that you play"):
        run_scene(ib.abp(PROBLEM, 0), [slack_panel(found)])
