"""Tell the kernel of clicks on questions, through one widget that is never displayed.

A displayed widget would be saved as a view, which says "model not found" once its kernel has gone.
"""

import secrets
from collections.abc import Callable
from importlib.resources import files
from typing import Any

from anywidget import AnyWidget
from traitlets import Unicode

_listeners: dict[str, Callable[[int], None]] = {}
_line: "_Line | None" = None


class _Line(AnyWidget):
    _esm = files("ibteach.widgets").joinpath("clicks.js").read_text(encoding="utf-8")
    channel = Unicode().tag(sync=True)  # tells this kernel's questions from others on the page


def listen(key: str, listener: Callable[[int], None]) -> str:
    """Have `listener` called with each option clicked in question `key`; return the channel."""
    global _line
    if _line is None or _line.comm is None:
        _line = _Line(channel=secrets.token_hex(8))
        _line.on_msg(_hear)
    _listeners[key] = listener
    return str(_line.channel)


def _hear(line: _Line, click: dict[str, Any], _buffers: object) -> None:
    _listeners[click["key"]](click["index"])
    line.send("heard")
