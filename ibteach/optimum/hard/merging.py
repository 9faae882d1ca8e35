"""Greedy merging: join the two clusters that lose least score, again and again."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ibteach.optimum.hard.exhaustive import labels_of
from ibteach.optimum.hard.score import Labels, scores
from ibteach.problems.measures import Matrix, Vector

MOST_IN_BEAM = 24
"""From more clusters than this, only the greedy way of merging is followed."""


def merges(totals: Matrix, penalty: float = 0.0) -> Iterator[tuple[int, int, float]]:
    """Yield (a, b, loss) until one cluster is left: cluster b joins a, and a < b."""
    totals, count = totals.copy(), len(totals)
    own, alive = scores(totals, penalty), np.ones(count, dtype=bool)

    def losses(a: int, others: Labels) -> Vector:
        return own[a] + own[others] - scores(totals[a] + totals[others], penalty)

    loss = np.full((count, count), np.inf)
    for a in range(count - 1):
        loss[a, a + 1 :] = loss[a + 1 :, a] = losses(a, np.arange(a + 1, count))
    nearest = loss.argmin(axis=1)
    for _ in range(count - 1):
        first = int(loss[np.arange(count), nearest].argmin())
        a, b = sorted((first, int(nearest[first])))
        yield a, b, float(loss[a, b])
        totals[a] += totals[b]
        own[a], alive[b] = scores(totals[a], penalty), False
        others = np.flatnonzero(alive)
        loss[a, others] = loss[others, a] = losses(a, others)
        loss[b] = loss[:, b] = loss[a, a] = np.inf
        # A pair that has become closer involves a, so it is seen from a's side.
        stale = np.append(a, np.flatnonzero(alive & ((nearest == a) | (nearest == b))))
        nearest[stale] = loss[stale].argmin(axis=1)


def merge_down(totals: Matrix, clusters: int, penalty: float = 0.0) -> Labels:
    """Return labels 0, 1, … for the rows of `totals`, after merging them into `clusters`."""
    labels = np.arange(len(totals))
    for _, (a, b, _) in zip(range(len(totals) - clusters), merges(totals, penalty), strict=False):
        labels[labels == b] = a
    return np.unique(labels, return_inverse=True)[1]


def ways_to_merge(totals: Matrix, clusters: int, ways: int) -> list[Labels]:
    """Return up to `ways` good labellings with `clusters`, by keeping that many at each merge."""
    if len(totals) > MOST_IN_BEAM:
        return [merge_down(totals, clusters)]
    bits = 1 << np.arange(len(totals))  # a cluster is a bit mask of rows
    score = dict(zip(bits.tolist(), scores(totals), strict=True))
    beam = {frozenset(score): 0.0}  # each way, with what it has lost
    for _ in range(len(totals) - clusters):
        pairs = [(way, a, b) for way in beam for a, b in combinations(way, 2)]
        new = sorted({a | b for _, a, b in pairs} - score.keys())
        score.update((mask, scores(((mask & bits) > 0) @ totals)) for mask in new)
        lost = [beam[way] + score[a] + score[b] - score[a | b] for way, a, b in pairs]
        beam = {}
        for n in np.argsort(lost):
            way, a, b = pairs[n]
            beam[way - {a, b} | {a | b}] = lost[n]
            if len(beam) == ways:
                break
    return [labels_of(sorted(way), len(totals)) for way in beam]
