"""Four uses of the bottleneck, in a picture each."""

from itertools import pairwise, product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from ibteach.figures.scene import Scene
from ibteach.figures.style import CATEGORIES, COLOURS
from ibteach.lessons.l00_start_here.uses import named_colours, receiver, word_groups
from ibteach.lessons.l13_words_and_receivers.channel import VOLTS


def uses_scene() -> Scene:
    """Words by decade, a receiver's levels, a palette's names and a network's layers."""
    alt = (
        "Four uses of the bottleneck: three clusters of words that peak in different eras; a noisy "
        "voltage cut into four levels; a palette cut into seven regions; and a neural network "
        "whose narrow hidden layer stands between its input and its label."
    )
    with Scene(alt, columns=2, rows=2, height=6.8) as scene:
        for draw, ax in zip((_words, _receiver, _colours, _network), scene.axes, strict=True):
            draw(ax)
        scene.true_colours(scene.axes[2])
    return scene


def _words(ax: Axes) -> None:
    decades, groups = word_groups()
    for words, use in groups:
        ax.plot(decades, use, label=f"{', '.join(words)}, …")
    ax.set(title="Words, in three clusters", yticks=[], ylabel="how much used")
    ax.set(xlabel="US State of the Union addresses", ylim=(0, 1.75 * ax.get_ylim()[1]))
    ax.legend(loc="upper left", borderaxespad=0.2, labelspacing=0.25)


def _receiver(ax: Axes) -> None:
    joint, cuts = receiver()
    top = joint.max()
    for level, (low, high) in enumerate(pairwise([VOLTS[0], *cuts, VOLTS[-1]])):
        ax.axvspan(low, high, color=COLOURS["w"], alpha=0.05 + 0.08 * level, lw=0)
        ax.text((low + high) / 2, 1.42 * top, "ABCD"[level], ha="center", va="top", weight="bold")
    for bit, chances in enumerate(joint.T):
        ax.plot(VOLTS[1:-1], chances[1:-1], color=CATEGORIES[3 * bit])  # the ends hold the tails
        name, away = [("−1 sent", "right"), ("+1 sent", "left")][bit]
        ax.text(VOLTS[chances.argmax()], 1.04 * top, name, ha=away, size="small")
    ax.set(title="A voltage, in four levels", xlabel="voltage received", ylabel="how likely")
    ax.set(xlim=(VOLTS[0], VOLTS[-1]), ylim=(0, 1.5 * top), yticks=[])


def _colours(ax: Axes) -> None:
    picture, clusters = named_colours()
    ax.imshow(picture, extent=(0, picture.shape[1], len(picture), 0), aspect="auto")
    upright = [[(x + 1, y), (x + 1, y + 1)] for y, x in np.argwhere(np.diff(clusters, axis=1))]
    level = [[(x, y + 1), (x + 1, y + 1)] for y, x in np.argwhere(np.diff(clusters, axis=0))]
    ax.add_collection(LineCollection(upright + level, color="white", lw=3, capstyle="projecting"))
    ax.set(title="Colours, under seven names", xticks=[], yticks=[])
    ax.set(xlabel="hue", ylabel="lightness")


def _network(ax: Axes) -> None:
    sizes, names = [8, 5, 2, 4, 1], {0: "input X", 2: "a layer T", 4: "label Y"}
    layers = [[(x, y - (size - 1) / 2) for y in range(size)] for x, size in enumerate(sizes)]
    links = [link for pair in pairwise(layers) for link in product(*pair)]
    ax.add_collection(LineCollection(links, color=COLOURS["faint"], lw=0.8, zorder=1))
    for x, layer in enumerate(layers):
        ax.plot(*np.transpose(layer), "o", ms=13, color=COLOURS["w" if x == 2 else "target"])
    ax.set_xticks(list(names), list(names.values()), fontsize="medium")
    ax.set(title="A network, layer by layer", xlim=(-0.5, 4.5), ylim=(-4, 4), yticks=[])
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
