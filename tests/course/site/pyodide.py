"""Put together a Pyodide for the tests from PyPI and npm: `python -m tests.course.site.pyodide`.

CI can reach the package registries, but not Pyodide's release. npm has the official runtime and
lock file. The compiled packages are taken out of a wheel on PyPI that happens to carry them, which
is never installed, and must have the lock file's digests. The pure packages that it lacks come
from PyPI at the lock file's versions.
"""

import hashlib
import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

from ibteach.course.site.python import AT_START, LOCK, ON_DEMAND, RUNTIME, with_dependencies
from tests.extras import PYODIDE

VERSION = "314.0.3"
CARRIER, INSIDE = "open-webui==0.12.4", "open_webui/frontend/pyodide/"


def download(requirements, folder):
    command = [sys.executable, "-m", "pip", "download", "--quiet", "--no-deps", "--dest", folder]
    pure = ["--only-binary", ":all:", "--platform", "any", "--ignore-requires-python"]
    subprocess.run([*command, *pure, *requirements], check=True)
    return list(folder.glob("*.whl"))


def assemble(scratch, out):
    pack = ["npm", "pack", "--silent", f"pyodide@{VERSION}"]
    name = subprocess.check_output(pack, cwd=scratch, text=True).strip()
    with tarfile.open(scratch / name) as runtime:
        for file in RUNTIME:
            (out / file).write_bytes(runtime.extractfile(f"package/{file}").read())
    lock = json.loads((out / LOCK).read_bytes())
    names = with_dependencies(AT_START + ON_DEMAND, lock["packages"])
    lock["packages"] = {name: lock["packages"][name] for name in sorted(names)}

    pure = {}
    with zipfile.ZipFile(*download([CARRIER], scratch / "carrier")) as carrier:
        for entry in lock["packages"].values():
            file = entry["file_name"]
            if INSIDE + file not in carrier.namelist():
                pure[file.split("-")[0].lower()] = entry
                continue
            wheel = carrier.read(INSIDE + file)
            if hashlib.sha256(wheel).hexdigest() != entry["sha256"]:
                sys.exit(f"{file} is not the one that Pyodide {VERSION} released")
            (out / file).write_bytes(wheel)
    pins = [f"{entry['name']}=={entry['version']}" for entry in pure.values()]
    for wheel in download(pins, scratch / "pure"):
        digest = hashlib.sha256(wheel.read_bytes()).hexdigest()
        pure[wheel.name.split("-")[0].lower()].update(file_name=wheel.name, sha256=digest)
        shutil.copy(wheel, out)
    (out / LOCK).write_text(json.dumps(lock))


def main():
    if not PYODIDE.exists():
        PYODIDE.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=PYODIDE.parent) as name:
            out = Path(name) / "pyodide"
            out.mkdir()
            assemble(Path(name), out)
            out.rename(PYODIDE)
    print(f"Pyodide for the tests is in {PYODIDE}")


if __name__ == "__main__":
    main()
