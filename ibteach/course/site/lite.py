"""JupyterLite, built round the lessons and the manual."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import nbformat
from jupyter_core.paths import jupyter_path

from ibteach.course.execution import read_notebook
from ibteach.course.lab import SETTINGS
from ibteach.course.lessons import course_root, manual_paths

# The only ones taken: others that are installed here, nbgrader's for one, expect a server.
EXTENSIONS = (
    "@jupyter-widgets/jupyterlab-manager",
    "@jupyterlite/pyodide-kernel-extension",
    "anywidget",
)
SAVE_SECONDS = 2
NOTE = (
    "> **This lesson runs in your browser, with nothing to install.** Choose *Run ▸ Run All "
    "Cells*, or press Shift+Enter in each cell. The first takes a while: it starts Python.\n>\n"
    "> **Your work is kept in this browser, on this device,** and is saved as you go. Clearing the "
    "site's data erases it, as does closing a private window, and **Safari erases it after seven "
    "days without a visit**. Press *Download my work*, at the top right, to keep a copy."
)


def _extension(name: str) -> str:
    for folder in jupyter_path("labextensions"):
        if (Path(folder) / name / "package.json").is_file():
            return str(Path(folder) / name)
    raise ValueError(f"the JupyterLab extension {name} is not installed: install ibteach again")


def _with_note(path: Path) -> str:
    notebook = read_notebook(path)
    note = nbformat.v4.new_markdown_cell(NOTE, id="where-work-is-kept")
    if notebook.nbformat_minor < 5:  # cells had no ids before
        del note["id"]
    notebook.cells.insert(0, note)
    return str(nbformat.writes(notebook))


def _sources(notebooks: Sequence[Path], offline: bool) -> dict[str, bytes]:
    settings = json.loads((SETTINGS / "labconfig/default_setting_overrides.json").read_bytes())
    settings["@jupyterlab/docmanager-extension:plugin"]["autosaveInterval"] = SAVE_SECONDS
    kernel = {
        "pyodideUrl": "./python/loader.js",
        "disablePyPIFallback": offline,
        # Named so that the kernel does not fetch them itself. The loader brings all but Jedi,
        # without which Tab still completes names, and Python starts sooner.
        "loadPyodideOptions": {"packages": ["comm", "ipython", "jedi", "micropip"]},
    }
    page = {
        "appName": "The Information Bottleneck",
        "exposeAppInBrowser": True,
        "litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": kernel},
    }
    build = {
        "apps": ["lab"],
        "federated_extensions": [_extension(name) for name in EXTENSIONS],
        "ignore_sys_prefix": True,
        "no_sourcemaps": True,
    }
    configuration = {
        "overrides.json": settings,
        "jupyter-lite.json": {"jupyter-lite-schema-version": 0, "jupyter-config-data": page},
        "jupyter_lite_config.json": {"LiteBuildConfig": build},
    }
    return {
        **{name: json.dumps(value).encode() for name, value in configuration.items()},
        **{f"files/notebooks/{p.stem}.ipynb": _with_note(p).encode() for p in notebooks},
        **{
            f"files/{p.relative_to(course_root()).as_posix()}": p.read_bytes()
            for p in manual_paths()
        },
    }


def build_lite(scratch: Path, notebooks: Sequence[Path], *, offline: bool) -> Path:
    """Build JupyterLite under the empty folder `scratch`, and return the folder that holds it."""
    source, output = scratch / "source", scratch / "output"
    for name, content in _sources(notebooks, offline).items():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_bytes(content)
    variables = {k: v for k, v in os.environ.items() if not k.startswith("JUPYTERLITE_")}
    built = subprocess.run(
        [sys.executable, "-m", "jupyterlite_core", "build", "--output-dir", str(output)],
        cwd=source,
        env=variables | {"PYTHONUTF8": "1", "PYTHONIOENCODING": "utf-8"},
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if built.returncode:
        last = (built.stderr.strip() or built.stdout.strip()).rpartition("\n")[2]
        raise ValueError(f"JupyterLite could not be built: {last}")
    page = output / "lab/index.html"
    for name in ("notices.js", "reopen.js", "keep.js"):
        script = b'<script type="module">%s</script>' % Path(__file__).with_name(name).read_bytes()
        page.write_bytes(page.read_bytes().replace(b"</body>", script + b"</body>"))
    return output
