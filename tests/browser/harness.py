"""A real Jupyter server and a real Chromium, for the browser tests and the frame benchmark."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import nbformat

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PATIENCE = int(os.environ.get("IBTEACH_PATIENCE", 120_000))  # ms; only a failing test waits so long
NOTEBOOKS = Path(__file__).resolve().parents[2] / "notebooks"

# A digest of the pixels on screen, so that a test sees the picture and not just a new address.
DIGEST = """async (canvas) => {
  while (!canvas.closest(".ibteach-view").dataset.shown)
    await new Promise((resume) => setTimeout(resume, 20));
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
  copy.drawImage(canvas, 0, 0);
  const pixels = copy.getImageData(0, 0, canvas.width, canvas.height).data;
  return new Uint32Array(pixels.buffer).reduce((sum, x) => (Math.imul(sum, 31) + x) | 0, 0);
}"""
# Holds up each message to the kernel by `window.latency` milliseconds, as a distant server would.
_SLOW_NETWORK = """{
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (data) {
    if (window.latency) setTimeout(() => send.call(this, data), window.latency);
    else send.call(this, data);
  };
}"""


class NoBrowser(Exception):
    """Playwright or Chromium is missing."""


@contextmanager
def chromium():
    """Yield a headless Chromium: the one on PATH, or else Playwright's own."""
    try:
        from playwright.sync_api import sync_playwright
    except ImportError as error:
        raise NoBrowser("Playwright is not installed: pip install playwright") from error
    with sync_playwright() as playwright:
        found = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
        path = next(filter(None, found), playwright.chromium.executable_path)
        if not Path(path).exists():
            raise NoBrowser("Chromium is not on PATH: install it, or `playwright install chromium`")
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        try:
            yield browser
        finally:
            browser.close()


def wait_until(page, condition, what):
    deadline = time.monotonic() + PATIENCE / 1000
    while not condition():
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        page.wait_for_timeout(50)


def digest(image):
    """Return a number that changes when the pixels of this view's canvas do."""
    return image.evaluate(DIGEST)


class Server:
    """JupyterLab and Notebook 7 on 127.0.0.1, with a token, in a folder and settings of its own."""

    def __init__(self, python=sys.executable):
        self._python = str(python)

    def __enter__(self):
        self._home = Path(tempfile.mkdtemp(prefix="ibteach-browser-"))
        self.folder = self._home / "course"
        self.folder.mkdir()
        self.token = secrets.token_hex(16)
        own = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
        own += ["JUPYTERLAB_SETTINGS_DIR", "JUPYTERLAB_WORKSPACES_DIR"]
        env = os.environ | {name: str(self._home / name) for name in own}
        env |= {"JUPYTER_TOKEN": self.token, "OMP_NUM_THREADS": "1"}
        env["PATH"] = str(Path(self._python).parent) + os.pathsep + env["PATH"]
        self.set("apputils-extension/notification", fetchNews="false", checkForUpdates=False)
        labconfig = self._home / "JUPYTER_CONFIG_DIR" / "labconfig"
        labconfig.mkdir(parents=True)
        off = {"disabledExtensions": {"@jupyter/nbgrader": True}}
        (labconfig / "page_config.json").write_text(json.dumps(off))
        command = [self._python, "-m", "jupyterlab", "--no-browser", "--allow-root"]
        command += ["--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"]
        command += ["--JupyterNotebookApp.expose_app_in_browser=True"]
        command += ["--LabApp.extension_manager=readonly", "--LabApp.news_url=None"]
        log = self._home / "server.log"
        with log.open("w") as output:
            self._process = subprocess.Popen(
                command, cwd=self.folder, env=env, stdout=output, stderr=subprocess.STDOUT
            )
        deadline = time.monotonic() + PATIENCE / 1000
        while not self._answers():
            if self._process.poll() is not None or time.monotonic() > deadline:
                text = log.read_text()
                self.__exit__()
                raise RuntimeError(f"Jupyter did not start:\n{text}")
            time.sleep(0.1)
        return self

    def __exit__(self, *error):
        self._process.terminate()
        try:
            self._process.wait(30)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        shutil.rmtree(self._home, ignore_errors=True)

    def _answers(self):
        try:
            info = next((self._home / "JUPYTER_RUNTIME_DIR").glob("jpserver-*.json"))
            self.url = f"http://127.0.0.1:{json.loads(info.read_text())['port']}"
            return self.api("status") is not None
        except (StopIteration, OSError, ValueError):
            return False

    def api(self, path, method="GET"):
        headers = {"Authorization": f"token {self.token}"}
        request = urllib.request.Request(f"{self.url}/api/{path}", headers=headers, method=method)
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
            return json.loads(reply.read() or "null")

    def set(self, plugin, **values):
        """Write the user's settings for one JupyterLab plugin. Pages opened later have them."""
        path = self._home / "JUPYTERLAB_SETTINGS_DIR/@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))

    @contextmanager
    def open(
        self, browser, source, *, app="lab", dark=False, size=(1280, 900), subshells=None, **screen
    ):
        """Yield a Tab on a copy of a notebook, given as a path or as a list of code cells.

        `screen` goes to Playwright: device_scale_factor=2, say, or has_touch=True.
        """
        if isinstance(source, list):
            name = f"scratch-{secrets.token_hex(3)}.ipynb"
            notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, source)))
            notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
            nbformat.write(notebook, self.folder / name)
        else:
            name = Path(source).name
            if Path(source).parent != self.folder:
                shutil.copy(source, self.folder / name)
        self.set("apputils-extension/themes", theme=f"JupyterLab {'Dark' if dark else 'Light'}")
        threads = {"commsOverSubshells": subshells} if subshells else {}
        self.set("apputils-extension/kernels-settings", **threads)
        self.set("notebook-extension/tracker", windowingMode="none")
        route = f"lab/workspaces/{secrets.token_hex(3)}/tree" if app == "lab" else "notebooks"
        context = browser.new_context(viewport={"width": size[0], "height": size[1]}, **screen)
        try:
            page = context.new_page()
            page.set_default_timeout(PATIENCE)
            page.add_init_script(_SLOW_NETWORK)
            page.goto(f"{self.url}/{route}/{name}?token={self.token}")
            tab = Tab(page, self.folder / name)
            tab.wait_idle()
            yield tab
        finally:
            context.close()
            self.stop_kernel(name)

    def stop_kernel(self, notebook):
        for session in self.api("sessions"):
            if session["name"] == notebook:
                self.api(f"sessions/{session['id']}", "DELETE")


class Tab:
    """A notebook open in the browser."""

    _PANEL = "window.jupyterapp?.shell.currentWidget"

    def __init__(self, page, path=None):
        self.page, self.path = page, path
        self.cells = page.locator(".jp-Notebook .jp-Cell")
        self.widgets = page.locator(".ibteach-live")

    def command(self, name):
        """Run a JupyterLab command, and wait for it to finish."""
        self.page.evaluate(
            "async (name) => { await window.jupyterapp.commands.execute(name) }", name
        )

    def wait_idle(self):
        kernel = f"{self._PANEL}?.sessionContext?.session?.kernel"
        self.page.wait_for_function(
            f"() => {kernel}?.status === 'idle' && {kernel}.connectionStatus === 'connected'"
        )

    def run_all(self):
        self.command("notebook:run-all-cells")
        self.wait_idle()

    def run_cell(self, index, wait=True):
        self.page.evaluate(f"(n) => {{ ({self._PANEL}).content.activeCellIndex = n }}", index)
        if wait:
            self.command("notebook:run-cell")
        else:
            self.page.evaluate("() => { window.jupyterapp.commands.execute('notebook:run-cell') }")

    def evaluate(self, expression):
        """Return the repr of a Python expression, as evaluated in the notebook's kernel."""
        reply = self.page.evaluate(
            f"""async (value) => (await {self._PANEL}.sessionContext.session.kernel.requestExecute(
                {{code: "", silent: true, user_expressions: {{value}}}}).done).content""",
            expression,
        )["user_expressions"]["value"]
        assert reply["status"] == "ok", reply
        return reply["data"]["text/plain"]

    def errors(self):
        """Return the text of every traceback, warning and error in a widget."""
        selector = "[data-mime-type='application/vnd.jupyter.stderr'], .ibteach-live [role=alert]"
        return self.page.locator(selector).all_inner_texts()

    def widget(self, index=0, cell=None):
        """Return a widget of the notebook, or of one of its cells."""
        among = self.widgets if cell is None else self.cells.nth(cell).locator(".ibteach-live")
        widget = Widget(self.page, among.nth(index))
        widget.picture.scroll_into_view_if_needed()
        return widget


class Widget:
    """One of the course's widgets, live or exported, as the reader sees it."""

    def __init__(self, page, root):
        self.page, self.root = page, root
        self.picture = root.locator(".ibteach-picture").first
        self.stage = root.locator(".ibteach-stage").first
        self.caption = root.locator(".ibteach-caption").first
        self.handle = root.locator(".ibteach-slider").first
        self.readout = root.locator(".ibteach-readout").first
        self.tip = root.locator(".ibteach-tip").first

    def digest(self):
        return digest(self.picture)

    def data(self, name):
        """Return the frame "shown", or the count of frames "held" or "wanted", or of "bytes"."""
        script = "(canvas, name) => canvas.closest('.ibteach-view').dataset[name] ?? -1"
        return int(self.picture.evaluate(script, name))

    def wait_shown(self, frame):
        wait_until(self.page, lambda: self.data("shown") == frame, f"frame {frame}")

    def wait_filled(self):
        def filled():
            return self.data("wanted") == 0

        wait_until(self.page, filled, "the browser to hold its frames")

    @contextmanager
    def changing(self):
        """Wait, after the block, until the picture differs from what it was before."""
        before = self.digest()
        yield
        wait_until(self.page, lambda: self.digest() != before, "the picture to change")

    def press(self, key):
        """Press a key on the main slider."""
        self.handle.press(key)

    def click(self, name):
        self.root.get_by_role("button", name=name).first.click()

    def slide(self, fraction, description=None):
        """Drag the main slider, or the one with this description, to a fraction of its length."""
        handle = track = self.handle
        if description is not None:
            slider = self.root.locator(
                ".widget-slider, .ibteach-slider-control", has_text=description
            )
            handle = slider.first.locator(".noUi-handle, input")
            track = slider.first.locator(".noUi-base, input")
        handle.hover()
        box = track.bounding_box()
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + fraction * box["width"], box["y"] + 2, steps=3)
        self.page.mouse.up()

    def place(self, across, down, grab=0):
        """Return the point of the page at these fractions of a grabbed axes, from its top left."""
        zone = self.root.locator(".ibteach-handles > *").nth(grab)
        zone.scroll_into_view_if_needed()
        box = zone.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def drag(self, first, *rest, grab=0):
        """Press at the first of these fractions, as for `place`, and drag through the rest."""
        self.page.mouse.move(*self.place(*first, grab))
        self.page.mouse.down()
        for point in rest:
            self.page.mouse.move(*self.place(*point, grab), steps=4)
        self.page.mouse.up()
