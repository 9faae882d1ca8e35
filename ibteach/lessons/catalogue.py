"""Find an exercise or a prediction by its name in the lessons' folders, and mark or show it."""

from __future__ import annotations

import re
import sys
from contextlib import redirect_stderr
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from ibteach.exercises.kinds import Exercise
from ibteach.exercises.prediction import Poll, Prediction
from ibteach.exercises.progress_file import record
from ibteach.exercises.verdict import Verdict


def check(name: str | Exercise, answer: object = ...) -> Verdict:
    """Mark the answer to an exercise, and name the likely mistake.

    A right or wrong answer is noted for `progress`.

    Parameters
    ----------
    name : str or Exercise
        The number of a lesson's exercise, such as "3.2", or an exercise of your own from
        `ibteach.exercises`.
    answer : object, optional
        Your answer: a letter, a number, a function or a formula, as the exercise asks. An answer
        that is still `...` is neither right nor wrong, and a choice then shows buttons.

    Returns
    -------
    Verdict
        It shows itself in a notebook, and is true only for a correct answer.

    Raises
    ------
    ValueError
        If there is no such exercise.

    Examples
    --------
    >>> import ibteach as ib
    >>> from ibteach.exercises import Number
    >>> die = Number("A.1", ib.entropy([1 / 6] * 6), nats=True)
    >>> ib.check(die, 1.79).status, ib.check(die, 2.585).status
    ('correct', 'wrong')
    >>> ib.check("1.1").status
    'untried'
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
    """Mark an answer in homework: print the verdict if it is right, and raise it if not.

    This is the form that an nbgrader test needs. `ibteach assign` writes these calls for you.

    Parameters
    ----------
    name : str or Exercise
        The exercise, as for `check`.
    answer : object
        The student's answer.
    older : bool, default False
        Whether to accept the letter that a proof asked for in an older copy of its lesson.

    Raises
    ------
    AssertionError
        If the answer is wrong or missing. Its message is the feedback.

    Examples
    --------
    >>> import ibteach as ib
    >>> from ibteach.exercises import Number
    >>> from ibteach.lessons import grade
    >>> grade(Number("A.1", ib.entropy([0.5, 0.5])), 0.693)
    ✓ Exercise A.1: correct.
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
    """Ask for a guess, and after a click show the answer and a figure.

    End a notebook's cell with it. The first click is final. Running the cell again asks afresh.

    Parameters
    ----------
    name : str or Prediction
        The name of a lesson's prediction, such as "2a", or a prediction of your own.
    then : object or list, optional
        What to show after the guess: a live figure, a scene, text, anything else that a cell can
        show, or a list of these.
    explanation : str, optional
        Text to show in place of the prediction's own explanation, as on a slide. Backticks enclose
        code, and dollar signs enclose a formula.

    Returns
    -------
    Poll
        The question, which shows itself in a notebook.

    Raises
    ------
    ValueError
        If there is no such prediction.

    Examples
    --------
    >>> import ibteach as ib
    >>> from ibteach.exercises import Prediction
    >>> vote = Prediction("coin", ["The fair coin", "The bent coin"], answer=0)
    >>> question = ib.predict(vote, then=f"The fair coin has {ib.entropy([0.5, 0.5]):.3f} nats.")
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


@cache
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
