"""Turn a lesson into an nbgrader source: each exercise becomes an answer cell and a graded cell."""

import ast
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from nbformat import NotebookNode, v4

from ibteach.course.assign.answer_key import AnswerKey
from ibteach.course.assign.prose import without_local_links, without_solutions
from ibteach.course.assign.statements import Check, closing_check, has_blank, parse, spellings, text
from ibteach.course.refresh import NOTEBOOK_METADATA
from ibteach.lessons.catalogue import find_exercise

INSTRUCTIONS = """\
**This is homework.** Write each answer in its exercise's cell, in place of the `...`; for a \
choice, type the letter in quotes. The locked cell below it does the marking. Predictions are not \
marked. Before you hand it in, restart the kernel, run all cells and save. Keep the file's name."""
_BEGIN, _END = "BEGIN SOLUTION", "END SOLUTION"  # nbgrader's marks


@dataclass
class _Cell:
    """A cell. `body` is its Python but for the closing check, `worked` its solution's code."""

    node: NotebookNode
    body: list[ast.stmt] = field(default_factory=list)
    closing: list[ast.stmt] = field(default_factory=list)
    check: Check | None = None
    worked: list[str] = field(default_factory=list)


def homework(lesson: NotebookNode) -> NotebookNode:
    """Return the source of an assignment. Cells that have nbgrader's metadata stay as they are."""
    cells = _read(lesson)
    key = AnswerKey([(cell.body, cell.check) for cell in cells])
    made = [v4.new_markdown_cell(INSTRUCTIONS)]
    above: list[ast.stmt] = []
    labels: set[str] = set()
    for cell in cells:
        above += cell.body
        if cell.check is None:
            cell.node.source = _shown(cell, key)
            made += [cell.node] if cell.node.source.strip() else []
            continue
        exercise = cell.check.exercise
        numbered = isinstance(exercise, ast.Constant)
        name = (
            find_exercise(ast.literal_eval(exercise)).name
            if numbered
            else key.name(exercise, above)
        )
        label = re.sub(r"[^A-Za-z0-9]+", "-", name).strip("-") or str(len(labels) + 1)
        if label not in labels:
            made += _answer_and_test(cell, cell.check, name, label, key, above)
        elif numbered:
            made.append(cell.node)  # a second look at an answer that is marked above
        else:
            raise ValueError(f"two cells check an exercise called {name}: each needs its own name")
        labels.add(label)
    for n, node in enumerate(made):
        node.id = f"cell-{n}"
        if node.cell_type == "code":
            node.outputs, node.execution_count = [], None
    return v4.new_notebook(cells=made, metadata=NOTEBOOK_METADATA)


def _read(lesson: NotebookNode) -> list[_Cell]:
    code = [parse(cell.source) or [] for cell in lesson.cells if cell.cell_type == "code"]
    checkers = {"ib.check"} | spellings([s for body in code for s in body], {"ibteach.check"})
    cells: list[_Cell] = []
    for node in lesson.cells:
        cell = _Cell(node)
        if node.cell_type == "markdown":
            node.source, worked = without_solutions(without_local_links(node.source))
            if last := next((c for c in reversed(cells) if c.node.cell_type == "code"), None):
                last.worked += worked
        elif node.cell_type == "code" and "nbgrader" not in node.metadata:
            body = parse(node.source)
            if body is None and re.search(r"\b(check|mark|exercises)\b", node.source):
                raise ValueError(f"a cell with an exercise is not Python: {node.source[:40]!r}")
            cell.body = body or []
            if check := closing_check(cell.body, checkers):
                if len(cell.body) == 1 and cells and not cells[-1].check and _is_open(cells[-1]):
                    node.source = f"{cells.pop().node.source}\n{node.source}"
                *cell.body, closing = parse(node.source) or []
                cell.check, cell.closing = check, [closing]
        cells.append(cell)
    return cells


def _is_open(cell: _Cell) -> bool:
    """Whether the cell leaves something for the student to write."""
    return bool(cell.body) and (_BEGIN in cell.node.source or any(map(has_blank, cell.body)))


def _shown(cell: _Cell, key: AnswerKey) -> str:
    """Return the cell's source without its closing check or any of the key."""
    source: str = cell.node.source
    if not key.statements.isdisjoint(cell.body):
        if _BEGIN in source:
            raise ValueError(f"define an exercise in a cell of its own, away from {_BEGIN}")
        kept = [statement for statement in cell.body if statement not in key.statements]
        return text(source, kept, [*key.statements.intersection(cell.body), *cell.closing])
    for closing in cell.closing:
        *rows, last = source.split("\n")[: closing.lineno]
        return "\n".join([*rows, last.encode()[: closing.col_offset].decode()]).rstrip("; \n")
    return source


def _answer_and_test(
    cell: _Cell, check: Check, name: str, label: str, key: AnswerKey, above: Sequence[ast.stmt]
) -> Iterator[NotebookNode]:
    template = re.sub(r"[ \t]*#.*\bclick\b.*", "", _shown(cell, key))
    worked = "\n".join(cell.worked)
    if check.answer is None or (isinstance(check.answer, ast.Constant) and has_blank(check.answer)):
        template, answer = f"{template}\nanswer = ...".lstrip(), "answer"
    elif _is_open(cell):
        answer = ast.unparse(check.answer)
    else:
        raise ValueError(
            f"the cell of exercise {name} has nothing to fill in: put `...` where the student is "
            f"to write, or your solution between ### {_BEGIN} and ### {_END}"
        )
    if _BEGIN not in template:
        template += f"\n\n### {_BEGIN}\n{worked}### {_END}"
    yield _graded(template, f"answer-{label}", solution=True)

    if key.holds(check.exercise):
        function = key.function(check.exercise, above)
        test = (
            f"# Exercise {name} is marked after you hand it in.\n### BEGIN HIDDEN TESTS\n"
            f"from ibteach.lessons import grade\n\n{function}\n\ngrade(_exercise(), {answer})\n"
            "### END HIDDEN TESTS"
        )
    else:
        exercise = ast.unparse(check.exercise).replace("'", '"')
        lettered = re.fullmatch(r"answer = .[a-z].\s*", worked)
        numbered = isinstance(check.exercise, ast.Constant)
        older = ", older=True" if numbered and lettered and find_exercise(name).older else ""
        test = f"from ibteach.lessons import grade\n\ngrade({exercise}, {answer}{older})"
    yield _graded(test, f"exercise-{label}", grade=True, locked=True, points=1)


def _graded(source: str, label: str, **role: Any) -> NotebookNode:
    plain = dict.fromkeys(("grade", "solution", "locked", "task"), False)
    nbgrader = {"schema_version": 3, "grade_id": label, **plain, **role}
    return v4.new_code_cell(source, metadata={"nbgrader": nbgrader})
