"""A question that is answered by a click. It is plain HTML, so it works without a kernel."""

import json
import re
import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from importlib.resources import files

from ibteach.figures.still import destination

_CSS, _JS = (
    files("ibteach.widgets").joinpath(f"question.{kind}").read_text(encoding="utf-8")
    for kind in ("css", "js")
)


def text_html(text: str) -> str:
    """Return text as HTML. Backticks enclose code, and dollar signs a formula."""
    parts = re.split(r"(`[^`]+`|\$[^$\s](?:[^$]*[^$\s])?\$)", text)
    return "".join(_marked_html(p) if n % 2 else escape(p) for n, p in enumerate(parts))


def _marked_html(part: str) -> str:
    if part.startswith("`"):
        return f"<code>{escape(part[1:-1])}</code>"
    if destination() != "page":
        return escape(part)  # Jupyter and GitHub typeset it
    from math_core import LatexError, LatexToMathML

    try:
        return LatexToMathML().convert_with_local_state(part[1:-1], displaystyle=False)
    except LatexError:
        return escape(part)


@dataclass(frozen=True)
class Question:
    """A button for each option, which shows the reply in the same place. All are HTML.

    With `answer`, the true option and what to reveal, the first click is final, and the cell's
    later outputs are hidden until then.

    Jupyter strips scripts, styles and `hidden` from a notebook that it does not trust. So what the
    reader has not earned is inside a script, which goes whole, or a closed fold.
    """

    prompt: str
    options: Sequence[str]
    replies: Sequence[str]
    answer: tuple[int, str] | None = None

    def html(self, chosen: int | None = None, address: str = "") -> str:
        """Return the question as it stands after a click on option `chosen`, or before any."""
        true, revealed = self.answer or (None, "")
        made = chosen is not None
        final = ' aria-disabled="true"' * (made and true is not None)
        buttons = "".join(
            f'<button type="button" class="ibteach-option{" ibteach-true-option" * (n == true)}" '
            f'aria-pressed="{str(n == chosen).lower()}"{final}>{option}</button> '
            for n, option in enumerate(self.options)
        )
        # A choice's first reply takes the prompt's place, so that the buttons stay where they are.
        opening, reply = (self.prompt, "") if self.answer else ("", self.prompt)
        ending = "" if made else '<p class="ibteach-inert">Run this cell to answer by a click.</p>'
        if self.answer:
            fold = "The answer" if made else "Or make your prediction, and then open the answer."
            ending += (
                f'<details class="ibteach-answer"{" open" * made}><summary>{fold}</summary>'
                f'<p class="ibteach-inert">{self.options[self.answer[0]]}</p>{revealed}</details>'
            )
        replies = json.dumps(list(self.replies)).replace("<", r"\u003c")
        return (
            f"<style>{_CSS}</style><script>{_JS}</script>"
            f'<div class="ibteach-question{" ibteach-unanswered" * (not made)}"{address}>'
            f'<script type="application/json">{replies}</script>'
            f'{opening}<div class="ibteach-options" role="group" aria-label="Options">{buttons}'
            '</div><div class="ibteach-reply" aria-live="polite">'
            f"{reply if chosen is None else self.replies[chosen]}</div>{ending}</div>"
        )

    def display(self, text: str, on_click: Callable[[int], None] | None = None) -> None:
        """Show the question. A live kernel writes each click into the output, to be saved."""
        from IPython.display import display

        if destination() != "notebook":
            display({"text/html": self.html(), "text/plain": text}, raw=True)
            return
        from ibteach.widgets.clicks import listen

        def bundle(chosen: int | None) -> dict[str, str]:
            return {"text/html": self.html(chosen, address), "text/plain": text}

        def hear(chosen: int) -> None:
            if on_click:
                on_click(chosen)
            display(bundle(chosen), raw=True, display_id=key, update=True)

        key = secrets.token_hex(8)
        address = f' data-channel="{listen(key, hear)}" data-key="{key}"'
        display(bundle(None), raw=True, display_id=key)
