"""Write files into a user's folder without ever replacing the user's work.

A hidden record in the folder holds the digest of each file as we wrote it. A file that still has
that digest is ours to update. Anything else, a symbolic link included, is the user's.
"""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal

from ibteach.figures.files import replace_file

RECORD = ".ibteach.json"

Outcome = Literal["added", "updated", "same", "kept", "kept, outdated"]


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _replace(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    replace_file(path, content)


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

    def refuse_clashes(self, names: Iterable[str]) -> None:
        """Raise ValueError if any of these is the user's."""
        if theirs := [name for name in names if self.is_users(name)]:
            more = f" and {len(theirs) - 5} more" if theirs[5:] else ""
            raise ValueError(
                f"not overwriting your {', '.join(theirs[:5])}{more} in {self.path}: "
                "move that away, or choose another folder"
            )

    def make(self) -> None:
        """Create the folder, or raise ValueError if it cannot be written to."""
        self.path.mkdir(parents=True, exist_ok=True)
        if not os.access(self.path, os.W_OK):
            raise ValueError(f"{self.path} cannot be written to")

    def write(self, name: str, content: bytes) -> Outcome:
        """Write a file unless the user's is in its place, and say which happened."""
        with self._recording():
            return self._write(name, content)

    def write_all(self, files: Mapping[str, bytes | Path]) -> None:
        """Write or copy these files; or none, if the user's is in the place of any."""
        self.refuse_clashes(files)
        with self._recording():
            for name, source in files.items():
                self._write(name, source if isinstance(source, bytes) else source.read_bytes())

    def remove(self, names: Iterable[str]) -> None:
        """Remove those of these files that are still as we wrote them."""
        with self._recording():
            for name in names:
                if name in self._written and not self.is_users(name):
                    (self.path / name).unlink(missing_ok=True)
                    del self._written[name]
                    with suppress(OSError):  # only an empty folder goes
                        (self.path / name).parent.rmdir()

    def _write(self, name: str, content: bytes) -> Outcome:
        target, digest = self.path / name, _digest(content)
        outcome: Outcome
        if target.is_file() and target.read_bytes() == content:
            outcome = "same"
        elif self.is_users(name):
            return "kept" if self._written.get(name, digest) == digest else "kept, outdated"
        else:
            outcome = "updated" if target.exists() else "added"
            _replace(target, content)
        self._written[name] = digest
        return outcome

    @contextmanager
    def _recording(self) -> Iterator[None]:
        """Save the record afterwards if it has changed, even after an error or Ctrl-C."""
        before = dict(self._written)
        try:
            yield
        finally:
            if self._written != before:
                record = json.dumps({"files": self._written}, indent=1, sort_keys=True)
                _replace(self.path / RECORD, record.encode())
