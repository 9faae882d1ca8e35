"""Make the tests of a lesson's feedback from tables. Name each result `test_...`."""

import pytest

import ibteach as ib
from tests.notebooks.solutions import slip, task


def slips_get_their_hints(rows):
    """A row is an exercise, [old, new, ...] changes to its solution, and part of the hint."""

    @pytest.mark.parametrize(("name", "changes", "hint"), rows)
    def test(name, changes, hint):
        _assert_hint(slip(name, *changes), hint)

    return test


def other_ways_pass(rows):
    """A row is an exercise, and code to run in its cell in place of the worked solution."""

    @pytest.mark.parametrize(("name", "code"), rows)
    def test(name, code):
        verdict = task(name).verdict(code)
        assert verdict.status == "correct", verdict

    return test


def right_answers_pass(rows):
    """A row is an exercise and an answer."""

    @pytest.mark.parametrize(("name", "answer"), rows)
    def test(name, answer):
        verdict = ib.check(name, answer)
        assert verdict.status == "correct", verdict

    return test


def wrong_answers_get_their_hints(rows):
    """A row is an exercise, an answer, and part of the hint."""

    @pytest.mark.parametrize(("name", "answer", "hint"), rows)
    def test(name, answer, hint):
        _assert_hint(ib.check(name, answer), hint)

    return test


def _assert_hint(verdict, hint):
    assert verdict.status == "wrong", verdict
    assert hint in verdict.message, verdict
