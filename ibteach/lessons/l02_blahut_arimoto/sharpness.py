"""Blahut–Arimoto on the Bernoulli problem, where a step turns one number into another."""

import numpy as np

from ibteach.problems.measures import Vector


def next_sharpness(a: Vector, multiplier: float, flip: float) -> Vector:
    """Return a = 1 − 2u after one step, where the encoder flips the bit with probability u."""
    return np.tanh(multiplier * (1 - 2 * flip) * np.arctanh((1 - 2 * flip) * a))


def sharpnesses(multiplier: float, flip: float, steps: int) -> Vector:
    """Return a at the identity start, and after each step."""
    a = [np.ones(1)]
    for _ in range(steps):
        a.append(next_sharpness(a[-1], multiplier, flip))
    return np.concatenate(a)
