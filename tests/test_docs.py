"""The README and the manual: their examples run, their links resolve, and they stay short."""

import ast
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_notebook

from ibteach.course.markup import UNTYPESET, markdown_html
from tests.benchmarks import __main__ as benchmarks

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NOTEBOOKS = sorted([*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("notebooks/slides/*.ipynb")])


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


@pytest.mark.parametrize("page", list(filter(examples, PAGES)), ids=lambda page: page.name)
def test_the_examples_run_in_order(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("ibteach.figures.style._presenting", False)  # restored afterwards
    names = {}
    for example in examples(page):
        exec(compile(example, page.name, "exec"), names)
    assert "ib" in names, "the first example should import ibteach"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_resolve_and_formulas_can_be_typeset(page):
    text = page.read_text(encoding="utf-8")
    links = re.findall(r"\]\((?!https?:)([^)#\s]+)", text)
    assert [link for link in links if not (page.parent / link).exists()] == []
    assert UNTYPESET not in markdown_html(text)


def anchors(page):
    """The names that GitHub and the export give to a page's headings."""
    soup = BeautifulSoup(markdown_html(page.read_text(encoding="utf-8")), "html.parser")
    titles = (heading.get_text().strip().lower() for heading in soup.select("h1, h2, h3, h4"))
    return {re.sub(r"[^\w\- ]", "", title).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("source", [*PAGES, *NOTEBOOKS], ids=lambda path: path.name)
def test_each_anchor_in_the_manual_is_a_heading(source):
    text = source.read_text(encoding="utf-8")
    links = re.findall(r"\]\((?!https?:)([^)#\s]*)#([^)\s]+)\)", text)
    targets = [(source.parent / (name or source.name), unquote(anchor)) for name, anchor in links]
    known = {page: anchors(page) for page in dict(targets) if page.resolve() in PAGES}
    broken = [(page.name, name) for page, name in targets if name not in known.get(page, [name])]
    assert broken == []


def test_the_manual_stays_short():
    """The generated reference and the proof count apart. To add much to the rest, cut as much."""
    words = {page.name: len(page.read_text(encoding="utf-8").split()) for page in PAGES}
    assert words["README.md"] <= 850
    assert words.pop("convergence.md") <= 1400
    assert sum(words.values()) - words["api.md"] <= 15_500, words


def test_the_benchmarks_page_has_each_question_with_its_method_and_one_table():
    page = benchmarks.PAGE.read_text(encoding="utf-8")
    machine = re.search(r"^Measured on (.*)\.$", page, re.M)[1]
    assert benchmarks.with_sections(page, machine, {}) == page
    for name, section in zip(benchmarks.SECTIONS, page.split("\n## ")[1:], strict=True):
        source = (ROOT / "tests" / "benchmarks" / f"{name}.py").read_text(encoding="utf-8")
        assert f"## {section}".startswith(benchmarks.heading(ast.get_docstring(ast.parse(source))))
        assert section.count("\n| ---") == 1


def test_writing_one_benchmark_leaves_the_others():
    page = benchmarks.with_sections("", "a laptop", {})
    texts = {name: f"## Old {name}?\n\n`make bench ARGS={name}`" for name in ("race", "site")}
    page = benchmarks.with_sections(page, "a laptop", texts)
    fresh = {"race": texts["race"].replace("Old", "New")}
    assert benchmarks.with_sections(page, "a laptop", fresh) == page.replace("Old race", "New race")


def test_the_readme_lists_every_page_and_lesson():
    readme = PAGES[0].read_text(encoding="utf-8")
    paths = [*PAGES[1:], *(ROOT / "notebooks").glob("[0-9][0-9]-*.ipynb")]
    assert [path.name for path in paths if path.name not in readme] == []


@pytest.mark.slow
def test_the_recipe_for_a_lesson_makes_one(tmp_path):
    for folder in ("ibteach", "notebooks", "docs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    page = (ROOT / "docs" / "development.md").read_text(encoding="utf-8")
    for name, source in re.findall(r"^```py\n# (\S+)\n(.*?)^```", page, re.M | re.S):
        path = tmp_path / name
        if path.suffix != ".ipynb":
            path.parent.mkdir(exist_ok=True)
            shutil.copy(ROOT / "ibteach/lessons/l08_iris/__init__.py", path.parent)
        else:
            source = nbformat.writes(new_notebook(cells=[new_code_cell(source)]))
        path.write_text(source, encoding="utf-8")
    here = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(tmp_path)}, "check": True}
    subprocess.run([sys.executable, "-m", "ibteach.course.refresh", "18"], **here)
    subprocess.run([sys.executable, "-m", "ibteach", "lab", "--copy-only", "copy"], **here)
    saved = (tmp_path / "copy" / "notebooks" / "18-coins.ipynb").read_text(encoding="utf-8")
    assert "The chance of heads is 0.30." in saved and "ibteach-correct" in saved


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_command_has_a_comment(page):
    """Interactive zsh and cmd.exe would pass it on as arguments."""
    blocks = re.findall(r"^```(?:sh|bat)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)
    assert [block for block in blocks if "#" in block] == []
