"""What a build writes, and what it leaves alone. JupyterLite itself is in tests/browser."""

from urllib.parse import parse_qs, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat import v4

from ibteach.course.site import build, lite
from tests.course.site.release import fake_release
from tests.extras import need


@pytest.fixture
def make(tmp_path, monkeypatch):
    """Build a site in tmp_path/site, with JupyterLite's sources in place of its output."""
    need(modules=["jupyterlite_pyodide_kernel"])

    def sources_only(scratch, notebooks, *, offline):
        for name, content in lite._sources(notebooks, offline).items():
            (scratch / "lite" / name).parent.mkdir(parents=True, exist_ok=True)
            (scratch / "lite" / name).write_bytes(content)
        return scratch / "lite"

    monkeypatch.setattr(build, "build_lite", sources_only)
    monkeypatch.setattr("ibteach.course.export.execute", lambda *arguments: None)
    monkeypatch.setattr("ibteach.course.export.manual_paths", list)
    monkeypatch.setattr("ibteach.course.site.python.PACKED_AT_START", ("comm",))
    monkeypatch.setattr("ibteach.course.site.python.PACKED_ON_DEMAND", ())

    def make(*names, **options):
        paths = [tmp_path / f"{name}.ipynb" for name in names]
        for path in paths:
            nbformat.write(v4.new_notebook(cells=[v4.new_markdown_cell("# A <b> & c")]), path)
        return build.site(tmp_path / "site", paths, print, **options).parent

    return make


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_each_run_link_is_relative_and_leads_to_a_notebook_that_says_where_work_is_kept(make):
    site = make("week 1 & 2", "Łódź#3")
    opened, workspaces = [], set()
    for page in ("index.html", "Łódź#3.html"):
        soup = BeautifulSoup((site / page).read_bytes(), "html.parser")
        for link in soup.select(".run a, a.run-it"):
            address = urlsplit(link["href"])
            assert address.path == "lite/lab/index.html"
            [path] = parse_qs(address.query)["path"]
            workspaces.update(parse_qs(address.query)["workspace"])
            assert "kept in this browser" in (site / "lite/files" / path).read_text("utf-8")
            opened.append(path.removeprefix("notebooks/").removesuffix(".ipynb"))
    assert opened == ["week 1 & 2", "week 1 & 2", "Łódź#3", "Łódź#3"]
    assert len(workspaces) == 2


@pytest.mark.parametrize(
    "name", ["index.html", "a.html", "lite/files/notebooks/a.ipynb", "lite/python/loader.js"]
)
def test_a_changed_file_stops_the_build_before_anything_is_written(make, name):
    site = make("a")
    (site / name).write_text("mine")
    before = contents(site)
    with pytest.raises(ValueError, match=f"not overwriting your {name}"):
        make("a", "b")
    assert contents(site) == before


def test_a_second_build_drops_what_is_stale_and_keeps_the_users_files(make, tmp_path):
    site = make("a", "b", "c", pyodide=fake_release(tmp_path / "pyodide"))
    mine = [site / "CNAME", site / "lite/files/mine.csv", site / "c.html"]
    for path in mine:
        path.write_text("mine")
    make("a")
    assert [path.read_text() for path in mine] == ["mine"] * 3
    stale = ["b.html", "lite/files/notebooks/b.ipynb", "lite/python/pyodide"]
    assert [name for name in stale if (site / name).exists()] == []


def test_a_bad_pyodide_leaves_no_folder(make, tmp_path):
    with pytest.raises(ValueError, match="is not a folder"):
        make("a", pyodide=tmp_path / "absent")
    assert not (tmp_path / "site").exists()
