"""`ibteach preview`: serve a site to this machine alone."""

from collections.abc import Callable
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


class _Handler(SimpleHTTPRequestHandler):
    # Python asks the Windows registry for the others, and there a script is often plain text.
    extensions_map = {  # noqa: RUF012
        **dict.fromkeys((".js", ".mjs"), "text/javascript"),
        **{".css": "text/css", ".html": "text/html", ".json": "application/json"},
        **{".svg": "image/svg+xml", ".wasm": "application/wasm"},
    }

    def log_message(self, *_: object, **__: object) -> None:
        """A lesson makes hundreds of requests."""


def preview(directory: Path, port: int, say: Callable[[str], None]) -> None:
    """Serve `directory` until interrupted."""
    if not (directory / "index.html").is_file():
        raise ValueError(f"{directory} holds no index.html: name a folder that ibteach site wrote")
    handler = partial(_Handler, directory=str(directory))
    with ThreadingHTTPServer(("127.0.0.1", port), handler) as server:
        say(f"Open http://127.0.0.1:{server.server_port}/ and press Ctrl-C to stop.")
        server.serve_forever()
