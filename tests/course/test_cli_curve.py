import csv
import io
import math
import sys

import pytest

from ibteach.course.cli import main
from ibteach.course.cli_curve import as_options
from ibteach.course.cli_values import typed_bins, typed_rows

TABLE = "x,u,v\na,85,15\nb,15,86\n"
SAMPLES = "age,town,vote\n" + "20,a,u\n30,b,u\n60,a,v\n70,b,v\n" * 10 + ",a,u\n"


@pytest.fixture
def curve(tmp_path, capsys):
    def run(text, *options):
        path = tmp_path / "data.csv"
        path.write_text(text)
        status = main(["curve", str(path), "--points", "4", *map(str, options)])
        out, err = capsys.readouterr()
        return status, list(csv.DictReader(io.StringIO(out))), err

    return run


def test_numeric_observations_read_as_a_table_point_to_the_option(curve):
    text = "0,0\n1,1\n0,0\n1,1\n0,1\n1,0\n" * 10
    assert "give --samples" in curve(text)[2]
    assert float(curve(text, "--samples")[1][-1]["relevance"]) == pytest.approx(0.0566, abs=5e-5)


def test_a_table_gives_only_csv_on_standard_output(curve):
    status, rows, notes = curve("Title\nx,u,v\na,17,3\nb,3,17\nTotal,20,20\n", "--bits")
    assert (status, len(rows), float(rows[0]["rate"])) == (0, 4, 0)
    flip = -0.15 * math.log2(0.15) - 0.85 * math.log2(0.85)
    assert float(rows[-1]["relevance"]) == pytest.approx(1 - flip)
    assert "in bits" in notes
    assert "Dropped 1 row of totals" in notes


@pytest.mark.parametrize(
    "options",
    [
        ["-x", "AGE", "-y", "vote", "--bins", 2],
        ["--x", 0, "--x", "town", "--bins", "age=0,40,inf"],
        ["--samples"],
    ],
)
def test_samples(curve, options):
    status, rows, notes = curve(SAMPLES, *options)
    assert (status, float(rows[-1]["relevance"])) == (0, pytest.approx(math.log(2)))
    assert notes.count("Dropped 1 row of 41") == 1


def test_a_list_of_pairs_with_their_counts(curve):
    pairs = "x,y,n\na,u,85\na,v,15\nb,u,15\nb,v,86\n"
    assert curve(pairs, "--samples", "--weights", "n")[1] == curve(TABLE)[1]


def test_standard_input(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TABLE.encode("utf-16"))))
    assert main(["curve", "-", "--points", "2"]) == 0
    assert len(capsys.readouterr().out.splitlines()) == 3


def test_the_plot_is_saved_and_never_replaced_unasked(curve, tmp_path):
    plot = tmp_path / "curve.png"
    plot.write_text("mine")
    status, _, message = curve(TABLE, "--plot", plot)
    assert (status, plot.read_text(), "--overwrite" in message) == (1, "mine", True)
    assert curve(TABLE, "--plot", plot, "--overwrite")[0] == 0
    assert plot.read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("text", "options", "message", "answer"),
    [
        ("x;u;v\na;1.250;4\nb;1;7", [], "--decimal ','", ["--decimal", ","]),
        ("x,1,2\na,5,4\nb,1,7", [], "--header for labels, --no-header", ["--header"]),
        (TABLE + "c,1\n", [], "--skip 4", ["--skip", "4"]),
        ("x,u,v\na,20%,80%\nb,70%,30%", [], "--weights 120,80", ["--weights", "120,80"]),
        ("a,b\nu,v\nu,w\nt,w", [], "give --samples", ["--samples"]),
        (SAMPLES, ["-x", "year"], "--x 'year' is not among", None),
        (SAMPLES, ["--bins", "few"], "takes numbers", None),
        (SAMPLES, ["--samples", "--blanks", "zero"], "--blanks is for a table", None),
        (TABLE, ["--points", 1], "points must be", None),
        (TABLE, ["--plot", "curve.bmp"], "must end in", None),
    ],
    ids=range(10),
)
def test_an_error_is_one_line_in_the_words_of_the_command(curve, text, options, message, answer):
    status, rows, error = curve(text, *options)
    assert (status, rows, error.count("\n")) == (1, [], 1)
    assert message in error
    assert answer is None or curve(text, *answer)[0] == 0


def test_quoted_cells_are_not_taken_for_arguments():
    assert as_options("Row 2 ('x=1'): give skip=[2].") == "Row 2 ('x=1'): give --skip 2."


def test_typed_values():
    assert typed_rows("1-3, 7") == [1, 2, 3, 7]
    assert typed_bins(["a=b=3", "c=-inf,0,1"]) == {"a=b": 3, "c": [-math.inf, 0, 1]}
    with pytest.raises(ValueError, match="one rule for all"):
        typed_bins(["3", "a=2"])
    with pytest.raises(ValueError, match="count from 1"):
        typed_rows("0-2")
