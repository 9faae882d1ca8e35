"""Running a notebook: Ctrl-C at any stage, and the event loop that Windows needs."""

import asyncio
import os
import signal
import subprocess
import sys
import time

import nbformat
import psutil
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_notebook

from ibteach.course.execution import execute

pytestmark = pytest.mark.slow


def kernel_of(process):
    while process.poll() is None:
        for child in psutil.Process(process.pid).children():
            if "ipykernel_launcher" in child.cmdline():
                return child
        time.sleep(0.02)
    pytest.fail(f"no kernel was started: {process.communicate()}")


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process")
@pytest.mark.parametrize("stage", ["the kernel starts", "a cell runs"])
def test_ctrl_c_gives_one_line_and_130_and_leaves_no_kernel(tmp_path, stage):
    running, scratch = tmp_path / "running", tmp_path / "scratch"
    scratch.mkdir()
    deaf = "import signal, time; signal.signal(signal.SIGINT, signal.SIG_IGN)"
    cell = new_code_cell(f"{deaf}; open({str(running)!r}, 'w').close(); time.sleep(600)")
    nbformat.write(new_notebook(cells=[cell]), tmp_path / "endless.ipynb")
    # A test run in the background ignores Ctrl-C, and its children would inherit that.
    listen = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    program = f"{listen}; import runpy; runpy.run_module('ibteach', run_name='__main__')"
    with subprocess.Popen(
        [sys.executable, "-c", program, "export", "pages", "endless.ipynb"],
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        text=True,
    ) as export:
        try:
            kernel = kernel_of(export)
            while stage == "a cell runs" and not running.exists() and export.poll() is None:
                time.sleep(0.02)
            export.send_signal(signal.SIGINT)
            _, said = export.communicate(timeout=60)
        finally:
            export.kill()
    assert (export.returncode, said) == (130, "ibteach: interrupted\n")
    assert not kernel.is_running()
    assert list(scratch.iterdir()) == []


def test_the_kernel_is_reached_through_a_selector_loop_whatever_the_default(monkeypatch):
    class Proactor(asyncio.SelectorEventLoop):
        """Stands for the default loop of Windows, which ZeroMQ cannot use."""

    monkeypatch.setattr(asyncio, "new_event_loop", Proactor)
    monkeypatch.setattr(asyncio.events, "new_event_loop", Proactor)
    loops, run = [], NotebookClient.async_execute

    def recorded(*arguments, **options):
        loops.append(type(asyncio.get_running_loop()))
        return run(*arguments, **options)

    monkeypatch.setattr(NotebookClient, "async_execute", recorded)
    notebook = new_notebook(cells=[new_code_cell("6 * 7")])
    execute(notebook, "sum.ipynb")
    assert loops == [asyncio.SelectorEventLoop]
    assert notebook.cells[0].outputs[0].data["text/plain"] == "42"
