import subprocess
import sys
import warnings
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ibteach as ib
from ibteach.reading.notes import DataWarning
from ibteach.reading.samples import chance_information

from_samples = ib.Problem.from_samples
X, Y = ["b", "a", "b", "b"] * 10, ["yes", "no", "no", "yes"] * 10


def quietly(*arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)
        return from_samples(*arguments, **options)


@pytest.mark.parametrize(
    "kind",
    [
        list,
        tuple,
        iter,
        np.array,
        pd.Series,
        pd.Index,
        pd.Categorical,
        pd.DataFrame,
        lambda values: np.array(values, dtype=object),
        lambda values: np.array(values, dtype=bytes),
        lambda values: np.array(values)[:, None],
        lambda values: pd.Series(values, dtype="string"),
    ],
)
def test_every_kind_of_column_gives_the_same_table(kind):
    problem = from_samples(kind(X), kind(Y))
    assert problem.table.tolist() == [[10, 0], [10, 20]]
    assert (problem.x_labels, problem.y_labels, problem.notes) == (("a", "b"), ("no", "yes"), ())


def test_several_columns_as_frame_dictionary_rows_or_records():
    frame = pd.DataFrame({"letter": X, "size": [10, 2, 2, 10] * 10})
    rows = list(zip(frame["letter"], frame["size"], strict=True))
    named = frame.to_dict("list"), frame.to_dict("records"), frame.to_records(index=False)
    for x in frame, rows, frame.to_numpy(), *named:
        problem = from_samples(x, pd.Series(Y, name="answer"))
        assert problem.x_labels == ("a | 2", "b | 2", "b | 10")
        assert problem.table.tolist() == [[10, 0], [10, 0], [0, 20]]
    assert (problem.x_name, problem.y_name) == ("letter | size", "answer")


@pytest.mark.parametrize(
    "order",
    [
        ["-3", "-0.5", "2", "10"],
        ["1", "2", "3+", "other"],
        ["day 2", "Day 3", "day 10"],
        ["<5", "5-10", "10-20", ">20"],
        ["$5-$10", "$10-$900", "$1,000-$2,000"],
        ["Low", "Medium", "High"],
        ["Mon", "Tue", "Fri"],
    ],
)
def test_labels_come_in_a_sensible_order(order):
    assert list(quietly(order[::-1], [0] * len(order)).x_labels) == order


def test_a_categorical_keeps_its_own_order_and_is_not_binned():
    x = pd.Categorical([30, 10, 20] * 10, categories=[30, 99, 20, 10])
    assert from_samples(x, [0, 1, 1] * 10, bins=2).x_labels == ("30", "20", "10")


@pytest.mark.parametrize(
    ("x", "labels"),
    [
        (np.array([0.1, 2], dtype=np.float32), ("0.1", "2")),
        ([2**60 + 1, 2**60], (str(2**60), str(2**60 + 1))),
        (np.array([True, False]), ("False", "True")),
        (pd.Series(pd.to_timedelta([1, 2], unit="h")), ("1:00:00", "2:00:00")),
        (pd.Series(pd.to_datetime(["2020-01-02", "2020-01-01"])), ("2020-01-01", "2020-01-02")),
    ],
)
def test_labels_read_as_the_values_do(x, labels):
    assert quietly(x, [0, 1]).x_labels == labels


@pytest.mark.parametrize(
    "x",
    [
        [1, None, 2],
        [1, float("nan"), 2],
        ["1", " ", "2"],
        np.array([1, np.nan, 2]),
        np.ma.array([1, 7, 2], mask=[0, 1, 0]),
        pd.Series([1, None, 2], dtype="Int64"),
        pd.Series(["1", None, "2"], dtype="category"),
        pd.Series(pd.to_datetime(["2020-01-01", None, "2020-01-02"])),
    ],
)
def test_missing_values_are_dropped_with_a_count(x):
    with pytest.warns(DataWarning, match="Dropped 1 sample of 3 .* position 1") as caught:
        problem = from_samples(x, ["u", "v", "u"])
    assert problem.table.tolist() == [[1], [1]]
    assert problem.notes == (str(caught[0].message),)
    assert caught[0].filename == __file__


def test_bins_agree_with_numpy():
    generator = np.random.default_rng(1)
    x, y = generator.random(2000), generator.random(2000)
    for bins in 4, [0, 0.2, 0.9, 1], np.linspace(0, 1, 4):
        expected = np.histogram2d(x, y, bins=bins)[0]
        assert from_samples(x, y, bins=bins).table.tolist() == expected.tolist()


def test_a_value_on_an_edge_is_where_its_label_says():
    problem = quietly([0, 0.3, 0.3, 0.6, 1] + [n / 100 for n in range(91, 99)], [0] * 13, bins=10)
    assert problem.x_labels == ("[0, 0.1)", "[0.3, 0.4)", "[0.6, 0.7)", "[0.9, 1]")
    assert problem.table.ravel().tolist() == [1, 2, 1, 9]


def test_one_rule_for_all_columns_spares_text_few_values_and_class_numbers():
    x = {"age": range(400), "kind": ["a", "b"] * 200, "flag": [0, 100, 1, 1] * 100}
    problem = quietly(x, [n % 10 for n in range(400)], bins=3)
    assert problem.x_labels[0] == "[0, 133) | a | 0"
    assert problem.y_labels == tuple("0123456789")


def test_a_column_of_many_values_says_why_it_was_not_binned():
    problem = quietly([f"{n} km" for n in range(30)], range(30), bins=3)
    assert "'X' keeps its 30 values, which were taken for text" in problem.notes[0]
    assert "bins={'Y': 5}" in problem.notes[1]


def test_bins_by_column():
    x, y = {"Age": [5, 20, 70, 30] * 20, "n": [1, 2, 3, 4] * 20}, [1, 2, 3, 4] * 20
    edges = [0, 18, np.inf]
    for bins in {"age": edges, "n": 1}, {0: edges, 1: 1}, [edges, 1]:
        assert from_samples(x, y, bins).x_labels == ("[0, 18) | [1, 4]", "[18, inf] | [1, 4]")
    assert from_samples(x, y, {"y": 2}).y_labels == ("[1, 2.5)", "[2.5, 4]")


@pytest.mark.parametrize(
    ("x", "bins", "message"),
    [
        ([1, 2], None, "'X' has 2 samples, but 'Y' has 3"),
        ([[1, 2], [1, 2], [1]], None, "differ in length.*position 2"),
        ("abc", None, "read_samples"),
        ({1, 2, 3}, None, "not set"),
        ({}, None, "x has no columns"),
        (np.zeros((3, 1, 1)), None, "3 dimensions"),
        ([set(), set(), set()], None, "neither text nor a number"),
        ([None] * 3, None, "Every sample has a missing value"),
        ([1, 2, 3], 0, "from 1 to"),
        ([1, 2, 3], 2.5, "whole number"),
        ([1, 2, 3], "auto", "whole number"),
        ([1, 2, 3], [3, 1], "increasing"),
        ([1, 2, 3], {"z": 2}, "names 'z'.*'X', 'Y'"),
        ([1, 2, 3], [0, 2], "Position 2, column 'X': 3 lies outside"),
        ([1, "two", 3], 1, "Position 1, column 'X': 'two' is not a number"),
        ([1, 2, np.inf], 2, "Position 2.*cannot reach inf"),
    ],
)
def test_bad_input_names_the_cause(x, bins, message):
    with pytest.raises(ValueError, match=message):
        from_samples(x, ["u", "v", "u"], bins)


def test_a_table_past_the_limit_is_refused():
    with pytest.raises(ValueError, match=r"4,000 values.*past the limit"):
        from_samples(range(4000), range(4000))


def test_series_in_different_orders_are_not_paired_in_silence():
    with pytest.warns(DataWarning, match="paired by position"):
        from_samples(pd.Series(X), pd.Series(Y).sort_values())


def test_an_id_column_warns_of_bias_but_plenty_of_independent_samples_do_not():
    generator = np.random.default_rng(0)
    y = generator.integers(3, size=600)
    with pytest.warns(DataWarning, match="Too few samples: 600 for a table of 600 × 3"):
        from_samples(range(600), y)
    [note] = from_samples(generator.integers(4, size=600), y).notes
    assert "X may say nothing about Y" in note
    assert from_samples(np.arange(600) % 30, np.arange(600) % 30).notes == ()  # sparse, yet real


def test_chance_information_matches_the_chi_squared_estimate():
    assert chance_information(np.full((6, 3), 25.0)) == pytest.approx(5 * 2 / (2 * 450), rel=0.15)


def test_pandas_and_the_file_libraries_are_not_imported():
    code = (
        "import sys, ibteach as ib; ib.Problem([[1]]); before = set(sys.modules);"
        "ib.Problem.from_samples([1], [1]); ib.anes();"
        "new = set(sys.modules) - before;"
        "print(new & {'pandas', 'openpyxl', 'charset_normalizer', 'matplotlib'})"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(st.integers(-3, 12), st.text("aB1-", min_size=1, max_size=3)), min_size=1)
)
def test_the_table_counts_the_pairs_whatever_their_order(pairs):
    problem = quietly(*zip(*pairs, strict=True))
    found = {
        (int(problem.x_labels[i]), problem.y_labels[k]): problem.table[i, k]
        for i, k in np.argwhere(problem.table)
    }
    assert found == Counter(pairs)
    backwards = quietly(*zip(*pairs[::-1], strict=True))
    assert (backwards.y_labels, backwards.notes) == (problem.y_labels, problem.notes)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_rounding_noise_in_an_edge_moves_no_value(dtype):
    problem = from_samples([0.5, 0.6] * 20, list("ab") * 20, np.linspace(0, 1, 6, dtype=dtype))
    assert problem.x_labels == ("[0.4, 0.6)", "[0.6, 0.8)")
    assert round(problem.mutual_information, 4) == 0.6931
    assert quietly([0, 0.3], [0, 1], np.arange(-0.3, 0.35, 0.1)).x_labels == (
        "[0, 0.1)",
        "[0.2, 0.3]",
    )


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.lists(st.integers(-999, 999), min_size=14, unique=True), st.integers(2, 12), st.booleans()
)
def test_every_value_lies_in_the_bin_that_its_label_names(hundredths, count, by_edges):
    x = [value / 100 for value in hundredths]
    bins = np.linspace(min(x), max(x), count + 1) if by_edges else count
    problem = quietly(x, [str(value) for value in x], {"X": bins})
    for row, column in np.argwhere(problem.table):
        text, value = problem.x_labels[row], float(problem.y_labels[column])
        low, high = map(float, text[1:-1].split(","))
        assert low <= value < high or (value == high and text[-1] == "]")
