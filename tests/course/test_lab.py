import json
import os
import re
import subprocess
import sys
import threading
import time
import urllib.error
import urllib.request

import psutil
import pytest

from ibteach.course import lab, lessons
from ibteach.course.lessons import course_root, lesson_paths
from tests.course.kernels import connect, run


def test_the_copy_is_laid_out_like_the_course_so_its_links_hold(tmp_path):
    lab.copy_course(tmp_path / "new" / "course")
    for path in (*lesson_paths(), course_root() / "docs" / "install.md"):
        copy = tmp_path / "new" / "course" / path.relative_to(course_root())
        assert copy.read_bytes() == path.read_bytes()


def test_an_upgrade_updates_untouched_lessons_and_names_the_kept_ones(tmp_path, monkeypatch):
    release, course = tmp_path / "release", tmp_path / "course"
    for module in (lab, lessons):
        monkeypatch.setattr(module, "course_root", lambda: release)
    (release / "notebooks").mkdir(parents=True)
    names = [f"notebooks/0{n}-lesson.ipynb" for n in range(3)]
    for name in names:
        (release / name).write_text("first")
    assert len(lab.copy_course(course)) == 1
    for name in names[1:]:
        (course / name).write_text("mine")
    for name in names[:2]:
        (release / name).write_text("second")

    said = lab.copy_course(course)

    assert [(course / name).read_text() for name in names] == ["second", "mine", "mine"]
    assert "added: 0, updated: 1" in said[0]
    assert said[1] == f"Kept your {names[1]}. This release has a newer version."
    assert said[2] == f"Kept your {names[2]}."


def test_a_checkout_is_opened_in_place():
    assert lab.copy_course(course_root()) == [f"The course is in {course_root()}."]
    assert not (course_root() / ".ibteach.json").exists()


def listening_addresses(server):
    """Wait until the server listens, which is just after it prints its link."""
    while server.poll() is None:
        sockets = psutil.Process(server.pid).net_connections()
        if addresses := {s.laddr.ip for s in sockets if s.status == "LISTEN"}:
            return addresses
        time.sleep(0.05)
    return set()


@pytest.mark.slow
def test_the_server_has_a_token_and_its_settings_and_leaves_the_users_alone(tmp_path):
    home = tmp_path / "home"
    config = home / ".jupyter" / "jupyter_server_config.json"
    config.parent.mkdir(parents=True)
    lax = json.dumps({"IdentityProvider": {"token": ""}, "ServerApp": {"ip": "127.0.0.2"}})
    config.write_text(lax)
    env = {k: v for k, v in os.environ.items() if not k.startswith(("JUPYTER", "XDG"))}
    command = [sys.executable, "-m", "ibteach", "lab", "my course", "--no-browser", "--port", "0"]
    with subprocess.Popen(
        command, cwd=tmp_path, env=env | {"HOME": str(home)}, stderr=subprocess.PIPE, text=True
    ) as server:
        watchdog = threading.Timer(120, server.kill)
        watchdog.start()
        try:
            links = (
                re.search(r"(http://127.0.0.1:\d+)(\S+)\?token=(\w+)", s) for s in server.stderr
            )
            url, page, token = next(filter(None, links)).groups()
            assert listening_addresses(server) == {"127.0.0.1"}
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

            def get(path, posted=None):
                with opener.open(f"{url}/{path}?token={token}", posted) as reply:
                    return json.load(reply)

            assert page == "/lab/tree/notebooks/00-start-here.ipynb"
            listed = [item["name"] for item in get("api/contents/notebooks")["content"]]
            assert sorted(listed) == [*(path.name for path in lesson_paths()), "slides"]
            with pytest.raises(urllib.error.HTTPError, match="403") as refusal:
                opener.open(f"{url}/api/contents")
            refusal.value.close()
            wanted = (lab.SETTINGS / "labconfig" / "default_setting_overrides.json").read_text()
            for plugin, values in json.loads(wanted).items():
                schema = get(f"lab/api/settings/{plugin}")["schema"]["properties"]
                assert {name: schema[name]["default"] for name in values} == values
            channels = f"api/kernels/{get('api/kernels', b'{}')['id']}/channels"
            with connect(f"{url.replace('http', 'ws')}/{channels}?token={token}") as channel:
                assert run(channel, "6 * 7", megabytes=12) == [{"text/plain": "42"}]
        finally:
            server.terminate()
            server.communicate()
            watchdog.cancel()
    assert config.read_text() == lax
    assert {path.name for path in config.parent.rglob("*") if path.is_file()} <= {
        config.name,
        "migrated",  # Jupyter's own marker
    }
