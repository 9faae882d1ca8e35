"""The five decks that we ship: their times, their notes, and the figures that they quote."""

import re

import numpy as np
import pytest

import ibteach as ib
from ibteach.course.execution import read_notebook
from ibteach.course.lessons import deck_paths
from ibteach.course.slides.outline import outline
from ibteach.lessons.catalogue import exercise_names
from tests.notebooks.cells import cells

DECKS = {path.stem: read_notebook(path) for path in deck_paths()}
TEXT = " ".join(cell.source for notebook in DECKS.values() for cell in notebook.cells)


@pytest.mark.parametrize("name", ["lecture", "unit-1", "unit-2", "unit-3", "unit-4"])
def test_every_slide_has_notes_in_sentences_and_their_times_add_up(name):
    _, *slides = outline(DECKS[name], name)
    assert sum(slide.minutes for slide in slides) == 90
    for slide in slides:
        [note] = slide.notes
        assert re.fullmatch(r"\*\*[1-6] min\.\*\* [A-Z].{60,}[.?]", note)


def test_the_homework_exists():
    known = {name for names in exercise_names().values() for name in names}
    pairs = re.findall(r"exercises? (\d+\.\d)(?: (?:to|and) (\d+\.\d))?", TEXT)
    assert len(pairs) > 5 and {name for pair in pairs for name in pair if name} <= known


def test_the_network_is_that_of_lesson_15():
    [training] = [source for source in cells(15, "code") if "def train" in source]
    [forward] = re.findall(r"WIDTHS = .*prediction\]", "\n".join(cells(15, "code")), re.S)[:1]
    assert training in TEXT and forward in TEXT


def test_the_variational_models_are_those_of_lesson_17():
    for name in ("gaussian_code", "train_network", "descend"):
        [source] = [source for source in cells(17, "code") if f"def {name}" in source]
        assert source in TEXT


def test_the_numbers_on_the_slides():
    weather = ib.Problem([[38, 2], [16, 4], [6, 14], [2, 18]])
    assert f"the sky holds {ib.entropy(weather.p):.2f} nats" in TEXT
    assert f"Only {weather.mutual_information:.2f} of them" in TEXT
    assert f"rains on {weather.q[1]:.0%} of days" in TEXT
    assert "rain are {:g}, {:g}, {:g} and {:g}".format(*weather.s[:, 1]) in TEXT
    assert f"I(X;Y) = {ib.entropy([0.62, 0.38]):.3f}$ nats" in TEXT
    correlation = np.linalg.svd(weather.joint / np.sqrt(np.outer(weather.p, weather.q)))[1][1]
    assert f"a β of about {correlation**-2:.1f}" in TEXT

    three = ib.Problem([[8, 1, 1], [1, 8, 1], [1, 1, 8]])
    stuck = ib.abp(three, 0.2, start=[[0.45, 0.45, 0.1], [0.45, 0.45, 0.1], [0.05, 0.05, 0.9]])
    assert f"a rate that is {1 - ib.solve(three, 0.2).rate / stuck.rate:.0%} lower" in TEXT
    assert f"in fact about {ib.stability(stuck).factor:.1f}" in TEXT
