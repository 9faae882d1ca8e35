"""Let uploads through: by default Jupyter drops one of more than 10 MB, and tells nobody."""

c = get_config()  # type: ignore[name-defined]  # noqa: F821
c.ServerApp.tornado_settings.update({"websocket_max_message_size": 100 * 2**20})
