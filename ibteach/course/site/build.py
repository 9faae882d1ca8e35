"""Put the site together: the exported pages in front, and JupyterLite with its Python behind."""

import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from ibteach.course.export import INDEX, export
from ibteach.course.folder import Folder
from ibteach.course.site.front_door import front_door
from ibteach.course.site.lite import build_lite
from ibteach.course.site.python import python_files

LITE = "lite"


def site(
    directory: Path,
    notebooks: Sequence[Path],
    say: Callable[[str], None],
    *,
    pyodide: Path | None = None,
) -> Path:
    """Write the site into `directory`, and return its first page.

    `pyodide` is an unpacked release to copy in; without it, browsers fetch the official one.
    Nothing is written if that would replace a file that the user wrote or changed.
    """
    folder = Folder(directory)
    files = {f"{LITE}/python/{name}": file for name, file in python_files(pyodide).items()}
    # Running the lessons takes minutes, so look for clashes as soon as the names are known.
    folder.refuse_clashes([INDEX, *(f"{path.stem}.html" for path in notebooks), *files])
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        say("Building JupyterLite")
        lite = build_lite(scratch, notebooks, offline=pyodide is not None)
        for path in sorted(filter(Path.is_file, lite.rglob("*"))):
            files[f"{LITE}/{path.relative_to(lite).as_posix()}"] = path
        folder.refuse_clashes(files)
        folder.make()
        files |= front_door(export(scratch / "pages", notebooks, say), notebooks, LITE)
        folder.write_all(files)
    folder.write(".nojekyll", b"")  # or GitHub Pages would rework the Markdown files
    there = list((directory / LITE).rglob("*"))
    pages = {f"{path.stem}.html" for path in there if path.match("files/notebooks/*.ipynb")}
    folder.remove({*pages, *(p.relative_to(directory).as_posix() for p in there)} - set(files))
    return directory / INDEX
