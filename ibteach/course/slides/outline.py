"""Sort a notebook's cells into slides, by Jupyter's slideshow metadata."""

import re
from dataclasses import dataclass, field

from nbformat import NotebookNode

from ibteach.course.execution import LessonError

SLIDE_TYPES = ("slide", "subslide", "fragment", "notes", "skip", "-", "")


@dataclass
class Slide:
    """Groups of cells, of which each after the first waits for a key press; and the notes."""

    fragments: list[list[NotebookNode]] = field(default_factory=lambda: [[]])
    notes: list[str] = field(default_factory=list)

    @property
    def minutes(self) -> float:
        """The time that the notes allow, if they open with one, as in "**2 min.**"."""
        match = re.match(r"[\s*_]*(\d+(?:\.\d+)?) min", "".join(self.notes[:1]))
        return float(match[1]) if match else 0.0


def outline(notebook: NotebookNode, name: str) -> list[Slide]:
    """Return the slides in order. A sub-slide is a slide like any other."""
    kinds = [cell.metadata.get("slideshow", {}).get("slide_type") or "" for cell in notebook.cells]
    if strange := [kind for kind in kinds if kind not in SLIDE_TYPES]:
        raise LessonError(f"{name}: {strange[0]!r} is not one of Jupyter's slide types")
    if not {"slide", "subslide"} & set(kinds):
        raise LessonError(
            f"{name} has no slides: in JupyterLab's Property Inspector, set the Slide Type "
            "of the first cell of each to Slide"
        )
    slides = [Slide()]
    for cell, kind in zip(notebook.cells, kinds, strict=True):
        if kind in ("slide", "subslide"):
            slides.append(Slide())
        if kind == "fragment":
            slides[-1].fragments.append([])
        if kind == "notes":
            slides[-1].notes.append(cell.source)
        elif kind != "skip":
            slides[-1].fragments[-1].append(cell)
    return slides
