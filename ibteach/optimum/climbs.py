"""Local climbs on Φ. They are quick, and suggest clusters and multipliers, but prove nothing."""

import numpy as np

from ibteach.optimum.clusters import first_twins
from ibteach.optimum.phi import Phi
from ibteach.problems.measures import Matrix, Vector


def peaks(phi: Phi, starts: int, steps: int) -> tuple[Vector, Matrix]:
    """Return log Φ and the decoder after climbs from q, from rows of s, and beside the clusters."""
    q, rng = phi.problem.q, np.random.default_rng(0)
    rows = phi.s[rng.permutation(len(phi.s))[:starts]]
    beside = 0.8 * phi.z[np.arange(len(rows)) % len(phi.z)] + 0.2 * rows
    decoders = np.vstack([q, 0.999 * rows + 0.001 * q, beside])
    for _ in range(steps):
        values, decoders = phi.climb(decoders)
    return values, decoders


def propose(phi: Phi, starts: int, steps: int, tol: float) -> Matrix:
    """Return distinct decoders where log Φ > `tol`, best first."""
    values, decoders = peaks(phi, starts, steps)
    decoders = decoders[np.argsort(-values)[: np.count_nonzero(values > tol)]]
    if not len(decoders):
        return decoders
    return decoders[np.unique(first_twins(decoders, phi.multiplier, 0.01))]


def likely_bound(phi: Phi, relevance: float) -> float:
    """Return what Φ would prove if the climbs have missed no peak."""
    highest = max(peaks(phi, 16, 30)[0].max(), phi.log(phi.z).max())
    return phi.bound(relevance, float(highest))
