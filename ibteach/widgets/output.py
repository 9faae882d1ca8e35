"""A widget as a cell's output: live, in a notebook reopened without its kernel, and exported."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets
from IPython.display import display

from ibteach.figures.still import destination

Bundle = tuple[dict[str, Any], dict[str, Any]]  # data and metadata, each by MIME type


class CellOutput(widgets.VBox):
    """A box that leaves something to read when its kernel has gone.

    Jupyter prefers a widget to all else in the same output, even a widget that it cannot find. So
    the saved form is an output of its own, with a style that shows just one of the two.
    """

    def saved(self) -> Bundle:
        """Return what stands in for the widget. It has "text/html" and "text/plain" at least."""
        raise NotImplementedError

    def to_html(self) -> str:
        """Return the widget for an exported page, where scripts run but there is no kernel."""
        return str(self.saved()[0]["text/html"])

    def _repr_mimebundle_(self, **options: Any) -> Bundle:
        if destination() == "page":
            return {"text/html": self.to_html(), "text/plain": repr(self)}, {}
        data, metadata = self.saved()
        if destination() == "saved" or self.comm is None:
            return data, metadata
        return {**super()._repr_mimebundle_(**options), **data}, metadata

    def outputs(self, *, folded: bool = False) -> tuple[Bundle, dict[str, Any] | None]:
        """Return the saved form, and the live view if there is one, to be displayed after it.

        With `folded`, the saved form will be inside a prediction's answer.
        """
        data, metadata = self._repr_mimebundle_()
        view = {kind: data.pop(kind) for kind in list(data) if "widget-view" in kind}
        if not view:
            return (data, metadata), None
        name = f"ibteach-{self.model_id}"
        self.add_class(name)
        style = f"<style>{_either(name, folded)} {{ display: none }}</style>"
        data["text/html"] = f'<div class="{name}-saved">{data["text/html"]}{style}</div>'
        return (data, metadata), {**view, "text/plain": ""}

    def _ipython_display_(self) -> None:
        (data, metadata), view = self.outputs()
        display(data, metadata=metadata, raw=True)
        if view:
            display(view, raw=True)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"


def _either(name: str, folded: bool) -> str:
    """Select the saved form while the widget is on the page, and else the widget's error."""
    output = f".jp-OutputArea-child:has(.{name}-saved)"
    if folded:  # the last of these relies on no front end's markup
        return (
            f"body:has(.{name}) .{name}-saved, body:not(:has(.{name})) {output} ~ *, "
            f"body:has(.ibteach-unanswered .{name}-saved) .{name}"
        )
    return (
        f"body:has(.{name}) :is(.{name}-saved, {output}), "
        f"{output} + .jp-OutputArea-child:not(:has(.{name}))"
    )
