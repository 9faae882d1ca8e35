"""`ib.check` and the kinds of exercise, apart from any one lesson."""

import math
from dataclasses import replace

import numpy as np
import pytest
from bs4 import BeautifulSoup
from hypothesis import given
from hypothesis import strategies as st

import ibteach as ib
from ibteach.exercises.kinds import Choice, Code, Judged, Number
from ibteach.exercises.verdict import Verdict
from ibteach.lessons.catalogue import exercise_names, find_exercise

ROWS = Code(
    "0.1",
    lambda a: a / a.sum(axis=1, keepdims=True),
    lambda rng: [(rng.random(shape) + 0.1,) for shape in [(2, 3), (3, 3), (4, 2)]],
    {"Squared.": lambda a: a**2},
    hint="Look again.",
)
PAIR = Code("0.2", lambda x: (x, 2 * x), lambda rng: [(1.0,), (2.0,)], hint="Look again.")
NUMBER = Number("0.3", lambda: 0.5, 0.01, {"Doubled.": lambda: 1.0}, "Well done.", nats=True)
CHOICE = Choice("0.4", "b", {"a": "Not a.", "b": "Yes, b."})
EVEN = Judged("0.5", lambda n: "Odd." if n % 2 else "", "Even.")


def notebook(source):
    """The function `answer`, defined in a namespace of its own, as in a notebook."""
    namespace = {"np": np, "math": math}
    exec(source, namespace)
    return namespace["answer"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [(3.2, "in quotes"), ("three", "in quotes"), ("3.99", "lesson 3 has 3.1"), ("77.1", "none")],
)
def test_an_unknown_exercise_is_an_error(name, cause):
    with pytest.raises(ValueError, match=cause):
        ib.check(name, 1)


@pytest.mark.parametrize(
    "body",
    [
        "...",
        "pass",
        "'To do.'",
        "return ...",
        "b = ...; return b",
        "b = ...; return a / b",
        "return a, ...",
        "return a * ...",
        "return np.log(...)",
    ],
)
def test_a_blank_function_is_untried(body):
    verdict = ROWS.mark(notebook(f"def answer(a): {body}"))
    assert verdict.status == "untried"
    assert not verdict


@pytest.mark.parametrize("answer", [..., (1, ...), [[0.5, ...]], {"a": ...}])
@pytest.mark.parametrize("exercise", [ROWS, NUMBER, CHOICE, EVEN])
def test_a_blank_value_is_untried(exercise, answer):
    assert exercise.mark(answer).status == "untried"


def test_no_answer_at_all_is_untried():
    assert ib.check("1.1").status == "untried"


def test_an_ellipsis_in_an_index_is_no_blank():
    assert ROWS.mark(lambda a: a / a.sum(axis=-1)[..., None])


def test_a_blank_helper_is_named_however_deep():
    answer = notebook(
        "def ones(a): return ...\n"
        "def totals(a): return a @ ones(a)\n"
        "def answer(a): return np.array([row / totals(row) for row in a])"
    )
    verdict = ROWS.mark(answer)
    assert (verdict.status, verdict.message) == ("untried", "It needs `ones`: finish that first.")


def test_a_variable_from_the_notebook_is_named():
    answer = notebook("table = np.ones((2, 3))\ndef answer(a): return a / table.sum(1)[:, None]")
    assert "reads `table` from the notebook" in ROWS.mark(answer).message


def test_an_attribute_is_not_mistaken_for_a_variable_of_the_same_name():
    answer = notebook("T = np.ones(2)\ndef answer(a): return a.T.T")
    assert "from the notebook" not in ROWS.mark(answer).message


def test_a_helper_is_suspected_only_of_an_unknown_mistake():
    source = "def helper(a): return {}\ndef answer(a): return helper(a)"
    assert "relies on `helper`" in ROWS.mark(notebook(source.format("a + 1"))).message
    assert "relies" not in ROWS.mark(notebook(source.format("a * a"))).message


@pytest.mark.parametrize(
    ("body", "hint"),
    [
        ("return a * a", "Squared. It is right on 0 of 3"),
        ("a.sum()", "Is `return` missing"),
        ("return 'rows'", "of type `str`"),
        ("return a.sum(axis=1)", "shape (2, 3), but it is an array of shape (2,)"),
        ("return (a / a.sum(axis=1, keepdims=True)).T", "transposed"),
        ("return a / a.sum(axis=0)", "Wrong axis"),
        ("return a / a.sum()", "not normalised"),
        ("return -a / a.sum(axis=1, keepdims=True)", "sign is wrong"),
        ("return a / a.sum(axis=1, keepdims=True) / np.log(2)", "bits"),
        ("return a / (a.sum(axis=1, keepdims=True) + 1e-6)", "It is close"),
        ("return 0 * np.log(0 * a)", "NaN"),
        ("return np.full(a.shape, 1 / a.shape[1])", "Look again."),
        ("a /= a.sum(axis=1, keepdims=True); return a", "changes an array"),
        ("return a / a.sum(axis=1)", "keepdims=True"),
        ("return a @ a", "`.T` missing"),
        ("return a if a > 0 else 0", "np.where"),
        ("return math.log(a)", "use NumPy's"),
        ("return b", "NameError"),
        ("return a[0.5]", "An index must be a whole number"),
        ("return answer(a)", "RecursionError"),
    ],
)
def test_a_wrong_function_gets_its_hint(body, hint):
    verdict = ROWS.mark(notebook(f"def answer(a): {body}"))
    assert verdict.status == "wrong"
    assert hint in verdict.message


def test_an_error_quotes_the_line_that_raised_it():
    def answer(a):
        return a.rows

    assert "AttributeError at `return a.rows`" in ROWS.mark(answer).message


def test_a_function_right_on_some_inputs_is_shown_one_that_fails():
    def answer(table):
        return table / table.sum(axis=1, keepdims=True) if len(table) < 4 else table

    verdict = ROWS.mark(answer)
    assert "right on 2 of 3" in verdict.message
    names = [line.split(" = ")[0] for line in verdict.detail.splitlines() if " = " in line]
    assert names == ["table", "expected", "yours"]
    assert len(verdict.detail.splitlines()) == 3 * 4


def test_the_result_in_place_of_the_function():
    assert "no brackets" in ROWS.mark(np.ones((2, 2))).message


def test_several_results_are_compared_one_by_one():
    assert PAIR.mark(lambda x: [x, 2 * x])
    assert PAIR.mark(lambda x: np.array([x, 2 * x]))
    assert "Return 2 results" in PAIR.mark(lambda x: x).message
    assert "Result 2 of 2 is wrong. The size is right" in PAIR.mark(lambda x: (x, -2 * x)).message


def test_an_interrupt_is_not_swallowed():
    def answer(a):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ROWS.mark(answer)


@pytest.mark.parametrize(
    ("exercise", "answer", "status", "message"),
    [
        (NUMBER, 0.509, "correct", "Well done."),
        (NUMBER, np.float32(0.5), "correct", "Well done."),
        (NUMBER, 0.511, "wrong", "too high"),
        (NUMBER, 0.489, "wrong", "too low"),
        (NUMBER, math.inf, "wrong", "too high"),
        (NUMBER, 1, "wrong", "Doubled."),
        (NUMBER, 0.72, "wrong", "bits"),
        (NUMBER, -0.5, "wrong", "sign"),
        (NUMBER, "0.5", "wrong", "without quotes"),
        (NUMBER, [0.5, 0.5], "wrong", "one number"),
        (NUMBER, math.nan, "wrong", "one number"),
        (CHOICE, " (B). ", "correct", "Yes, b."),
        (CHOICE, "a", "wrong", "Not a."),
        (CHOICE, "ab", "wrong", "one letter"),
        (CHOICE, 2, "wrong", "one letter"),
        (EVEN, 2, "correct", "Even."),
        (EVEN, 3, "wrong", "Odd."),
        (EVEN, None, "wrong", "not in the form"),
    ],
)
def test_numbers_choices_and_judges(exercise, answer, status, message):
    verdict = exercise.mark(answer)
    assert verdict.status == status
    assert message in verdict.message
    assert bool(verdict) == (status == "correct")


NONSENSE = st.recursive(
    st.none()
    | st.floats()
    | st.integers()
    | st.complex_numbers()
    | st.sampled_from(["", "1", "%s", "`"]),
    lambda parts: st.lists(parts, max_size=3) | st.tuples(parts, parts),
    max_leaves=5,
)


@given(NONSENSE)
def test_nothing_that_is_given_or_returned_makes_the_checker_raise(value):
    for exercise in (ROWS, NUMBER, CHOICE, EVEN):
        assert exercise.mark(value).status in ("correct", "wrong")
    assert not ROWS.mark(lambda a: value)
    assert not PAIR.mark(lambda x: value)


@pytest.mark.parametrize("lesson", [1, 2, 3, 4])
def test_each_listed_mistake_is_wrong_and_earns_its_own_hint(lesson):
    for exercise in map(find_exercise, exercise_names()[lesson]):
        if isinstance(exercise, Code):  # a listed mistake may use the library; a student's may not
            exercise = replace(exercise, forbidden=())
        for hint, mistake in getattr(exercise, "mistakes", {}).items():
            lazy = isinstance(exercise, Number) and callable(mistake)
            verdict = exercise.mark(mistake() if lazy else mistake)
            assert verdict.status == "wrong"
            assert verdict.message.startswith(hint), exercise.name


def test_the_readers_text_stays_text():
    page = BeautifulSoup(
        Verdict("0.1", "wrong", "<b>x</b> `<i>`", "<script>")._repr_html_(), "html.parser"
    )
    assert page.select("b, i, script") == []
    assert (page.code.text, page.pre.text) == ("<i>", "<script>")
    assert "✗ Exercise 0.1: not yet right. <b>x</b>" in page.text
