"""A prediction: the reader commits to a guess, and only then sees the answer and its figure."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from numbers import Integral
from string import ascii_lowercase
from typing import Any

from ibteach.figures.still import address, destination
from ibteach.widgets.named_values import nearby_text
from ibteach.widgets.question import Question, text_html


@dataclass(frozen=True)
class Prediction:
    """A question that the reader answers by a click, before seeing the result.

    Show it with `predict`. In each text, backticks enclose code and dollar signs enclose a
    formula.

    Parameters
    ----------
    name : str
        A name for it, which error messages use.
    options : list of str
        From 2 to 26 options.
    answer : int
        The index of the true option, from 0.
    explanation : str, default ""
        Why that option is true. It appears after the click.
    question : str, default ""
        The question, if it is not in the text above the cell.

    Examples
    --------
    >>> import ibteach as ib
    >>> from ibteach.exercises import Prediction
    >>> question = "The target is raised. What does the least rate do?"
    >>> ib.predict(Prediction("rate", ["It rises", "It falls"], 0, question=question))
    Predict:
    The target is raised. What does the least rate do?
    (a) It rises
    (b) It falls
    """

    name: str
    options: Sequence[str]
    answer: int
    explanation: str = ""
    question: str = ""

    def __post_init__(self) -> None:
        count = 0 if isinstance(self.options, str) else len(self.options)
        if not 2 <= count <= len(ascii_lowercase):
            raise ValueError(f"prediction {self.name}: options must be a list of 2 to 26 texts")
        if not isinstance(self.answer, Integral) or not 0 <= self.answer < count:
            raise ValueError(
                f"prediction {self.name}: answer must be the index of the true option, "
                f"from 0 to {count - 1}; got {self.answer!r}"
            )


@dataclass(frozen=True, repr=False)
class Poll:
    """A prediction as a cell shows it, from `predict`. End the cell with it.

    Attributes
    ----------
    prediction : Prediction
        The question, its options and its answer.
    then : sequence
        What appears after the click.

    Examples
    --------
    >>> import ibteach as ib
    >>> from ibteach.exercises import Prediction
    >>> poll = ib.predict(Prediction("coin", ["Heads", "Tails"], 0), then="It was heads.")
    >>> poll.prediction.options, poll.then
    (['Heads', 'Tails'], ['It was heads.'])
    """

    prediction: Prediction
    then: Sequence[object] = ()

    def __repr__(self) -> str:
        options = zip(ascii_lowercase, self.prediction.options, strict=False)
        lines = [self.prediction.question, *(f"({letter}) {text}" for letter, text in options)]
        return "\n".join(["Predict:", *filter(None, lines)])

    def _ipython_display_(self) -> None:
        from IPython.display import display

        if destination() == "saved":
            display({"text/html": self._fold(), "text/plain": repr(self)}, raw=True)
            return
        if file := nearby_text():
            with file.open("a", encoding="utf-8") as text:
                text.write(f"\n\n{self.prediction.explanation}")
        # A widget cannot stand inside HTML, so it follows as an output of its own. The picture
        # that is saved in its place stays inside the answer, where no style is needed to hide it.
        shown, later = [_html(thing) for thing in self.then if not _is_widget(thing)], []
        widgets: list[Any] = [thing for thing in self.then if _is_widget(thing)]
        for widget in widgets:
            if destination() == "notebook" and hasattr(widget, "outputs"):
                (saved, _), view = widget.outputs(folded=True)
                shown.append(saved["text/html"])
                later += [view] if view else []
            else:
                later.append(widget)
        self._buttons(shown).display(repr(self))
        for output in later:
            display(output, raw=isinstance(output, dict))

    def _options(self) -> list[str]:
        options = zip(ascii_lowercase, self.prediction.options, strict=False)
        return [f"<strong>({letter})</strong> {text_html(str(text))}" for letter, text in options]

    def _question(self) -> str:
        return self.prediction.question and f"<p>{text_html(self.prediction.question)}</p>"

    def _buttons(self, shown: Sequence[str]) -> Question:
        true = self.prediction.answer
        replies = [
            "<p><strong>✓ You predicted it.</strong></p>"
            if n == true
            else f"<p><strong>You chose ({letter}). The answer is ({ascii_lowercase[true]})."
            "</strong></p>"
            for n, letter in enumerate(ascii_lowercase[: len(self.prediction.options)])
        ]
        revealed = f"<p>{text_html(self.prediction.explanation)}</p>" + "".join(shown)
        prompt = self._question() + "Click your prediction to see the answer."
        return Question(prompt, self._options(), replies, answer=(true, revealed))

    def _fold(self) -> str:
        """Return the form that needs neither script nor style sheet, which GitHub would strip."""
        options = self._options()
        return (
            f'<div class="ibteach-prediction">{self._question()}<p>{"<br>".join(options)}</p>'
            "<details><summary>Make your prediction, then open the answer. "
            "(Run this cell to answer by a click.)</summary>"
            f"<p>The answer is {options[self.prediction.answer]}</p>"
            f"<p>{text_html(self.prediction.explanation)}</p>"
            + "".join(map(_html, self.then))
            + "</details></div>"
        )


def _is_widget(thing: object) -> bool:
    return hasattr(thing, "model_id")


def _html(thing: object) -> str:
    """Return anything that a cell can show as HTML."""
    from IPython.core.formatters import DisplayFormatter
    from IPython.core.getipython import get_ipython

    if _is_widget(thing) and hasattr(thing, "saved"):
        return str(thing.saved()[0]["text/html"])
    if _is_widget(thing):
        return "<p>Run this cell to see the figure.</p>"
    formatter = getattr(get_ipython(), "display_formatter", None) or DisplayFormatter()
    data, _ = formatter.format(thing)
    if "text/html" in data:
        return str(data["text/html"])
    if png := data.get("image/png"):
        source = f"data:image/png;base64,{png}" if isinstance(png, str) else address(png, "png")
        return f'<img alt="{escape(data["text/plain"])}" style="max-width:100%" src="{source}">'
    return f'<pre style="overflow-x:auto">{escape(str(thing))}</pre>'
