"""Run lessons and save them with their pictures: `python -m ibteach.course.refresh [LESSON ...]`.

Each lesson runs in an empty folder. Widget state and timings are dropped, and a cell's id comes
from its text, so the same sources and library versions give the same bytes.
"""

import argparse
import base64
import hashlib
import html
import io
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from PIL import Image

from ibteach.course.execution import (
    LessonError,
    alt_text,
    drop_widget_views,
    execute,
    read_notebook,
)
from ibteach.course.lessons import course_root, find_lesson, lesson_paths
from ibteach.figures.files import replace_file
from ibteach.figures.palette import small_png

MAX_BYTES = 600_000
SAVING = {"IBTEACH_EXPORT": "saved"}  # widgets then give their saved form, with small pictures
NOTEBOOK_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
CELL_METADATA = ("alt", "deletable", "editable", "jupyter", "slideshow", "tags")


def picture_html(encoded: str, alt: str, width: int | None) -> str:
    """Return an `img` element that holds a base64 PNG."""
    size = f' width="{int(width)}"' if width else ""
    return (
        f'<img alt="{html.escape(alt)}"{size} style="max-width:100%;height:auto" '
        f'src="data:image/png;base64,{encoded}">'
    )


def pictures(notebook: NotebookNode) -> Iterator[tuple[NotebookNode, NotebookNode]]:
    """Yield each output that holds a picture, after its cell."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                yield cell, output


def tidy(notebook: NotebookNode) -> None:
    """Strip an executed notebook of all that depends on the run, and shrink its pictures."""
    notebook.metadata = nbformat.from_dict(NOTEBOOK_METADATA)
    notebook.nbformat_minor = 5
    seen: Counter[str] = Counter()
    for cell in notebook.cells:
        digest = hashlib.sha256(cell.source.encode()).hexdigest()[:8]
        seen[digest] += 1
        cell.id = digest if seen[digest] == 1 else f"{digest}-{seen[digest]}"
        cell.metadata = {key: cell.metadata[key] for key in CELL_METADATA if key in cell.metadata}
        if cell.cell_type == "code":
            drop_widget_views(cell)
    for cell, output in pictures(notebook):
        alt = alt_text(cell, output)
        shown = {**output.metadata.get("image/png", {}), "alt": alt}
        output.metadata = {"image/png": shown}
        if "text/html" in output.data:  # a scene, which has made its own picture small
            continue
        with Image.open(io.BytesIO(base64.b64decode(output.data["image/png"]))) as picture:
            png = base64.b64encode(small_png(picture)).decode()
        # JupyterLab and nbviewer ignore a PNG output's alt text, so they get it as HTML as well.
        output.data = {
            "image/png": png,
            "text/html": picture_html(png, alt, shown.get("width")),
            "text/plain": alt,
        }


def fit(notebook: NotebookNode) -> None:
    """While the notebook is too large, let the heaviest sharp picture give way to its plain PNG."""
    shown = [output.data for _, output in pictures(notebook)]
    for data in sorted(shown, key=lambda data: len(data["image/png"]) - len(data["text/html"])):
        if len(nbformat.writes(notebook).encode()) + 1 < MAX_BYTES:
            return
        plain = f"data:image/png;base64,{data['image/png']}"
        data["text/html"] = re.sub(r'data:image/webp;base64,[^"]*', plain, data["text/html"])


def faults(notebook: NotebookNode) -> list[str]:
    """Return what keeps an executed notebook from being saved as a lesson."""
    folders = {sys.prefix, sys.base_prefix, Path.home(), course_root(), tempfile.gettempdir()}
    machine = "|".join(re.escape(str(folder)) + r"[/\\]" for folder in folders)
    private = re.compile(rf"(?<![\w.])(?:{machine})| at 0x[0-9a-fA-F]+")
    found = []
    for cell in notebook.cells:
        where = f"code cell {cell.get('execution_count')}"
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if output.get("name") == "stderr":
                found.append(f"{where} warns: {' '.join(output.text.split())[:200]}")
            if "image/png" in data:
                if not alt_text(cell, output):
                    found.append(
                        f'{where} has a picture without alt text: set "alt" in its metadata'
                    )
                continue
            for text in (output.get("text", ""), *data.values()):
                if match := private.search(str(text)):
                    found.append(f"{where} shows a path or an address: {match[0].strip()}")
                    break
    return found


def refresh(path: Path) -> bool:
    """Run the notebook at `path` and save it with its outputs. Return whether the file changed."""
    before = path.read_bytes()
    notebook = read_notebook(path)
    execute(notebook, path.name, SAVING)
    tidy(notebook)
    fit(notebook)
    if found := faults(notebook):
        raise LessonError(f"{path.name}: " + "; ".join(found))
    after = (nbformat.writes(notebook) + "\n").encode()
    if path.read_bytes() != before:
        raise LessonError(f"{path.name} was edited while it ran, so it is left as it is")
    if after != before:
        replace_file(path, after)
    return after != before


def main(argv: Sequence[str] | None = None) -> int:
    """Refresh the given lessons, or all. One that fails is left as it was."""
    parser = argparse.ArgumentParser(prog="python -m ibteach.course.refresh", description=__doc__)
    parser.add_argument("lessons", nargs="*", help="paths or lesson numbers (default: all)")
    failed = False
    for name in parser.parse_args(argv).lessons or map(str, lesson_paths()):
        try:
            path = find_lesson(name)
            state = "saved" if refresh(path) else "unchanged"
            size = path.stat().st_size
            print(f"{path.name}: {state}, {size / 1000:.0f} KB", flush=True)
            if size >= MAX_BYTES:
                raise LessonError(
                    f"{path.name} is over {MAX_BYTES // 1000} KB: show fewer pictures"
                )
        except ValueError as error:
            print(error, file=sys.stderr, flush=True)
            failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
