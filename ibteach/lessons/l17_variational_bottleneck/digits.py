"""Handwritten digits, from Alpaydin and Kaynak (1998). They are credited in data/README.md."""

from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from ibteach.problems.measures import Matrix

Examples = tuple[Matrix, NDArray[np.int64]]
"""Images, one in each row, and the digit that each shows."""

TRAINING = 1200


def handwritten_digits() -> tuple[Examples, Examples]:
    """Return a random split into training and test examples. Pixels run from −1 to 1."""
    with files(__package__).joinpath("digits.csv").open(encoding="ascii") as file:
        table = np.loadtxt(file, delimiter=",", skiprows=1, dtype=np.int64)
    train, test = np.split(table[np.random.default_rng(0).permutation(len(table))], [TRAINING])
    return (train[:, :-1] / 8 - 1, train[:, -1]), (test[:, :-1] / 8 - 1, test[:, -1])
