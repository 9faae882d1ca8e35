"""Find an exercise or a prediction by its name in the lessons' folders, and mark or show it."""

from __future__ import annotations

import re
import sys
from contextlib import redirect_stderr
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

from ibteach.exercises.kinds import Exercise
from ibteach.exercises.prediction import Poll, Prediction
from ibteach.exercises.progress_file import record
from ibteach.exercises.verdict import Verdict


def check(name: str | Exercise, answer: object = ...) -> Verdict:
    """Mark the answer to an exercise, such as "3.2" or your own, and name the likely mistake.

    The verdict shows itself in a notebook, and is true only for a correct answer. An answer that
    is still `...` has not been tried, and is neither right nor wrong; a choice then shows buttons.
    """
    verdict = find_exercise(name).mark(answer)
    if isinstance(name, Exercise) and any(name.name in row for row in exercise_names().values()):
        return verdict  # it must not count as the course's exercise of the same number
    record(verdict)
    return replace(verdict, on_click=record) if verdict.choices else verdict


class NoMark(AssertionError):
    """A graded answer is not right."""

    def _render_traceback_(self) -> list[str]:
        """Have IPython show the feedback alone."""
        return str(self).splitlines()


def grade(name: str | Exercise, answer: object, *, older: bool = False) -> None:
    """Print the verdict on a correct answer, and raise any other: an nbgrader test does so.

    The letter that a proof once asked for is marked only with `older`.
    """
    exercise = find_exercise(name)
    if exercise.older is not None and not older:
        exercise = replace(exercise, older=None)
    with redirect_stderr(sys.stdout):  # nbgrader gives nothing for a cell that writes there
        verdict = exercise.mark(answer)
    if not verdict:
        raise NoMark(repr(verdict))
    print(repr(verdict))


def predict(name: str | Prediction, then: object = None, *, explanation: str | None = None) -> Poll:
    """Show a prediction's options, and after a click its answer and `then`. End a cell with it.

    `name` is a lesson's prediction, such as "2a", or one of your own. `then` is a live figure, a
    scene, text or anything else that a cell can show, or a list of them. `explanation` takes the
    place of the prediction's own, as on a slide.
    """
    if not isinstance(name, Prediction):
        name = _find(name, "prediction", r"(\d\d?)[a-z]", 'name in quotes, like "2a"')
    if explanation is not None:
        name = replace(name, explanation=explanation)
    return Poll(name, () if then is None else then if isinstance(then, list) else [then])


def find_exercise(name: str | Exercise) -> Exercise:
    """Return the course's exercise with this number. An exercise stands for itself."""
    if isinstance(name, Exercise):
        return name
    return _find(name, "exercise", r"(\d\d?)\.\d+", 'number in quotes, like "3.2"')


def exercise_names() -> dict[int, list[str]]:
    """Return the numbers of each lesson's exercises, in order."""
    return {lesson: list(_listed(lesson, "exercise")) for lesson in _modules("exercise")}


def _find(name: object, kind: str, pattern: str, form: str) -> Any:
    match = re.fullmatch(pattern, name) if isinstance(name, str) else None
    if match is None:
        raise ValueError(f"name must be the {kind}'s {form}; got {name!r}")
    listed = _listed(int(match[1]), kind)
    if match[0] not in listed:
        known = ", ".join(listed) or "none"
        raise ValueError(f"there is no {kind} {name}; lesson {int(match[1])} has {known}")
    return listed[match[0]]


def _modules(kind: str) -> dict[int, str]:
    """Return the module of exercises, or of predictions, for each lesson that has one."""
    folders = sorted(path.parent.name for path in Path(__file__).parent.glob(f"l*/{kind}s.py"))
    return {int(folder[1:3]): f"ibteach.lessons.{folder}.{kind}s" for folder in folders}


def _listed(lesson: int, kind: str) -> dict[str, Any]:
    module = _modules(kind).get(lesson)
    items = getattr(import_module(module), f"{kind.upper()}S") if module else []
    return {item.name: item for item in items}
