"""`progress`: which exercises are done, lesson by lesson."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path

from ibteach.exercises.progress_file import location, synchronise
from ibteach.exercises.verdict import LOOKS, Status
from ibteach.lessons.catalogue import exercise_names

_KEY = "✓ done, ✗ tried, ○ not tried yet."


@dataclass(frozen=True, repr=False)
class Progress:
    """The marks so far, from `progress`.

    Attributes
    ----------
    done : tuple of str
        The names of the exercises that have had a right answer.
    tried : tuple of str
        Those that have had only wrong answers.
    untried : tuple of str
        The course's other exercises.
    path : pathlib.Path or None
        The file that keeps the marks, if there is one.

    Examples
    --------
    >>> import ibteach as ib
    >>> from ibteach.exercises import Number
    >>> verdict = ib.check(Number("A.2", 2), 3)
    >>> marks = ib.progress()
    >>> "A.2" in marks.done, "A.2" in marks.tried
    (False, True)
    """

    done: tuple[str, ...]
    tried: tuple[str, ...]
    untried: tuple[str, ...]
    path: Path | None
    _rows: Mapping[str, Sequence[str]]
    _note: str

    def _status(self, name: str) -> Status:
        return "correct" if name in self.done else "wrong" if name in self.tried else "untried"

    def _count(self, names: Sequence[str]) -> str:
        return f"{sum(name in self.done for name in names)} of {len(names)}"

    @property
    def _headline(self) -> str:
        return f"{self._count(self.done + self.tried + self.untried)} exercises are done."

    def __repr__(self) -> str:
        rows = [
            f"{title:<10}{self._count(names):>8}   "
            + "  ".join(f"{LOOKS[self._status(name)][0]} {name}" for name in names)
            for title, names in self._rows.items()
        ]
        return "\n".join([self._headline, *rows, f"{_KEY} {self._note}"])

    def _badge(self, name: str) -> str:
        sign, words, border = LOOKS[self._status(name)]
        return (
            f'<span title="{words}" style="display:inline-block;margin:2px;padding:0 .45em;'
            f'border:2px {border};border-radius:4px">{sign} {escape(name)}</span> '
        )

    def _repr_html_(self) -> str:
        left = 'style="text-align:left;white-space:nowrap"'
        rows = "".join(
            f'<tr><th scope="row" {left}>{title}</th><td {left}>{self._count(names)}</td>'
            f'<td style="text-align:left">{"".join(map(self._badge, names))}</td></tr>'
            for title, names in self._rows.items()
        )
        return (
            '<div class="ibteach-progress tex2jax_ignore mathjax_ignore">'
            f"<p><strong>{self._headline}</strong></p>"
            f'<table style="table-layout:auto;margin-left:0;font-size:inherit">{rows}</table>'
            f"<p>{_KEY} {escape(self._note)}</p></div>"
        )


def progress() -> Progress:
    """Show which exercises are done, lesson by lesson.

    An exercise is done once `check` has found it right, and it stays done. Your own
    exercises appear under "Others", unless one takes a number of the course's. Predictions
    are not counted.

    Returns
    -------
    Progress
        The marks. They show as a table in a notebook.

    Notes
    -----
    The marks are kept in the file `ibteach-progress.jsonl`. Delete it to start again. It is
    in the folder that `ibteach lab` filled, if you work inside that; or else in the working
    directory, if that holds a notebook. With neither, or if the file cannot be written,
    marks last until the kernel stops. The environment variable `IBTEACH_PROGRESS` names
    another file, or is `off`.

    Examples
    --------
    >>> import ibteach as ib
    >>> from ibteach.exercises import Number
    >>> ib.check(Number("A.1", 2), 2)
    ✓ Exercise A.1: correct.
    >>> "A.1" in ib.progress().done
    True
    """
    path = location()
    marks = synchronise(path)
    rows = {f"Lesson {lesson}": names for lesson, names in exercise_names().items()}
    if others := sorted(set(marks.statuses).difference(*rows.values())):
        rows["Others"] = others
    done, tried, untried = (
        tuple(name for row in rows.values() for name in row if marks.statuses.get(name) == status)
        for status in ("correct", "wrong", None)
    )
    note = marks.note or f"The marks are kept in {path}."
    return Progress(done, tried, untried, path, rows, note)
