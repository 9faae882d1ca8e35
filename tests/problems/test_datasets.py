import pytest

import ibteach as ib
from ibteach.reading.notes import DataWarning


def test_penguins_match_the_published_counts():
    islands = ib.penguins(x="island")
    assert islands.x_labels == ("Biscoe", "Dream", "Torgersen")
    assert islands.y_labels == ("Adelie", "Chinstrap", "Gentoo")
    assert islands.table.tolist() == [[44, 0, 124], [56, 68, 0], [52, 0, 0]]


def test_the_unmeasured_penguins_are_counted():
    problem = ib.penguins()
    assert problem.table.sum() == 342
    assert any("Dropped 2 rows of 344" in note for note in problem.notes)


def test_too_many_bins_still_warn():
    with pytest.warns(DataWarning, match="Too few samples"):
        ib.penguins(bins=50)


def test_anes_runs_from_one_party_to_the_other():
    problem = ib.anes()
    assert problem.table.sum(axis=0).tolist() == [551, 393]
    assert problem.x_labels[::6] == ("1 strong Democrat", "7 strong Republican")
    assert problem.table[[0, -1]].tolist() == [[197, 3], [8, 167]]
