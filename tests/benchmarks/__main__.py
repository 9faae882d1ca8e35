"""Measure speed and memory: `python -m tests.benchmarks [--write] [section ...]`.

A section is a module of this folder. Its docstring gives its title and its method, and its
`report()` returns Markdown. With `--write`, the results replace those in docs/benchmarks.md.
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
    *("race", "peers", "step", "threads", "memory", "boxes", "stability", "hard"),
    *("frames", "reading", "lessons", "site"),
)
PAGE = Path(__file__).resolve().parents[2] / "docs" / "benchmarks.md"


def hardware(threads):
    """Describe this machine and the libraries that do the arithmetic."""
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {threads}, "
        f"{platform.system()}, Python {platform.python_version()}, NumPy {version('numpy')}, "
        f"SciPy {version('scipy')}"
    )


def section(name):
    """Run one section, and return its title, method, results and hardware as Markdown."""
    module = importlib.import_module(f"tests.benchmarks.{name}")
    title, _, method = inspect.getdoc(module).partition("\n\n")
    machine = hardware(getattr(module, "THREADS", "one thread"))
    source = f"Measured by `make bench ARGS={name}` on {machine}."
    parts = [f"## {title.rstrip('.')}", method, module.report().strip(), source]
    return "\n\n".join(filter(None, parts))


def with_section(page, name, text):
    """Return the page with `text` between the section's two markers, or at its end."""
    opening, closing = f"<!-- {name} -->", f"<!-- end of {name} -->"
    block = f"{opening}\n{text}\n{closing}"
    if opening not in page:
        return f"{page.rstrip()}\n\n{block}\n"
    return page[: page.index(opening)] + block + page[page.index(closing) + len(closing) :]


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)}; default all")
    parser.add_argument("--write", action="store_true", help="update docs/benchmarks.md too")
    options = parser.parse_args()
    if unknown := set(options.sections) - set(SECTIONS):
        parser.error(f"no section is called {min(unknown)}; choose from {', '.join(SECTIONS)}")
    os.environ.update(dict.fromkeys(ONE_THREAD, "1"))
    runner = importlib.import_module("tests.benchmarks.__main__")  # a name that a child can import
    for name in options.sections or SECTIONS:
        began = time.monotonic()
        text = in_new_process(runner.section, name)
        print(text, end="\n\n", flush=True)
        print(f"({name} took {time.monotonic() - began:.0f} s)\n", file=sys.stderr)
        if options.write:
            page = with_section(PAGE.read_text(encoding="utf-8"), name, text)
            PAGE.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
