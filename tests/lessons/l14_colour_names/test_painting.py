"""The brush, and the painter's two ways in."""

import numpy as np
import pytest

from ibteach.lessons.l14_colour_names.chips import colour_chips
from ibteach.lessons.l14_colour_names.explorers import Painter
from ibteach.lessons.l14_colour_names.painting import under_brush


def covered(path, width):
    chips = colour_chips()
    return {(chips.column[i], chips.row[i]) for i in under_brush(path, width)}


def test_a_quick_stroke_leaves_no_gaps():
    assert covered([(0.2, 4.1), (40.3, 3.9)], 1) == {(column, 4) for column in range(41)}


def test_the_brush_wraps_round_the_hues_and_skips_the_blank_corners():
    assert covered([(40, 1)], 3) == {(c, r) for c in (39, 40, 1) for r in (1, 2)}
    assert covered([(20, 0)], 1) == set()


@pytest.mark.slow
def test_pointer_and_keyboard_paint_alike_and_a_stroke_can_be_undone():
    painter = Painter()
    before = painter.names
    painter.drag((30, 4))
    dragged = painter.names
    assert (dragged != before).sum() == 9 and painter.scene.caption.startswith("4 names")
    for _ in range(2):
        painter.slider.value -= 1
        assert np.array_equal(painter.names, before)
        painter.button.click()
        assert np.array_equal(painter.names, dragged) and painter.slider.max == 4

    painter.slider.value = 0
    painter.drag((5, 4), (10, 4), (15, 4))
    assert painter.slider.value == painter.slider.max == 1
    assert np.bincount(painter.names).tolist() == [330 - 39, 0, 0, 39]
    assert painter.error is None
    painter.close()
