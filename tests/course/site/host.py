"""A static host for a built site, and a browser that can reach nothing else."""

import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from ibteach.course.execution import WIDGET_VIEW
from tests.browser.harness import Tab

SUB_PATH = "/~teacher/information theory/"
BROWSERS_OWN = "content-autofill.googleapis.com:"  # Chromium asks it about any page with a form
CLASSROOM = "http://classroom.test"  # reaches the host by its proxy, and is no secure context
PATIENCE = 180_000  # milliseconds; Python is slow to start in a browser on a busy machine


class _Handler(SimpleHTTPRequestHandler):
    """Serves the site under a sub-path. It is also the browser's proxy, and forwards nothing."""

    def do_CONNECT(self):
        if not self.path.startswith(BROWSERS_OWN):
            self.server.outside.append(self.path)
        self.send_error(403)

    def do_GET(self):
        self.path = self.path.removeprefix(CLASSROOM)
        if not self.path.startswith("/"):
            return self.do_CONNECT()
        file = Path(self.translate_path(self.path))
        (self.server.sent if file.is_file() else self.server.absent).append(file)
        return super().do_GET()

    def translate_path(self, path):
        return super().translate_path(path.replace(SUB_PATH.replace(" ", "%20"), "/site/", 1))

    def end_headers(self):
        self.send_header("Access-Control-Allow-Origin", "*")  # as Pyodide's own host does
        super().end_headers()

    def log_message(self, *arguments):
        pass


class Host(ThreadingHTTPServer):
    """Serves `folder/site`, and lists the files sent, those absent, and the outside requests."""

    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), partial(_Handler, directory=folder))
        self.origin = f"http://127.0.0.1:{self.server_port}"
        self.sent, self.absent, self.outside = [], [], []

    def __enter__(self):
        threading.Thread(target=self.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *error):
        self.shutdown()
        self.server_close()

    def handle_error(self, request, address):
        """A page that closes in the middle of a download is no error."""

    @contextmanager
    def visit(self, browser, origin=None, address="index.html"):
        """Yield a page of the site, in a browser with nothing stored or cached."""
        proxy = {"server": self.origin, "bypass": "127.0.0.1"}
        context = browser.new_context(proxy=proxy, viewport={"width": 1280, "height": 900})
        try:
            context.set_default_timeout(PATIENCE)
            page = context.new_page()
            page.goto(f"{origin or self.origin}{SUB_PATH}{address}")
            yield page
        finally:
            context.close()

    def downloaded(self, package):
        return any(file.name.startswith(f"{package}-") for file in self.sent)


class LiteTab(Tab):
    """A notebook in JupyterLite, whose kernel runs cells but evaluates no expressions."""

    def __init__(self, page):
        super().__init__(page, path=None)  # the notebook is in the browser, not on disk
        self.wait_idle()

    def evaluate(self, expression):
        reply = self.page.evaluate(
            f"""async (code) => {{
                const kernel = {self._PANEL}.sessionContext.session.kernel, said = [];
                const request = kernel.requestExecute({{code}});
                request.onIOPub = ({{content}}) => said.push(content.text ?? content.evalue ?? "");
                await request.done;
                return said.join("");
            }}""",
            f"print(repr({expression}))",
        )
        return reply.strip()

    def run_to_first_figure(self):
        """Run cells until one has drawn a live figure; return the indices of those left."""
        cells = self.page.evaluate(f"() => {self._PANEL}.model.toJSON().cells")
        code = [n for n, cell in enumerate(cells) if cell["cell_type"] == "code"]
        outputs = f"(n) => {self._PANEL}.model.cells.get(n).toJSON().outputs"
        while code:
            self.run_cell(index := code.pop(0))
            if any(WIDGET_VIEW in o.get("data", {}) for o in self.page.evaluate(outputs, index)):
                self.page.locator(".ibteach-live .ibteach-view[data-shown]").first.wait_for()
                return code
        raise AssertionError(f"no live figure was drawn: {self.faults()}")

    def add_cell(self, source):
        """Run a new cell at the end, and return it."""
        self.page.evaluate(
            f"""(source) => {{
                const notebook = {self._PANEL}.model.sharedModel;
                notebook.addCell({{cell_type: "code", source, metadata: {{trusted: true}}}});
            }}""",
            source,
        )
        self.run_cell(len(self.sources()) - 1)
        cell = self.cells.last
        cell.scroll_into_view_if_needed()
        return cell

    def sources(self):
        return self.page.evaluate(f"() => {self._PANEL}.model.toJSON().cells.map((c) => c.source)")

    def wait_saved(self):
        self.page.wait_for_function(f"() => !{self._PANEL}.model.dirty")

    def faults(self):
        """Return every cell's errors and warnings, whether or not it is scrolled into view."""
        return self.errors() + self.page.evaluate(
            f"""() => {self._PANEL}.model.toJSON().cells.flatMap((cell) => cell.outputs ?? [])
                .filter((output) => output.output_type === "error" || output.name === "stderr")
                .map((output) => output.text ?? output.traceback.join("\\n"))"""
        )
