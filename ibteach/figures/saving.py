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
    bare: bool = False,
    overwrite: bool = False,
) -> Path:
    """Save the player's picture of one step, for a slide or a paper.

    Parameters
    ----------
    run : Run
        The run to draw.
    path : str or path
        The file to write. Its ending chooses the format: `.png`, `.pdf` or `.svg`. A PNG has
        200 dots an inch.
    step : int, default -1
        The step to show. 0 is the start, and -1 is the last.
    panels : str, callable, Slack or list, optional
        The panels to draw, as for `play`.
    substep : {"multiplier", "w", "r", "z", "d"}, optional
        Show the step just after this update, before the later ones.
    bare : bool, default False
        Whether to leave out the banner above the panels, and the cursor that marks the step. A
        panel that runs along the steps then shows the whole run.
    overwrite : bool, default False
        Whether to replace a file that is already there. A failed save leaves it as it was.

    Returns
    -------
    pathlib.Path
        The file that was written.

    Raises
    ------
    ValueError
        If the file is there already, its folder is not, or its name has another ending.

    See Also
    --------
    plot : Results on the information plane, in your own matplotlib style.

    Examples
    --------
    >>> import ibteach as ib
    >>> run = ib.abp(ib.bernoulli(), relevance=0.12, start="random")
    >>> ib.save_frame(run, "step-3.png", step=3, panels="terms").name
    'step-3.png'
    >>> ib.save_frame(run, "objective.pdf", panels="objective", bare=True).name
    'objective.pdf'
    """
    check_run(run)
    frame = frame_of(run, step, substep is not None)
    if substep is not None:
        if substep not in STAGES:
            raise ValueError(f"substep must be one of {list(STAGES)}; got {substep!r}")
        if frame == 0:
            raise ValueError("step 0 is the start and has no sub-steps; choose a later step")
        frame -= STAGES[::-1].index(substep)
    scene = run_scene(run, panels, substep is not None, bare=bare)
    return scene.at(frame).save(path, overwrite=overwrite)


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
    """Save a run as a looping GIF.

    Parameters
    ----------
    run : Run
        The run to draw.
    path : str or path
        The file to write, ending in `.gif`.
    panels : str, callable, Slack or list, optional
        The panels to draw, as for `play`.
    substeps : bool, default False
        Whether to show the five updates of each step one by one.
    frames : int, default 40
        The most frames, from 2 to 300. A longer run keeps its early steps and its last, and
        is thinned between them.
    fps : float, default 3
        Frames a second, from 0.1 to 50. The last frame stays for at least two seconds.
    overwrite : bool, default False
        Whether to replace a file that is already there. A failed save leaves it as it was.

    Returns
    -------
    pathlib.Path
        The file that was written.

    Raises
    ------
    ValueError
        If the file is there already, its folder is not, or its name has another ending.

    Examples
    --------
    >>> import ibteach as ib
    >>> run = ib.abp(ib.bernoulli(), relevance=0.12, start="random")
    >>> ib.save_gif(run, "run.gif", panels="plane", frames=4).name
    'run.gif'
    """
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
    """Save a run as one web page, which plays it with no Python and no network.

    Parameters
    ----------
    run : Run
        The run to draw.
    path : str or path
        The file to write, ending in `.html` or `.htm`.
    panels : str, callable, Slack or list, optional
        The panels to draw, as for `play`.
    substeps : bool, default False
        Whether to show the five updates of each step one by one.
    frames : int, default 100
        The most frames, from 2 to 300. A longer run keeps its early steps and its last, and
        is thinned between them.
    overwrite : bool, default False
        Whether to replace a file that is already there. A failed save leaves it as it was.

    Returns
    -------
    pathlib.Path
        The file that was written.

    Raises
    ------
    ValueError
        If the file is there already, its folder is not, or its name has another ending.

    Examples
    --------
    >>> import ibteach as ib
    >>> run = ib.abp(ib.bernoulli(), relevance=0.12, start="random")
    >>> ib.save_html(run, "run.html", panels="plane", frames=4).name
    'run.html'
    """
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
