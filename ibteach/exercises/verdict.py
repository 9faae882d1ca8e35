"""What `check` says, and how it shows itself."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from html import escape
from typing import Literal

from ibteach.figures.still import destination
from ibteach.widgets.question import Question

Status = Literal["correct", "wrong", "untried"]

# A sign and words carry the verdict. Colour is only in the border, so any theme's text is legible.
LOOKS = {
    "correct": ("✓", "correct", "solid #009E73"),
    "wrong": ("✗", "not yet right", "solid #D55E00"),
    "untried": ("○", "not tried yet", "dotted #888888"),
}


@dataclass(frozen=True, repr=False)
class Verdict:
    """The mark for one answer, from `check`. It is true only for a correct answer.

    Attributes
    ----------
    status : {"correct", "wrong", "untried"}
        It is "untried" if the answer is still `...`, or uses an earlier answer that is.
    message : str
        The feedback. Backticks enclose code.
    detail : str
        For a wrong function: the first input on which it failed, the right result, and its
        own. Otherwise "".
    name : str
        The name of the exercise.

    Examples
    --------
    >>> import ibteach as ib
    >>> from ibteach.exercises import Number
    >>> verdict = ib.check(Number("A.1", 2), ...)
    >>> bool(verdict), verdict.status
    (False, 'untried')
    """

    name: str
    status: Status
    message: str
    detail: str = ""
    choices: Mapping[str, Verdict] = field(default_factory=dict, compare=False)
    """For a choice that is still open, the verdict that a click on each letter shows."""
    on_click: Callable[[Verdict], None] | None = field(default=None, compare=False)

    @property
    def headline(self) -> str:
        sign, words, _ = LOOKS[self.status]
        return f"{sign} Exercise {self.name}: {words}."

    def __bool__(self) -> bool:
        return self.status == "correct"

    def __repr__(self) -> str:
        return f"{self.headline} {self.message}\n{self.detail}".rstrip()

    def _repr_html_(self) -> str:
        if not self.choices:
            idle = self.status == "untried" and destination() == "page"
            message = "To have an answer marked, open this lesson as a notebook."
            return (replace(self, message=message) if idle else self)._box()
        if destination() == "saved":
            return replace(self, message="Run this cell, and click your answer.")._box()
        return self._question().html()

    def _ipython_display_(self) -> None:
        verdicts, tell = list(self.choices.values()), self.on_click
        if not verdicts or destination() != "notebook":
            raise NotImplementedError  # IPython then asks for HTML
        self._question().display(repr(self), (lambda n: tell(verdicts[n])) if tell else None)

    def _question(self) -> Question:
        letters = [f"({escape(letter)})" for letter in self.choices]
        verdicts = zip(letters, self.choices.values(), strict=True)
        replies = [f"{verdict._box()}<p>You chose {letter}.</p>" for letter, verdict in verdicts]
        return Question(replace(self, message="Click your answer.")._box(), letters, replies)

    def _box(self) -> str:
        parts = escape(self.message).split("`")
        message = "".join(f"<code>{p}</code>" if n % 2 else p for n, p in enumerate(parts))
        detail = self.detail and (
            "<details><summary>The input that it was tried on</summary>"
            f"<pre>{escape(self.detail)}</pre></details>"
        )
        return (
            f'<div class="ibteach-{self.status} tex2jax_ignore mathjax_ignore" role="status" '
            f'style="border-left:6px {LOOKS[self.status][2]};padding:.5em .9em;line-height:1.5;'
            f'background:rgba(128,128,128,.1)"><strong>{escape(self.headline)}</strong> '
            f"{message}{detail}</div>"
        )
