"""Keep the reader's progress in the course folder. docs/teaching.md gives the format.

The file only ever grows, by whole lines. So two kernels need no lock, and no write can destroy
what is there already.
"""

import json
import os
from dataclasses import dataclass, field
from pathlib import Path

from ibteach.exercises.verdict import Verdict
from ibteach.figures.still import destination

NAME = "ibteach-progress.jsonl"
VERSION = 1
_RANK = {None: 0, "wrong": 1, "correct": 2}
_PACKAGE = Path(__file__).resolve().parents[1]
_FORGOTTEN = "New marks last only until the kernel stops."

_unsaved: dict[Path | None, dict[str, str]] = {}


@dataclass
class Marks:
    """The best status of each exercise tried, and anything that the reader should be told."""

    statuses: dict[str, str] = field(default_factory=dict)
    note: str = ""
    writable: bool = True

    def improved_by(self, name: str, status: str) -> bool:
        return _RANK[status] > _RANK[self.statuses.get(name)]

    def add(self, name: str, status: str) -> None:
        if self.improved_by(name, status):
            self.statuses[name] = status


def switched_off() -> bool:
    """Whether this run is not a reader's, so that no progress may be written or shown."""
    marking = "NBGRADER_EXECUTION" in os.environ
    return marking or os.environ.get("IBTEACH_PROGRESS") == "off" or destination() != "notebook"


def location() -> Path | None:
    """Return the file for the course folder that holds the working directory, if one does."""
    if switched_off():
        return None
    if chosen := os.environ.get("IBTEACH_PROGRESS"):
        return Path(chosen).expanduser().absolute()
    try:
        here = Path.cwd().resolve()
        if here.is_relative_to(_PACKAGE):
            return None
        for folder in (here, *here.parents):
            # `ibteach lab` leaves these two in the folder that it fills.
            if os.path.isfile(folder / ".ibteach.json") and os.path.isdir(folder / "notebooks"):
                return folder / NAME
        return here / NAME if any(here.glob("*.ipynb")) else None
    except OSError:
        return None


def record(verdict: Verdict) -> None:
    """Note a right or wrong answer. An exercise that is done stays done."""
    if verdict.status != "untried" and not switched_off():
        path = location()
        Marks(_unsaved.setdefault(path, {})).add(verdict.name, verdict.status)
        synchronise(path)


def synchronise(path: Path | None) -> Marks:
    """Add this kernel's unsaved marks to the file if possible, and return all the marks."""
    if switched_off():
        return Marks(note="Run this cell in your own notebook to see your progress.")
    unsaved = _unsaved.setdefault(path, {})
    marks = Marks(note=f"There is no course folder here. {_FORGOTTEN}")
    if path is not None:
        marks = _read(path)
        new = {name: s for name, s in dict(unsaved).items() if marks.improved_by(name, s)}
        if new and marks.writable:
            try:
                _append(path, new)
            except OSError as error:
                marks.note = f"{NAME} cannot be written ({error.strerror}). {_FORGOTTEN}"
            else:
                marks = _read(path)  # trust only what can be read back
    for name, status in dict(unsaved).items():
        if marks.improved_by(name, status):
            marks.add(name, status)
        else:
            unsaved.pop(name, None)
    return marks


def _read(path: Path) -> Marks:
    try:
        content = path.read_bytes()
    except FileNotFoundError:
        return Marks()
    except OSError as error:
        return Marks(note=f"{NAME} cannot be read ({error.strerror}). {_FORGOTTEN}", writable=False)
    marks = Marks(writable=not _is_newer(_parsed(content)))
    for line in filter(bytes.strip, content.splitlines()):
        match _parsed(line):
            case {"version": 1, "exercise": str(name), "status": "correct" | "wrong" as status}:
                marks.add(name, status)
            case other if _is_newer(other):
                marks.writable = False
            case _:
                marks.note = f"Some lines of {NAME} are damaged. They are skipped, and kept."
    if not marks.writable:
        marks.note = f"A newer ibteach has written to {NAME}, so it is left as it is. {_FORGOTTEN}"
    return marks


def _parsed(text: bytes) -> object:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return None


def _is_newer(entry: object) -> bool:
    version = entry.get("version") if isinstance(entry, dict) else None
    return isinstance(version, int) and version > VERSION


def _append(path: Path, statuses: dict[str, str]) -> None:
    entries = ({"version": VERSION, "exercise": n, "status": s} for n, s in statuses.items())
    lines = "".join(json.dumps(entry) + "\n" for entry in entries).encode()
    with path.open("ab", buffering=0) as stream:
        cut_short = path.read_bytes()[-1:] not in (b"", b"\n")
        stream.write(b"\n" * cut_short + lines)
