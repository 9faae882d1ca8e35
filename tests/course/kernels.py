"""Talk to a kernel through a Jupyter server's websocket, as a browser does."""

import json
import secrets
from contextlib import closing

import websocket


def connect(address, **options):
    return closing(
        websocket.create_connection(address, timeout=240, http_no_proxy=["127.0.0.1"], **options)
    )


def ask(channel, kind, content, megabytes=0):
    """Send a request, padded as an upload would be, and return the messages up to its end."""
    header = {"msg_id": secrets.token_hex(8), "msg_type": kind, "session": "test", "version": "5.3"}
    message = {"header": header, "parent_header": {}, "content": content, "channel": "shell"}
    channel.send(json.dumps(message | {"metadata": {"padding": "x" * megabytes * 10**6}}))
    answers = []
    for frame in iter(channel.recv, ""):
        if isinstance(frame, bytes):  # a widget's picture
            continue
        answer = json.loads(frame)
        if answer["parent_header"].get("msg_id") == header["msg_id"]:
            if answer["content"].get("execution_state") == "idle":
                return answers
            answers.append(answer)
    raise ConnectionError("the server closed the connection")


def run(channel, code, megabytes=0):
    """Run a cell, check that it raises nothing, and return the data of its outputs."""
    answers = ask(channel, "execute_request", {"code": code, "silent": False}, megabytes)
    assert [answer["content"] for answer in answers if answer["msg_type"] == "error"] == []
    shown = ("display_data", "execute_result")
    return [answer["content"]["data"] for answer in answers if answer["msg_type"] in shown]
