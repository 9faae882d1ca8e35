"""ABP's idea for gradient steps: solve for λ before each step."""

import numpy as np

from ibteach.problems.measures import Vector


def solved_multiplier(lam: float, miss: float, d_rate: Vector, d_relevance: Vector) -> float:
    """Return the λ whose step closes half of the miss, to first order. The old λ is not used."""
    return float(np.clip((d_relevance @ d_rate + miss / 2) / (d_relevance @ d_relevance), 0, 20))
