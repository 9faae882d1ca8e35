"""Branch and bound on Φ over three values of Y, which cuts every open triangle in four.

That is easier to watch than the boxes of `certify`.
"""

from typing import NamedTuple

import numpy as np

from ibteach.optimum.phi import Phi
from ibteach.problems.measures import Matrix, Vector

TOLERANCE = 1e-6


class Round(NamedTuple):
    """Regions that tile the triangle, a ceiling on log Φ in each, and the highest value seen."""

    regions: Matrix
    ceilings: Vector
    best: float
    examined: int

    @property
    def undecided(self) -> np.ndarray:
        return self.ceilings > self.best + TOLERANCE

    def over(self, decoders: Matrix) -> Vector:
        """Return the ceiling of the region that holds each decoder."""
        depth = (decoders @ np.linalg.inv(self.regions)).min(axis=2)
        return self.ceilings[depth.argmax(axis=0)]


def rounds(phi: Phi) -> list[Round]:
    """Return the rounds of branch and bound, up to the first that leaves no region open."""
    found: list[Round] = []
    fresh, best, examined = np.eye(3)[None], -np.inf, 0
    closed, closed_ceilings = fresh[:0], np.empty(0)
    while len(fresh):
        centres = fresh.mean(axis=1)
        terms = np.exp(phi.log_terms(centres))
        planes = (fresh / centres[:, None]) @ phi.s.T
        ceilings = np.log((terms[:, None] * planes**phi.multiplier).sum(axis=2).max(axis=1))
        best, examined = max(best, float(phi.log(centres).max())), examined + len(fresh)
        now = Round(np.vstack([closed, fresh]), np.r_[closed_ceilings, ceilings], best, examined)
        found.append(now)
        closed, closed_ceilings = now.regions[~now.undecided], now.ceilings[~now.undecided]
        a, b, c = now.regions[now.undecided].swapaxes(0, 1)
        ab, bc, ca = (a + b) / 2, (b + c) / 2, (c + a) / 2
        quarters = [(a, ab, ca), (b, bc, ab), (c, ca, bc), (ab, bc, ca)]
        fresh = np.vstack([np.stack(quarter, axis=1) for quarter in quarters])
    return found
