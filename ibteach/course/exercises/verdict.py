"""What `check` says, and how it shows itself."""

from dataclasses import dataclass
from html import escape
from typing import Literal

Status = Literal["correct", "wrong", "untried"]

# A sign and words carry the verdict. Colour is only in the border, so any theme's text is legible.
_LOOKS = {
    "correct": ("✓", "correct", "solid #009E73"),
    "wrong": ("✗", "not yet right", "solid #D55E00"),
    "untried": ("○", "not tried yet", "dotted #888888"),
}


@dataclass(frozen=True, repr=False)
class Verdict:
    """The mark for one answer. In `message`, backticks enclose code; `detail` is shown as it is."""

    name: str
    status: Status
    message: str
    detail: str = ""

    @property
    def headline(self) -> str:
        sign, words, _ = _LOOKS[self.status]
        return f"{sign} Exercise {self.name}: {words}."

    def __bool__(self) -> bool:
        return self.status == "correct"

    def __repr__(self) -> str:
        return f"{self.headline} {self.message}\n{self.detail}".rstrip()

    def _repr_html_(self) -> str:
        parts = escape(self.message).split("`")
        message = "".join(f"<code>{p}</code>" if n % 2 else p for n, p in enumerate(parts))
        detail = self.detail and (
            "<details><summary>The input that it was tried on</summary>"
            f"<pre>{escape(self.detail)}</pre></details>"
        )
        return (
            f'<div class="ibteach-{self.status} tex2jax_ignore mathjax_ignore" role="status" '
            f'style="border-left:6px {_LOOKS[self.status][2]};padding:.5em .9em;line-height:1.5;'
            f'background:rgba(128,128,128,.1)"><strong>{escape(self.headline)}</strong> '
            f"{message}{detail}</div>"
        )
