"""Exercises that answer back. Lesson NN lists its own as `EXERCISES` in `lessonNN.py`."""

import re
from importlib import import_module
from importlib.util import find_spec

from ibteach.course.exercises.kinds import Exercise
from ibteach.course.exercises.verdict import Verdict


def check(name: str, answer: object = ...) -> Verdict:
    """Mark the answer to an exercise, such as "3.2", and name the likely mistake.

    The verdict shows itself in a notebook, and is true only for a correct answer. An answer that
    is still `...` has not been tried, and is neither right nor wrong.
    """
    match = re.fullmatch(r"(\d\d?)\.\d+", name) if isinstance(name, str) else None
    if match is None:
        raise ValueError(f'name must be an exercise\'s number in quotes, like "3.2"; got {name!r}')
    exercises = lesson_exercises(int(match[1]))
    if name not in exercises:
        known = ", ".join(exercises) or "none"
        raise ValueError(f"there is no exercise {name}; lesson {int(match[1])} has {known}")
    return exercises[name].mark(answer)


def lesson_exercises(lesson: int) -> dict[str, Exercise]:
    """Return a lesson's exercises by name."""
    module = f"{__name__}.lesson{lesson:02}"
    if find_spec(module) is None:
        return {}
    return {exercise.name: exercise for exercise in import_module(module).EXERCISES}
