"""The site.

The site's JupyterLite is built as for `--pyodide`, and a server on the same machine sends it to
headless Chromium under a sub-path, with outside requests blocked. Each lesson's *Run* link is
opened in a browser with nothing cached, and the lesson is run from top to bottom. The download is
all that the browser fetched, and in brackets the same through gzip, as most hosts send it. Times
run from opening the link, and leave out the network's.
"""

import gzip
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

from ibteach.course.folder import Folder
from ibteach.course.lessons import lesson_paths
from ibteach.course.site.build import LITE
from ibteach.course.site.front_door import lesson_address
from ibteach.course.site.lite import build_lite
from ibteach.course.site.python import python_files
from tests.benchmarks.measure import duration, figure, table
from tests.browser.harness import chromium
from tests.course.site.host import Host, LiteTab
from tests.extras import PYODIDE

LARGE = {"scipy": "SciPy", "sympy": "SymPy"}


@cache
def zipped(file):
    return min(len(gzip.compress(file.read_bytes(), 6)), file.stat().st_size)


def download(files):
    plain, packed = sum(f.stat().st_size for f in set(files)), sum(map(zipped, set(files)))
    return f"{figure(plain / 1e6)} ({figure(packed / 1e6)}) MB"


def visit(folder, browser, path):
    """Run a lesson of the site in `folder/site`, and return its row of the table."""
    began = time.monotonic()
    with Host(folder) as host, host.visit(browser, address=lesson_address(LITE, path)) as page:
        tab = LiteTab(page)
        rest = tab.run_to_first_figure()
        first, files = time.monotonic() - began, list(host.sent)
        for index in rest:
            tab.run_cell(index)
        whole = time.monotonic() - began
        if faults := tab.faults() + host.outside:
            print(f"{path.name} fails on the site:", *faults, sep="\n", file=sys.stderr)
            return [path.stem, *["**failed**"] * 4, ""]
    large = ", ".join(name for package, name in LARGE.items() if host.downloaded(package))
    return [
        path.stem,
        download(files),
        duration(first),
        download(host.sent),
        duration(whole),
        large,
    ]


def build(folder):
    """Write the part of the site that runs. The exported pages would take minutes more."""
    lite = folder / "site" / LITE
    lite.parent.mkdir()
    build_lite(folder, lesson_paths(), offline=True).rename(lite)
    Folder(lite / "python").write_all(python_files(PYODIDE))


def report():
    if not PYODIDE.exists():
        return "Not measured: there is no Pyodide. Run `make extras` first."
    with tempfile.TemporaryDirectory() as name, chromium() as browser:
        build(Path(name))
        rows = [visit(Path(name), browser, path) for path in lesson_paths()]
    return table(["lesson", "to the first figure", "time", "in all", "time", "loads"], rows)
