"""An Upload button that works on any Jupyter server, whatever its limit on one message."""

from collections.abc import Callable, Mapping, Sequence
from importlib.resources import files
from typing import Any

import anywidget
import ipywidgets as widgets
from traitlets import Int, Tuple

MAX_UPLOAD = 100_000_000


class UploadButton(anywidget.AnyWidget, widgets.FileUpload):
    """A `FileUpload` that sends its file in pieces. `value` is put together in the kernel.

    A file past the limit is never sent: `too_large(name, size)` is called instead.
    """

    _esm = files(__package__).joinpath("upload_button.js").read_text(encoding="utf-8")
    limit = Int(MAX_UPLOAD).tag(sync=True)
    piece = Int(1_000_000).tag(sync=True)
    value = Tuple()

    def __init__(self, too_large: Callable[[str, int], None]) -> None:
        super().__init__(description="Upload")
        self._too_large = too_large
        self._ticket, self._content = "", bytearray()
        self.on_msg(self._receive)

    def _receive(self, _widget: object, part: Mapping[str, Any], buffers: Sequence[Any]) -> None:
        ticket, name, size = part["ticket"], part["name"], part["size"]
        if part["start"] == 0:
            self._ticket, self._content = ticket, bytearray()
        if ticket != self._ticket or part["start"] != len(self._content):
            self.send({"ticket": ticket, "next": None})  # a piece of a file that was given up
            return
        self._content += b"".join(buffers)
        more = len(self._content) < size <= self.limit
        self.send({"ticket": ticket, "next": len(self._content) if more else None})
        if size > self.limit:
            self._too_large(name, size)
        elif not more:
            content, self._content = self._content, bytearray()
            self.value = ({"name": name, "size": size, "content": memoryview(content)},)
