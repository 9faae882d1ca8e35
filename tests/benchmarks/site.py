"""How long does the site take?

The site is built with `--pyodide`, and served to headless Chromium on the same machine. Each lesson
is opened with nothing cached, and run to its end. Times are wall-clock, and leave out the network.
The download in brackets is with gzip, as most hosts send it. The command also prints each lesson's
own figures.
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
from tests.benchmarks.measure import duration, extremes, figure, table
from tests.browser.harness import chromium
from tests.course.site.host import Host, LiteTab
from tests.extras import PYODIDE

HEADER = ["", "to the first figure", "time", "to the end", "time"]


@cache
def zipped(file):
    return min(len(gzip.compress(file.read_bytes(), 6)), file.stat().st_size)


def download(files):
    """Return the size of these files in MB, plain and through gzip."""
    return sum(f.stat().st_size for f in set(files)) / 1e6, sum(map(zipped, set(files))) / 1e6


def row(name, early, first, everything, whole):
    sizes = [f"{figure(plain)} ({figure(packed)}) MB" for plain, packed in (early, everything)]
    return [name, sizes[0], duration(first), sizes[1], duration(whole)]


def visit(folder, browser, path):
    """Run a lesson of the site in `folder/site`, and return its costs, or None if it fails."""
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
            return None
    costs = download(files), first, download(host.sent), whole
    print(*row(path.stem, *costs), sep="\t", file=sys.stderr)
    return costs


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
        costs = {path.stem: visit(Path(name), browser, path) for path in lesson_paths()}
    if failed := [lesson for lesson, cost in costs.items() if cost is None]:
        return f"**Failed:** {', '.join(failed)}."
    return table(HEADER, [row(*each) for each in extremes(costs.values())])
