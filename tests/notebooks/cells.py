"""Names as a lesson's own code defines them, for tests of what its prose says about them."""

import ast
from types import SimpleNamespace

from ibteach.course.execution import read_notebook
from ibteach.course.lessons import lesson_paths
from tests.notebooks.solutions import needed, run


def cells(lesson, kind):
    [path] = [path for path in lesson_paths() if int(path.name[:2]) == lesson]
    return [cell.source for cell in read_notebook(path).cells if cell.cell_type == kind]


def prose(lesson):
    """The lesson's text on one line."""
    return " ".join(" ".join(cells(lesson, "markdown")).split())


def defined(lesson, names):
    """Run only the statements that `names`, separated by commas, depend on."""
    statements = [line for source in cells(lesson, "code") for line in ast.parse(source).body]
    namespace = {}
    run(needed(statements, ast.parse(names).body), namespace)
    return SimpleNamespace(**namespace)
