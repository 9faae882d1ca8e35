"""The manual's recipe for JupyterHub, run word for word in a new environment and a real hub."""

import json
import os
import re
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psutil
import pytest
import requests

from ibteach.course import lab
from ibteach.course.execution import WIDGET_VIEW
from tests.course.kernels import connect, run
from tests.extras import PATH, need

ROOT = Path(__file__).resolve().parents[2]
HOSTS_OWN = 'c.ServerApp.tornado_settings = {"headers": {"X-Host": "kept"}}\n'
RELEASED = '''\
"""Let uploads through: by default Jupyter drops one of more than 10 MB, and tells nobody."""

c = get_config()  # type: ignore[name-defined]  # noqa: F821
c.ServerApp.tornado_settings.update({"websocket_max_message_size": 100 * 2**20})
'''


def recipe(language):
    manual = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    section = manual.split("\n### JupyterHub\n")[1].split("\n##")[0]
    [block] = re.findall(rf"^```{language}\n(.*?)^```", section, re.M | re.S)
    return block


def install(folder):
    """Follow the recipe where the first release's had been followed; return the environment."""
    prefix = folder / "environment"
    env = {k: v for k, v in os.environ.items() if not k.startswith(("JUPYTER", "PYTHONPATH"))}
    env |= {"VIRTUAL_ENV": str(prefix), "PATH": f"{prefix / 'bin'}{os.pathsep}{PATH}"}
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", prefix], check=True)
    (prefix / "etc/jupyter").mkdir(parents=True)
    (prefix / "etc/jupyter/jupyter_server_config.py").write_text(RELEASED)
    fast_pip = f'pip() {{ "{sys.executable}" -m uv pip "$@" --quiet --python "{prefix}"; }}'
    script = f"{fast_pip}\npip install -c requirements-dev.txt jupyterhub\n{recipe('sh')}"
    subprocess.run(["bash", "-ec", script], cwd=ROOT, env=env, check=True)
    return env


def free_ports(count):
    with ExitStack() as stack:
        held = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [listener.getsockname()[1] for listener in held]


@contextmanager
def hub(folder, env):
    """Run a hub on localhost whose students have folders, not accounts; yield its address."""
    url, private, proxy = (f"http://127.0.0.1:{port}" for port in free_ports(3))
    settings = {
        "JupyterHub.bind_url": url,
        "JupyterHub.hub_bind_url": private,
        "ConfigurableHTTPProxy.api_url": proxy,
        "JupyterHub.authenticator_class": "dummy",
        "Authenticator.allowed_users": {"first", "second"},
        "JupyterHub.spawner_class": "simple",
        "SimpleLocalProcessSpawner.home_dir_template": str(folder / "{username}"),
        "Spawner.args": ["--allow-root"],
        "Spawner.http_timeout": 240,
    }
    lines = "".join(f"c.{name} = {value!r}\n" for name, value in settings.items())
    (folder / "second" / "work").mkdir(parents=True)  # this server's root is not its home
    root = "'~/work' if s.user.name == 'second' else ''"
    lines += f"c.Spawner.pre_spawn_hook = lambda s: setattr(s, 'notebook_dir', {root})\n"
    (folder / "jupyterhub_config.py").write_text(lines + recipe("py"))
    log = folder / "hub.log"
    with log.open("w") as out:
        process = psutil.Popen(["jupyterhub"], cwd=folder, env=env, stdout=out, stderr=out)
    try:
        while "JupyterHub is now running" not in log.read_text():
            assert process.poll() is None
            time.sleep(0.1)
        yield url
    finally:
        family = [process, *process.children(recursive=True)] if process.poll() is None else []
        process.terminate()
        for straggler in psutil.wait_procs(family, timeout=30)[1]:
            straggler.kill()
        process.wait()
        print(log.read_text())  # pytest shows it if the test fails


def log_in(student, url, name):
    """Fill in the hub's form, wait for the student's server, and return the page that opens."""
    student.trust_env = False
    student.get(f"{url}/hub/login")
    form = {"username": name, "password": "any", "_xsrf": student.cookies["_xsrf"]}
    page = student.post(f"{url}/hub/login", form)
    while "/spawn-pending/" in page.url and "Spawn failed" not in page.text:
        time.sleep(0.5)
        page = student.get(page.url)
    student.headers["X-XSRFToken"] = student.cookies.get("_xsrf", path=f"/user/{name}/")
    return page


def take_lesson(student, url, name):
    """Log in, run the lesson that opens, and return the student's address on the hub."""
    page, own = log_in(student, url, name), f"{url}/user/{name}"
    assert page.ok
    path = page.url.removeprefix(f"{own}/lab/tree/").partition("?")[0]
    assert path == "ibteach-course/notebooks/00-start-here.ipynb"
    cells = student.get(f"{own}/api/contents/{path}").json()["content"]["cells"]
    session = {"path": path, "type": "notebook", "kernel": {"name": "python3"}}
    kernel = student.post(f"{own}/api/sessions", json=session).json()["kernel"]["id"]
    address = f"{own}/api/kernels/{kernel}/channels"
    cookie = student.prepare_request(requests.Request("GET", address)).headers["Cookie"]
    with connect(address.replace("http", "ws", 1), cookie=cookie) as channel:
        code = [cell["source"] for cell in cells if cell["cell_type"] == "code"]
        outputs = [data for source in code for data in run(channel, source)]
        assert any(WIDGET_VIEW in data for data in outputs)
        assert run(channel, "'arrived'", megabytes=12) == [{"text/plain": "'arrived'"}]
    wanted = (lab.SETTINGS / "labconfig" / "default_setting_overrides.json").read_text()
    for plugin, values in json.loads(wanted).items():
        schema = student.get(f"{own}/lab/api/settings/{plugin}").json()["schema"]["properties"]
        assert {name: schema[name]["default"] for name in values} == values
    return own


@pytest.mark.slow
def test_two_students_log_in_and_run_a_lesson(tmp_path):
    need(modules=["jupyterhub", "uv"], programs=["bash", "node", "configurable-http-proxy"])
    env = install(tmp_path)
    with hub(tmp_path, env) as url, requests.Session() as first, requests.Session() as second:
        firsts = take_lesson(first, url, "first")
        # The second server starts on a host with settings of its own, after the recipe is repeated.
        hosts = Path(env["VIRTUAL_ENV"]) / "etc/jupyter/jupyter_server_config.py"
        hosts.write_text(HOSTS_OWN)
        subprocess.run(["bash", "binder/postBuild"], cwd=ROOT, env=env, check=True)
        seconds = take_lesson(second, url, "second")
        assert second.get(f"{seconds}/api/status").headers["X-Host"] == "kept"

        notes = {"type": "file", "format": "text", "content": "mine"}
        assert first.put(f"{firsts}/api/contents/notes.txt", json=notes).ok
        assert second.get(f"{seconds}/api/contents/notes.txt").status_code == 404
