"""The Python that a student's browser runs: Pyodide, and wheels of what Pyodide lacks.

The wheels are packed from the packages installed here, so a build needs no network, and the site
runs the very code that this environment does.
"""

import hashlib
import importlib.metadata
import importlib.util
import io
import json
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import ibteach

LOCK = "pyodide-lock.json"
RUNTIME = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", LOCK)

# Pyodide's own packages: those of every lesson, and those that wait until something imports them.
AT_START = ("ipython", "matplotlib", "micropip", "numpy", "typing-extensions")
ON_DEMAND = ("charset-normalizer", "fonttools", "mpmath", "pytz", "scipy", "sympy", "threadpoolctl")
# Ours, likewise. Each has the name of its one module.
PACKED_AT_START = ("anywidget", "comm", "ibteach", "ipywidgets", "lazy_loader", "psygnal")
PACKED_ON_DEMAND = ("et_xmlfile", "openpyxl")

_UNUSED_FOLDERS = {"__pycache__", "labextension", "nbextension", "tests"}


def canonical(name: str) -> str:
    """Return a package's name as the keys of Pyodide's lock file spell it."""
    return re.sub(r"[-_.]+", "-", name).lower()


def with_dependencies(names: Iterable[str], packages: Mapping[str, Any]) -> set[str]:
    """Return these packages of a lock file, and all that they need."""
    found: set[str] = set()
    for name in map(canonical, names):
        found |= {name} | with_dependencies(packages.get(name, {}).get("depends", ()), packages)
    return found


def _runs_in_browser(file: Path) -> bool:
    if _UNUSED_FOLDERS & set(file.parts) or file.suffix in (".so", ".pyd"):
        return False  # psygnal has the source beside each compiled module
    return file.parts[:2] != ("ibteach", "course") or file.suffix == ".py"


def _contents(module: str, version: str) -> Iterator[tuple[str, bytes]]:
    spec = importlib.util.find_spec(module)
    assert spec is not None and spec.origin is not None
    package = Path(spec.origin).parent
    for path in sorted(package.rglob("*")):
        name = path.relative_to(package.parent)
        if path.is_file() and _runs_in_browser(name):
            yield name.as_posix(), path.read_bytes()
    info = f"{module}-{version}.dist-info"
    for file in importlib.metadata.files(module) or ():
        if re.search(r"\.dist-info/.*(LICEN[CS]E|AUTHORS)[^/]*$", file.as_posix()):
            yield f"{info}/licenses/{file.name}", file.read_binary()
    # No requirements: JupyterLab and the export's tools have no place in the browser.
    yield (
        f"{info}/METADATA",
        f"Metadata-Version: 2.1\nName: {module}\nVersion: {version}\n".encode(),
    )
    yield f"{info}/WHEEL", b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    yield f"{info}/RECORD", b""


def pack(module: str) -> tuple[dict[str, Any], bytes]:
    """Return an installed package's entry for the lock file, and its wheel."""
    version = ibteach.__version__ if module == "ibteach" else importlib.metadata.version(module)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in dict(_contents(module, version)).items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    digest = hashlib.sha256(buffer.getvalue()).hexdigest()
    entry = {
        "name": canonical(module),
        "version": version,
        # The folder changes with the content, so that no browser uses a stale copy.
        "file_name": f"{digest[:12]}/{module}-{version}-py3-none-any.whl",
        "sha256": digest,
        "imports": [module],
        "depends": [],
        "install_dir": "site",
        "package_type": "package",
    }
    return entry, buffer.getvalue()


def local_pyodide(folder: Path) -> dict[str, Path]:
    """Return the files of an unpacked Pyodide release by name, or say what is wrong with it."""
    from jupyterlite_pyodide_kernel.constants import PYODIDE_PYTHON_VERSION, PYODIDE_VERSION

    def refusal(fault: str) -> ValueError:
        release = f"pyodide-{PYODIDE_VERSION}.tar.bz2"
        return ValueError(
            f"{folder} {fault}: --pyodide needs the full release, {release}, unpacked"
        )

    if not folder.is_dir():
        raise refusal("is not a folder")
    if (folder / "pyodide" / LOCK).is_file():  # the archive unpacks to a folder of that name
        folder /= "pyodide"
    try:
        lock = json.loads((folder / LOCK).read_bytes())
        python, packages = str(lock["info"]["python"]), lock["packages"]
        wheels = {name: folder / Path(entry["file_name"]).name for name, entry in packages.items()}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        raise refusal(f"has no {LOCK} that can be read") from None
    if not python.startswith(f"{PYODIDE_PYTHON_VERSION}."):
        raise refusal(f"has Python {python}, not {PYODIDE_PYTHON_VERSION}")
    present = {name: path for name, path in wheels.items() if path.is_file()}
    needed = sorted(with_dependencies(AT_START + ON_DEMAND, packages))
    missing = [name for name in RUNTIME if not (folder / name).is_file()]
    if missing := missing + [name for name in needed if name not in present]:
        raise refusal(f"lacks {', '.join(missing[:4])}{' and more' if missing[4:] else ''}")
    for name in needed:
        if hashlib.sha256(wheels[name].read_bytes()).hexdigest() != packages[name].get("sha256"):
            raise refusal(f"has a damaged {wheels[name].name}")
    return {path.name: path for path in (*(folder / name for name in RUNTIME), *present.values())}


def python_files(pyodide: Path | None) -> dict[str, bytes | Path]:
    """Return the files that `loader.js` needs beside it, itself included."""
    from jupyterlite_pyodide_kernel.constants import PYODIDE_CDN_URL

    files: dict[str, bytes | Path] = {
        name: Path(__file__).with_name(name) for name in ("loader.js", "progress.js")
    }
    if pyodide is not None:
        files |= {f"pyodide/{name}": path for name, path in local_pyodide(pyodide).items()}
    packed = [pack(module) for module in PACKED_AT_START + PACKED_ON_DEMAND]
    files |= {entry["file_name"]: wheel for entry, wheel in packed}
    plan = {
        "pyodide": f"{PYODIDE_CDN_URL}/" if pyodide is None else "pyodide/",
        "wheels": [entry for entry, _ in packed],
        "at_start": [canonical(name) for name in AT_START + PACKED_AT_START],
        "on_demand": [canonical(name) for name in ON_DEMAND + PACKED_ON_DEMAND],
    }
    return files | {"packages.json": json.dumps(plan, indent=1).encode()}
