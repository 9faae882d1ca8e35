"""Take the exercises and their worked solutions out of a lesson, and run them."""

import ast
import os
import re
from dataclasses import dataclass
from functools import cache

from ibteach.course.execution import read_notebook
from ibteach.course.lessons import find_lesson

HEADING = re.compile(r"^### Exercise (\d+\.\d+) · .+ \((predict|code|proof|explore)\)$", re.M)
SOLUTION = re.compile(r"<summary>Worked solution</summary>\n\n(.*?)\n\n</details>", re.S)
BLOCK = re.compile(r"^```python\n(.*?)^```$", re.S | re.M)


@dataclass
class Task:
    name: str
    kind: str
    cell: str
    help: str
    before: list  # the statements above it, with the earlier exercises solved

    @property
    def solution(self):
        return "\n".join(BLOCK.findall(SOLUTION.search(self.help)[1]))

    def statements(self, answer):
        """The exercise's cell, with `answer` put in just before the closing `ib.check`."""
        *start, check = ast.parse(self.cell).body
        return [*start, *ast.parse(answer).body, check]

    def verdict(self, answer=""):
        *body, check = own = self.statements(answer)
        namespace = {}
        run([*needed(self.before, own), *body], namespace)
        return eval(compile(ast.Expression(check.value), "<lesson>", "eval"), namespace)


def task(name):
    """The exercise with this number, such as "3.2"."""
    [found] = [
        task for task in tasks(find_lesson(name.split(".")[0].zfill(2))) if task.name == name
    ]
    return found


def slip(name, *changes):
    """The verdict on the worked solution after replacing each old text by the new that follows."""
    code = task(name).solution
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in code
        code = code.replace(old, new)
    return task(name).verdict(code)


def variables(lesson, *names):
    """Values as the untouched lesson first defines them, so that a test keeps no copy."""
    cells = read_notebook(find_lesson(lesson)).cells
    statements = [s for c in cells if c.cell_type == "code" for s in ast.parse(c.source).body]
    last = max(next(n for n, s in enumerate(statements) if name in writes(s)) for name in names)
    namespace = {}
    run(needed(statements[: last + 1], [ast.Name(name) for name in names]), namespace)
    return [namespace[name] for name in names]


@cache
def tasks(path):
    """An exercise is three cells: its heading and question, its code, and its folded help."""
    cells, found, before = read_notebook(path).cells, [], []
    for n, cell in enumerate(cells):
        if cell.cell_type != "code":
            continue
        heading = n and cells[n - 1].cell_type == "markdown" and HEADING.search(cells[n - 1].source)
        if heading:
            task = Task(heading[1], heading[2], cell.source, cells[n + 1].source, before)
            found.append(task)
            before = before + task.statements(task.solution if SOLUTION.search(task.help) else "")
        else:
            before = before + ast.parse(cell.source).body
    return found


def run(statements, namespace):
    assert "PYTEST_CURRENT_TEST" in os.environ, "run a lesson's code in a test, not at collection"
    exec(compile(ast.Module(statements, []), "<lesson>", "exec"), namespace)


def needed(statements, users):
    """Keep the statements that `users` depend on, so that no figure is drawn for nothing."""
    wanted, kept = set().union(*map(reads, users)), []
    for statement in reversed(statements):
        if writes(statement) & wanted:
            kept.append(statement)
            wanted |= reads(statement)
    return kept[::-1]


def reads(statement):
    names = {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)}
    if isinstance(statement, ast.FunctionDef):
        for node in ast.walk(statement):
            if isinstance(node, ast.arg):
                names.discard(node.arg)
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                names.discard(node.id)
    return names


def writes(statement):
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    names = set()
    for node in ast.walk(statement):
        if isinstance(node, ast.alias):
            names.add((node.asname or node.name).split(".")[0])
        elif isinstance(node, ast.Attribute) and node.attr == "append":
            names |= reads(node)
        elif isinstance(getattr(node, "ctx", None), ast.Store):
            names |= {name.id for name in ast.walk(node) if isinstance(name, ast.Name)}
    return names
