"""The pages' text and links, from saved outputs. The browser tests run the lessons for real."""

from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_markdown_cell, new_notebook

from ibteach.course.export import export
from ibteach.course.lessons import lesson_paths


@pytest.fixture(autouse=True)
def no_kernel(monkeypatch):
    monkeypatch.setattr("ibteach.course.export.execute", lambda *_: None)


@pytest.fixture
def own(tmp_path, monkeypatch):
    monkeypatch.setattr("ibteach.course.export.manual_paths", list)

    def write(name, text):
        nbformat.write(new_notebook(cells=[new_markdown_cell(text)]), tmp_path / name)
        return tmp_path / name

    return write


def read(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@pytest.mark.slow
def test_the_whole_course_links_up_and_loads_nothing(tmp_path):
    said = []
    index = export(tmp_path, lesson_paths(), said.append)
    pages = {path.name: read(path) for path in tmp_path.glob("*.html")}
    names = [f"{path.stem}.html" for path in lesson_paths()]
    assert [link["href"] for link in pages[index.name].select(".lessons a")] == names
    assert [line.split(":")[0] for line in said] == names  # and no word of a bad formula
    for name, page in pages.items():
        assert all(tag["src"].startswith("data:") for tag in page.select("[src]")), name
        for link in page.select("a[href]"):
            url = urlsplit(link["href"])
            if not url.scheme:
                target = pages[unquote(url.path) or name]
                assert not url.fragment or target.find(id=unquote(url.fragment)), (name, link)


def test_links_follow_the_pages_that_were_exported(tmp_path, own):
    first = own(
        "a.ipynb", "# A\n\n[on](my%20b.ipynb#Part-two) [gone](c.ipynb) [x](https://x.test/)"
    )
    second = own("my b.ipynb", "# B &lt;b&gt;\n\n## Part two")
    export(tmp_path / "out", [first, second], print)
    page = read(tmp_path / "out" / "a.html")
    assert [a["href"] for a in page.main("a")] == ["my%20b.html#Part-two", "https://x.test/"]
    assert "gone" in page.main.text
    assert page.select_one("[rel=next]").text == "Next B <b>"
    assert read(tmp_path / "out" / "my b.html").h2["id"] == "Part-two"


def test_a_second_export_updates_its_own_pages_and_refuses_the_users(tmp_path, own):
    out = tmp_path / "out"
    export(out, [own("a.ipynb", "# First")], print)
    export(out, [own("a.ipynb", "# Second")], print)
    assert read(out / "a.html").h1.text == "Second"
    (out / "index.html").write_text("mine")
    with pytest.raises(ValueError, match=r"not overwriting your index\.html"):
        export(out, [own("a.ipynb", "# Third")], print)
    assert (out / "index.html").read_text() == "mine"
    assert read(out / "a.html").h1.text == "Second"


def test_two_pages_with_one_name_are_refused(tmp_path, own):
    with pytest.raises(ValueError, match=r"both be called index\.html"):
        export(tmp_path / "out", [own("index.ipynb", "# A")], print)
    assert not (tmp_path / "out").exists()


def test_a_formula_that_cannot_be_typeset_is_reported(tmp_path, own):
    said = []
    export(tmp_path / "out", [own("a.ipynb", r"$\nonsense$")], said.append)
    assert said[-1].endswith(r"cannot be typeset: \nonsense")
