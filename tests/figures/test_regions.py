"""Where a figure is cut, to be stacked on a phone."""

import ibteach as ib
from ibteach.figures.run import run_scene


def test_the_strip_of_formulas_is_cut_into_phrases_that_fit_a_phone():
    scene = run_scene(ib.abp(ib.bernoulli(), 0.1), substeps=True)
    width = scene.image().size[0]
    header = [piece for piece in scene.panels() if piece[3] < 80]
    assert len(header) == 4  # the step, the subject, the five updates, and the formula
    assert all(piece[2] < width / 2 for piece in header)


def test_a_lone_panel_is_not_stacked():
    scene = run_scene(ib.abp(ib.bernoulli(), 0.1), ["plane"])
    width = scene.image().size[0]
    assert [piece[2] for piece in scene.panels()] == [width]
