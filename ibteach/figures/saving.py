"""Take a run out of the notebook: as a GIF, as a page that plays it, or one frame for a slide."""

from __future__ import annotations

import html
import io
from pathlib import Path

from PIL import Image

from ibteach.figures.files import PathLike, write_file
from ibteach.figures.flipbook import Flipbook, page_assets, spread
from ibteach.figures.palette import Palette, few_colours, palette_of
from ibteach.figures.run import Panels, run_scene
from ibteach.figures.scene import Scene
from ibteach.figures.timeline import STAGES, frame_of
from ibteach.problems.arguments import number, whole_number
from ibteach.solvers.run import Run, check_run

MOST_FRAMES = 300  # a GIF's frames are all held in memory, at up to 1.3 MB each
_PAGE = """<!doctype html>
<html lang="en" class="ibteach-themed">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{title}</title>
{assets}
</head>
<body style="max-width: 1100px; margin: 1em auto; padding: 0 1em">
{player}
</body>
</html>
"""


def save_frame(
    run: Run,
    path: PathLike,
    step: int = -1,
    *,
    panels: Panels = None,
    substep: str | None = None,
    overwrite: bool = False,
) -> Path:
    """Save one step, the last by default, as PNG, PDF or SVG according to the name.

    `substep` is "multiplier", "w", "r", "z" or "d", for the picture just after that update.
    """
    check_run(run)
    frame = frame_of(run, step, substep is not None)
    if substep is not None:
        if substep not in STAGES:
            raise ValueError(f"substep must be one of {list(STAGES)}; got {substep!r}")
        if frame == 0:
            raise ValueError("step 0 is the start and has no sub-steps; choose a later step")
        frame -= STAGES[::-1].index(substep)
    return run_scene(run, panels, substep is not None).at(frame).save(path, overwrite=overwrite)


def save_gif(
    run: Run,
    path: PathLike,
    *,
    panels: Panels = None,
    substeps: bool = False,
    frames: int = 40,
    fps: float = 3,
    overwrite: bool = False,
) -> Path:
    """Save a looping GIF of at most `frames` frames. A long run keeps its early steps."""
    most, fps = whole_number("frames", frames, 2, MOST_FRAMES), number("fps", fps, 0.1, 50)

    def content(_suffix: str) -> bytes:
        scene = run_scene(run, panels, substeps)
        chosen = _chosen(scene, most, substeps)
        palette = _palette(scene, chosen)
        first, *rest = (few_colours(scene.at(n).image(), palette) for n in chosen)
        times = [round(1000 / fps)] * len(rest) + [round(max(2000, 1000 / fps))]
        buffer = io.BytesIO()
        duration = times if rest else times[0]
        first.save(buffer, "GIF", save_all=True, append_images=rest, duration=duration, loop=0)
        return buffer.getvalue()

    return write_file(path, [".gif"], overwrite, content)


def save_html(
    run: Run,
    path: PathLike,
    *,
    panels: Panels = None,
    substeps: bool = False,
    frames: int = 100,
    overwrite: bool = False,
) -> Path:
    """Save a page that plays at most `frames` frames, with no kernel and no network."""
    most = whole_number("frames", frames, 2, MOST_FRAMES)

    def content(_suffix: str) -> bytes:
        scene = run_scene(run, panels, substeps)
        book = Flipbook(scene)
        book.begin(scene, "sub-step" if substeps else "step")
        for frame in _chosen(scene, most, substeps):
            scene.at(frame)
            book.add(frame, str(frame))
        title, player = html.escape(scene.alt.split(". ")[0]), book.to_html(interval=500)
        return _PAGE.format(title=title, assets=page_assets(), player=player).encode()

    return write_file(path, [".html", ".htm"], overwrite, content)


def _chosen(scene: Scene, most: int, substeps: bool) -> list[int]:
    return spread(scene.frames or 1, most, early=True, group=len(STAGES) if substeps else 1)


def _palette(scene: Scene, chosen: list[int]) -> Palette:
    """One palette for all frames: the colours then hold still, and only changes are stored."""
    width, height = scene.size
    sample = [chosen[n] for n in spread(len(chosen), 5, early=True)]
    sheet = Image.new("RGB", (width, height * len(sample)))
    for place, frame in enumerate(sample):
        sheet.paste(scene.at(frame).image(), (0, place * height))
    return palette_of(sheet)
