"""Read a code cell without running it: its closing check, and the names that it uses."""

import ast
import builtins
import re
import symtable
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Check:
    """The two halves of `ib.check(exercise, answer)` or `exercise.mark(answer)`."""

    exercise: ast.expr
    answer: ast.expr | None


def parse(source: str) -> list[ast.stmt] | None:
    """Return a cell's statements, or None if it is not Python. A magic line counts as `pass`."""
    for text in (source, re.sub(r"(?m)^([ \t]*)[%!].*", r"\1pass", source)):
        try:
            return ast.parse(text).body
        except SyntaxError:
            continue
    return None


def closing_check(statements: Sequence[ast.stmt], checkers: set[str]) -> Check | None:
    """Return the check that ends a cell. `checkers` are the notebook's names for `ib.check`."""
    match statements[-1:]:
        case [ast.Expr(ast.Call(function, arguments, keywords))]:
            if isinstance(function, ast.Attribute) and function.attr == "mark":
                arguments = [function.value, *arguments]
            elif ast.unparse(function) not in checkers:
                return None
            given = dict(zip(("name", "answer"), arguments, strict=False))
            given |= {str(keyword.arg): keyword.value for keyword in keywords}
            return Check(given["name"], given.get("answer")) if "name" in given else None
    return None


def spellings(statements: Sequence[ast.stmt], names: set[str]) -> set[str]:
    """Return the ways in which these statements' imports let one write full, dotted `names`."""
    found = set(names)
    for node in (node for statement in statements for node in ast.walk(statement)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            home = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for alias in node.names:
                if alias.name == "*":
                    found |= {name.removeprefix(home) for name in names}
                    continue
                full, short = home + alias.name, alias.asname or alias.name
                inside = (name for name in names if f"{name}.".startswith(f"{full}."))
                found |= {short + name.removeprefix(full) for name in inside}
    return found


def calls(node: ast.AST, functions: set[str]) -> list[ast.Call]:
    """Return the calls, anywhere in `node`, of any of these functions."""
    found = (call for call in ast.walk(node) if isinstance(call, ast.Call))
    return [call for call in found if ast.unparse(call.func) in functions]


def has_blank(node: ast.AST) -> bool:
    """Whether there is a `...` to fill in. One in an index, as in `a[..., 0]`, is not."""
    if isinstance(node, ast.Constant):
        return node.value is ... or node.value == "..."
    return not isinstance(node, ast.Subscript) and any(map(has_blank, ast.iter_child_nodes(node)))


def reads(node: ast.AST) -> set[str]:
    """Return the notebook's names that a statement reads, from inside its functions too."""
    names, tables = set(), [symtable.symtable(ast.unparse(node), "<cell>", "exec")]
    while tables:
        table = tables.pop()
        tables += table.get_children()
        names |= {s.get_name() for s in table.get_symbols() if s.is_global() and s.is_referenced()}
    return names - set(dir(builtins))


def writes(statement: ast.stmt) -> set[str]:
    """Return the notebook's names that a statement sets."""
    symbols = symtable.symtable(ast.unparse(statement), "<cell>", "exec").get_symbols()
    return {s.get_name() for s in symbols if s.is_assigned() or s.is_imported()}


def lines(statement: ast.stmt) -> range:
    """Return the indices of a statement's lines, with its decorators."""
    first = min(node.lineno for node in (statement, *getattr(statement, "decorator_list", ())))
    return range(first - 1, statement.end_lineno or first)


def text(source: str, kept: Sequence[ast.stmt], dropped: Sequence[ast.stmt]) -> str:
    """Return the `kept` statements as they were written, without the comments between them."""
    rows, shared = source.split("\n"), {n for statement in dropped for n in lines(statement)}
    parts: dict[object, str] = {}
    for statement in kept:
        if shared.isdisjoint(span := lines(statement)):
            parts[span] = "\n".join(rows[span.start : span.stop])
        else:
            parts[statement] = ast.unparse(statement)
    return "\n".join(parts.values())
