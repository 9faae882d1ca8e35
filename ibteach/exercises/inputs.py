"""Seeded inputs for trying a student's function."""

from collections.abc import Iterator

import numpy as np

from ibteach.problems.measures import Matrix, normalise_rows
from ibteach.problems.problem import Problem

SIZES = [(3, 2, 4), (3, 3, 3), (2, 4, 3), (5, 3, 2), (4, 2, 3)]
"""M, N and K. A wrong axis raises an error where they differ, and a telling number where not."""


def distributions(rng: np.random.Generator, *shape: int, zeros: bool = False) -> Matrix:
    """Return random distributions along the last axis. With `zeros`, the first starts with a 0."""
    a = rng.random(shape) ** 2 + 0.02
    if zeros:
        a.flat[0] = 0.0
    return normalise_rows(a)


def situations(rng: np.random.Generator) -> Iterator[tuple[Problem, Matrix]]:
    """Yield a problem and an encoder of each size. The last two have a zero in both s and w.

    The r and z that these encoders imply are positive, so d is finite.
    """
    for n, (m, clusters, k) in enumerate(SIZES):
        zeros = n >= len(SIZES) - 2
        joint = distributions(rng, m)[:, None] * distributions(rng, m, k, zeros=zeros)
        yield Problem(joint), distributions(rng, m, clusters, zeros=zeros)
