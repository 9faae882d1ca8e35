import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import ibteach as ib
from ibteach.reading.notes import DataWarning

TWO = [[30, 10], [5, 25]]
MARGINS = [[30, 10, 40], [5, 25, 30], [35, 35, 70]]


@pytest.mark.parametrize("layout", ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"])
@pytest.mark.parametrize("kind", ["array", "matrix"])
def test_a_sparse_table(layout, kind):
    table = getattr(sparse, f"{layout}_{kind}")(np.array(TWO))
    assert ib.Problem(table).table.tolist() == TWO
    assert round(ib.mutual_information(table), 4) == 0.1787


def test_a_sparse_table_keeps_to_the_limit():
    for call in ib.Problem, ib.mutual_information:
        with pytest.raises(ValueError, match="limit is 10,000,000"):
            call(sparse.coo_array((10**6, 10**6)))


@pytest.mark.parametrize(
    "table",
    [[[0.9, 0.2], [0.1, 0.8]], [[0.33, 0.5], [0.33, 0.3], [0.33, 0.2]], [[90.5, 20], [9.5, 80]]],
)
def test_columns_that_each_sum_to_one_are_kept_with_a_warning(table):
    for given in table, pd.DataFrame(table), sparse.csr_array(table):
        with pytest.warns(DataWarning, match="Each column sums to 1") as caught:
            assert ib.Problem(given).table.tolist() == table
        assert (len(caught), caught[0].filename) == (1, __file__)


def test_the_advice_on_such_columns_gives_the_joint_table():
    joint = np.array(TWO) / 70
    p, q = joint.sum(axis=1), joint.sum(axis=0)
    table = (joint / p[:, None]).T
    with pytest.warns(DataWarning, match=r"give \(table \* p\)\.T.*give table \* q"):
        ib.Problem(table)
    assert ib.Problem((table * p).T).joint == pytest.approx(joint)
    assert ib.Problem(joint / q * q).joint == pytest.approx(joint)


@pytest.mark.parametrize(
    "table",
    [
        [[0.9, 0.1], [0.1, 0.9]],
        [[0.9, 0.1], [0.2, 0.8]],
        [[0.3, 0.3], [0.7, 0.7]],
        [[0.3], [0.7]],
        [[1, 0, 1], [0, 1, 0]],
        [[90, 20], [10, 80]],
        [[1, 0, 1], [0, 1, 1], [1, 1, 2]],
        [[25, 25, 50], [25, 25, 50], [50, 50, 100]],
    ],
)
def test_an_array_that_leaves_no_doubt_gets_no_note(table):
    assert ib.Problem(table).notes == ()


def test_an_array_is_never_trimmed():
    with pytest.warns(DataWarning, match=r"table\[:-1, :-1\]"):
        assert ib.Problem(MARGINS).table.tolist() == MARGINS


def test_a_frame_loses_its_margins_whoever_labels_it():
    frame = pd.DataFrame(MARGINS, ["p", "q", "All"], ["u", "v", "All"])
    assert round(ib.mutual_information(frame), 4) == 0.1787
    for labels in "ab", ["a", "b", "Total"]:
        problem = ib.Problem(frame.astype("Int64"), x_labels=iter(labels), x_name="town")
        assert (problem.table.tolist(), problem.x_labels) == (TWO, ("a", "b"))
        assert problem.x_name == "town"


@pytest.mark.parametrize(
    ("values", "message"),
    [([1, -1], "negative"), ([1, None], "NaN"), ([1, np.inf], "infinite"), ([1, 1j], "complex")],
)
def test_a_bad_frame_is_refused_with_the_cause(values, message):
    with pytest.raises(ValueError, match=message):
        ib.Problem(pd.DataFrame({"u": values, "v": [3, 4]}))
