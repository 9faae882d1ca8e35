"""Make text fit the room that the layout has left it, which a reader's long labels may shrink."""

from __future__ import annotations

import math
import os
from collections.abc import Sequence
from itertools import pairwise

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.text import Text

from ibteach.figures.style import plain

_SHRINK = 0.94
_TRIES = 12
_GAP = 4  # pixels


def shortened(labels: Sequence[str], limit: int) -> list[str]:
    """Return labels of at most `limit` letters. If they begin alike, it is that part that goes."""
    cut = [plain(label, limit) for label in labels]
    if len(set(cut)) == len(set(labels)):
        return cut
    shared = os.path.commonprefix(list(labels))  # noqa: RUF071 (letters, not paths)
    start = len(shared.rstrip("0123456789")) if " " not in shared else shared.rindex(" ") + 1
    return [plain("…" + label[start:], limit) for label in labels] if start > 1 else cut


def fit_heading(ax: Axes, heading: Artist) -> None:
    """Shrink a title, note or key until it ends before the next panel, or the picture's edge."""
    if heading.get_window_extent().x1 <= ax.bbox.x1:
        return
    middle = ax.bbox.intervaly.mean()
    row = [other for other in ax.figure.axes if other.bbox.containsy(middle)]
    boxes = [other.get_tightbbox() for other in row if other.bbox.x0 > ax.bbox.x1]
    end = min([ax.figure.bbox.x1, *(box.x0 for box in boxes if box)]) - _GAP
    for _ in range(_TRIES):
        if heading.get_window_extent().x1 <= end:
            return
        for text in heading.findobj(Text):
            text.set_fontsize(_SHRINK * float(text.get_fontsize()))


def fit_columns(ax: Axes, labels: Sequence[str]) -> None:
    """Shrink the labels under the axes until they are apart, and cut them if that is not enough."""
    for tried in range(4 * _TRIES):
        texts = ax.get_xticklabels()
        if not any(_collide(ax, *pair) for pair in pairwise(texts)):
            return
        if tried < _TRIES // 3 or texts[0].get_rotation():
            ax.tick_params(axis="x", labelsize=_SHRINK * float(texts[0].get_fontsize()))
        else:
            limit = max(len(text.get_text()) for text in texts) - 1
            ax.set_xticks(ax.get_xticks(), shortened(labels, max(limit, 2)))


def _collide(ax: Axes, left: Text, right: Text) -> bool:
    if not left.get_rotation():
        return left.get_window_extent().x1 + _GAP > right.get_window_extent().x0
    (start, _), (end, _) = ax.transData.transform([left.get_position(), right.get_position()])
    apart = (end - start) * math.sin(math.radians(left.get_rotation()))
    return bool(apart < 0.85 * float(left.get_fontsize()) * ax.figure.dpi / 72)
