"""What the prose of lesson 11 claims."""

import numpy as np
import pytest
from scipy.integrate import quad

import ibteach as ib
from ibteach.figures.clusters import clusters_at
from ibteach.problems.samples_notes import DataWarning


def test_the_gentoo_is_noticed_first_and_the_chinstrap_about_halfway():
    problem = ib.penguins()
    curve = ib.curve(problem, progress=False)
    _, r, z = clusters_at(curve, 10)
    assert (len(r), problem.y_labels[2]) == (2, "Gentoo")
    assert r[1] * z[1, 2] / problem.q[2] > 0.99
    assert curve.transitions[0] / problem.mutual_information == pytest.approx(0.5, abs=0.05)
    assert clusters_at(curve, 25).z.argmax(axis=1).tolist() == [0, 1, 2]


def test_two_clusters_of_voters_keep_nine_tenths():
    problem = ib.anes()
    curve = ib.curve(problem, progress=False)
    assert problem.table.sum() == 944
    assert 0.9 < curve.transitions[0] / problem.mutual_information < 0.95
    with_democrats = [clusters_at(curve, index).w[3, 0] for index in (5, 20, 30, 36)]
    assert with_democrats == sorted(with_democrats)
    assert with_democrats[0] == pytest.approx(0.5, abs=0.05)
    assert with_democrats[-1] > 0.8
    assert np.interp(0.9 * problem.mutual_information, curve.relevance, curve.rate) < (
        problem.max_rate / 2
    )


def test_four_measurements_in_twelve_bins_warn():
    measurements = ["bill_length_mm", "bill_depth_mm", "flipper_length_mm", "body_mass_g"]
    with pytest.warns(DataWarning, match="Too few samples"):
        ib.penguins(x=measurements, bins=12)


def test_the_true_information_of_the_exam():
    assert quad(lambda chance: ib.entropy([chance, 1 - chance]), 0, 1)[0] == pytest.approx(0.5)


def test_typical_wrong_answers_get_their_hints():
    def once(x, y, rows, columns):
        table = np.zeros((rows, columns))
        table[x, y] += 1
        return table

    assert "at most once" in ib.check("11.1", once).message
    assert "new tickets" in ib.check("11.2", 0).message
    assert "bits" in ib.check("11.2", 2).message
    assert "needs P(x)" in ib.check("11.3", "b").message
