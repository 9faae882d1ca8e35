"""Write the course's folder, and have nbgrader make the students' copies."""

import io
import logging
import os
import re
import sysconfig
from collections.abc import Callable, Sequence
from pathlib import Path

import nbformat

from ibteach.course.assign.homework import homework
from ibteach.course.execution import read_notebook
from ibteach.course.folder import Folder

CONFIG = "nbgrader_config.py"
COURSE = "ibteach"
STUB = "# Your answer goes in this cell."
RESTORING = """\
# A copied, split or deleted cell must not stop the marking, or cost a point in silence.
c.Autograde.sanitize_preprocessors.prepend(["ibteach.course.assign.submission.RestoreCells"])
"""
SETTINGS = f'''\
c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "{COURSE}"

# What the students see in place of a solution.
c.ClearSolutions.code_stub = {{"python": "{STUB}"}}

# A cell that runs for longer, in seconds, is interrupted and earns nothing. Marking goes on.
c.Execute.timeout = 60

{RESTORING}'''


def assign(directory: Path, notebooks: Sequence[Path], say: Callable[[str], None]) -> None:
    """Make each notebook an assignment of the nbgrader course in `directory`.

    Nothing that the instructor wrote or changed is replaced, nor is a copy for the students.
    """
    folder, sources = Folder(directory), _sources(notebooks, say)
    own_settings = folder.write(CONFIG, SETTINGS.encode()).startswith("kept")
    if own_settings:
        say(f"Kept your {CONFIG}.")
        if b"RestoreCells" not in (directory / CONFIG).read_bytes():
            say(f"Add this to it:\n{RESTORING}")
    for name, content in sources.items():
        source, release = f"source/{name}/{name}.ipynb", f"release/{name}"
        outcome = folder.write(source, content)
        generate = f"nbgrader generate_assignment {name}"
        if outcome.startswith("kept"):
            say(f"Kept your {source}.")
        if os.path.lexists(directory / release):
            stale = "" if outcome == "same" else f" To make it afresh: {generate} --force"
            say(f"Kept {release}.{stale}")
        elif own_settings or outcome.startswith("kept"):
            say(f"To make the students' copy from {source}: {generate}")
        else:
            _generate(directory, name)
            say(f"For the students: {release}/{name}.ipynb")
    say(f"The course is in {directory.resolve()}. Run nbgrader there:")
    say("  put each student's notebook in submitted/STUDENT/ASSIGNMENT/")
    say("  nbgrader autograde ASSIGNMENT")
    say("  nbgrader export")
    say("Marking runs the students' code with your rights. The lessons' own answers are public.")


def _sources(notebooks: Sequence[Path], say: Callable[[str], None]) -> dict[str, bytes]:
    """Return each assignment's notebook by its name, before anything is written."""
    sources = {}
    for path in {path.resolve(): path for path in notebooks}.values():
        # nbgrader reads a name as a pattern, and its exchange splits names at a plus sign.
        name = re.sub(r"[^\w-]+", "-", path.stem).strip("-") or "homework"
        if name in sources:
            raise ValueError(f"two assignments would both be called {name}: rename one notebook")
        notebook = read_notebook(path)
        try:
            notebook = homework(notebook)
        except ValueError as error:
            raise ValueError(f"{path.name}: {error}") from error
        if any(cell.metadata.get("nbgrader", {}).get("grade") for cell in notebook.cells):
            sources[name] = (nbformat.writes(notebook) + "\n").encode()
        else:
            say(f"{path.name} has no exercises, so it is left out.")
    if not sources:
        raise ValueError("there is nothing to assign: no cell ends with a call of ib.check")
    return sources


def _generate(directory: Path, name: str) -> None:
    from nbgrader.converters import GenerateAssignment, NbGraderException
    from nbgrader.coursedir import CourseDirectory
    from traitlets.config import Config

    config = Config({"ClearSolutions": {"code_stub": {"python": STUB}}})
    course = CourseDirectory(root=str(directory.resolve()), course_id=COURSE, assignment_id=name)
    log, said = logging.Logger("nbgrader", logging.ERROR), io.StringIO()
    log.addHandler(logging.StreamHandler(said))
    # nbgrader runs `alembic` from PATH, where it is only if the environment has been activated.
    path = os.environ.get("PATH", os.defpath)
    os.environ["PATH"] = sysconfig.get_path("scripts") + os.pathsep + path
    try:
        GenerateAssignment(coursedir=course, config=config, log=log).start()
    except NbGraderException as error:
        causes = re.findall(r"^[\w.]*(?:Error|Exception): (.*)", said.getvalue(), re.M)
        raise ValueError(f"nbgrader cannot generate {name}: {(causes or [error])[-1]}") from error
    finally:
        os.environ["PATH"] = path
