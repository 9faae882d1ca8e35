"""The lesson's three pairs: two sensors, the penguins, and a signal's past and future."""

import io

import numpy as np

from ibteach.problems.arguments import whole_number
from ibteach.problems.datasets import dataset_bytes
from ibteach.problems.gaussian_pair import GaussianPair
from ibteach.problems.measures import Matrix


def sensors() -> GaussianPair:
    """Return two readings whose sum varies most, but whose difference says most about Y."""
    return GaussianPair([[2.2, 1.8], [1.8, 2.2]], [[0.4, 0.7], [-0.4, 0.7]], np.eye(2))


def penguin_measurements() -> tuple[Matrix, Matrix]:
    """Return the bill's length and depth, and the flipper's length and the mass, a bird a row."""
    table = np.genfromtxt(
        io.BytesIO(dataset_bytes("penguins")), delimiter=",", skip_header=1, usecols=(1, 2, 3, 4)
    )
    measured = table[~np.isnan(table).any(axis=1)]
    return measured[:, :2], measured[:, 2:]


def autoregressive(a1: float, a2: float, length: int) -> GaussianPair:
    """Return `length` values of x[n] = a1 x[n−1] + a2 x[n−2] + noise, and the next `length`."""
    n = whole_number("length", length, 1, 500)
    if not (abs(a2) < 1 and abs(a1) < 1 - a2):
        raise ValueError(
            f"with a1 = {a1} and a2 = {a2} the signal grows without limit. It needs |a2| < 1 and "
            "|a1| < 1 − a2"
        )
    correlations = [1.0, a1 / (1 - a2)]
    while len(correlations) < 2 * n:
        correlations.append(a1 * correlations[-1] + a2 * correlations[-2])
    cov = np.array(correlations)[abs(np.arange(2 * n)[:, None] - np.arange(2 * n))]
    return GaussianPair(cov[:n, :n], cov[:n, n:], cov[n:, n:])
