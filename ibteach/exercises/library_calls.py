"""Notice when a student's function hands its work to the library function that it should be."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import FrameType
from typing import Any

_PACKAGES = {"ib": "ibteach", "np": "numpy"}


@contextmanager
def watching(names: Sequence[str]) -> Iterator[list[str]]:
    """Yield a list that collects those of `names`, such as "ib.entropy", that the block calls.

    A function is known by its package and its own name, so an alias hides nothing, and nothing
    has to be imported. NumPy's and SciPy's ufuncs cannot be seen.
    """
    called: list[str] = []
    if not names:
        yield called
        return
    wanted = {}
    for name in names:
        package, *_, function = name.split(".")
        wanted[_PACKAGES.get(package, package), function] = name

    def note(frame: FrameType, event: str, builtin: Any) -> None:
        if event == "call":
            module, function = frame.f_globals.get("__name__"), frame.f_code.co_name
        elif event == "c_call":
            module, function = builtin.__module__, builtin.__name__
        else:
            return
        if name := wanted.get((str(module).partition(".")[0], function)):
            called.append(name)

    previous = sys.getprofile()
    sys.setprofile(note)
    try:
        yield called
    finally:
        sys.setprofile(previous if callable(previous) else None)
