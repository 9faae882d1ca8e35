"""The 330 chips, and the problem of naming them."""

import numpy as np
import pytest

from ibteach.lessons.l14_colour_names.chips import colour_chips, colour_naming


def test_the_chart_has_forty_hues_at_eight_lightnesses_and_ten_greys():
    chips = colour_chips()
    wanted = {(r, c) for r in range(1, 9) for c in range(1, 41)} | {(r, 0) for r in range(10)}
    assert sorted(zip(chips.row, chips.column, strict=True)) == sorted(wanted)
    assert not chips.lab[chips.column == 0, 1:].any()


def test_lightness_follows_from_the_munsell_value():
    chips = colour_chips()
    value = np.array([float(name.split()[1].split("/")[0]) for name in chips.munsell])
    luminance = np.polyval([0.00081939, -0.020484, 0.23352, -0.22533, 1.1914, 0], value)  # ASTM
    assert chips.lab[:, 0] == pytest.approx(116 * np.cbrt(luminance / 100) - 16, abs=0.02)


def test_a_meaning_is_a_gaussian_of_variance_64_and_need_leaves_it_alone():
    lab, s = colour_chips().lab, colour_naming().s
    assert np.log(s[100, 100] / s[100]) == pytest.approx(((lab - lab[100]) ** 2).sum(axis=1) / 128)
    need = np.arange(1.0, 331)
    assert colour_naming(need=need).s == pytest.approx(s)
    assert colour_naming(need=need).p == pytest.approx(need / need.sum())


@pytest.mark.parametrize("bad", [{"need": [1, 2]}, {"need": [-1] * 330}, {"variance": 0}])
def test_bad_arguments_are_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        colour_naming(**bad)
