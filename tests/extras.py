"""What some tests need beyond the pinned packages, and where `make extras` puts it."""

import importlib.util
import os
import shutil
import sys
from pathlib import Path

EXTRAS = Path(sys.prefix) / "extras"
PATH = os.pathsep.join([str(EXTRAS / "node_modules" / ".bin"), os.environ.get("PATH", "")])
PYODIDE = Path(os.environ.get("IBTEACH_PYODIDE") or EXTRAS / "pyodide")


def need(*, modules=(), programs=(), files=()):
    """Skip the test if one of these is missing, and say which. In CI, fail instead."""
    import pytest  # the benchmark shares the paths above, and has no pytest

    missing = [name for name in modules if importlib.util.find_spec(name) is None]
    missing += [name for name in programs if shutil.which(name, path=PATH) is None]
    missing += [str(path) for path in files if not path.exists()]
    if missing:
        reason = f"needs {', '.join(missing)}: see docs/install.md, under What the tests need"
        if os.environ.get("CI"):
            pytest.fail(f"No test may be skipped in CI. This one {reason}")
        pytest.skip(reason)
