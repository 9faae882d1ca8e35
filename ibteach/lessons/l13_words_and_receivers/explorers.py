"""The explorers of lesson 13: the tree of words, the information plane, and the receiver."""

from collections.abc import Sequence
from functools import partial

import ipywidgets as widgets

from ibteach.lessons.l13_words_and_receivers.plane_figure import plane_scene
from ibteach.lessons.l13_words_and_receivers.receiver_figure import NAMES, OPENING, receiver_scene
from ibteach.lessons.l13_words_and_receivers.tree_figure import LEAVES, tree_scene
from ibteach.optimum.curve import Curve
from ibteach.optimum.hard.agglomerate import Tree
from ibteach.optimum.hard.table import Partition
from ibteach.problems.arguments import whole_number
from ibteach.widgets.live import Live


def tree_explorer(tree: Tree, clusters: int = 5) -> Live:
    """Cut the tree of words at any level, and read the clusters."""
    clusters = whole_number("clusters", clusters, 1, LEAVES)
    slider = widgets.IntSlider(clusters, min=1, max=LEAVES, description="clusters")
    return Live(partial(tree_scene, tree), slider, play=True, interval=1200)


def plane_explorer(
    tree: Tree, moved: Sequence[Partition], deterministic: Sequence[Partition], curve: Curve
) -> Live:
    """Choose a number of clusters, and compare its partitions with the soft curve."""
    counts = [found.clusters for found in moved]
    slider = widgets.SelectionSlider(
        options=counts, value=counts[len(counts) // 2], description="clusters"
    )
    return Live(partial(plane_scene, tree, moved, deterministic, curve), slider)


def receiver_explorer(bits: int, noise: float = 0.8, show_best: bool = False) -> Live:
    """Drag the thresholds of a 2-bit or 3-bit receiver, and compare them with the best."""
    *others, last = (  # the main slider stands below the others
        widgets.FloatSlider(volts, min=-3, max=3, step=0.05, description=f"threshold {number}")
        for number, volts in enumerate(OPENING[whole_number("bits", bits, 2, 3)], 1)
    )
    reveal = widgets.Checkbox(show_best, description="show the best", indent=False)
    controls = {**dict(zip(NAMES[1:], others, strict=False)), "reveal": reveal}
    return Live(partial(receiver_scene, bits, noise), last, controls=controls)
