"""The exam in finer and finer bins, beside the information that its table claims."""

from collections.abc import Sequence

import numpy as np
from matplotlib.patches import StepPatch

from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.lessons.l11_your_own_data.sampling_bias import (
    MOST_HOURS,
    TRUE_INFORMATION,
    Flags,
    exam_table,
    shuffled_information,
)
from ibteach.problems.measures import Vector, mutual_information


def bias_scene(hours: Vector, passed: Flags, choices: Sequence[int]) -> Scene:
    """Return the scene. `.at(bins)` takes one of the `choices`."""
    tables = {bins: exam_table(hours, passed, bins) for bins in choices}
    found = {bins: mutual_information(table) for bins, table in tables.items()}
    chance = {bins: shuffled_information(hours, passed, bins) for bins in choices}
    alt = (
        "The share who passed in each bin of hours, beside the information in the table, which "
        "climbs far above the true value as the bins grow finer."
    )
    with Scene(alt, columns=2) as scene:
        left, right = scene.axes
        bars = StepPatch([0], [0, 1], fill=True, color=COLOURS["z"], alpha=0.6, linewidth=0)
        scene.moving(left.add_patch(bars))
        scene.moving(left.plot([0, MOST_HOURS], [0, 1], "--", color=COLOURS["ink"])[0])
        left.set(xlim=(0, MOST_HOURS), ylim=(0, 1.02), title="Share who passed, by bin")
        left.set(xlabel="hours of revision", ylabel="share (dashed: the truth)")
        right.plot(choices, list(found.values()), color=COLOURS["relevance"], label="as counted")
        right.plot(choices, list(chance.values()), color=COLOURS["r"], label="Y shuffled")
        right.axhline(TRUE_INFORMATION, linestyle="--", color=COLOURS["ink"], label="the truth")
        right.set(xscale="log", xlabel="number of bins", ylabel="I(X;Y), nats", ylim=(0, 0.6))
        right.set_xticks([3, 10, 30, 100, 300], ["3", "10", "30", "100", "300"])
        right.set_title("Information in the table")
        right.legend(loc="upper left", fontsize="small")
        dots = scene.moving(right.plot([], [], "o", color=COLOURS["ink"], markersize=9)[0])
    scene.grab(right, lambda x, _y: {"slider": x})

    def update(bins: int) -> str:
        table = tables[bins]
        shares = table[:, 1] / np.maximum(table.sum(axis=1), 1)
        bars.set_data(shares, np.linspace(0, MOST_HOURS, bins + 1))
        dots.set_data([bins, bins], [found[bins], chance[bins]])
        return (
            f"{bins} bins, with {len(hours) / bins:.3g} students in each on average. The table "
            f"shows {found[bins]:.3f} nats, and {chance[bins]:.3f} after shuffling. The truth is "
            f"{TRUE_INFORMATION:.3f}."
        )

    scene.update = update
    return scene.at(choices[-1])
