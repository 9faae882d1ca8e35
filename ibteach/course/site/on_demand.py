"""Runs in the browser: download a package at the moment when it is first imported.

Pyodide looks only at a cell's own import lines, so it cannot tell that a function of the course
will want SciPy. This finder comes last on `sys.meta_path`, and sees every import that would fail.
"""

import hashlib
import importlib
import io
import sysconfig
import zipfile
from collections.abc import Callable, Mapping
from importlib.machinery import ModuleSpec, PathFinder


class OnDemand:
    """`wheels` maps a module to its wheel's address and SHA-256; `download` blocks until done."""

    def __init__(
        self, wheels: Mapping[str, tuple[str, str]], download: Callable[[str], bytes]
    ) -> None:
        self._wheels, self._download = wheels, download

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        if name not in self._wheels:
            return None
        address, digest = self._wheels[name]
        wheel = self._download(address)
        if hashlib.sha256(wheel).hexdigest() != digest:
            raise ImportError(
                f"{name} could not be downloaded from {address}. "
                "Check your connection, and run the cell again.",
                name=name,
            )
        with zipfile.ZipFile(io.BytesIO(wheel)) as archive:
            archive.extractall(sysconfig.get_path("purelib"))
        importlib.invalidate_caches()
        return PathFinder.find_spec(name)
