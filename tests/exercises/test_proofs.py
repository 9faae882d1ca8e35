"""The kinds of exercise for a proof."""

from itertools import permutations

import numpy as np
import pytest
import sympy

from ibteach.exercises import Choice, Expression, Number, Order
from ibteach.exercises.inputs import distributions

OLDER = Choice("0.1", "b", {"a": "Not a.", "b": "Yes, b."})
SLOPE = Expression(
    "0.1",
    "log(w / r) + lam * d**2",
    {"w": (0.1, 0.9), "r": (0.1, 0.9), "lam": (1, 5), "d": (0.1, 2)},
    {"λ is left out.": "log(w / r) + d**2"},
    hint="Look again.",
    older=OLDER,
)
STEPS = Order("0.1", ["cadb", "cdab"], {"ca": "(a) uses (c)."}, {"e": "It is false."}, older=OLDER)
w, r, lam, d = sympy.symbols("w r lambda d")


@pytest.mark.parametrize(
    "answer",
    [
        "log(w) - log(r) + d*d*lam",
        " ln(w/r) + λ·d² ",
        "lambda × d^2 − np.log(r / w)",
        lambda d, lam, r, w: np.log(w / r) + lam * d**2,
        lambda a, b, c, e: np.log(a / b) + c * e**2,
        sympy.log(w) - sympy.log(r) + lam * d**2,
    ],
)
def test_an_expression_is_compared_by_value(answer):
    assert SLOPE.mark(answer)


@pytest.mark.parametrize(
    ("answer", "hint"),
    [
        ("log(w/r) + d^2", "λ is left out"),
        ("log(r/w) - lam*d^2", "sign is wrong"),
        ("log(w/r) + lam*d^2 + 1e-6", "Look again"),
        ("log(-w)", "Look again"),
        (3, "Look again"),
        ("log(w/q)", "`q` is not one of the symbols"),
        ("lam d", "`*` for every product"),
        ("f = log(w/r)", "one side"),
        ("", "cannot be read"),
        ("log", "Write a formula in `w`, `r`, `lam` and `d`"),
        (None, "Write a formula"),
        (lambda w: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_wrong_expression_gets_its_hint(answer, hint):
    verdict = SLOPE.mark(answer)
    assert verdict.status == "wrong"
    assert hint in verdict.message


@pytest.mark.parametrize("answer", [..., "...", "log(w) + ..."])
def test_a_blank_expression_is_untried(answer):
    assert SLOPE.mark(answer).status == "untried"


def test_symbols_may_be_distributions():
    symbols = dict.fromkeys("ab", lambda rng: distributions(rng, 4))
    divergence = Expression("0.2", "kl(a, b)", symbols)
    assert divergence.mark("-sum(a * log(b)) - entropy(a)")
    assert not divergence.mark("kl(b, a)")


def test_only_the_listed_orders_are_right():
    orders = ["".join(p) for n in range(6) for p in permutations("abcde", n)]
    assert [order for order in orders if STEPS.mark(order)] == ["b", "cadb", "cdab"]
    assert STEPS.mark("(C) → (A) → (D) → (B)")
    assert STEPS.mark(["c", "a", "d", "b"])


@pytest.mark.parametrize(
    ("answer", "hint"),
    [
        ("acdb", "(a) uses (c)."),
        ("cabd", "not in order yet"),
        ("cadbe", "(e) does not belong. It is false."),
        ("cad", "needs 4 steps"),
        ("caad", "only once"),
        ("cadz", "letters of the steps"),
        (3142, "letters of the steps"),
    ],
)
def test_a_wrong_order_gets_its_hint(answer, hint):
    assert hint in STEPS.mark(answer).message


@pytest.mark.parametrize("exercise", [SLOPE, STEPS, Number("0.1", 2.0, older=OLDER)])
def test_the_letter_from_an_older_copy_is_still_marked_but_never_offered(exercise):
    assert exercise.mark("(B)").message == "Yes, b."
    assert exercise.mark("a").message == "Not a."
    assert not exercise.mark(...).choices


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Order("A.1", "abca"), "once each"),
        (lambda: Order("A.1", ["abc", "abd"]), "the same small letters"),
        (lambda: Order("A.1", "abc", unused={"a": ""}), "none that is unused"),
        (lambda: Expression("A.1", "1", {}), "no symbols"),
        (lambda: Expression("A.1", "log(x)", {"x": (-1, 1)}).mark("x"), "not finite"),
        (lambda: Expression("A.1", "y", {"x": (0, 1)}).mark("x"), "not finite"),
    ],
)
def test_a_faulty_exercise_is_its_authors_error(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
