"""A picture as HTML that follows a dark theme, and stacks its panels on a phone."""

from __future__ import annotations

import base64
import html
import os
from collections.abc import Sequence
from importlib.resources import files
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:  # `destination` is asked for by outputs that need no matplotlib
    from ibteach.figures.regions import Region

# The spans show parts of the image, which is stored only once.
_SHARE = "this.parentNode.style.setProperty('--picture',`url(${this.src})`)"


def destination() -> Literal["notebook", "saved", "page"]:
    """Return what outputs are for: a running notebook, a lesson as shipped, or an exported page."""
    export = os.environ.get("IBTEACH_EXPORT")
    return "page" if export == "1" else "saved" if export == "saved" else "notebook"


def asset(*names: str) -> str:
    """Return these files of the browser's view, one after another."""
    folder = files("ibteach.figures").joinpath("view")
    return "".join(folder.joinpath(name).read_text(encoding="utf-8") for name in names)


def address(picture: bytes, kind: str) -> str:
    """Return a `data:` address that holds a picture."""
    return f"data:image/{kind};base64,{base64.b64encode(picture).decode()}"


def still_html(
    source: str,
    alt: str,
    size: tuple[int, int],
    panels: Sequence[Region] = (),
    true_colours: Sequence[Region] = (),
) -> str:
    """Return a picture of `size` CSS pixels. Where styles are stripped, it is a plain image."""
    whole: Region = (0, 0, *size)

    def part(box: Region, more: str, inner: str = "") -> str:
        (x, y, w, h), (width, height) = box, size
        place = f"{x / max(width - w, 1e-9):.2%} {y / max(height - h, 1e-9):.2%}"
        crop = f"--crop:{place}/{width / w:.2%} {height / h:.2%}"
        return f'<span style="{crop};{more}">{inner}</span>'

    def unfiltered(within: Region) -> str:
        left, top, width, height = within
        return "".join(
            part(
                (x, y, w, h),
                f"--inset:{(y - top) / height:.2%} {1 - (x + w - left) / width:.2%} "
                f"{1 - (y + h - top) / height:.2%} {(x - left) / width:.2%}",
            )
            for x, y, w, h in true_colours
            if 0 <= x + w / 2 - left < width and 0 <= y + h / 2 - top < height
        )

    stack = ""
    if any(w < size[0] for _, _, w, _ in panels):
        parts = (part(p, f"--shape:{p[2]}/{p[3]};--most:{p[2]}px", unfiltered(p)) for p in panels)
        stack = f'<div class="ibteach-stack">{"".join(parts)}</div>'
    share = f' onload="{_SHARE}"' if stack or true_colours else ""
    style = "" if destination() == "page" else f"<style>{asset('theme.css', 'still.css')}</style>"
    return (
        f'<div class="ibteach-still" style="max-width:{size[0]}px">'
        f'<img alt="{html.escape(alt)}" width="{size[0]}" style="max-width:100%;height:auto"'
        f'{share} src="{source}">{unfiltered(whole)}{stack}{style}</div>'
    )
