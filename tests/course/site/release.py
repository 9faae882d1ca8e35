"""A folder with the layout of a Pyodide release, and nothing that runs."""

import hashlib
import json

from ibteach.course.site.python import AT_START, LOCK, ON_DEMAND, RUNTIME


def fake_release(folder):
    from jupyterlite_pyodide_kernel.constants import PYODIDE_PYTHON_VERSION

    folder.mkdir()
    for name in (*RUNTIME, *(f"{package}.whl" for package in AT_START + ON_DEMAND)):
        (folder / name).touch()
    digest = hashlib.sha256().hexdigest()
    packages = {n: {"file_name": f"{n}.whl", "sha256": digest} for n in AT_START + ON_DEMAND}
    lock = {"info": {"python": f"{PYODIDE_PYTHON_VERSION}.0"}, "packages": packages}
    (folder / LOCK).write_text(json.dumps(lock))
    return folder
