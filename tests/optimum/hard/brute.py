"""Every partition of a small table, measured by `Problem` and by nothing under test."""

import numpy as np


def every_partition(symbols, clusters):
    if symbols == 0:
        yield ()
        return
    for rest in every_partition(symbols - 1, clusters):
        for label in range(min(max(rest, default=-1) + 2, clusters)):
            yield (*rest, label)


def point(problem, labels):
    """Return the rate and the relevance of a partition."""
    w = np.eye(max(labels) + 1)[list(labels)]
    return problem.rate(w), problem.relevance(w)


def every_point(problem, clusters):
    """Return the rates and the relevances of all partitions."""
    return np.array([point(problem, p) for p in every_partition(problem.shape[0], clusters)]).T


def single_moves(labels, clusters):
    for symbol in range(len(labels)):
        for cluster in range(clusters):
            yield np.where(np.arange(len(labels)) == symbol, cluster, labels)


def gaussian_channel(levels):
    grid = np.linspace(-4, 4, levels)
    return np.exp(-((grid[:, None] - [-1, 1]) ** 2) / 2)
