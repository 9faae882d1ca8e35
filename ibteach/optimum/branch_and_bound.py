"""A proved ceiling on Φ: cover the decoders with regions, and cut those that leave a doubt."""

from typing import NamedTuple, Protocol

import numpy as np

from ibteach.optimum.phi import Phi
from ibteach.problems.measures import Matrix, Vector

MOST_BYTES = 64_000_000
"""Open regions may fill this much. Beyond it the lowest are closed, at their own ceilings."""

SMALL_BATCH = 64
"""So many regions take hardly longer to examine than two, so fewer are halved more than once."""

GIVE_UP_SHARE = 0.006
"""On random tables, regions × (ceiling − best) / λ peaks near this share of the regions needed."""


class Ceiling(NamedTuple):
    """log Φ ≤ `upper` everywhere, and reaches `best` at `decoder`."""

    upper: float
    best: float
    decoder: Vector
    regions: int
    complete: bool


class BoundedRegions(NamedTuple):
    """Regions, a ceiling for each, and the best decoder seen in any of them.

    The ceilings include `error`, for rounding, which no cutting will remove.
    """

    regions: Matrix
    uppers: Vector
    error: Vector
    decoder: Vector


class Cover(Protocol):
    """A shape of region. The highest peak of Φ lies in `first`, and halving loses no point."""

    phi: Phi
    first: Matrix
    batch: int

    def examine(self, regions: Matrix) -> BoundedRegions: ...

    def halve(self, regions: Matrix) -> Matrix: ...


def find_ceiling(
    cover: Cover, budget: int, tol: float, share: float = 0.0, insist: bool = True
) -> Ceiling:
    """Cut regions, highest first, until none can beat the best value by `tol` plus `share` of it.

    After `budget` regions it stops anyway; the ceiling is then looser, and still proved. Unless
    told to `insist`, it stops sooner if the budget looks too small to finish.
    """
    phi = cover.phi
    best, decoder = _highest(phi, phi.z)
    regions, uppers, _, seen = cover.examine(cover.first[None])
    uppers = np.minimum(uppers, phi.roof)
    count, closed, complete, sights = 1, -np.inf, True, [seen]
    while True:
        value, peak = _highest(phi, np.array(sights))
        if value > best:
            best, decoder = value, peak
        enough = best + tol + share * abs(best)
        order = np.argsort(-uppers)
        undecided = int(np.count_nonzero(uppers > enough))
        room = min(undecided, (budget - count) // 2, MOST_BYTES // cover.first.nbytes)
        if not insist and count > budget / 16:
            doubt = (uppers.max(initial=best) - best) / phi.multiplier
            room = 0 if count * doubt > GIVE_UP_SHARE * budget else room
        complete &= room == undecided
        closed = uppers[order[room:]].max(initial=closed)
        if not room:
            return Ceiling(float(closed), best, decoder, count, complete)

        now, later = np.split(order[:room], [max(cover.batch // 2, room // 4)])
        kept, sights = [(regions[later], uppers[later])], []
        for parents in np.array_split(now, -(-2 * len(now) // cover.batch)):
            parts = cover.halve(regions[parents])
            while 2 * len(parts) <= min(SMALL_BATCH, cover.batch, (budget - count) // 8):
                parts = cover.halve(parts)
            found, count = cover.examine(parts), count + len(parts)
            upper = np.fmin(found.uppers, np.resize(uppers[parents], len(parts)))
            done = upper <= enough + 2 * found.error
            closed = upper[done].max(initial=closed)
            kept.append((found.regions[~done], upper[~done]))
            sights.append(found.decoder)
        del regions  # before the next are put together
        regions, uppers = map(np.concatenate, zip(*kept, strict=True))


def _highest(phi: Phi, decoders: Matrix) -> tuple[float, Vector]:
    """Return the best value of log Φ one step up from these decoders, and a place as high."""
    values, decoders = phi.climb(phi.climb(decoders)[1])
    return float(values.max()), decoders[values.argmax()]
