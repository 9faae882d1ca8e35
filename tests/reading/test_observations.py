import re
import warnings

import pytest

import ibteach as ib
from ibteach.reading.notes import DataWarning

ROWS = "north,1.5,yes\nnorth,3,no\nsouth,4.5,no\nsouth,2,yes\n" * 10
SHORTEST_LENGTH = "site,depth,found\n" + ROWS
LABELS = ("north | [1.5, 3)", "north | [3, 4.5]", "south | [1.5, 3)", "south | [3, 4.5]")
TABLE = [[0, 10], [10, 0], [0, 10], [10, 0]]


def read(text, x=("site", "depth"), y="found", bins=2, **options):
    return ib.read_samples(text.encode(), x=x, y=y, bins=bins, **options)


SAME = {
    "clean": SHORTEST_LENGTH,
    "windows": "\ufeff" + SHORTEST_LENGTH.replace("\n", "\r\n"),
    "decimal commas": SHORTEST_LENGTH.replace(",", ";").replace(".", ","),
    "quoted decimal commas": re.sub(r"(\d)\.(\d)", r'"\1,\2"', SHORTEST_LENGTH),
    "tabs": SHORTEST_LENGTH.replace(",", "\t"),
    "spaces": SHORTEST_LENGTH.replace(",", "   "),
    "single quotes": "'site' 'depth' 'found'\n" + ROWS.replace(",", " "),
    "NumPy header": "# " + SHORTEST_LENGTH.replace(",", " "),
    "stray spaces": SHORTEST_LENGTH.replace(",", " , ").replace("north", " north\u200b", 3),
    "another case": " SITE,Depth ,FOUND\n" + ROWS,
    "title": "Dig of 2020\n\n" + SHORTEST_LENGTH,
    "padded title": "Dig of 2020,,\n,,\n" + SHORTEST_LENGTH,
    "details above": "Author,nobody\n# exported today\n" + SHORTEST_LENGTH,
    "group names": "Where,,What\n" + SHORTEST_LENGTH,
    "empty rows": SHORTEST_LENGTH.replace("\n", "\n\n,,\n", 5),
    "trailing separator": SHORTEST_LENGTH.replace("\n", ",\n"),
    "trailing separator in the header": "site,depth,found,\n" + ROWS,
    "whole numbers with a point": SHORTEST_LENGTH.replace(",3,", ",3.0,", 2),
    "money": re.sub(r",(\d)", r",£\1", SHORTEST_LENGTH),
    "total": SHORTEST_LENGTH + "Total,110,\n",
    "total with a count": SHORTEST_LENGTH + "Total,110,40\n",
    "total and mean": SHORTEST_LENGTH + "Total,110,\nAverage,2.8,\n",
    "two rows of details": "Author,nobody\nDate,today\n" + SHORTEST_LENGTH,
    "title as wide, set off": "Dig,north field,final\n\n" + SHORTEST_LENGTH,
    "title as wide, between spaces": "Our little dig\n" + SHORTEST_LENGTH.replace(",", " "),
    "joined files": SHORTEST_LENGTH.replace("south", "site,depth,found\nsouth", 1),
    "comment": SHORTEST_LENGTH.replace("south", "# after lunch\nsouth", 1),
}


@pytest.mark.parametrize("form", SAME)
def test_a_file_as_people_save_it_gives_the_clean_result(form):
    for columns in {}, {"x": None, "y": None}, {"x": [0, 1], "y": -1}:
        problem = read(SAME[form], **columns)
        assert (problem.x_labels, problem.y_labels) == (LABELS, ("no", "yes"))
        assert problem.table.tolist() == TABLE


def test_row_names_without_a_corner():
    rows = [f'"{n}" {row}' for n, row in enumerate(ROWS.replace(",", " ").splitlines())]
    assert read("\n".join(["site depth found", *rows])).table.tolist() == TABLE


def test_a_file_with_no_header_loses_no_row():
    problem = read(ROWS, x=[0, 1], y=2)
    assert (problem.table.tolist(), problem.y_name) == (TABLE, "column 3")
    assert read("a,u\nb,v\n" * 10, x=0, y=1).table.tolist() == [[10, 0], [0, 10]]
    assert read("p,q\n" + "a,u\nb,v\n" * 10, x=0, y=1).table.tolist() == [[10, 0], [0, 10]]


def test_missing_values_are_counted_by_column():
    text = SHORTEST_LENGTH + "north,,yes\nNA,2,#N/A\nsouth,?,no\n"
    counts = r"3 rows of 43 .*\(1 in 'site', 2 in 'depth', 1 in 'found'\), the first at row 42"
    with pytest.warns(DataWarning, match=counts):
        assert read(text).table.tolist() == TABLE
    with pytest.warns(DataWarning, match="Dropped 2 rows"):
        problem = read(SHORTEST_LENGTH + "north,-999.0,yes\nnorth,-999,no\n", missing=-999)
    assert problem.table.tolist() == TABLE


def test_na_can_be_a_value_and_none_always_is():
    text = "x,y\n" + "NA,None\nEU,mild\n" * 10
    problem = read(text, "x", "y", missing=[])
    assert (problem.x_labels, problem.y_labels) == (("EU", "NA"), ("mild", "None"))


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        (["10", "9", "9.0"], ("9", "10")),
        (["007", "7", "07"], ("007", "07", "7")),
        (["9007199254740993", "9007199254740992"], ("9007199254740992", "9007199254740993")),
        (["Cafe\u0301", "Café"], ("Café",)),
        (["AA", "Aa", "aa"], ("AA", "Aa", "aa")),
        (["1", "2", "3+"], ("1", "2", "3+")),
        (["10%", "5%"], ("5%", "10%")),
        (["Total", "Partial", "Total"], ("Partial", "Total")),
        (["Good", "Poor", "Average"], ("Average", "Good", "Poor")),
    ],
)
def test_values_are_merged_only_when_they_are_the_same(values, labels):
    text = "x,y\n" + "".join(f"{value},u\n" for value in values)
    assert read(text, "x", "y", bins=None).x_labels == labels


QUESTIONS = [
    (
        SHORTEST_LENGTH + "north,2\nsouth,2,yes",
        r"Row 42 has 2 cells.*skip=\[42\]",
        {"skip": [42, 43]},
    ),
    (SHORTEST_LENGTH + "north,2,5,yes\n", "Row 42 has 4 cells", {"skip": [42]}),
    (
        SHORTEST_LENGTH + "north,deep,yes\n",
        "Row 42, column 'depth'.*missing=",
        {"missing": ["deep"]},
    ),
    (
        SHORTEST_LENGTH.replace("\n", "\nname,(m),answer\n", 1),
        "Row 2, column 'depth'",
        {"skip": [2]},
    ),
    (SHORTEST_LENGTH + "Total,99,\n", "Row 42.*'depth' is not the sum.*totals=", {"totals": True}),
    (SHORTEST_LENGTH + 'north,"2,5",yes\n', "Row 42, column 'depth'.*decimal mark", {"skip": [42]}),
    (SHORTEST_LENGTH + '"north,2,yes\nsouth,2,no', "Row 42.*quotation mark", {"skip": [42, 43]}),
    (SHORTEST_LENGTH.replace(",", ":"), "not among the columns.*separator=", {"separator": ":"}),
]


@pytest.mark.parametrize(("text", "message", "answer"), QUESTIONS, ids=range(len(QUESTIONS)))
def test_a_doubt_names_its_place_and_the_argument_that_settles_it(text, message, answer):
    with pytest.raises(ValueError, match=message):
        read(text)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Dropped 1 row", DataWarning)
        assert read(text, **answer).table.tolist() == TABLE


def test_a_second_header_warns():
    text = "site,found\nWhere?,Any luck?\n" + "north,yes\nsouth,no\n" * 10
    with pytest.warns(DataWarning, match=r"Row 2 .* unlike the rows below.*skip=\[2\]"):
        read(text, "site", "found")
    assert read(text, "site", "found", skip=[2]).table.tolist() == [[0, 10], [10, 0]]


def test_a_column_of_counts():
    text = '"","x","y","Freq"\n1,a,u,30\n2,a,v,10\n3,b,u,0\n4,b,v,20\n'  # as R saves a table
    with pytest.warns(DataWarning) as caught:
        read(text, "x", "y")
    assert "give weights='Freq'" in str(caught[0].message)
    for tail in "", ",Total,,60\n":
        problem = read(text + tail, None, None, weights="freq")
        assert (problem.x_labels, problem.table.tolist()) == (("a", "b"), [[30, 10], [0, 20]])
    for wrong in "-1", "many":
        with pytest.raises(ValueError, match=r"Row 6, column 'Freq'.*cannot be a weight"):
            read(f"{text}5,b,v,{wrong}", "x", "y", weights=3)


def test_thousands_or_decimals():
    text = "mass;kind\n" + "1.250;a\n900;b\n" * 10
    with pytest.raises(ValueError, match=r"Row 2, column 'mass'.*1\.25 or 1250.*decimal="):
        read(text, "mass", "kind", [0, 1000, 2000])
    assert read(text, "mass", "kind", [0, 1000, 2000], decimal=",").table[1].tolist() == [10, 0]
    assert read(text, "mass", "kind", None).x_labels == ("1.250", "900")
    settled = "mass;kind;size\n" + "1.250;a;0,5\n900;b;2\n" * 10
    assert read(settled, "mass", "kind", [0, 1000, 2000]).table[1].tolist() == [10, 0]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (SHORTEST_LENGTH + "North,2,yes\n", "Row 42, column 'site': 'North' is nearly 'north'"),
        (SHORTEST_LENGTH + "Source: a dig, 2020\n", "Dropped 1 row below the data"),
        (SHORTEST_LENGTH + '",2,yes\n",3,no\n', "Rows 42 to 43 were read as one"),
        (
            SHORTEST_LENGTH.replace("south", "north Total,4.5,no\nsouth", 1),
            r"Row 4.*total.*skip=\[4\]",
        ),
    ],
    ids=["near twins", "footer", "ditto marks", "subtotal"],
)
def test_a_likely_slip_warns(text, warning):
    with pytest.warns(DataWarning, match=warning):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (
            SHORTEST_LENGTH,
            {"x": "deep"},
            "x='deep' is not among the columns: 'site', 'depth', 'found'",
        ),
        (
            "Title\n" + SHORTEST_LENGTH,
            {"y": "fund"},
            "y='fund' is not among the columns: 'site', 'depth'",
        ),
        (SHORTEST_LENGTH, {"x": 7}, "x=7 is not among"),
        (SHORTEST_LENGTH, {"x": []}, "x must be"),
        (SHORTEST_LENGTH, {"bins": [2, 3]}, "Row 2, column 'depth': 1.5 lies outside"),
        ("a,a,found\n1,2,3\n", {"x": "a"}, "Columns 1 and 2.*x=0 or x=1"),
        ("site,depth,found\n", {}, "no data follows"),
        ("a\n1\n2\n", {"x": None, "y": None}, "each need a column"),
        ("id,2020\n1,2\n3,4\n", {"x": 0, "y": 1}, "Row 1.*header="),
    ],
    ids=range(9),
)
def test_what_is_wrong_is_named(text, options, message):
    with pytest.raises(ValueError, match=message):
        read(text, **options)


def test_rows_keep_their_numbers_beyond_the_first_thousand():
    with pytest.raises(ValueError, match="Row 1203, column 'depth'"):
        read("Title\n" + SHORTEST_LENGTH + ROWS * 29 + "north,deep,no\n")
