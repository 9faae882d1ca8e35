"""The wheels that the browser gets, the check of a Pyodide folder, and loading on demand."""

import hashlib
import io
import json
import sys
import zipfile

import pytest

from ibteach.course.site import on_demand
from ibteach.course.site.python import LOCK, local_pyodide, pack, python_files
from tests.course.site.release import fake_release
from tests.extras import need


@pytest.fixture
def release(tmp_path):
    need(modules=["jupyterlite_pyodide_kernel"])
    return fake_release(tmp_path / "pyodide")


def test_the_courses_wheel_has_its_data_and_scripts_and_asks_for_nothing():
    entry, wheel = pack("ibteach")
    archive = zipfile.ZipFile(io.BytesIO(wheel))
    names = archive.namelist()
    assert {"ibteach/data/iris.csv", "ibteach/widgets/kernel.js"} <= set(names)
    assert [name for name in names if name.endswith((".pyc", ".ipynb", ".woff2"))] == []
    assert b"Requires-Dist" not in archive.read(next(n for n in names if n.endswith("METADATA")))
    assert entry["sha256"] == hashlib.sha256(wheel).hexdigest()
    assert pack("ibteach") == (entry, wheel)


def test_pyodide_is_the_official_release_unless_a_folder_is_given(release):
    from jupyterlite_pyodide_kernel.constants import PYODIDE_CDN_URL

    default, local = python_files(None), python_files(release)
    assert json.loads(default["packages.json"])["pyodide"] == f"{PYODIDE_CDN_URL}/"
    assert json.loads(local["packages.json"])["pyodide"] == "pyodide/"
    assert set(local) - set(default) == {f"pyodide/{path.name}" for path in release.iterdir()}


def test_the_folder_that_the_archive_was_unpacked_in_will_do(release):
    assert local_pyodide(release.parent) == local_pyodide(release)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        (LOCK, None, "has no pyodide-lock.json"),
        (LOCK, "[]", "has no pyodide-lock.json"),
        (LOCK, '{"info": {"python": "3.12.7"}, "packages": {}}', "has Python 3.12.7"),
        ("pyodide.asm.wasm", None, "lacks pyodide.asm.wasm"),
        ("scipy.whl", None, "lacks scipy"),
        ("numpy.whl", "cut short", "damaged numpy.whl"),
    ],
)
def test_a_folder_that_will_not_do_is_refused_with_the_cause(release, name, content, cause):
    (release / name).unlink()
    if content is not None:
        (release / name).write_text(content)
    with pytest.raises(ValueError, match=f"{cause}.*pyodide-.*tar.bz2"):
        local_pyodide(release)


def test_a_package_is_downloaded_at_its_import_and_a_failure_can_be_tried_again(
    tmp_path, monkeypatch
):
    wheel = io.BytesIO()
    with zipfile.ZipFile(wheel, "w") as archive:
        archive.writestr("arrives_late.py", "value = 42")
    replies = [wheel.getvalue(), b""]
    wheels = {"arrives_late": ("late.whl", hashlib.sha256(wheel.getvalue()).hexdigest())}
    finder = on_demand.OnDemand(wheels, lambda address: replies.pop())
    monkeypatch.setattr(on_demand.sysconfig, "get_path", lambda kind: str(tmp_path))
    monkeypatch.setattr(sys, "meta_path", [*sys.meta_path, finder])
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(ModuleNotFoundError):
        __import__("never_arrives")
    with pytest.raises(ImportError, match="Check your connection"):
        __import__("arrives_late")
    assert __import__("arrives_late").value == 42
    del sys.modules["arrives_late"]
