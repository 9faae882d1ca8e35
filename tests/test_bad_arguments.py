"""Slips that once did harm in silence, or raised an error that named no cause."""

import inspect
from xml.etree import ElementTree

import numpy as np
import pytest
from IPython.core.autocall import ExitAutocall

import ibteach as ib
from ibteach.exercises import Code, Expression, Judged

BIT = ib.bernoulli()
HUGE = 10**400


@pytest.mark.parametrize("save", [ib.save_csv, ib.save_frame, ib.save_gif, ib.save_html])
def test_false_in_quotes_overwrites_nothing(save, tmp_path):
    suffix = {"save_frame": "png"}.get(save.__name__, save.__name__[5:])
    (path := tmp_path / f"mine.{suffix}").write_text("mine")
    with pytest.raises(ValueError, match="overwrite must be True or False"):
        save(ib.abp(BIT, 0.1), path, overwrite="False")
    assert path.read_text() == "mine"


def test_control_codes_in_labels_leave_an_svg_well_formed(tmp_path):
    labels = {f"{side}_labels": ["a\0", "\x1b\ufffe"] for side in "xy"}
    problem = ib.Problem([[9, 1], [2, 8]], **labels, x_name="\0", y_name="\x07", name="\0")
    saved = [
        ib.save_frame(ib.abp(problem, 0.1), tmp_path / "run.svg", panels=["w", "z", "d", "plane"]),
        ib.curve(problem, points=3).plot().save(tmp_path / "curve.svg"),
        ib.dendrogram(ib.agglomerate(problem)).save(tmp_path / "tree.svg"),
    ]
    assert all(ElementTree.parse(path).getroot().tag.endswith("svg") for path in saved)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ib.Problem([[1, 2]], x_labels=3), "x_labels must be a list"),
        (lambda: ib.Problem([[1, HUGE]]), "the table must be numbers"),
        (lambda: ib.abp(BIT, HUGE), "relevance must be a number from 0"),
        (lambda: ib.abp(BIT, 0.1, max_iter=10**5000), "max_iter .* too large"),
        (lambda: ib.blahut_arimoto(BIT, HUGE), "multiplier .* too large"),
        (lambda: ib.penguins(bins=[0, HUGE]), "bins must be"),
    ],
)
def test_the_error_names_the_argument(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize("formula", ["9**9**9", "9^9^9", "pow(9, 9**9)", "1 << 9**9", "exit()"])
def test_a_wild_formula_is_only_wrong(formula):
    exercise = Expression("A.1", "(-2)**2 * x", {"x": (1, 2)})
    assert exercise.mark(formula).status == "wrong"
    assert exercise.mark("4 * x**1")


def test_exit_does_not_escape_the_marker():
    def stops(x):
        raise SystemExit

    notebook = {"exit": ExitAutocall()}
    exec("def leaves(x): exit()", notebook)
    for exercise in Code("A.1", abs, lambda rng: [(1,)]), Judged("A.2", lambda f: f(1)):
        for answer in stops, notebook["leaves"]:
            assert "Use `return`" in exercise.mark(answer).message


def test_a_stray_variable_is_named_before_any_other_advice():
    notebook = {"s": np.ones((4, 4))}
    exec("def product(a): return s @ a", notebook)
    message = Code("A.1", abs, lambda rng: [(np.ones(3),)]).mark(notebook["product"]).message
    assert message.startswith("It reads `s` from the notebook")


def test_certify_shows_its_true_default():
    run = ib.solve(ib.Problem(np.random.default_rng(0).gamma(0.5, size=(12, 3))), 0.1)
    default = inspect.signature(ib.certify).parameters["budget"].default
    assert default is None and ib.certify(run, default).regions == ib.certify(run).regions


@pytest.mark.slow
def test_certify_proves_a_small_wide_table_unasked():
    run = ib.solve(ib.Problem(np.random.default_rng(0).gamma(0.5, size=(12, 12))), 0.25)
    assert ib.certify(run).gap < 1e-6
