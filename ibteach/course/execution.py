"""Run a notebook in a new kernel, away from the user's folders and IPython settings."""

import asyncio
import os
import re
import subprocess
import tempfile
import threading
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbclient.util import ensure_async
from nbformat import NotebookNode

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
CELL_SECONDS = 900
_POLL_SECONDS = 0.1


class LessonError(ValueError):
    """A notebook cannot be read, run or saved as a lesson."""


class _OwnPython(AsyncKernelManager):
    """Starts this very Python, whichever kernels the user has registered."""

    def __init__(self, **options: object) -> None:
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)


def read_notebook(path: Path) -> NotebookNode:
    """Read a notebook, or say in one line why it is not one."""
    try:
        notebook: NotebookNode = nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise LessonError(f"{path.name} is not a Jupyter notebook") from error
    return notebook


async def _run_until(stop: threading.Event, client: NotebookClient, **launch: object) -> None:
    """Start a kernel and run the cells until they end or `stop` is set; then end the kernel."""

    async def run_cells() -> None:
        await client.async_start_new_kernel_client()
        await client.async_execute(cleanup_kc=False)

    client.km = kernel = client.create_kernel_manager()
    await client.async_start_new_kernel(**launch)
    cells = asyncio.create_task(run_cells())
    while not (cells.done() or stop.is_set()):
        await asyncio.wait([cells], timeout=_POLL_SECONDS)
    try:
        cells.cancel()
        await cells
    finally:
        if client.kc is not None:
            client.kc.stop_channels()
        if kernel.has_kernel:
            await ensure_async(kernel.shutdown_kernel(now=stop.is_set()))


def _run(client: NotebookClient, **launch: object) -> None:
    """Run the notebook on a thread of its own, so that Ctrl-C raises KeyboardInterrupt here.

    On the main thread, nbclient would take the signal for itself and report a dead kernel.
    """
    stop = threading.Event()

    def work() -> None:
        # ZeroMQ cannot use the proactor loop, which is the default on Windows.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(_run_until(stop, client, **launch))

    with ThreadPoolExecutor(1) as thread:
        try:
            job = thread.submit(work)
            while not job.done():  # on Windows, Ctrl-C cannot end a wait with no timeout
                wait([job], timeout=_POLL_SECONDS)
        finally:
            stop.set()
    job.result()


def execute(notebook: NotebookNode, name: str, environment: Mapping[str, str] = {}) -> None:
    """Run every cell, in an empty working directory, and put the outputs into `notebook`."""
    client = NotebookClient(
        notebook,
        kernel_name="python3",
        kernel_manager_class=_OwnPython,
        timeout=CELL_SECONDS,
        startup_timeout=180,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
    )
    # Windows cannot remove the folder of a kernel that is slow to end.
    scratch = partial(tempfile.TemporaryDirectory, ignore_cleanup_errors=True)
    with scratch() as folder, scratch() as profile:
        nearby = Path(profile, "nearby.md")
        client.on_cell_start = lambda cell, cell_index: nearby.write_text(
            _text_round(notebook.cells, cell_index), encoding="utf-8"
        )
        variables = {
            **{k: v for k, v in os.environ.items() if k not in ("MPLBACKEND", "IBTEACH_EXPORT")},
            "IPYTHONDIR": profile,
            "IBTEACH_PROGRESS": "off",
            "IBTEACH_NEARBY": str(nearby),
            # Hash order and threaded sums would make the last digits differ from run to run.
            "PYTHONHASHSEED": "0",
            "OMP_NUM_THREADS": "1",
            "OPENBLAS_NUM_THREADS": "1",
            **environment,
        }
        try:
            _run(client, cwd=folder, env=variables, stderr=subprocess.DEVNULL)
        except CellExecutionError as error:
            cause = plain_text(f"{error.ename}: {error.evalue}")
            number = client.code_cells_executed
            raise LessonError(f"{name}: code cell {number} raised {cause}") from error
        except (CellTimeoutError, DeadKernelError) as error:
            number = client.code_cells_executed
            raise LessonError(f"{name}: code cell {number} did not finish") from error


def _text_round(cells: list[NotebookNode], index: int) -> str:
    """Return the text just above a cell, and the text below it as far as the next section."""
    texts = [cell.source if cell.cell_type == "markdown" else "" for cell in cells]
    above, below = "".join(texts[max(index - 1, 0) : index]), "\n\n".join(texts[index:])
    return "\n\n".join([re.split(r"(?m)^## ", above)[-1], re.split(r"(?m)^## ", below)[0]])


def plain_text(text: str) -> str:
    """Return terminal output without its colour codes."""
    return re.sub(r"\x1b\[[0-9;]*[A-Za-z]", "", text)


def alt_text(cell: NotebookNode, output: NotebookNode) -> str:
    """Return the description of an output's picture: its own, or else its cell's."""
    own = output.get("metadata", {}).get("image/png", {}).get("alt")
    return str(own or cell.metadata.get("alt") or "").strip()


def drop_widget_views(cell: NotebookNode) -> None:
    """Keep what stands in for each widget; a widget with no stand-in, a progress bar say, goes."""
    kept = []
    for output in cell.outputs:
        data = output.get("data")
        if data is not None:
            bare_widget = data.pop(WIDGET_VIEW, None) is not None and set(data) <= {"text/plain"}
            if bare_widget or not data:
                continue
        kept.append(output)
    cell.outputs = kept
