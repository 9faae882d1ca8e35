"""A guess that changes the table is a warning or a question, and its advice leads to the table."""

import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats.contingency import crosstab

import ibteach as ib
from ibteach.course.cli import main

INPUTS = Path(__file__).with_name("inputs")
SHARES = INPUTS / "two-blocks-of-shares.csv"


def information(problem):
    return round(problem.mutual_information, 6)


def test_a_second_header_with_a_blank_is_pointed_out():
    with pytest.warns(UserWarning, match=r"skip=\[2\]"):
        ib.read_samples(INPUTS / "survey-two-headers.csv", x=1, y=2)
    problem = ib.read_samples(INPUTS / "survey-two-headers.csv", x=1, y=2, skip=[2])
    assert (problem.shape, information(problem)) == ((2, 2), 0.01397)


def test_counts_with_long_labels_are_not_the_header():
    problem = ib.read_table(INPUTS / "office-export.csv")
    assert (problem.shape, problem.y_labels) == ((12, 2), ("Bus", "Car"))
    assert information(problem) == 0.116273


@pytest.mark.parametrize("seed", range(40))
def test_a_row_of_counts_is_never_lost_to_the_labels(seed):
    rng = np.random.default_rng(seed)
    tiers, columns = rng.integers(2, 5), rng.integers(2, 4)
    counts = rng.integers(30, 900, (2**tiers, columns))
    stub, names = ["Area", "Town", "Age", "Sex"][:tiers], ["Bus", "Car", "Foot"][:columns]
    blank, before = [""] * tiers, []
    lines = [
        [[*stub, *names]],
        [["Mode", *blank[1:], *names], stub + [""] * columns],
        [["Travel", "to work"], [*blank, *names], stub],
    ][seed % 3]
    for n, row in enumerate(counts):
        own = [f"{name} {'ab'[int(bit)]}" for name, bit in zip(stub, f"{n:0{tiers}b}", strict=True)]
        shown = ["" if own[: k + 1] == before[: k + 1] else own[k] for k in range(tiers)]
        lines, before = [*lines, [*shown, *map(str, row)]], own
    problem = ib.read_table("\n".join(map(",".join, lines)).encode())
    assert (problem.table.tolist(), problem.y_labels) == (counts.tolist(), tuple(names))


def test_labels_in_no_order_get_the_question():
    with pytest.raises(ValueError, match="labels=True"):
        ib.read_table(INPUTS / "unsorted-labels.csv")
    for settled in ({"labels": True}, {"columns": ["flat", "house"]}):
        problem = ib.read_table(INPUTS / "unsorted-labels.csv", **settled)
        assert (problem.x_labels, information(problem)) == (("3", "1", "4", "2"), 0.21168)
    with pytest.warns(UserWarning, match="labels=True"):
        ib.read_table(b"route,flat,house\n31,9,14\n7,25,3\n104,2,21\n")


@pytest.mark.parametrize("heading", ["n", "Total"])
def test_the_advice_on_trials_leads_to_the_table(heading):
    data = (INPUTS / "events-of-trials.csv").read_text().replace(",n\n", f",{heading}\n").encode()
    with warnings.catch_warnings(action="error"), pytest.raises((UserWarning, ValueError)) as said:
        ib.read_table(data)
    first, second = re.search(
        r"totals=False, and then take (.*) and (.*)\.$", str(said.value)
    ).groups()
    names = {"problem": ib.read_table(data, totals=False), "ib": ib, "np": np}
    exec(first, names)
    assert information(eval(second, names)) == 0.211261


@pytest.mark.parametrize("columns", [[2, 4, 10], ["For", "against", "Absent"]])
def test_named_columns_read_a_sheet_of_shares(columns):
    with pytest.raises(ValueError, match="columns="):
        ib.read_table(SHARES, totals=True)
    problem = ib.read_table(SHARES, totals=True, columns=columns)
    assert (problem.x_labels, problem.shape) == (("Ash", "Birch", "Cedar", "Dale"), (4, 3))
    assert information(problem) == 0.094359


def test_columns_on_the_command_line(capsys):
    assert (
        main(["curve", str(SHARES), "--totals", "--columns", "2,Against,10", "--points", "2"]) == 0
    )
    assert "0.094359" in capsys.readouterr().out.replace("0.094358", "0.094359")


def test_what_stands_beside_the_named_columns_does_no_harm():
    sheet = (
        b"area,year,code,yes,check,no,remark\n"
        b"N,2020,7,10,[c],3,fine\nN,2021,7,4,12,9,\nS,2020,8,6,x,6,late\nS,2021,8,1,5,2,\n"
    )
    problem = ib.read_table(sheet, columns=["no", "yes"])
    assert problem.table.tolist() == [[3, 10], [9, 4], [6, 6], [2, 1]]
    assert (problem.x_labels[1], problem.y_labels) == ("N | 2021", ("no", "yes"))
    shares = b"age,yes,no,err,base\nyoung,25%,75%,3,400\nold,60%,40%,5,100\n"
    problem = ib.read_table(shares, columns=[2, 3], weights="base")
    assert problem.table.round().tolist() == [[100, 300], [60, 40]]


def test_columns_and_skip_of_a_frame():
    frame = pd.DataFrame({"a": [1, 5, 7], "note": list("xyz"), "b": [4, 2, 9]}, index=list("pqr"))
    assert ib.read_table(frame, columns=["a", 3], skip=[2]).table.tolist() == [[1, 4], [7, 9]]
    assert "row 2 ('q')" in ib.read_table(frame, columns=["a", 3], skip=[2]).notes[0]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ("For", "must list two or more"),
        ([2, True], "must list two or more"),
        ([0, 2], "0 is not among the columns of numbers: 2 "),
        ([1, 2], "1 is not among"),
        (["Total", "For"], "fits more than one column: 6 .*, 12 "),
        ([2, "For"], "twice"),
    ],
)
def test_bad_columns_are_refused(columns, cause):
    with pytest.raises(ValueError, match=cause):
        ib.read_table(SHARES, columns=columns)


@pytest.mark.parametrize("use", [ib.Problem, ib.mutual_information, lambda t: ib.partition(t, 2)])
def test_a_masked_entry_is_refused(use):
    table = np.ma.masked_equal(np.loadtxt(INPUTS / "masked-table.txt"), 9999)
    for form in (table, list(table)):
        with pytest.raises(ValueError, match=r"masked entries.*filled\(0\)"):
            use(form)
    assert information(ib.Problem(table.filled(0))) == 0.421424
    assert ib.Problem(np.ma.masked_equal(table.filled(0), -1)).shape == (3, 3)


def test_a_printed_box_says_to_pass_the_frame():
    with pytest.raises(ValueError, match="Pass the frame"):
        ib.read_table(INPUTS / "box-print.txt")


@pytest.mark.parametrize("sparse", [False, True])
def test_scipys_crosstab_is_a_table(sparse):
    found = crosstab(list("aabbb"), list("xyyyz"), sparse=sparse)
    problem = ib.Problem(found)
    assert (problem.table.tolist(), problem.y_labels) == ([[1, 1, 0], [0, 2, 1]], ("x", "y", "z"))
    assert ib.mutual_information(found) == pytest.approx(problem.mutual_information)


def test_a_typing_error_in_the_first_counts_does_not_make_them_the_header():
    text = (INPUTS / "office-export.csv").read_text().replace("410", "about 410")
    with pytest.raises(ValueError, match="'about 410' is not a number"):
        ib.read_table(text.encode())


def test_numbers_in_no_order_under_a_dropped_row_of_words_get_a_question():
    text = b"Trips,by mode,,\n,410,93,120\nAsh,5,6,7\nBirch,8,9,1\n"
    with pytest.raises(ValueError, match=r"Row 2 .* or counts.*header=True"):
        ib.read_table(text)
    assert ib.read_table(text, header=True).y_labels == ("410", "93", "120")
