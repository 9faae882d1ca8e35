"""Write files into a user's folder without ever replacing the user's work.

A hidden record in the folder holds the digest of each file as we wrote it. A file that still has
that digest is ours to update. Anything else, a symbolic link included, is the user's.
"""

import hashlib
import json
import os
from pathlib import Path
from typing import Literal

RECORD = ".ibteach.json"

Outcome = Literal["added", "updated", "same", "kept", "kept, outdated"]


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _replace(path: Path, content: bytes) -> None:
    """Write in one step, so that an interrupt or a full disk leaves the old file whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.new")
    try:
        with draft.open("xb") as stream:
            stream.write(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


class Folder:
    """A folder that holds our files beside the user's. Names are relative, with `/`."""

    def __init__(self, path: Path) -> None:
        if os.path.lexists(path) and not path.is_dir():
            raise ValueError(f"{path} is not a folder")
        self.path = path
        try:
            self._written = dict(json.loads((path / RECORD).read_bytes())["files"])
        except (OSError, ValueError, KeyError, TypeError):
            self._written = {}  # with no record, every file counts as the user's

    def is_users(self, name: str) -> bool:
        """Return whether something is there that we did not write, or that has been changed."""
        target = self.path / name
        if not os.path.lexists(target):
            return False
        if target.is_symlink() or not target.is_file():
            return True
        return _digest(target.read_bytes()) != self._written.get(name)

    def write(self, name: str, content: bytes) -> Outcome:
        """Write a file unless the user's is in its place, and say which happened."""
        target, digest = self.path / name, _digest(content)
        outcome: Outcome
        if target.is_file() and target.read_bytes() == content:
            outcome = "same"
        elif self.is_users(name):
            return "kept" if self._written.get(name, digest) == digest else "kept, outdated"
        else:
            outcome = "updated" if target.exists() else "added"
            _replace(target, content)
        if self._written.get(name) != digest:
            self._written[name] = digest
            record = json.dumps({"files": self._written}, indent=1, sort_keys=True)
            _replace(self.path / RECORD, record.encode())
        return outcome
