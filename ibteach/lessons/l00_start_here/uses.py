"""One small result from each of the lessons on words, receivers and colour names."""

import numpy as np
from numpy.typing import NDArray

from ibteach.lessons.l13_words_and_receivers.channel import EDGES, noisy_channel
from ibteach.lessons.l13_words_and_receivers.words import words_by_decade
from ibteach.lessons.l14_colour_names.chips import colour_chips, colour_naming
from ibteach.optimum.hard.partition import partition
from ibteach.problems.measures import Matrix, Vector
from ibteach.solvers.updates import update_decoder


def word_groups(count: int = 3) -> tuple[list[int], list[tuple[list[str], Vector]]]:
    """Return the decades; and, earliest first, each cluster's three most telling words and its use.

    Its use in a decade is its share of that decade's words, over its share of all the words.
    """
    problem = words_by_decade()
    labels = partition(problem, count).labels
    groups = []
    for j, use in enumerate(update_decoder(problem, np.eye(count)[labels]) / problem.q):
        telling = np.where(labels == j, np.sqrt(problem.p) * (problem.s @ np.log(use)), -np.inf)
        groups.append(([problem.x_labels[i] for i in np.argsort(-telling)[:3]], use))
    decades = [int(label[:4]) for label in problem.y_labels]
    return decades, sorted(groups, key=lambda group: int(group[1].argmax()))


def receiver(levels: int = 4) -> tuple[Matrix, Vector]:
    """Return the table of voltage and bit, and the voltages at which the best quantiser cuts."""
    problem = noisy_channel()
    return problem.joint, EDGES[1:-1][np.diff(partition(problem, levels).labels) != 0]


def named_colours(names: int = 7) -> tuple[Matrix, NDArray[np.intp]]:
    """Return the palette's hues as a picture, and the cluster of each place in it."""
    chips, labels = colour_chips(), partition(colour_naming(), names, starts=1).labels
    picture, clusters = np.ones((10, 41, 3)), np.zeros((10, 41), np.intp)
    picture[chips.row, chips.column], clusters[chips.row, chips.column] = chips.rgb, labels
    return picture[1:-1, 1:], clusters[1:-1, 1:]
