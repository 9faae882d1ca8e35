"""The digits, and their two-dimensional codes as β changes."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.patheffects import withStroke

from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.lessons.l17_variational_bottleneck.digits import Examples
from ibteach.problems.measures import Matrix

Encode = Callable[[Any, Matrix], Sequence[Matrix]]
"""`encode(network, images)` returns the codes' means and the logs of their widths, first."""

SHOWN, DRAWS = 200, 20
CIRCLE = np.exp(2j * np.pi * np.arange(33) / 32).view(float).reshape(-1, 2)


def beta_name(beta: float) -> str:
    return "∞" if beta == np.inf else f"{beta:g}"


def images_figure(examples: Examples) -> Scene:
    """The first three images of each digit."""
    images, digits = examples
    chosen = np.array([images[digits == digit][:3] for digit in range(10)]).reshape(10, 3, 8, 8)
    spaced = np.pad(chosen, [(0, 0), (0, 0), (1, 1), (1, 1)], constant_values=-1)
    with Scene(
        "Three handwritten examples of each digit, from 0 to 9.", height=2.2, width=7
    ) as scene:
        scene.axes[0].imshow(spaced.transpose(1, 2, 0, 3).reshape(30, 100), cmap="gray_r")
        scene.axes[0].set_axis_off()
    return scene


def measured(network: Sequence[Matrix], encode: Encode, examples: Examples) -> tuple[float, ...]:
    """Return R̂, the share of errors from noisy codes, and the share from the codes' means.

    The last two arrays of a network are the weights and the biases of its linear decoder.
    """
    (mean, log_sd, *_), (weights, biases) = encode(network, examples[0]), network[-2:]
    noisy = mean + np.exp(log_sd) * np.random.default_rng(0).normal(size=(DRAWS, *mean.shape))
    rate = np.sum((mean**2 + np.exp(2 * log_sd) - 1) / 2 - log_sd) / len(mean)
    wrong = [(t @ weights + biases).argmax(axis=-1) != examples[1] for t in (noisy, mean)]
    return rate, *(errors.mean() for errors in wrong)


def digits_scene(
    networks: Mapping[float, Sequence[Matrix]], encode: Encode, train: Examples, test: Examples
) -> Scene:
    """Return the scene of a network for each β. `.at(β)` shows its codes for some test images."""
    betas, digits = sorted(networks), test[1][:SHOWN]
    seen, unseen = (
        np.array([measured(networks[beta], encode, part) for beta in betas])
        for part in (train, test)
    )
    colours = matplotlib.colormaps["tab10"](np.arange(10))
    alt = (
        "An ellipse for the code of each test image, coloured by its digit, round the prior's "
        "circle. Beside it, the errors on the training and test images for each β."
    )
    with Scene(alt, columns=2, height=5.2) as scene:
        left, right = scene.axes
        ellipses = PolyCollection(
            [], facecolors="none", edgecolors=colours[digits], lw=1, alpha=0.7
        )
        left.add_collection(ellipses)
        [prior] = left.plot([], [], "--", color=COLOURS["ink"], lw=2)
        halo = [withStroke(linewidth=4, foreground="white")]
        labels = [
            left.text(0, 0, str(n), ha="center", va="center", weight="bold", path_effects=halo)
            for n in range(10)
        ]
        left.set(title="Codes p(t|x) of test images", xlim=(-1, 1), ylim=(-1, 1), aspect=1)
        left.set_axis_off()
        right.plot(100 * unseen[:, 1], "o-", color=COLOURS["multiplier"], label="test")
        right.plot(100 * seen[:, 1], "o-", color=COLOURS["w"], label="training")
        right.plot(100 * unseen[:, 2], ":", color=COLOURS["multiplier"], label="test, no noise")
        right.set(title="Errors, %", xlabel="β")
        right.set_xticks(range(len(betas)), map(beta_name, betas))
        right.set_yscale("symlog", linthresh=10, linscale=1.2)
        right.set_yticks([0, 5, 10, 20, 50, 90], ["0", "5", "10", "20", "50", "90"])
        right.set_ylim(-0.5, 110)
        right.minorticks_off()
        cursor = right.axvline(0, color=COLOURS["faint"], lw=2)
        scene.grab(right, lambda x, _: {"slider": betas[min(max(round(x), 0), len(betas) - 1)]})
        for artist in (ellipses, prior, cursor, right.legend(loc="upper right"), *labels):
            scene.moving(artist)

    def update(beta: float) -> str:
        n, (mean, log_sd, *_) = betas.index(beta), encode(networks[beta], test[0][:SHOWN])
        reach = max(1.03 * (abs(mean) + np.exp(log_sd)).max(), 3.3)
        widths = np.maximum(np.exp(log_sd), reach / 120)  # so that the sharpest still show
        ellipses.set_verts(list((mean[:, None] + widths[:, None] * CIRCLE) / reach))
        prior.set_data(*(CIRCLE / reach).T)
        places = np.array([np.median(mean[digits == d], axis=0) for d in range(10)]) / reach
        for label, place in zip(labels, places, strict=True):
            label.set_position(place)
            label.set_visible(np.sort(abs(places - place).max(axis=1))[1] > 0.13)
        cursor.set_xdata([n, n])
        return (
            f"β = {beta_name(beta)}: the rate bound is {seen[n, 0]:.1f} nats. The error is "
            f"{seen[n, 1]:.1%} in training and {unseen[n, 1]:.1%} in the test, or "
            f"{unseen[n, 2]:.1%} with no noise."
        )

    scene.update = update
    return scene
