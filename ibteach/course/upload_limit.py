"""A Jupyter server extension that lets a widget's upload through.

By default the server drops a message of more than 10 MB, and tells nobody. A configuration file
cannot safely raise that limit: assigning `tornado_settings` replaces the host's own, and updating
it leaves a lazy value that stops JupyterHub's servers from starting.
"""

from typing import Any

LARGEST_MESSAGE = 100 * 2**20


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    """Raise the limit, unless the host has set one."""
    server.web_app.settings.setdefault("websocket_max_message_size", LARGEST_MESSAGE)
