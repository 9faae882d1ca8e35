"""Predictions and choices as HTML: live, in a shipped lesson and on an exported page."""

import re
from pathlib import Path

import ipywidgets
import pytest
from bs4 import BeautifulSoup

import ibteach as ib
from ibteach.exercises import Choice, Prediction
from ibteach.figures.scene import Scene
from ibteach.lessons import predict
from ibteach.widgets.live import Live

VOTE = Prediction("vote", ["<i>up</i>", "down to $x^2$", "`a<b`"], 1, "It costs $5 & $6.")


@pytest.fixture
def shown(monkeypatch):
    """A function that displays something for a destination, and returns the outputs."""

    def show(poll, export=""):
        outputs = []
        monkeypatch.setenv("IBTEACH_EXPORT", export)
        monkeypatch.setattr("IPython.display.display", lambda thing, **_: outputs.append(thing))
        poll._ipython_display_()
        return BeautifulSoup(outputs[0]["text/html"], "html.parser"), outputs[1:]

    return show


@pytest.fixture
def live():
    widget = Live(lambda: Scene("A blank.", height=1, width=1), ipywidgets.IntSlider())
    yield widget
    widget.close()


def test_text_stays_text_and_the_plain_form_keeps_the_answer_back(shown):
    poll = predict(VOTE, then="<b>1</b>")
    soup, _ = shown(poll)
    options = [button.get_text() for button in soup.select("button")]
    assert options == ["(a) <i>up</i>", "(b) down to $x^2$", "(c) a<b"]
    assert soup.select_one("details pre").get_text() == "<b>1</b>"
    assert "costs" not in repr(poll)


def test_a_page_has_its_formulas_typeset(shown):
    soup, _ = shown(predict(VOTE), "1")
    assert len(soup.select("button math")) == 1
    assert "$5 & $6" in soup.get_text()


def test_a_live_figure_follows_the_buttons_and_a_still_one_is_inside_them(shown, live):
    soup, later = shown(predict(VOTE, then=[live, live.scene]))
    (view,) = later
    assert view["application/vnd.jupyter.widget-view+json"]["model_id"] == live.model_id
    assert "text/html" not in view
    assert len(soup.select("details img")) == 2


def test_a_shipped_lesson_has_one_fold_that_holds_the_answer_and_the_picture(shown, live):
    soup, later = shown(predict(VOTE, then=live), "saved")
    assert later == soup.select("script, button") == []
    fold = soup.details.extract()
    assert "The answer is (b)" in fold.get_text()
    assert "A blank." in fold.img["alt"]
    assert "answer" not in soup.get_text()


def test_the_figures_style_sheets_leave_a_questions_classes_alone():
    sheets = Path(ib.__file__).parent.rglob("*.css")
    classes = {p: set(re.findall(r"\.ibteach-[\w-]+", p.read_text("utf-8"))) for p in sheets}
    own = classes[Path(ib.__file__).parent / "widgets/question.css"]
    figures = [names for path, names in classes.items() if "figures" in path.parts[-3:]]
    assert figures
    assert own.isdisjoint(set().union(*figures))


@pytest.mark.parametrize(("export", "buttons"), [("", 2), ("1", 2), ("saved", 0)])
def test_an_open_choice_has_buttons_wherever_scripts_run(monkeypatch, export, buttons):
    monkeypatch.setenv("IBTEACH_EXPORT", export)
    choice = Choice("A.1", "b", {"a": "No.", "b": "Yes."})
    soup = BeautifulSoup(ib.check(choice)._repr_html_(), "html.parser")
    assert len(soup.select("button")) == buttons
    for unsafe in soup.select("script, style"):  # as Jupyter does, if it does not trust a notebook
        unsafe.decompose()
    assert not re.search("Yes|No\\.|correct", str(soup))
    assert "<button" not in ib.check(choice, "a")._repr_html_()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Prediction("a", "yes", 0), "list of 2 to 26"),
        (lambda: Prediction("a", ["yes"], 0), "list of 2 to 26"),
        (lambda: Prediction("a", ["yes", "no"], 2), "from 0 to 1"),
        (lambda: Prediction("a", ["yes", "no"], "no"), "index"),
        (lambda: predict("2.1"), 'like "2a"'),
        (lambda: predict("77a"), "lesson 77 has none"),
    ],
)
def test_a_faulty_prediction_is_an_error(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
