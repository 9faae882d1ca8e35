"""A question that is answered by a click. It is plain HTML, so it works without a kernel."""

import re
from collections.abc import Callable, Sequence
from html import escape
from importlib.resources import files

from ibteach.figures.still import destination

_CSS, _JS = (
    files("ibteach.widgets").joinpath(f"question.{kind}").read_text(encoding="utf-8")
    for kind in ("css", "js")
)
_UNHEARD = (
    '<p class="ibteach-unheard" hidden>The kernel has not heard this click, so your progress '
    "does not count it yet. If no cell is running, run this one and click again.</p>"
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


def question_html(
    prompt: str,
    options: Sequence[str],
    replies: Sequence[str],
    *,
    answer: tuple[int, str] | None = None,
    listener: tuple[str, Callable[[int], None]] | None = None,
) -> str:
    """Return a button for each option, which shows the reply in the same place. All are HTML.

    With `answer`, the true option and what to reveal, the first click is final, and the cell's
    later outputs are hidden until then. `listener` is a name for the question, and a function
    to call with the index of each click for as long as this kernel lives.
    """
    true, revealed = answer or (None, "")
    buttons = "".join(
        f'<button type="button" class="ibteach-option{" ibteach-true-option" * (n == true)}">'
        f"{option}</button> "
        for n, option in enumerate(options)
    )
    hidden = "".join(f'<div class="ibteach-reply" hidden>{reply}</div>' for reply in replies)
    address = ending = opening = ""
    if answer is None:
        # The first reply takes the prompt's place, so that the buttons stay where they are.
        hidden += f'<div class="ibteach-prompt">{prompt}</div>'
    else:
        opening = prompt
        ending = f'<details class="ibteach-answer"><summary>Answer</summary>{revealed}</details>'
    if listener and destination() == "notebook":
        from ibteach.widgets.clicks import listen

        address = f' data-channel="{listen(*listener)}" data-key="{escape(listener[0])}"'
        ending += _UNHEARD
    return (
        f"<style>{_CSS}</style><script>{_JS}</script>"
        f'<div class="ibteach-question ibteach-unanswered"{address}>'
        f'{opening}<div class="ibteach-options" role="group" aria-label="Options">{buttons}</div>'
        f'<div aria-live="polite">{hidden}</div>{ending}</div>'
    )
