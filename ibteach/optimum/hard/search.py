"""The search for a good partition where none can be proved best."""

import math
from itertools import cycle, islice

import numpy as np

from ibteach.optimum.hard.merging import merge_down, ways_to_merge
from ibteach.optimum.hard.rows import Rows
from ibteach.optimum.hard.score import Labels
from ibteach.optimum.hard.sequential import Clustering
from ibteach.problems.measures import finite_log

SMALL_TREE = 4_000_000
"""Where rows² × columns is at most this, the cut of the tree of merges is one more start."""

MERGE_TRIALS = 12
"""How many ways of merging are tried after a start with too many clusters."""

MOVING_SHARE = 0.005
"""A trial is judged once only this share of the rows still moves. The winner is settled in full."""


def usual_starts(rows: Rows, clusters: int) -> int:
    """Return how many starts to make: more where they are cheap."""
    if len(rows.kind) * clusters < 20_000:
        return 10
    if len(rows) < 1000 or 4 * len(rows.value) < len(rows.kind):
        return 4
    return 2 if clusters > 3 else 1


def search(rows: Rows, clusters: int, starts: int, rng: np.random.Generator) -> Labels:
    """Return the best labels found from random starts, and from disturbing the best of them."""
    spare = min(clusters, 32, len(rows) - clusters)
    found = [  # too many clusters find the broad shape; just enough find others, by luck
        _settled(rows, rng.integers(count, size=len(rows)), clusters, rng, MERGE_TRIALS)
        for count in islice(cycle([clusters + spare, clusters + spare, clusters]), starts)
    ]
    if len(rows) ** 2 * rows.columns <= SMALL_TREE:
        found.append(Clustering.of(rows, merge_down(rows.dense(), clusters), clusters).settle(rng))
    best = max(found, key=_score)
    for disturb in islice(cycle([_scatter, _split]), starts - 1):
        best = max(best, _settled(rows, disturb(best, spare, rng), clusters, rng), key=_score)
    return place_the_negligible(_retry_the_doubtful(best, starts, rng).settle(rng))


def _split(best: Clustering, spare: int, rng: np.random.Generator) -> Labels:
    """Split clusters in two at random, so that others can be merged in their place."""
    clusters = best.totals.shape[1]
    other_half = np.arange(clusters)
    other_half[rng.permutation(clusters)[:spare]] = clusters + np.arange(spare)
    return np.where(rng.random(len(best.rows)) < 0.5, other_half[best.labels], best.labels)


def _scatter(best: Clustering, spare: int, rng: np.random.Generator) -> Labels:
    """Send about half of the rows to random clusters."""
    anywhere = rng.integers(best.totals.shape[1], size=len(best.rows))
    return np.where(rng.random(len(anywhere)) < rng.uniform(0.4, 0.8), anywhere, best.labels)


def _retry_the_doubtful(best: Clustering, tries: int, rng: np.random.Generator) -> Clustering:
    """Among the rows that nearly prefer another cluster, move some there and settle again."""
    rows, clusters = best.rows, best.totals.shape[1]
    second, gain = best.best_moves()
    chosen = np.argsort(-gain / np.sqrt(rows.mass))[: len(rows) // 6 + 1]
    part, first = rows.subset(chosen), best.labels[chosen]
    others = best.totals - part.totals(first, clusters)
    kept = Clustering(part, first, best.totals, 0.0).settle(rng)
    for _ in range(tries):
        other = np.where(kept.labels == first, second[chosen], first)
        labels = np.where(rng.random(len(part)) < rng.uniform(0.2, 0.5), other, kept.labels)
        trial = Clustering(part, labels, others + part.totals(labels, clusters), 0.0)
        kept = max(kept, trial.settle(rng, passes=15), key=_score)
    labels = best.labels.copy()
    labels[chosen] = kept.labels
    return Clustering.of(rows, labels, clusters)


def place_the_negligible(clustering: Clustering) -> Labels:
    """Return the labels, with each row too light to change the score at its least distortion."""
    rows, totals, labels = clustering.rows, clustering.totals, clustering.labels.copy()
    light = np.flatnonzero(rows.mass < 1e-11)
    if light.size:
        part = rows.subset(light)
        log_z = finite_log(totals) - finite_log(totals[-1])
        fit = part.add_up(part.value[:, None] * log_z[part.column])
        labels[light] = np.where(totals[-1] > 1e-11, fit, -math.inf).argmax(axis=1)
    return labels


def _settled(
    rows: Rows, labels: Labels, clusters: int, rng: np.random.Generator, ways: int = 1
) -> Clustering:
    """Settle roughly with the clusters that `labels` has, merge down to `clusters`, and settle.

    The merges that lose least at once are often not the best after the rows have moved, so several
    `ways` of merging run a race, in which the slower ones drop out.
    """
    if (count := int(labels.max()) + 1) <= clusters:
        return Clustering.of(rows, labels, clusters).settle(rng, passes=25, moving=MOVING_SHARE)
    rough = Clustering.of(rows, labels, count).settle(rng, passes=10, moving=6 * MOVING_SHARE)
    runners = [
        Clustering(rows, way[rough.labels], rough.totals @ np.eye(clusters)[way], 0.0)
        for way in ways_to_merge(rough.totals.T, clusters, ways)
    ]
    for kept, passes in [(ways, 1), (3, 2), (1, 22)]:
        runners = [
            one.settle(rng, passes, MOVING_SHARE) for one in sorted(runners, key=_score)[-kept:]
        ]
    return runners[0]


def _score(clustering: Clustering) -> float:
    return clustering.score
