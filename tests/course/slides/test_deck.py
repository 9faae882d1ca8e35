import nbformat
import pytest
from bs4 import BeautifulSoup

from ibteach.course.cli import main
from tests.course.slides.decks import deck
from tests.extras import need


@pytest.fixture
def mine(tmp_path):
    need(modules=["sphinx_revealjs"])
    cells = [
        ("slide", "markdown", "# Fish &amp; chips"),
        ("fragment", "code", "print('<script>' + 'said')"),
        ("skip", "markdown", "Unsaid"),
    ]
    nbformat.write(deck(cells), tmp_path / "mine.ipynb")
    return tmp_path / "mine.ipynb"


@pytest.mark.slow
def test_a_deck_shows_outputs_as_text_and_hides_code(mine, tmp_path):
    assert main(["slides", str(tmp_path / "out"), str(mine)]) == 0
    page = BeautifulSoup((tmp_path / "out" / "mine-slides.html").read_bytes(), "html.parser")
    [slide] = page.select("section")
    assert page.title.text == "Fish & chips"
    assert slide.text.split() == ["Fish", "&", "chips", "<script>said"]
    assert slide.select_one(".fragment pre") and not page.select("[src], link[rel=stylesheet]")


def test_nothing_is_written_over_a_lecturers_file(mine, tmp_path, capsys):
    (tmp_path / "mine-slides.html").write_text("by hand")
    assert main(["slides", str(tmp_path), "lecture", str(mine)]) == 1
    assert "not overwriting your mine-slides.html" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.glob("*.html")] == ["by hand"]


def test_a_wrong_name_is_answered_with_the_right_ones(mine, tmp_path, capsys):
    assert main(["slides", str(tmp_path / "out"), "unit-9"]) == 1
    assert "the decks are lecture, unit-1, unit-2, unit-3" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
