import csv
import io
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ibteach as ib
from ibteach.course.csv_output import csv_text


def columns(text):
    header, *rows = csv.reader(io.StringIO(text))
    return dict(zip(header, zip(*rows, strict=True), strict=True))


def numbers(cells):
    return np.array([float(cell or "nan") for cell in cells])


@pytest.fixture(scope="module")
def run():
    return ib.abp(ib.bernoulli(), relevance=0.12, start="random", tol=0, max_iter=12)


def test_a_curve_is_saved_exactly_in_nats_or_bits(tmp_path):
    curve = ib.curve(ib.bernoulli(), points=5)
    saved = columns(ib.save_csv(curve, tmp_path / "curve.csv").read_text())
    for name in "relevance", "rate", "multiplier", "lower_bound", "effective_clusters":
        assert numbers(saved[name]).tolist() == getattr(curve, name).tolist()
    bits = columns(csv_text(curve, unit="bits"))
    assert numbers(bits["rate"])[-1] == pytest.approx(1)
    assert bits["multiplier"] == saved["multiplier"]


@pytest.mark.parametrize("unit", ["nats", "bits"])
def test_the_saved_terms_add_up_to_the_saved_decrease(run, unit):
    saved = columns(csv_text(run, unit=unit))
    applies = np.array(saved["identity_applies"]) == "True"
    assert (len(applies), saved["term_w"][0], applies.sum() > 5) == (13, "", True)
    terms = sum(numbers(saved[f"term_{name}"]) for name in "wrz")
    fall = -np.diff(numbers(saved["rate"]), prepend=math.nan)
    np.testing.assert_allclose(terms[applies], fall[applies], atol=1e-12)
    assert columns(csv_text(ib.verify(run), unit=unit)).items() < saved.items()


def test_an_encoder_is_saved_under_the_labels_of_x():
    problem = ib.Problem([[8, 1], [2, 9]], x_labels=["a, b", "c"], x_name="kind")
    run = ib.abp(problem, relevance=0.1)
    saved = columns(csv_text(run, encoder=True))
    assert saved["kind"] == ("a, b", "c")
    assert numbers(saved["cluster 2"]).tolist() == run.encoder[:, 1].tolist()


def test_a_file_is_replaced_only_on_request(run, tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text("mine")
    for result, options, message in [
        (run, {}, "exists already"),
        ([1], {"overwrite": True}, "not list"),
        (run, {"overwrite": True, "unit": "bans"}, "'nats' or 'bits'"),
        (run.problem, {"overwrite": True, "encoder": True}, "needs a run"),
    ]:
        with pytest.raises(ValueError, match=message):
            ib.save_csv(result, path, **options)
    assert path.read_text() == "mine"
    assert ib.save_csv(run, path, overwrite=True).read_text().startswith("step,")


LABELS = st.lists(
    st.text('ab1é=+-@,;"<$_', min_size=1, max_size=5), min_size=3, max_size=3, unique=True
)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(LABELS, LABELS)
def test_a_saved_table_reads_back_the_same(x_labels, y_labels):
    table = [[5, 0.25, 1], [1.234, 7, 0], [2, 3, 1e-20]]
    problem = ib.Problem(table, x_labels=x_labels, y_labels=y_labels, x_name="a", y_name="b")
    again = ib.read_table(csv_text(problem).encode())
    assert again.table.tolist() == table
    assert (again.x_labels, again.y_labels) == (tuple(x_labels), tuple(y_labels))
    assert (again.x_name, again.y_name) == ("a", "b")
