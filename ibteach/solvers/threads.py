"""One BLAS thread for small problems. On a busy machine, more only wait for one another."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from threading import Lock
from typing import Any

SMALL = 250_000
"""Up to this many entries in a table, a matrix product is over before a second thread pays."""

_lock, _restore, _users = Lock(), ExitStack(), list[None]()


@contextmanager
def limit_threads(entries: int) -> Iterator[None]:
    """Work on a table of this many entries. The last to leave puts the user's setting back."""
    if entries > SMALL or sys.platform == "emscripten":  # Pyodide has no threads
        yield
        return
    with _lock:
        if not _users:
            _restore.enter_context(_blas("scipy.linalg" in sys.modules).limit(limits=1))
        _users.append(None)
    try:
        yield
    finally:
        with _lock:
            _users.pop()
            if not _users:
                _restore.close()


@cache
def _blas(with_scipy: bool) -> Any:
    """Find the loaded libraries, which is slow; and again once SciPy has loaded its own."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")
