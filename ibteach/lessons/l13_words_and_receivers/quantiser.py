"""A quantiser: thresholds that sort the channel's 128 levels into runs."""

from collections.abc import Iterable

import numpy as np

from ibteach.lessons.l13_words_and_receivers.channel import EDGES, VOLTS
from ibteach.optimum.hard.partition import partition
from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem


def encoder_of(thresholds: Iterable[float]) -> Matrix:
    """Return the hard encoder whose cluster is the number of thresholds below the voltage."""
    thresholds = sorted(thresholds)
    return np.eye(len(thresholds) + 1)[np.searchsorted(thresholds, VOLTS)]


def best_thresholds(channel: Problem, bits: int) -> Vector:
    """Return the thresholds, in volts, that keep most relevance."""
    return EDGES[1 + np.flatnonzero(np.diff(partition(channel, 2**bits).labels))]


def loss(channel: Problem, thresholds: Iterable[float]) -> float:
    """Return I(X;Y) − I(T;Y), the relevance that these thresholds lose."""
    return channel.mutual_information - channel.relevance(encoder_of(thresholds))
