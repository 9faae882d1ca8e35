"""Find the statements that define an instructor's own exercises, and so give away the answers."""

import ast
from collections.abc import Sequence
from typing import cast

from ibteach.course.assign.statements import Check, calls, has_blank, reads, spellings, writes

_KINDS = {
    f"ibteach.exercises{module}.{kind}"
    for module in ("", ".kinds", ".proofs")
    for kind in ("Choice", "Code", "Expression", "Judged", "Number", "Order")
}


class AnswerKey:
    """The key of a notebook, given each code cell's statements, and apart from them its check.

    It is all of any cell that defines an exercise, but for imports and the student's answer, and
    also each function that a definition names, wherever that stands.
    """

    def __init__(self, cells: Sequence[tuple[Sequence[ast.stmt], Check | None]]) -> None:
        everything = [statement for body, _ in cells for statement in body]
        self._kinds = spellings(everything, _KINDS)
        self.statements: set[ast.stmt] = set()
        above: list[ast.stmt] = []
        for body, check in cells:
            above += body
            nodes = [*body, *([check.exercise] if check else [])]
            definitions = [call for node in nodes for call in calls(node, self._kinds)]
            if not definitions:
                continue
            answer = reads(check.answer) if check and check.answer else set()
            self.statements |= {
                statement
                for statement in body
                if not _is_import(statement)
                and not (check and (has_blank(statement) or writes(statement) & answer))
            }
            named = set().union(*map(reads, definitions))
            functions = (s for s in above if isinstance(s, ast.FunctionDef))
            self.statements |= {f for f in functions if f.name in named and not has_blank(f)}
        shown = [statement for statement in everything if statement not in self.statements]
        self._names = set().union(*map(writes, self.statements))
        hidden = self._names.difference(*map(writes, shown))
        answers = [check.answer for _, check in cells if check and check.answer]
        if needed := hidden & set().union(*map(reads, [*shown, *answers])):
            raise ValueError(
                f"`{min(needed)}` is part of an exercise's definition, which students do not get, "
                "but other code uses it: give that code its own, in another cell"
            )

    def holds(self, exercise: ast.expr) -> bool:
        """Whether only the key can say what this exercise is."""
        return bool(reads(exercise) & self._names or calls(exercise, self._kinds))

    def name(self, exercise: ast.expr, above: Sequence[ast.stmt]) -> str:
        """Return the exercise's name if it is written out, or else the code that stands for it."""
        node: ast.AST = exercise
        if isinstance(exercise, ast.Name):
            node = next((s for s in reversed(above) if exercise.id in writes(s)), exercise)
        match calls(node, self._kinds):
            case [ast.Call(args=[ast.Constant(str(name)), *_]), *_]:
                return name
        return ast.unparse(exercise)

    def function(self, exercise: ast.expr, above: Sequence[ast.stmt]) -> str:
        """Return the code of `_exercise()`, which builds it apart from the student's names."""
        needed = [s for s in above if s in self.statements or (_is_import(s) and writes(s))]
        function = cast(ast.FunctionDef, ast.parse("def _exercise(): pass").body[0])
        function.body = [*needed, ast.Return(exercise)]
        return ast.unparse(function)


def _is_import(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Import | ast.ImportFrom)
