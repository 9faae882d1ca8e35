"""Which widgets are alive, and which cell made each, so that rerunning a cell closes its own."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from IPython.core.getipython import get_ipython
from ipywidgets import Widget

_cells: dict[Any, str | None] = {}


def live_widgets() -> list[Any]:
    """Return the course's widgets that are still open, oldest first."""
    return list(_cells)


def register(widget: Widget) -> None:
    """Note a new widget, to be closed when its cell is run again or has been deleted."""
    _cells[widget] = _request().get("cellId")
    shell = get_ipython()
    if shell is not None and _close_stale not in shell.events.callbacks["pre_run_cell"]:
        shell.events.register("pre_run_cell", _close_stale)


def forget(widget: Widget) -> None:
    """Drop a widget that has closed."""
    _cells.pop(widget, None)


def close_all(widget: Widget) -> None:
    """Close a widget with its children, layout and style, which ipywidgets would keep for ever."""
    widget.close()
    for part in parts(widget):
        close_all(part)


def parts(widget: Widget) -> list[Widget]:
    """Return the widgets that this one holds."""
    held = [getattr(widget, name, None) for name in ("layout", "style")]
    return [part for part in (*getattr(widget, "children", ()), *held) if isinstance(part, Widget)]


def descendants(widget: Widget) -> Iterator[Any]:
    """Yield a widget and all that it shows."""
    yield widget
    for child in getattr(widget, "children", ()):
        yield from descendants(child)


def _request() -> dict[str, Any]:
    """Return what the front end said of the cell that is running."""
    kernel = getattr(get_ipython(), "kernel", None)
    return (kernel.get_parent().get("metadata") or {}) if hasattr(kernel, "get_parent") else {}  # type: ignore[union-attr]


def _close_stale(_info: object = None) -> None:
    request = _request()
    stale = {request.get("cellId"), *request.get("deletedCells", ())} - {None}
    for widget, cell in list(_cells.items()):
        if cell in stale:
            widget.close()
