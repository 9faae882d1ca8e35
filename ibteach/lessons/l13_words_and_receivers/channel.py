"""A bit that is sent as −1 or +1 volt, and received with Gaussian noise."""

import math

import numpy as np

from ibteach.problems.arguments import number
from ibteach.problems.problem import Problem

EDGES = np.arange(-64, 65) / 20
"""The edges of 128 levels, in volts. The two outer levels take all that lies beyond them too."""

VOLTS = (EDGES[:-1] + EDGES[1:]) / 2


def noisy_channel(noise: float = 0.8, plus: float = 0.5) -> Problem:
    """Return the table of the level received, X, against the bit sent, Y.

    `noise` is the standard deviation in volts, and `plus` the chance that +1 is sent.
    """
    noise, plus = number("noise", noise, 0.1, 100), number("plus", plus, 0, 1)
    edges = [-math.inf, *EDGES[1:-1], math.inf]
    above = np.array([math.erfc((edge + 1) / noise / math.sqrt(2)) / 2 for edge in edges])
    given_minus = above[:-1] - above[1:]
    return Problem(
        np.column_stack([(1 - plus) * given_minus, plus * given_minus[::-1]]),
        x_labels=[f"{volts:+.3f}" for volts in VOLTS],
        y_labels=["−1", "+1"],
        x_name="voltage received",
        y_name="bit sent",
        name="Noisy channel",
    )
