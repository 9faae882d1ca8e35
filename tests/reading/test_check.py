"""Totals, shares and tiers of labels: one table must give one answer, however it arrives."""

import ast
import io
import re
import warnings
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ibteach as ib
from ibteach.reading.notes import DataWarning

INPUTS = Path(__file__).with_name("inputs")
TWO = [[30, 10], [5, 25]]
FOUR = [[30, 10], [5, 25], [7, 9], [9, 2]]


def people(counts=FOUR, sexes=("F", "M"), towns=("Ely", "Wells"), modes=("bus", "walk")):
    index = pd.MultiIndex.from_product([sexes, towns, modes], names=["sex", "town", "mode"])
    return index.repeat(np.ravel(counts)).to_frame(index=False)


def crosstab(**options):
    women = people().query("sex == 'F'")
    return pd.crosstab(women.town, women["mode"], **options)


def read(text, **options):
    return ib.read_table(text.encode(), **options)


def workbook(frame):
    frame.to_excel(file := io.BytesIO())
    return file.getvalue()


ROUTES = {
    "frame": ib.Problem,
    "read frame": ib.read_table,
    "csv": lambda frame: read(frame.to_csv()),
    "printed": lambda frame: read(frame.to_string()),
    "xlsx": lambda frame: ib.read_table(workbook(frame)),
}


def advice(call):
    """Return the text of the question or the warning that a call gives."""
    with pytest.raises((ValueError, DataWarning)) as caught:
        call()
    return str(caught.value)


@pytest.mark.parametrize(
    ("file", "options", "shape", "information"),
    [
        ("shares-with-all.csv", {"weights": "equal"}, (2, 2), 0.3681),
        ("counts-and-percentages.csv", {}, (2, 2), 0.1787),
        ("numeric-tier.csv", {"labels": 2}, (4, 2), 0.1538),
        ("numeric-tier-filled.csv", {"labels": 2}, (4, 2), 0.1538),
        ("stata.txt", {}, (2, 2), 0.1787),
        ("printed-crosstab.txt", {}, (2, 2), 0.1787),
        ("ftable.txt", {}, (4, 2), 0.1538),
    ],
)
def test_files_that_programs_write(file, options, shape, information):
    problem = ib.read_table(INPUTS / file, **options)
    assert (problem.shape, round(problem.mutual_information, 4)) == (shape, information)


def test_labels_and_names_come_from_every_tier():
    problem = ib.read_table(INPUTS / "two-tier-columns.csv")
    assert problem.y_labels == ("F | bus", "F | walk", "M | bus", "M | walk")
    assert (problem.x_name, problem.y_name, problem.notes) == ("town", "sex | mode", ())
    problem = ib.read_table(INPUTS / "ftable.txt")
    assert problem.x_labels == ("F | Ely", "F | Wells", "M | Ely", "M | Wells")
    assert (problem.y_labels, problem.y_name) == (("bus", "walk"), "mode")
    with pytest.warns(DataWarning, match="labels=1; if not, labels=2"):
        assert ib.read_table(INPUTS / "numeric-tier.csv").x_labels[1::2] == ("F | 2", "M | 2")


def test_a_printed_table_loses_what_cannot_be_seen():
    text = (INPUTS / "ftable.txt").read_text()
    problem = read(text.replace("walk", "\x1b[32mwalk\x1b[0m").replace(" ", "\u00a0"))
    assert (problem.table.tolist(), problem.y_labels) == (FOUR, ("bus", "walk"))


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("name", ["All", "Total", "Everyone", "Yhteensä"])
def test_margins_under_any_name(route, name):
    problem = ROUTES[route](crosstab(margins=True, margins_name=name))
    assert (problem.table.tolist(), problem.x_labels) == (TWO, ("Ely", "Wells"))
    assert round(problem.mutual_information, 4) == 0.1787
    assert name in problem.notes[0]


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("side", [np.s_[:, :-1], np.s_[:-1, :], np.s_[[2, 0, 1], :-1]], ids=str)
def test_a_margin_on_one_side(route, side):
    assert ROUTES[route](crosstab(margins=True).iloc[side]).table.tolist() == TWO
    unknown = crosstab(margins=True, margins_name="Everyone").iloc[side]
    assert "totals=True" in advice(lambda: ROUTES[route](unknown))
    assert ib.read_table(unknown, totals=True).table.tolist() == TWO
    assert ib.read_table(unknown, totals=False).shape == unknown.shape


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("margins", [False, True])
def test_normalised_crosstabs(route, margins):
    joint = ROUTES[route](crosstab(normalize=True, margins=margins))
    np.testing.assert_allclose(joint.table * 70, TWO, atol=1e-4)
    for axis, lost, sizes in ("index", "P(x)", [40, 30]), ("columns", "P(y)", [35, 35]):
        frame = crosstab(normalize=axis, margins=margins)
        assert f"{lost} is lost" in advice(lambda frame=frame: ROUTES[route](frame))
        for source in frame, frame.round(3).to_csv().encode():
            np.testing.assert_allclose(ib.read_table(source, weights=sizes).table, TWO, atol=0.02)


def test_the_margin_of_shares_under_another_name_is_pointed_out():
    frame = crosstab(normalize="index", margins=True, margins_name="Everyone")
    for options in {}, {"weights": [40, 30]}, {"weights": [40, 30, 70]}:
        assert "totals=True" in advice(lambda options=options: ib.read_table(frame, **options))
    np.testing.assert_allclose(ib.read_table(frame, weights=[40, 30], totals=True).table, TWO)


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("margins", [False, True])
@pytest.mark.parametrize(
    "labels",
    [
        {},
        {"towns": (1, 2)},
        {"sexes": (0, 1)},
        {"sexes": (0, 1), "towns": (10, 20), "modes": (3, 4)},
        {"towns": ("New York", "Wells"), "modes": ("by bus", "on foot")},
    ],
    ids=str,
)
def test_two_tiers_on_either_side(route, margins, labels):
    data = people(**labels)
    frame = pd.crosstab([data.sex, data.town], data["mode"], margins=margins)
    tiered = tuple(f"{sex} | {town}" for sex, town in frame.index[:4])
    problem = ROUTES[route](frame.T)
    assert (problem.table.T.tolist(), problem.y_labels) == (FOUR, tiered)
    try:
        problem = ROUTES[route](frame)
    except (ValueError, DataWarning) as doubt:  # these two put no mark where the labels end
        assert route in ("csv", "xlsx")
        source = workbook(frame) if route == "xlsx" else frame.to_csv().encode()
        problem = answered(source, str(doubt), header=True, labels=2)
    assert (problem.table.tolist(), problem.x_labels) == (FOUR, tiered)


def answered(source, doubt, **truth):
    """Answer each question truthfully, with only the arguments that the messages offer."""
    options = {}
    for _ in truth:
        offered = {key: truth[key] for key in truth if re.search(f"{key}={truth[key]}", doubt)}
        assert offered.keys() - options.keys(), doubt
        options |= offered
        try:
            return ib.read_table(source, **options)
        except (ValueError, DataWarning) as error:
            doubt = str(error)
    pytest.fail(doubt)


def test_a_pivot_table_with_gaps_or_with_means_for_margins():
    long = pd.DataFrame({"a": list("ppqr"), "b": list("uvvu"), "n": [30, 10, 25, 4]})
    table = [[30, 10], [0, 25], [4, 0]]
    assert ib.Problem(long.pivot_table("n", "a", "b", "sum", margins=True)).table.tolist() == table
    means = long.pivot_table("n", "a", "b", margins=True)
    assert "blanks='zero'" in advice(lambda: ib.Problem(means))
    assert ib.read_table(means, blanks="zero").table.tolist() == table


STATA = """\
. tabulate town mode, row column chi2

+-------------------+
| Key               |
|-------------------|
|     frequency     |
|  row percentage   |
| column percentage |
+-------------------+

           |         mode
      town |    by bus       walk |     Total
-----------+----------------------+----------
  New York |        30         10 |        40
           |     75.00      25.00 |    100.00
           |     85.71      28.57 |     57.14
-----------+----------------------+----------
     Wells |         5         25 |        30
           |     16.67      83.33 |    100.00
           |     14.29      71.43 |     42.86
-----------+----------------------+----------
     Total |        35         35 |        70
           |     50.00      50.00 |    100.00
           |    100.00     100.00 |    100.00

          Pearson chi2(1) =  23.3333   Pr = 0.000
"""
LAYOUTS = {
    "Stata": (STATA, TWO),
    "Stata with codes": (STATA.replace("by bus       walk", "0  1").replace("Wells", "2"), TWO),
    "Stata's table": (
        "------------------------\n       |      mode\n       |  bus walk Total\n"
        "-------+----------------\ntown   |\n  Ely  |   30   10    40\n  Wells|    5   25    30\n"
        "  Total|   35   35    70\n------------------------\n",
        TWO,
    ),
    "SPSS with shares": (
        ",,,mode,,Total\n,,,bus,walk,\ntown,Ely,Count,30,10,40\n,,% within town,75%,25%,100%\n"
        ",,Expected Count,20.0,20.0,40.0\n,Wells,Count,5,25,30\n,,% within town,16.7%,83.3%,100%\n"
        ",,Expected Count,15.0,15.0,30.0\nTotal,,Count,35,35,70\n,,% within town,50%,50%,100%\n",
        TWO,
    ),
    "addmargins": ("       mode\ntown    bus walk Sum\n  Ely    30   10  40\n  Wells   5   25  30\n"
                   "  Sum    35   35  70\n", TWO),
    "addmargins with codes": ("     b\na      3  4 Sum\n  1   30 10  40\n  2    5 25  30\n"
                              "  Sum 35 35  70\n", TWO),
    "ftable with margins": (
        "          mode bus walk Sum\nsex class\nF   1           30   10  40\n"
        "    2            5   25  30\n    Sum         35   35  70\nM   1            7    9  16\n"
        "    2            9    2  11\n    Sum         16   11  27\nSum 1           37   19  56\n"
        "    2           14   27  41\n    Sum         51   46  97\n",
        FOUR,
    ),
    "ftable with tiers above": (
        "      sex    F        M\n      mode bus walk bus walk\ntown\n"
        "Ely         30   10   7    9\nWells        5   25   9    2\n",
        [[30, 10, 7, 9], [5, 25, 9, 2]],
    ),
    "R's matrix": ("     [,1] [,2]\n[1,]   30   10\n[2,]    5   25\n", TWO),
    "R's prompt": ("> table(a, b)\n   b\na    3  4\n  1 30 10\n  2  5 25\n", TWO),
    "Excel's blank": ("Count of id,Column Labels,,\nRow Labels,3,4,Grand Total\n1,30,10,40\n"
                      "2,5,25,30\n(blank),,,\nGrand Total,35,35,70\n", [*TWO, [0, 0]]),
    "write.ftable": ('        "mode" "bus" "walk"\n"town"\n"Ely"             30     10\n'
                     '"Wells"            5     25\n', TWO),
    "shares after the counts": ("x,u,v,u_pct,v_pct\na,30,10,75,25\nb,5,25,17,83\n", TWO),
    "shares with a gap": ("x,u,u %,v,v %\na,30,,10,25\nb,5,16.7,25,83.3\n", TWO),
    "shares of no name": ("x,u,u2,v,v2\na,30,0.857,10,0.286\nb,5,0.143,25,0.714\n", TWO),
    "shares in a tier": (",u,,v,,Total,\nx,n,%,n,%,n,%\na,30,42.9,10,14.3,40,57.1\n"
                         "b,5,7.1,25,35.7,30,42.9\nTotal,35,50,35,50,70,100\n", TWO),
    "shares with signs": ("x,u,,v,\na,30,75%,10,25%\nb,5,17%,25,83%\n", TWO),
    "shares with their sizes": ("x,u,v,Total\na,75%,25%,40\nb,16.6667%,83.3333%,30\n", TWO),
    "subtotals by name": ("s,t,u,v\nF,a,30,10\n,b,5,25\nF Total,,35,35\nM,a,7,9\n,b,9,2\n"
                          "M Total,,16,11\nGrand Total,,51,46\n", FOUR),
    "compact pivot": ("Row Labels,u,v\nF,35,35\na,30,10\nb,5,25\nM,16,11\na,7,9\nb,9,2\n"
                      "Grand Total,51,46\n", FOUR),
    "subtotals below": ("x,u,v\na,30,10\nb,5,25\nNorth,35,35\nc,7,9\nd,9,2\nSouth,16,11\n", FOUR),
    "headings": ("x,u,v\nF,,\na,30,10\nb,5,25\nM,,\na,7,9\nb,9,2\n", FOUR),
    "codes before words": ("class,sex,u,v\n1,F,30,10\n1,M,5,25\n2,F,7,9\n2,M,9,2\n", FOUR),
    "codes with sums": ("s,c,u,v\nF,1,30,10\nF,2,5,25\nF,Sum,35,35\nM,1,7,9\nM,2,9,2\n"
                        "M,Sum,16,11\n", FOUR),
    "codes after row numbers": (",s,t,u,v\n0,1,a,30,10\n1,1,b,5,25\n2,2,a,7,9\n3,2,b,9,2\n", FOUR),
    "a margin after row numbers": (",t,u,v\n0,10,30,10\n1,20,5,25\n2,All,35,35\n", TWO),
    "codes over a margin": ("s,c,u,v,Everyone\nF,1,30,10,40\nF,2,5,25,30\nM,1,7,9,16\nM,2,9,2,11\n"
                            "Everyone,,51,46,97\n", FOUR),
    "codes in the header": (",F,F,M,M\n,1,2,1,2\nu,30,5,7,9\nv,10,25,9,2\n", np.transpose(FOUR)),
}  # fmt: skip


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_of_statistics_programs_and_reports(layout):
    text, table = LAYOUTS[layout]
    for ending in "\n", "\r\n":
        guessed = layout == "codes over a margin"
        with pytest.warns(DataWarning, match="labels=2") if guessed else nullcontext():
            np.testing.assert_allclose(read(text.replace("\n", ending)).table, table, atol=1e-4)


def test_stata_and_r_name_their_variables():
    problem = read(STATA)
    assert (problem.x_name, problem.x_labels) == ("town", ("New York", "Wells"))
    assert (problem.y_name, problem.y_labels) == ("mode", ("by bus", "walk"))
    assert read(LAYOUTS["R's prompt"][0]).y_name == "b"


def test_a_table_that_was_printed_in_parts_is_refused():
    wide = pd.DataFrame(np.arange(2400).reshape(80, 30) % 7)
    part = "   b\na    1  2\n  x 30 10\n  y  5 25\n"
    for text in repr(wide), wide.to_string(line_width=40), STATA + STATA, part + part:
        assert "printed in parts" in advice(lambda text=text: read(text))
    assert "ftable" in advice(lambda: read(f", , c = 1\n\n{part}\n, , c = 2\n\n{part}"))


@pytest.mark.parametrize(("count", "share"), [("COUNT", "PERCENT"), ("n", "prop")])
def test_pairs_with_a_count_and_a_share(count, share):
    text = f"a,b,{count},{share}\np,u,30,42.9\np,v,10,14.3\nq,u,5,7.1\nq,v,25,35.7\n"
    assert f"weights={count!r}, x= and y=" in advice(lambda: read(text))
    assert ib.read_samples(text.encode(), "a", "b", weights=count).table.tolist() == TWO


def test_the_advice_for_columns_that_only_look_like_pairs():
    text = "a,b,Freq\nF,1,30\nF,2,5\nM,1,7\nM,2,9\n"
    assert "give labels=1" in advice(lambda: read(text))
    assert read(text, labels=1, duplicates="add").table.tolist() == [[3, 35], [3, 16]]


@pytest.mark.parametrize(
    ("text", "truth"),
    [
        ("s,c,u,v\nF,1,30,10\nF,2,5,25\nM,3,7,9\nM,4,9,2\n", {"labels": 2}),
        ("s,c,u,v\nF,1,30,10\n,2,5,25\nM,3,7,9\n,4,9,2\n", {"labels": 2}),
        ("s,c,u,v\n1,1,30,10\n1,2,5,25\n2,1,7,9\n2,2,9,2\n", {"labels": 2}),
        ("s,c,u,v\n1,1,30,10\n,2,5,25\n2,1,7,9\n,2,9,2\n", {"labels": 2}),
        ("x,year,u,v\na,2001,30,10\nb,1999,5,25\nc,2004,7,9\nd,2002,9,2\n", {"labels": 2}),
    ],
)
def test_the_advice_on_numeric_labels_leads_to_the_table(text, truth):
    assert answered(text.encode(), advice(lambda: read(text)), **truth).table.tolist() == FOUR
    turned = pd.read_csv(io.StringIO(text), header=None, dtype=str).T
    turned = turned.to_csv(header=False, index=False)
    assert read(turned, header=2).table.T.tolist() == FOUR


def test_a_frame_whose_labels_are_still_among_its_columns():
    frame = pd.DataFrame({"dose": [5, 20], "u": [30, 5], "v": [10, 25]})
    assert "labels=True" in advice(lambda: ib.Problem(frame))
    assert ib.read_table(frame, labels=True).table.tolist() == TWO
    assert "set_index" in advice(lambda: ib.Problem(crosstab().reset_index()))
    tiered = pd.read_csv(INPUTS / "numeric-tier-filled.csv", index_col=0)
    with pytest.warns(DataWarning, match="as labels too"):
        assert ib.Problem(tiered).table.tolist() == FOUR


LONG = (INPUTS / "long-numeric.csv").read_text()
NUMBERED = "".join(f"{n or ''},{line}\n" for n, line in enumerate(LONG.splitlines()))


@pytest.mark.parametrize(
    "text",
    [LONG, LONG.replace("Freq", "cars"), LONG.replace("a,b", "dose,b"), LONG[9:], NUMBERED],
    ids=["Freq", "another name", "a variable's name", "no header", "row numbers"],
)
def test_pairs_with_counts_are_not_taken_for_a_table(text):
    weights = re.search(r"use read_samples, with weights=('\w+'|\d)", advice(lambda: read(text)))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Too few")
        problem = ib.read_samples(text.encode(), weights=ast.literal_eval(weights[1]))
    assert round(problem.mutual_information, 4) == 0.2701


@pytest.mark.parametrize("name", ["n", "Freq", 0])
@pytest.mark.parametrize("margins", [False, True])
def test_group_sizes_are_not_taken_for_a_table_with_one_column(name, margins):
    sizes = crosstab(margins=margins).stack().rename(name)
    for table in sizes, sizes.to_frame():
        assert "unstack(fill_value=0)" in advice(lambda table=table: ib.Problem(table))
        assert ib.Problem(table.unstack(fill_value=0)).table.tolist() == TWO
    assert "unstack(fill_value=0)" in advice(lambda: read(str(sizes)))


@pytest.mark.parametrize("name", ["n", "0", "size", "cars"])
def test_pairs_read_without_their_counts_point_to_them(name):
    text = people().groupby(["town", "mode"]).size().rename(name).to_csv().encode()
    assert f"give weights={name!r}" in advice(lambda: ib.read_samples(text, "town", "mode"))
    assert ib.read_samples(text, "town", "mode", weights=name).table.tolist() == [
        [37, 19],
        [14, 27],
    ]


@pytest.mark.parametrize(
    "text",
    ["s,t,n\n1,a,83\n1,c,307\n2,a,267\n2,c,243\n", "s,t,n\n0,1,6\n0,All,6\n1,1,9\n1,All,9\n"],
)
def test_pairs_with_codes_get_no_advice_to_add_or_skip_rows(text):
    assert re.fullmatch("Found no table.*read_samples, with weights=.*", advice(lambda: read(text)))


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("margins", [False, True])
@pytest.mark.parametrize("axis", ["index", "columns", "all"])
def test_counts_beside_a_normalised_crosstab(route, margins, axis):
    shares = (100 * crosstab(margins=margins, normalize=axis)).round(1)
    both = pd.concat({"n": crosstab(margins=margins), "%": shares}, axis=1)
    assert ROUTES[route](both).table.tolist() == TWO


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("margins", [False, True])
def test_a_pivot_table_of_codes_under_the_names_of_its_function(route, margins):
    data = people(towns=(1, 2), modes=(3, 4)).assign(one=1)
    frame = data.pivot_table(["one"], ["sex", "town"], "mode", ["count"], margins=margins)
    assert ROUTES[route](frame).table.tolist() == FOUR


def test_observations_are_not_taken_for_a_table():
    path = INPUTS / "numeric-samples.csv"
    frame, rng = pd.read_csv(path), np.random.default_rng(0)
    measured = pd.DataFrame(rng.uniform(1, 9, (40, 3)), columns=list("abc")).round(2)
    for source in path, frame.to_csv().encode(), frame, measured.to_csv(index=False).encode():
        assert "use read_samples" in advice(lambda source=source: ib.read_table(source))
    assert "from_samples" in advice(lambda: ib.Problem(frame))
    assert round(ib.read_samples(path).mutual_information, 4) == 0.0566
    assert ib.read_table(path, labels=False).shape == (60, 2)
    counts = pd.DataFrame(rng.integers(200, size=(40, 3)), columns=list("abc"))
    assert ib.Problem(counts).notes == ()


def test_pairs_with_their_margins():
    path = INPUTS / "long-with-sums.csv"
    problem = ib.read_samples(path, x="a", y="b", weights="Freq")
    assert (problem.table.tolist(), round(problem.mutual_information, 4)) == (TWO, 0.1787)
    assert "of totals: the value 'Sum' of 'a'" in " ".join(problem.notes)
    assert ib.read_samples(path, weights="Freq", totals=False).shape == (3, 3)
    long = pd.read_csv(path)
    for part in long, long[long.a != "Sum"], long[long.b != "Sum"], long.replace("Sum", "Zusammen"):
        assert ib.Problem.from_samples(part.a, part.b, weights=part.Freq).table.tolist() == TWO
        assert ib.read_samples(part.to_csv().encode(), weights="Freq").table.tolist() == TWO
    other = long.replace("Sum", "Everyone").to_csv().encode()
    assert "totals=True" in advice(lambda: ib.read_samples(other, weights="Freq"))
    assert ib.read_samples(other, weights="Freq", totals=True).table.tolist() == TWO


@pytest.mark.parametrize("name", ["All", "Total"])
@pytest.mark.parametrize(
    "margins", ["@,@,70", "p,@,40\nq,@,30\n@,@,70", "p,@,40\nq,@,30\n@,u,35\n@,v,35"]
)
def test_pairs_with_only_some_of_their_margins(name, margins):
    text = "a,b,n\np,u,30\np,v,10\nq,u,5\nq,v,25\n" + margins.replace("@", name)
    long = pd.read_csv(io.StringIO(text))
    assert ib.read_samples(text.encode(), weights="n").table.tolist() == TWO
    assert ib.Problem.from_samples(long.a, long.b, weights=long.n).table.tolist() == TWO


def test_a_pair_named_like_a_grand_total_must_add_up():
    pairs = b"a,b,n\np,u,30\np,v,10\nq,u,5\nq,v,25\nAll,All,21\n"
    assert ib.read_samples(pairs, weights="n").shape == (3, 3)
    pairs = pairs.replace(b"All", b"Total")
    assert "totals=True" in advice(lambda: ib.read_samples(pairs, weights="n"))
    assert ib.read_samples(pairs, weights="n", totals=True).table.tolist() == TWO


def test_pairs_with_margins_in_three_variables():
    data = people()
    wide = pd.concat([data.assign(**dict.fromkeys(names, "Sum")) for names in ([], ["sex"])])
    for name in "town", "mode":
        wide = pd.concat([wide, wide.assign(**{name: "Sum"})])
    text = wide.value_counts().to_csv().encode()
    assert ib.read_samples(text, weights="count").table.tolist() == FOUR


def test_pairs_weighted_by_shares_within_each_group():
    text = b"a,b,share\np,u,0.75\np,v,0.25\nq,u,0.2\nq,v,0.8\n"
    assert "P(x) is lost" in advice(lambda: ib.read_samples(text, weights="share"))


def test_categories_that_only_sound_like_totals_or_shares_stay():
    for rows in ["None", "Some", "All"], ["Like", "Share", "Comment"], ["5%", "10%", "20%"]:
        frame = pd.DataFrame([[30, 10], [5, 25], [7, 9]], index=rows, columns=["u", "v"])
        assert ib.Problem(frame).shape == read(frame.to_csv()).shape == (3, 2)
    genotypes = ["AA", "Aa", "aa"]  # the middle row is the sum of the others, by Mendel's laws
    mendel = pd.DataFrame([[25, 25, 0], [25, 50, 25], [0, 25, 25]], genotypes, genotypes)
    assert ib.Problem(mendel).notes == ()


def test_a_frame_with_a_wrong_total_is_kept_with_a_warning():
    frame = crosstab(margins=True, margins_name="Total")
    frame.iloc[2, 0] += 1
    with pytest.warns(DataWarning, match="the total is|sum to"):
        assert ib.Problem(frame).shape == (3, 3)
    assert ib.read_table(frame, totals=True).table.tolist() == TWO


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.integers(0, 10**6),
    st.sampled_from(["frame", "csv", "printed"]),
    st.sampled_from(["All", "Sum", "Total"]),
    st.tuples(st.booleans(), st.booleans(), st.booleans()),
)
def test_margins_and_shares_never_change_the_table(seed, route, name, habits):
    rng = np.random.default_rng(seed)
    counts = rng.integers(1, 400, size=rng.integers(2, 6, size=2))
    frame = pd.DataFrame(counts, list("abcde")[: len(counts)], list("uvwxy")[: counts.shape[1]])
    shares, below, beside = habits
    if below:
        frame.loc[name] = frame.sum()
    percent = (100 * frame.div(frame.sum(axis=1), axis=0)).round(1).add_suffix("%")
    if beside:
        frame[name] = frame.sum(axis=1)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*was kept as data. If it is a total")
        problem = ROUTES[route](frame.join(percent) if shares else frame)
    assert problem.table.tolist() == counts.tolist()
