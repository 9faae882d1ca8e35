"""The look of the course: one colour for each quantity, large type, and labels that stay text."""

from __future__ import annotations

import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib.style
from matplotlib import font_manager
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.rcsetup import cycler

Style = dict[str, Any]  # keyword arguments for an artist

# The hues are from the palettes of Okabe and Ito and of Paul Tol, made for colour-blind readers.
COLOURS = {
    "w": "#0072B2",
    "r": "#E69F00",
    "z": "#009E73",
    "d": "#CC79A7",
    "multiplier": "#D55E00",
    "rate": "#332288",
    "relevance": "#882255",
    "curve": "#222222",
    "bound": "#56B4E9",
    "target": "#666666",
    "approach": "#EFE6CF",
    "faint": "#BBBBBB",
    "ink": "#222222",
    "ABP": "#332288",
    "BA": "#D55E00",
    "GAS": "#44AA99",
    "ADMM": "#AA4499",
}
CATEGORIES = (
    "#332288",
    "#DDAA33",
    "#44AA99",
    "#CC6677",
    "#88CCEE",
    "#882255",
    "#999933",
    "#777777",
)

IMPOSSIBLE = "#EEEEEE"  # the part of the information plane that no encoder can reach
AMBER = "#8A5A00"  # words about the approach phase

# Matplotlib is not thread-safe, so every figure of the course is built and drawn under this lock.
LOCK = threading.RLock()

_FALLBACK_FONTS = ("Noto Sans CJK JP", "Microsoft YaHei", "Hiragino Sans", "Arial Unicode MS")
_presenting = False


def presentation(on: bool = True) -> None:
    """Use larger type and fewer panels, for a projector.

    The setting applies to the widgets, plots and files that are made while it is on. Run a
    cell again to change its widget. By default the player then has two panels, or four with
    sub-steps. Panels that you name are all kept.

    Parameters
    ----------
    on : bool, default True
        True turns the setting on, and False turns it off.

    Examples
    --------
    >>> import ibteach as ib
    >>> ib.presentation()
    >>> slide = ib.play(ib.abp(ib.bernoulli(), 0.12))
    >>> ib.presentation(False)
    >>> len(slide.scene.axes)
    2
    """
    global _presenting
    if not isinstance(on, bool):
        raise ValueError(f"presentation takes True or False, not {on!r}.")
    _presenting = on


def presenting() -> bool:
    """Return whether the presentation setting is on."""
    return _presenting


@contextmanager
def presented(on: bool) -> Iterator[None]:
    """Hold the drawing lock, with the presentation setting as given."""
    global _presenting
    with LOCK:
        before, _presenting = _presenting, on
        try:
            yield
        finally:
            _presenting = before


def font_size() -> float:
    """Return the size of ordinary text in points. Prefer "small" or "large" to a number."""
    return 18.0 if _presenting else 14.0


def shades(quantity: str) -> LinearSegmentedColormap:
    """Return a colour map from white to the quantity's colour, for heat maps."""
    return LinearSegmentedColormap.from_list(quantity, ["#FFFFFF", COLOURS[quantity]])


def plain(label: object, limit: int | None = None) -> str:
    """Return a reader's label in a form that matplotlib shows as it is, cut to `limit` letters."""
    # XML cannot hold these characters, so they would spoil an SVG.
    text = re.sub(
        r"[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", "\ufffd", " ".join(str(label).split())
    )
    if limit is not None and len(text) > limit:
        text = text[: limit - 1] + "…"
    text = text.replace("$", r"\$")
    # A legend hides a label that starts with an underscore, unless a zero-width space comes first.
    return "\u200b" + text if text.startswith("_") else text


@cache
def _fonts() -> list[str]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ["DejaVu Sans", *(name for name in _FALLBACK_FONTS if name in installed)]


def _settings(size: float) -> dict[str, Any]:
    ink = COLOURS["ink"]
    return {
        "font.family": _fonts(),
        "font.size": size,
        "text.color": ink,
        "figure.facecolor": "white",
        "figure.titlesize": "medium",
        "figure.constrained_layout.h_pad": 0.07,
        "figure.constrained_layout.w_pad": 0.09,
        "axes.edgecolor": "#777777",
        "axes.labelcolor": ink,
        "axes.labelsize": "medium",
        "axes.titlesize": "medium",
        "axes.titleweight": "bold",
        "axes.titlelocation": "left",
        "axes.titley": 1.0,
        "axes.titlepad": 9.0,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.prop_cycle": cycler(color=CATEGORIES),
        "axes.formatter.useoffset": False,
        "xtick.labelsize": "small",
        "ytick.labelsize": "small",
        "xtick.color": "#555555",
        "ytick.color": "#555555",
        "grid.color": "#E6E6E6",
        "lines.linewidth": size / 5.6,
        "lines.markersize": size / 1.6,
        "legend.fontsize": "small",
        "legend.frameon": False,
        "legend.handlelength": 1.4,
        "image.interpolation": "nearest",
        "pdf.fonttype": 42,
        "svg.hashsalt": "ibteach",
    }


@contextmanager
def drawing() -> Iterator[None]:
    """Hold the drawing lock. A letter that no installed font has is drawn as a box, quietly."""
    with LOCK, warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", "Glyph .* missing from font|Matplotlib currently does not"
        )
        yield


@contextmanager
def styled(size: float) -> Iterator[None]:
    """Draw in the course's style, whatever the reader's own settings, and leave those alone."""
    with drawing(), matplotlib.style.context(_settings(size), after_reset=True):
        yield
