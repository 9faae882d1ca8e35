"""Typical answers to the exercises of lesson 5 get the right reply."""

import numpy as np
import pytest
from scipy.special import softmax

import ibteach as ib


def residual(distance=lambda miss: abs(miss).sum(axis=1), update=None):
    def answer(p, w, r, d, lam):
        new = update(r, d, lam) if update else softmax(np.log(r) - lam * d, axis=1)
        return p @ distance(w - new)

    return answer


WRONG = [
    ("5.1", lambda p, w, r, d, lam: abs(w - softmax(np.log(r) - lam * d, axis=1)).sum(), "weight"),
    ("5.1", residual(lambda miss: miss.sum(axis=1)), "absolute values"),
    ("5.1", residual(lambda miss: np.sqrt((miss**2).sum(axis=1))), "Euclidean"),
    ("5.1", residual(update=lambda r, d, lam: softmax(-lam * d, axis=1)), "r is left out"),
    ("5.1", residual(update=lambda r, d, lam: r / np.exp(lam * d)), "Normalise each row"),
    ("5.1", residual(update=lambda r, d, lam: softmax(np.log(r) - lam * d, axis=0)), "wrong axis"),
    ("5.1", lambda p, *rest: residual()(np.full(len(p), 1 / len(p)), *rest), "plain mean"),
    ("5.1", residual(update=lambda r, d, lam: softmax(np.log(r) + lam * d, axis=1)), "wrong sign"),
    ("5.1", residual(abs), "should be one number"),
    ("5.2", "a", "cannot afford"),
    ("5.2", "b", "relevance to spare"),
    ("5.2", "d", "empty"),
    ("5.3", 0.127, "factor ½"),
    ("5.3", 0.085, "shrink by 0.9"),
    ("5.3", 0.2, "starts at n = 1"),
    ("5.3", 0.0017, "sum of the squared lengths"),
    ("5.3", 0.041, "root of a sum"),
    ("5.4", 667, "multiplied"),
    ("5.4", 7, "log 1000"),
    ("5.4", 47, "whole wait"),
]


@pytest.mark.parametrize(("name", "answer", "hint"), WRONG)
def test_a_wrong_answer_gets_its_hint(name, answer, hint):
    verdict = ib.check(name, answer)
    assert verdict.status == "wrong"
    assert hint in verdict.message


@pytest.mark.parametrize(("name", "answer"), [("5.1", residual()), ("5.3", 0.18), ("5.4", 17)])
def test_a_right_answer_in_another_form_passes(name, answer):
    assert ib.check(name, answer)
