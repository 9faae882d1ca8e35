"""The best partition of a few rows, by trying everything. A set of rows is a bit mask."""

from functools import cache

import numpy as np

from ibteach.optimum.hard.score import Labels, signs, xlogx
from ibteach.problems.measures import Matrix, Vector

MOST_ROWS = 14
MOST_ROWS_IN_TWO = 20
MOST_LOGARITHMS = 1 << 28
"""Each set of rows takes a logarithm for each column."""


def is_small(rows: int, columns: int, clusters: int) -> bool:
    """Tell whether `best_of_all` can take such a table."""
    most = MOST_ROWS_IN_TWO if clusters == 2 else MOST_ROWS
    return rows <= most and columns << rows <= MOST_LOGARITHMS


def subset_sums(values: Matrix) -> Matrix:
    """Return the sum of every set of the rows of `values`."""
    sums = np.zeros((1 << len(values), *values.shape[1:]))
    for bit, row in enumerate(values):
        np.add(sums[: 1 << bit], row, out=sums[1 << bit : 2 << bit])
    return sums


def subset_scores(totals: Matrix, penalty: float = 0.0) -> Vector:
    """Return the score of every set of rows, taken as a cluster."""
    sign, few = signs(totals.shape[1] - 1, penalty), min(len(totals), 12)
    scores, width = np.zeros((1 << len(totals) - few, 1 << few)), 1 << 15 - few
    for part in (slice(at, at + width) for at in range(0, len(sign), width)):
        first = subset_sums(totals[:few, part]).T.copy()  # small enough for the processor's cache
        for row, others in zip(scores, subset_sums(totals[few:, part]), strict=True):
            row += sign[part] @ xlogx(first + others[:, None])
    return scores.ravel()


def labels_of(masks: list[int] | Labels, rows: int) -> Labels:
    """Return the labels for clusters that are given as masks."""
    return (np.array(masks)[:, None] >> np.arange(rows) & 1).argmax(axis=0)


def best_of_all(totals: Matrix, clusters: int, penalty: float = 0.0) -> Labels:
    """Return the labels with the highest score, among all with at most this many clusters.

    The best way to part a set into n clusters is one cluster that holds its last row, and the best
    way to part the rest into n − 1. No rest holds the table's last row, which halves the sets.
    """
    score = subset_scores(totals, penalty)
    best = [score[: len(score) // 2]]
    for _ in range(clusters - 2):
        cluster, rest, starts = _splits(len(totals) - 1)
        best.append(np.append(0.0, np.maximum.reduceat(score[cluster] + best[-1][rest], starts)))
        if (best[-1] <= best[-2]).all():  # nor will any further cluster help
            break
    masks, left = [], len(score) - 1
    for table in reversed(best):
        bits = [1 << bit for bit in range(left.bit_length() - 1) if left >> bit & 1]
        rests = subset_sums(np.array(bits)).astype(np.intp)
        chosen = int(rests[np.argmax(score[left - rests] + table[rests])])
        masks.append(left - chosen)
        left = chosen
    return labels_of([*masks, left], len(totals))


def all_partitions(rows: int, clusters: int, most: int) -> Labels | None:
    """Return the masks of every partition into at most `clusters`, or None if over `most`."""
    masks, used = np.zeros((1, clusters), dtype=np.intp), np.zeros(1, dtype=np.intp)
    for bit in range(rows):  # the next row joins a cluster in use, or opens the next one
        parent, cluster = np.nonzero(np.arange(clusters) <= used[:, None])
        if len(parent) > most:
            return None
        masks, used = masks[parent], np.maximum(used[parent], cluster + 1)
        masks[np.arange(len(masks)), cluster] += 1 << bit
    return masks


@cache
def _splits(rows: int) -> tuple[Labels, Labels, Labels]:
    """Return each (cluster, rest) of each set, set by set, and where each set begins."""
    cluster = rest = np.zeros(1, dtype=np.intp)
    clusters, rests = [], []
    for bit in (1 << row for row in range(rows)):
        clusters.append(cluster + bit)
        rests.append(rest)
        if 2 * bit < 1 << rows:
            cluster = np.concatenate([cluster, cluster + bit, cluster])
            rest = np.concatenate([rest, rest, rest + bit])
    cluster, rest = np.concatenate(clusters), np.concatenate(rests)
    union = (cluster + rest).astype(np.uint16)
    order = np.argsort(union, kind="stable")
    sizes = np.bincount(union)[1:]
    return cluster[order], rest[order], np.cumsum(sizes) - sizes
