"""Put a submission's marked cells in order, before nbgrader reads them.

Jupyter copies a cell's metadata along with it. nbgrader's own remedy leaves metadata that it then
takes for an old format, at which it stops marking the whole class.
"""

from typing import Any

from nbformat import NotebookNode, v4
from nbgrader.api import Gradebook
from nbgrader.nbgraderformat import SCHEMA_VERSION
from nbgrader.preprocessors import NbGraderPreprocessor


class RestoreCells(NbGraderPreprocessor):
    """Copies become plain cells, which still run, and a deleted marking cell comes back."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        place, copies = resources["nbgrader"], dict[str, list[NotebookNode]]()
        for cell in nb.cells:
            if isinstance(role := cell.metadata.pop("nbgrader", None), dict):
                copies.setdefault(str(role.get("grade_id")), []).append(cell)

        def position(cell: NotebookNode) -> int:
            return next(n for n, other in enumerate(nb.cells) if other is cell)

        def warn(text: str) -> None:
            self.log.warning("%s, %s: %s", place["student"], place["notebook"], text)

        with Gradebook(place["db_url"]) as gradebook:
            given = gradebook.find_notebook(place["notebook"], place["assignment"])
            before: list[NotebookNode] = []  # the copies of the marked cell above this one
            for source in given.source_cells:
                role, found = _role(given, source), copies.get(source.name, [])
                if len(found) > 1:
                    warn(f"cell {source.name} was copied or split. Every part is run.")
                elif not found and before and role["grade"] and not role["solution"]:
                    warn(f"the marking cell {source.name} was deleted, and has been put back.")
                    found = [v4.new_code_cell(source.source)]
                    nb.cells.insert(position(before[-1]) + 1, found[0])
                    if nb.nbformat_minor < 5:
                        del found[0]["id"]
                elif not found:
                    warn(f"cell {source.name} is missing, so check this exercise's mark by hand.")
                below = [c for c in found if not before or position(c) > position(before[-1])]
                for cell in (below or found)[:1]:
                    cell.metadata.nbgrader = role
                before = found if role["solution"] else (below or found)[:1]
        return nb, resources


def _role(notebook: Any, source: Any) -> dict[str, Any]:
    """Return a cell's metadata as it was handed out."""
    points = {cell.name: cell.max_score for cell in [*notebook.grade_cells, *notebook.task_cells]}
    kinds = {"grade": notebook.grade_cells, "solution": notebook.solution_cells}
    kinds["task"] = notebook.task_cells
    role = {kind: source.name in {cell.name for cell in cells} for kind, cells in kinds.items()}
    return {
        **role,
        **({"points": points[source.name]} if source.name in points else {}),
        "grade_id": source.name,
        "locked": source.locked,
        "schema_version": SCHEMA_VERSION,
    }
