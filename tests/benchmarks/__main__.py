"""Measure speed and memory: `python -m tests.benchmarks [--write] [section ...]`.

A section is a module of this folder. Its docstring gives its question and its method, and its
`report()` returns one table. With `--write`, the results replace those in docs/benchmarks.md.
"""

import argparse
import importlib
import inspect
import os
import platform
import re
import sys
import time
from importlib.metadata import version
from pathlib import Path

from tests.benchmarks.measure import ONE_THREAD, in_new_process

SECTIONS = (
    *("race", "peers", "annealing", "step", "threads", "memory", "boxes", "stability", "hard"),
    *("frames", "reading", "lessons", "site"),
)
PAGE = Path(__file__).resolve().parents[2] / "docs" / "benchmarks.md"
OPENING = """\
# Benchmarks

Measured on {hardware}.

Unless stated, a time is CPU time on one thread, and the best of any repeated runs. The
speed of a shared machine can vary twofold, so even the ratios are rough.

`make bench` measures everything in about twenty minutes, in an environment of its own, and
`ARGS=--write` updates this page. Without make, install `requirements-bench.txt` and run
`python -m tests.benchmarks`. The player and the site need
[a browser](install.md#what-the-tests-need).
"""


def hardware():
    """Describe this machine and the libraries that do the arithmetic."""
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()}, NumPy {version('numpy')}, "
        f"SciPy {version('scipy')}"
    )


def heading(docstring):
    """Return a section's question and method as Markdown."""
    return f"## {inspect.cleandoc(docstring)}"


def section(name):
    """Run one section, and return its question, method, results and command as Markdown."""
    module = importlib.import_module(f"tests.benchmarks.{name}")
    return f"{heading(module.__doc__)}\n\n{module.report().strip()}\n\n`make bench ARGS={name}`"


def with_sections(page, machine, fresh):
    """Return the page with the sections in `fresh`, by name, in place of its own."""
    old = re.findall(r"^(## .*?^`make bench ARGS=(\w+)`)$", page, re.M | re.S)
    texts = {name: text for text, name in old} | fresh
    parts = [OPENING.format(hardware=machine).strip()]
    return "\n\n".join(parts + [texts[name] for name in SECTIONS if name in texts]) + "\n"


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; default all")
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md too")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no section is called {min(unknown)}; choose from {', '.join(SECTIONS)}")
    names, page = options.sections or SECTIONS, PAGE.read_text(encoding="utf-8")
    if options.write and set(names) != set(SECTIONS) and hardware() not in page:
        parser.error("the page is from another machine or other versions; write every section")
    os.environ.update(dict.fromkeys(ONE_THREAD, "1"))
    runner = importlib.import_module("tests.benchmarks.__main__")  # a name that a child can import
    fresh = {}
    for name in names:
        began = time.monotonic()
        fresh[name] = in_new_process(runner.section, name)
        print(fresh[name], end="\n\n", flush=True)
        print(f"({name} took {time.monotonic() - began:.0f} s)\n", file=sys.stderr)
    if options.write:
        PAGE.write_text(with_sections(page, hardware(), fresh), encoding="utf-8")


if __name__ == "__main__":
    main()
