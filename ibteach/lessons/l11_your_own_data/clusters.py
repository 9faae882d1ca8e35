"""The clusters at each point of a curve, and how to follow them from point to point."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ibteach.optimum.clusters import distinct_clusters
from ibteach.optimum.curve import Curve
from ibteach.problems.measures import Matrix, Vector, normalise_rows

Indices = NDArray[np.intp]


class Clusters(NamedTuple):
    w: Matrix
    r: Vector
    z: Matrix


def clusters_at(curve: Curve, index: int) -> Clusters:
    """Return a point's clusters, in an order that changes little along the curve."""
    problem = curve.problem
    w = distinct_clusters(problem, curve.encoder(index))
    z = normalise_rows(w.T @ problem.joint)
    order = np.argsort(z @ np.arange(z.shape[1]), kind="stable")
    return Clusters(w[:, order], problem.p @ w[:, order], z[order])


def lineages(curve: Curve) -> list[Indices]:
    """Number the clusters at every point so that one which carries on keeps its number.

    Of the two halves of a split, the one that shares more with the old cluster inherits it.
    """
    numbers: list[Indices] = []
    before = np.empty((curve.problem.shape[0], 0))
    for index in range(len(curve)):
        w = clusters_at(curve, index).w
        shared, own = (curve.problem.p[:, None] * before).T @ w, np.full(w.shape[1], -1)
        for _ in range(min(shared.shape)):
            old, new = np.unravel_index(shared.argmax(), shared.shape)
            own[new] = numbers[-1][old]
            shared[old, :] = shared[:, new] = -1
        own[own < 0] = np.setdiff1d(np.arange(len(own)), own)[: (own < 0).sum()]
        numbers.append(own)
        before = w
    return numbers


def drawn_clusters(w: Matrix, rows: Indices) -> Indices:
    """Draw a cluster for each sample from its row of the encoder, with the same luck every time."""
    luck = np.random.default_rng(0).random(len(rows))
    return np.minimum((w.cumsum(axis=1)[rows] < luck[:, None]).sum(axis=1), w.shape[1] - 1)
