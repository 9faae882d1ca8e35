import contextlib
import csv
import io
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ibteach as ib
from ibteach.reading.notes import DataWarning

COUNTS = [[30, 10, 5], [4, 20, 18], [2, 9, 2]]
SHORTEST_LENGTH = "weather,walk,bus,car\nsun,30,10,5\nrain,4,20,18\nsnow,2,9,2\n"
TOTALS = (
    "weather,walk,bus,car,Total\nsun,30,10,5,45\nrain,4,20,18,42\nsnow,2,9,2,13\n"
    "Total,36,39,25,100\n"
)


def read(text, **options):
    return ib.read_table(text.encode(), **options)


SAME = {
    "clean": SHORTEST_LENGTH,
    "windows": SHORTEST_LENGTH.replace("\n", "\r\n"),
    "old mac": SHORTEST_LENGTH.replace("\n", "\r"),
    "semicolons": SHORTEST_LENGTH.replace(",", ";"),
    "decimal commas": re.sub(r"(\d+)", r"\1,0", SHORTEST_LENGTH.replace(",", ";")),
    "spaces and decimal commas": re.sub(r"(\d+)", r"\1,0", SHORTEST_LENGTH.replace(",", " ")),
    "tabs": SHORTEST_LENGTH.replace(",", "\t"),
    "tabs to line up": SHORTEST_LENGTH.replace(",", "\t").replace("sun", "sun\t"),
    "spaces": SHORTEST_LENGTH.replace(",", " "),
    "lined up, no corner": "     walk bus car\nsun    30  10   5\nrain    4  20  18\nsnow 2 9 2",
    "R": '"walk" "bus" "car"\n"sun" 30 10 5\n"rain" 4 20 18\n"snow" 2 9 2\n',
    "stray spaces": SHORTEST_LENGTH.replace(",", " , ").replace("\n", "\u00a0\n"),
    "quotes and spaces": re.sub(r"(\w+)", r' "\1" ', SHORTEST_LENGTH),
    "empty rows": "\n" + SHORTEST_LENGTH.replace("\n", "\n\n,,,\n  \n"),
    "title": "Travel, by weather\n\n" + SHORTEST_LENGTH,
    "padded title": "Travel in 2020,,,\n,,,\n" + SHORTEST_LENGTH,
    "title with commas": "Travel, by weather, 2020\n" + SHORTEST_LENGTH.replace(",", ";"),
    "title over spaces": "Table 1: travel in 2020\n" + SHORTEST_LENGTH.replace(",", " "),
    "title as wide as the table": "How we get there\n" + SHORTEST_LENGTH.replace(",", " "),
    "details above": "Source,survey\nYear,2020\n" + SHORTEST_LENGTH,
    "two short titles": "Survey of the town\nn\n" + SHORTEST_LENGTH.replace(",", " "),
    "group names": ",Own steam,Motor,\n" + SHORTEST_LENGTH,
    "units": SHORTEST_LENGTH.replace("\nsun", "\n,(n),(trips),(cars)\nsun"),
    "footer": SHORTEST_LENGTH + "\nSource: a survey, 2020\n",
    "margin": "".join(f",{line},\n" for line in SHORTEST_LENGTH.splitlines()),
    "declared separator": "sep=:\n" + SHORTEST_LENGTH.replace(",", ":"),
    "markdown": "```\n|weather|walk|bus|car|\n|--|--:|--:|--:|\n| sun | 30 | 10 | 5 |\n"
    "|rain|4|20|18|\n|snow|2|9|2|\n```\n",
    "exponents": SHORTEST_LENGTH.replace("30", "3.000E+01"),
    "full-width digits": SHORTEST_LENGTH.replace("30", "３０"),
    "percentages": re.sub(r"(\d+)", r"\1%", SHORTEST_LENGTH),
    "percentages with totals": re.sub(r"(\d+)", r"\1,0 %", TOTALS.replace(",", ";")),
    "totals": TOTALS,
    "totals named All": TOTALS.replace("Total", "All"),
    "totals in German": TOTALS.replace("Total", "GESAMT:"),
    "no grand total": TOTALS.replace(",100", ","),
    "total first": SHORTEST_LENGTH.replace("\nsun", "\nTotal,36,39,25\nsun"),
    "subtotal": SHORTEST_LENGTH.replace("snow", "Subtotal,34,30,23\nsnow")
    + "Grand total,36,39,25\n",
    "total with no name": SHORTEST_LENGTH + ",36,39,25\n",
    "title with years": "Table 3, 2019, 2020\n" + SHORTEST_LENGTH,
    "row numbers": ",weather,walk,bus,car\n0,sun,30,10,5\n1,rain,4,20,18\n2,snow,2,9,2\n",
    "percentages in brackets": re.sub(r"(\d+)", r"\1 (\1.0%)", TOTALS),
    "percent signs set apart": re.sub(r"(\d+)", r"\1 %", SHORTEST_LENGTH.replace(",", " ")),
    "a share and a mean": "weather,walk,bus,car,Total,%\nsun,30,10,5,45,45\nrain,4,20,18,42,42\n"
    "snow,2,9,2,13,13\nMean,12,13,8.3,33.3,33.3\n",
    "SPSS": "weather * mode,,,,,\n,,mode,,,Total\n,,walk,bus,car,\nweather,sun,30,10,5,45\n"
    ",rain,4,20,18,42\n,snow,2,9,2,13\nTotal,,36,39,25,100\n",
    "labels last": "walk,bus,car,weather\n30,10,5,sun\n4,20,18,rain\n2,9,2,snow\n",
}


@pytest.mark.parametrize("form", SAME)
def test_a_file_as_people_save_it_gives_the_clean_result(form):
    problem = read(SAME[form])
    assert problem.table.tolist() == COUNTS
    assert (problem.x_labels, problem.y_labels) == (("sun", "rain", "snow"), ("walk", "bus", "car"))


@pytest.mark.parametrize(
    ("text", "x_labels", "y_labels"),
    [
        ("1,2\n3,4\n", "01", "01"),
        ("Counts\n1 2\n3 4\n", "01", "01"),
        ("u,v\n1,2\n3,4\n", "01", "uv"),
        ("# u v\n1 2\n3 4\n", "01", "uv"),
        (",7,9\n5,1,2\n6,3,4\n", "56", "79"),
        ("\t7\t9\n6\t1\t2\n5\t3\t4\n", "65", "79"),
        ("  7 9\n5 1 2\n6 3 4\n", "56", "79"),
        ("Title\n,7,9\na,1,2\nb,3,4\n", "ab", "79"),
        (",Dose,\n,7,9\na,1,2\nb,3,4\n", "ab", "79"),
        ("x\\y,7,9\n5,1,2\n6,3,4\n", "56", "79"),
        ("x,7,9,Total\n5,1,2,3\n6,3,4,7\nTotal,4,6,10\n", "56", "79"),
        ("x,u,v\n1,1,2\n2+,3,4\n", ["1", "2+"], "uv"),
        (",0,1+\na,1,2\nb,3,4\n", "ab", ["0", "1+"]),
        ("sex,age,u,v\nf,old,1,2\nm,old,3,4\n", ["f | old", "m | old"], "uv"),
        ("          u  v\nNew York  1  2\nOslo      3  4\n", ["New York", "Oslo"], "uv"),
        ("x,2019,2020\na,1,2\nb,3,4\n", "ab", ["2019", "2020"]),
        ("dose,u,v\n9,1,2\n5,3,4\n", "95", "uv"),
        ("# u,v\n1,2\n3,4\n", "01", "uv"),
        ("[[1, 2], [3, 4]]", "01", "01"),
        ("[[1 2]\n [3 4]]\n", "01", "01"),
        ("Table 1\n1\t2\n3\t4\n", "01", "01"),
        ("Trips, by weather, 2020\n1 2\n3 4\n", "01", "01"),
        ("Trips, 2020,\n,7,9\n5,1,2\n6,3,4\n", "56", "79"),
        ("Trips, by weather\nx\\y 7 9\n5 1 2\n6 3 4\n", "56", "79"),
        ("Table 1: trips in 2020\n\nx 2010 2011\na 1 2\nb 3 4\n", "ab", ["2010", "2011"]),
        ("Trips, by weather\nx\\y,7,9\n5,1,2\n6,3,4\n", "56", "79"),
        ("Our trips\n  7 9\n5 1 2\n6 3 4\n", "56", "79"),
        (",,Guess,\n,,7,9\nTruth,5,1,2\n,6,3,4\n", "56", "79"),
        ("x u v\nNew York 1 2\nOslo 3 4\n", ["New York", "Oslo"], "uv"),
        ("sex,age,u,v\nf,old,1,2\n,young,3,4\n", ["f | old", "f | young"], "uv"),
        ("x,1/2,1/3\na,1,2\nb,3,4\n", "ab", ["1/2", "1/3"]),
        ("x,u,v\n1/2,1,2\n1/3,3,4\n", ["1/2", "1/3"], "uv"),
        ("x,u,v\nNA,1,2\nNone,3,4\n", ["NA", "None"], "uv"),
        ("x,u,v\nSome,1,2\nAll,3,4\n", ["Some", "All"], "uv"),
        ('x,u,v\n"a, b",1,2\n"c\nd",3,4\n', ["a, b", "c d"], "uv"),
        ("x,u,v\n#1,1,2\n-,3,4\n", ["#1", "-"], "uv"),
    ],
)
def test_labels_or_none(text, x_labels, y_labels):
    guessed = re.search(r"(?m)^x[, ]20\d\d|^dose,u", text)  # years, or a variable's name
    with pytest.warns(DataWarning, match="if not, ") if guessed else contextlib.nullcontext():
        problem = read(text)
    assert problem.table.tolist() == [[1, 2], [3, 4]]
    assert (problem.x_labels, problem.y_labels) == (tuple(x_labels), tuple(y_labels))


@pytest.mark.parametrize("write", ["to_csv", "to_string"])
def test_a_pandas_crosstab(write):
    frame = pd.DataFrame({"pet": list("aabbb"), "home": list("uvuuv")})
    text = getattr(pd.crosstab(frame.pet, frame.home, margins=True), write)()
    problem = read(text)
    assert (problem.table.tolist(), problem.x_name) == ([[1, 1], [2, 1]], "pet")


def test_a_header_in_two_tiers():
    problem = read(",am,,pm,\nx,u,v,u,v\na,1,2,3,4\nb,5,6,7,9")
    assert (problem.y_labels, problem.notes) == (("am | u", "am | v", "pm | u", "pm | v"), ())


def test_what_is_dropped_is_counted():
    assert read(SHORTEST_LENGTH).notes == ()
    assert read("Survey\n" + TOTALS + "Source: us\n").notes == (
        "Dropped 1 row above the table: 'Survey'.",
        "Dropped 1 row below the table: 'Source: us'.",
        "Dropped 1 row of totals: row 6 ('Total').",
        "Dropped 1 column of totals: column 5 ('Total').",
    )


def test_totals_of_rounded_percentages_may_be_a_little_off():
    text = "x,u,v,Total\na,16.7%,16.7%,33.3%\nb,16.7%,50.0%,66.7%\nTotal,33.3%,66.7%,100%\n"
    assert read(text).table.tolist() == [[16.7, 16.7], [16.7, 50]]
    whole = "x,u,v,Total\na,17,17,33\nb,17,50,67\nTotal,33,67,100\n"
    assert read(whole).table.tolist() == [[17, 17], [17, 50]]


SHARES = "x,u,v\na,25%,75%\nb,60%,40%\n"
QUESTIONS = [
    ('x,u,v\na,"1,234",2\nb,3,4', r"Row 2 \('a'\), column 2 \('u'\).*1234 or 1.234.*decimal=",
     {"decimal": "."}, [[1234, 2], [3, 4]]),
    ("x;u;v\na;1.234;2\nb;3;4", "Row 2.*decimal=", {"decimal": ","}, [[1234, 2], [3, 4]]),
    ("x;u;v\na;1,234;2\nb;3;4", "Row 2.*decimal=", {"decimal": ","}, [[1.234, 2], [3, 4]]),
    ("x;u;v\na;1,5;2\nb;3;4.5\nc;1;1", "Row 3.*column 3.*skip=", {"skip": [3]}, [[1.5, 2], [1, 1]]),
    ("x,2019,2020\na,1990,2\nb,3,4", "Row 1.*header=", {"header": True}, [[1990, 2], [3, 4]]),
    ("x,5,4,3\na,1,2,9\nb,3,4,1", "Row 1.*header=", {"header": True}, [[1, 2, 9], [3, 4, 1]]),
    ("x,u,v\na 5 6\nb,1,2\nc,3,4", "Row 2 has 1 cell", {"skip": [2]}, [[1, 2], [3, 4]]),
    ("x,u,v\na,1,2\nb,3,4\nc;5;6", "Row 4 has 1 cell", {"skip": [4]}, [[1, 2], [3, 4]]),
    ("x,u,v,Total\na,1,,5\nb,3,4,7", "Row 2.*is empty", {"blanks": "zero", "totals": True},
     [[1, 0], [3, 4]]),
    ("x,0,1\n0,5,2\n1,3,4", "Row 1.*header=", {"header": True, "labels": True}, [[5, 2], [3, 4]]),
    ("x,0,1+\na,1,2\nb,3,4", "Row 1.*header=", {"header": True}, [[1, 2], [3, 4]]),
    ("0,1,2\n5,1,2\n3,3,4", "Row 1.*header=", {"header": True, "labels": False},
     [[5, 1, 2], [3, 3, 4]]),
    ("a,1,2\nb,3,4", "Row 1.*header=", {"header": False}, [[1, 2], [3, 4]]),
    ("t,u,v\n1,5,2\n2,3,4", "Column 1.*labels=", {"labels": True}, [[5, 2], [3, 4]]),
    ("t,u,v\n1,5,2\n2,3,4", "Column 1.*labels=", {"labels": False}, [[1, 5, 2], [2, 3, 4]]),
    ("x,u,v\na,1,2\nb,3,4\nTotal,4,7", r"Row 4 \('Total'\), column 3.* 7, .* 6\..*totals=",
     {"totals": True}, [[1, 2], [3, 4]]),
    ("x,u,v\na,1,2\nTotal,4,7", "totals=", {"totals": False}, [[1, 2], [4, 7]]),
    ("5,2,7\n3,4,7\n8,6,14", "Row 3 and column 3.*totals=", {"totals": True}, [[5, 2], [3, 4]]),
    (SHARES, r"P\(x\) is lost.*weights=", {"weights": [40, 10]}, [[10, 30], [6, 4]]),
    ("x,u,v\na,.25,.75\nb,.5,.5", "weights=", {"weights": "equal"}, [[0.25, 0.75], [0.5, 0.5]]),
    ("x,u,v\na,25%,60%\nb,75%,40%", r"P\(y\) is lost", {"weights": [40, 10]}, [[10, 6], [30, 4]]),
    ("x,u,v,Total\na,25%,75%,100%\nb,60%,40%,100%\nTotal,32%,68%,100%", "weights=",
     {"weights": [40, 10]}, [[10, 30], [6, 4]]),
    ("x,u,v,asked\na,25%,75%,40\nb,60%,40%,10", "Row 2.*column 4.*weights=",
     {"weights": "Asked"}, [[10, 30], [6, 4]]),
    ("x,u,v\na,1,\nb,3,4", "Row 2.*column 3.*is empty.*blanks=",
     {"blanks": "zero"}, [[1, 0], [3, 4]]),
    ("x,u,v\na,1,\nb,,4", "Row 2.*blanks=", {"blanks": "zero"}, [[1, 0], [0, 4]]),
    ("5,\n3,4\n2,1", "Row 1, column 2.*blanks=", {"blanks": "zero"}, [[5, 0], [3, 4], [2, 1]]),
    ("x,u,v\na,-,-\nb,3,4\nc,1,1", "Row 2.*blanks=", {"blanks": "zero"}, [[0, 0], [3, 4], [1, 1]]),
    ("x,u,v\na,1,2\nb,3,4\na,5,5", "Row 4.*row 2.*duplicates=",
     {"duplicates": "add"}, [[6, 7], [3, 4]]),
    ("x,u,v,u\na,1,2,5\nb,3,4,1", "Column 4.*column 2.*duplicates=",
     {"duplicates": "add"}, [[6, 2], [4, 4]]),
    ("x,u,v\na,1,2\nb,3\nc,5,6", r"Row 3 has 2 cells.*skip=\[3\]", {"skip": [3]}, [[1, 2], [5, 6]]),
    ("x,u,v\nb,3\na,1,2\nc,5,6", r"Row 2 has 2 cells.*skip=\[2\]", {"skip": [2]}, [[1, 2], [5, 6]]),
    ("x,u,v\na,1,2\nb,3,4,5\nc,5,6", "Row 3 has 4 cells", {"skip": [3]}, [[1, 2], [5, 6]]),
    ("x,u,v\na,1,2O\nb,3,4\nc,5,6", "Row 2.*'2O' is not a number", {"skip": [2]}, [[3, 4], [5, 6]]),
    ('x,u,v\na,1,2\n"b,3,4\nc,5,6', "Row 3.*quotation mark", {"skip": [3]}, [[1, 2], [5, 6]]),
    ("Trips in 2020\nx 2019 2020\na 1 2\nb 3 4", r"skip=\[1\] for a title",
     {"skip": [1], "header": True},
     [[1, 2], [3, 4]]),
    ("x,u,v\na,1,2\nb,3,4\nAll,9,", "Row 4.*is empty", {"blanks": "zero", "totals": False},
     [[1, 2], [3, 4], [9, 0]]),
    ("x:u:v\na:1:2\nb:3:4", "separator=", {"separator": ":"}, [[1, 2], [3, 4]]),
]  # fmt: skip


@pytest.mark.parametrize(("text", "message", "answer", "table"), QUESTIONS)
def test_a_doubt_names_its_place_and_the_argument_that_settles_it(text, message, answer, table):
    with pytest.raises(ValueError, match=message):
        read(text)
    np.testing.assert_allclose(read(text, **answer).table, table)


@pytest.mark.parametrize(
    ("text", "table"),
    [
        ("x;u;v\na;1.234;2,5\nb;3;4", [[1234, 2.5], [3, 4]]),
        ('x,u,v\na,"1,234","1,000,000"\nb,3,4', [[1234, 1e6], [3, 4]]),
        ("x;u;v\na;1\u202f234;1'000\nb;3;4", [[1234, 1000], [3, 4]]),
        ("x;u;v\na;1,234;2,000\nb;3,500;4,125", [[1.234, 2], [3.5, 4.125]]),
        ("0,125;0,225\n0,400;0,250", [[0.125, 0.225], [0.4, 0.25]]),
        ("1,5 2,5\n3,5 4,5", [[1.5, 2.5], [3.5, 4.5]]),
        ("1,0\n0,1\n1,1", [[1, 0], [0, 1], [1, 1]]),
        ("1,2,3\n4,5,6", [[1, 2, 3], [4, 5, 6]]),
        ("a,30,10\nb,4,20", [[30, 10], [4, 20]]),
        ("x,u,v\na,1/8,3/8\nb,1/2,0", [[0.125, 0.375], [0.5, 0]]),
        ("x;u;v;Total\na;1.250;750;2.000\nb;3;4;7", [[1250, 750], [3, 4]]),
        ("x,u,v,Total\na,1,,1\nb,-,4,4", [[1, 0], [0, 4]]),
        ("x,u,v,n\na,25%,75%,40\nb,60%,40%,10", [[10, 30], [6, 4]]),
        ("x,u,v\na,25,60\nb,75,40\nN,40,10", [[10, 6], [30, 4]]),
        ("x,Poor,Average,Good\na,1,2,3\nb,6,4,2", [[1, 2, 3], [6, 4, 2]]),
    ],
)
def test_numbers_that_need_no_question(text, table):
    assert read(text).table.tolist() == table


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        ("x,u,v\na,25,75\nb,60,40", {}, "sums to about 100, and was read as counts"),
        ("x,u,v\na,1.234,2\nb,3,4", {}, "read as a decimal mark.*decimal=','"),
        ("x,u,v\na,10%,20%\nb,5%,15%", {}, "sum to 50%"),
        ("x,u,v\na,10,20\nb,5,15\nYhteensä,15,35", {}, "Row 4.*kept as data.*totals=True"),
        ("dose,10,20\na,1,2\nb,3,4", {}, "Row 1 was read as data.*header=True"),
        ("x,u,v,remark\na,1,2,ok\nb,3,4,", {}, "Dropped 1 column with no numbers: 'remark'"),
        ("x,u,v,%\na,1,2,50\nb,3,4,9", {}, r"Column 4 \('%'\) was kept as data"),
        ("x,u,v,,\na,1,2,,0.3\nb,3,4,,", {}, "Dropped 1 column beside the table: 5"),
        ("Our trips\n9 1 2\n3 3 4", {}, "Row 1 was read as a title.*labels=True"),
        ("u v\n10 1 2\n20 3 4\n50 1 1", {}, "Row 1 was read as a header.*header=False"),
        (",sex,u,v\n0,0,16,23\n1,1,9,12", {}, r"Column 2 \('sex'\) was read as counts.*labels=2"),
        ("a,4,18,21\nb,9,2,1", {}, "Row 1 was read as data.*header=True"),
        ("x,u,v\na,1,NA\nb,3,4\nc,1,2", {"blanks": "drop"}, r"Dropped 1 row .* row 2 \('a'\)"),
    ],
)
def test_a_loss_or_a_likely_misreading_warns(text, options, warning):
    with pytest.warns(DataWarning, match=warning):
        assert re.search(warning, " ".join(read(text, **options).notes))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", {}, "empty"),
        ("x,u,v\n", {}, "no table"),
        ("x,y\na,u\nb,v", {}, "read_samples"),
        ("x,y,n\na,u,1\nb,v,2", {}, "read_samples"),
        ("x,u,v\na,1,-2\nb,3,4", {}, "Row 2.*column 3.*negative"),
        ("x,u,v\na,1,1e999\nb,3,4", {}, "Row 2.*too large"),
        ("x,u,v\na,1,10²\nb,3,4", {}, "not a number"),
        ("0,0\n0,0", {}, "Every number"),
        (SHORTEST_LENGTH, {"skip": 2}, "skip must list"),
        (SHORTEST_LENGTH, {"header": 0}, "header must be True"),
        (SHORTEST_LENGTH, {"decimal": ";"}, "decimal must"),
        (SHORTEST_LENGTH, {"separator": "ab"}, "one character"),
        (SHORTEST_LENGTH, {"blanks": 0}, "blanks must"),
        (SHORTEST_LENGTH, {"totals": True}, "no row or column"),
        (SHARES, {"weights": [1]}, "each of the 2 rows"),
        (SHARES, {"weights": [1, -1]}, "negative"),
        (SHARES, {"weights": "size"}, "names no column"),
    ],
)
def test_what_is_wrong_is_named(text, options, message):
    with pytest.raises(ValueError, match=message):
        read(text, **options)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.integers(2, 5).flatmap(
        lambda k: st.lists(st.lists(st.integers(1, 5000), min_size=k, max_size=k), min_size=2)
    ),
    st.sampled_from(",;\t |"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["", "Résumé\n", "Counts, by group\n\n"]),
    st.booleans(),
)
def test_any_table_survives_any_mix_of_habits(counts, separator, encoding, title, totals):
    table = np.array(counts)
    rows = [[f"é{n}", *row] for n, row in enumerate(counts)]
    header = ["group", *"uvwxy"[: table.shape[1]]]
    if totals:
        rows = [[*row, sum(row[1:])] for row in [*rows, ["Total", *table.sum(axis=0)]]]
        header.append("Total")
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([header, *rows])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)
        problem = ib.read_table((title + text.getvalue()).encode(encoding))
    assert (problem.table.tolist(), problem.x_labels[0]) == (counts, "é0")


PIECES = [*',,,;\t \n\n\n"#|', "1", "2", "0", "1.5", "1,234", "50%", "a", "b", "Total", "NA", "-"]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=30), st.sampled_from([None, True, False]))
def test_any_text_gives_a_distribution_or_a_value_error(pieces, header):
    for reader in ib.read_table, ib.read_samples:
        with warnings.catch_warnings(), contextlib.suppress(ValueError):
            warnings.simplefilter("ignore", DataWarning)
            assert reader("".join(pieces).encode(), header=header).joint.sum() == pytest.approx(1)
