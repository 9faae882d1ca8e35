"""Lesson 2's exercises, answered in the lesson's own cells."""

import pytest

import ibteach as ib
from tests.notebooks.solutions import slip, task

SLIPS = [
    ("2.2", ["r * ", ""], "r is left out"),
    ("2.2", ["(s_i, z)", "(z, s_i)"], "KL is reversed"),
    ("2.2", ["-lam", "lam"], "wrong sign"),
    ("2.2", ["-lam * ", "-"], "λ is left out"),
    ("2.2", ["ib.kl(s_i, z)", "(s_i * np.log2(s_i / z)).sum(axis=1)"], "bits"),
    ("2.2", ["ib.kl(s_i, z)", "np.sum(s_i * np.log(s_i / z))"], "the same KL"),
    ("2.2", [" / weights.sum()", ""], "not normalised"),
    ("2.5", ["miss < 0", "miss > 0"], "wrong half"),
    ("2.5", ["miss < 0", "miss > 0", "for _ in range(40)", "while True"], "wrong half"),
    ("2.5", ["return lam", "return miss + target"], "That is the relevance"),
    ("2.5", ["return lam", "pass"], "returns nothing"),
    ("2.5", ["return lam", "return low, high"], "one number"),
    ("2.5", ["abs(miss)", "miss"], "`abs(...)`"),
    ("2.5", ["range(40)", "range(8)"], "misses by"),
    ("2.5", ["for _ in range(40)", "while True", "1e-4", "-1"], "more than 40 trials"),
    ("2.5", ["range(40)", "range(9999)", "(low + high) / 2", "1 + _ / 100"], "more than 40 trials"),
    ("2.5", ["relevance_at(lam)", "relevance_at"], "TypeError"),
]
OTHER_WAYS = [
    (
        "2.2",
        "from scipy.special import softmax\n"
        "def my_choice(s_i, r, z, lam): return softmax(np.log(r) + lam * np.log(z) @ s_i)",
    ),
    (
        "2.5",
        "from scipy.optimize import brentq\n"
        "def my_search(f, target): return brentq(lambda lam: f(lam) - target, 1, 50)",
    ),
    (
        "2.5",
        "def my_search(f, target):\n a, b = 1, 50\n for _ in range(30):\n"
        "  m = (a * b) ** 0.5\n  a, b = (a, m) if f(m) > target else (m, b)\n return a",
    ),
]
WRONG = [
    ("2.1", "a", "what it must pay"),
    ("2.3", 2, "Square 1 − 2e"),
    ("2.3", 1.78, "not 1 − e"),
    ("2.4", "d", "not by its square"),
    ("2.5", 2.67, "function itself"),
    ("2.6", "b", "prefers one end"),
]


@pytest.mark.parametrize(("name", "changes", "hint"), SLIPS)
def test_a_typical_slip_gets_its_hint(name, changes, hint):
    verdict = slip(name, *changes)
    assert verdict.status == "wrong"
    assert hint in verdict.message


@pytest.mark.parametrize(("name", "code"), OTHER_WAYS)
def test_another_way_to_write_it_passes(name, code):
    assert task(name).verdict(code)


@pytest.mark.parametrize(("name", "answer", "hint"), WRONG)
def test_a_wrong_answer_gets_its_hint(name, answer, hint):
    verdict = ib.check(name, answer)
    assert verdict.status == "wrong"
    assert hint in verdict.message
