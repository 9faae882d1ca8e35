import numpy as np
import pytest

import ibteach as ib
from ibteach.lessons.l10_lemma_lab.two_runs_figure import rivals_scene

PROBLEM = ib.Problem([[8, 1], [4, 4], [1, 9]], x_labels=["$5-$10", "_x", "<b>"])
SHORT = ib.abp(PROBLEM, 0.1, tol=0, max_iter=3)
LONG = ib.abp(PROBLEM, 0.1, start="random", clusters=2, tol=0, max_iter=20)


def test_each_run_shows_its_own_step_and_the_shorter_one_waits():
    scene = rivals_scene({"$\\short{$": SHORT, "_long": LONG}).at(7)
    assert scene.frames == 21
    for ax, step in zip(scene.axes[1:], [SHORT.steps[3], LONG.steps[7]], strict=True):
        drawn = [[bar.get_width() for bar in bars] for bars in ax.containers]
        assert np.transpose(drawn) == pytest.approx(step.w)
    assert f"_long, rate {LONG.rates[7]:.4f}" in scene.caption
    assert len(scene.axes[0].get_legend().get_texts()) == 2
    assert len(scene.image().getcolors(10**6)) > 10  # the names were not read as formulas


@pytest.mark.parametrize(
    ("runs", "message"),
    [
        ([SHORT, LONG], "two runs by name"),
        ({"only": SHORT}, "two runs by name"),
        ({"a": SHORT, "b": 0.3}, "expected a run"),
        ({"a": SHORT, "b": ib.abp(PROBLEM, 0.1, clusters=13)}, "room for 12"),
    ],
)
def test_bad_input_is_named(runs, message):
    with pytest.raises(ValueError, match=message):
        rivals_scene(runs)
