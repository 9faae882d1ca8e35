"""Sequential moves (Slonim, Friedman and Tishby, 2002): put each row where it loses least.

One row at a time is too slow in Python. So a pass finds every row's best move at once, makes most
of them together, and checks that the score rose. The end is the same as one at a time: a partition
that no single move improves.
"""

import math

import numpy as np

from ibteach.optimum.hard.rows import Rows
from ibteach.optimum.hard.score import NOISE, Labels, signs, xlogx
from ibteach.problems.measures import Matrix, Vector

SHARE = 0.7
"""The share of the good moves that a pass makes. With all of them, rows would swap for ever."""

FOCUS = 8
"""Once few rows move, the one in this many that is nearest to moving is settled on its own."""


class Clustering:
    """Labels for some rows, with the totals and the score of the clusters kept up to date."""

    def __init__(self, rows: Rows, labels: Labels, totals: Matrix, penalty: float) -> None:
        self.rows, self.labels, self.totals, self.penalty = rows, labels.copy(), totals, penalty
        self.score = self._score_of(totals)

    @classmethod
    def of(cls, rows: Rows, labels: Labels, clusters: int, penalty: float = 0.0) -> "Clustering":
        return cls(rows, labels, rows.totals(labels, clusters), penalty)

    def settle(
        self, rng: np.random.Generator, passes: int = 10_000, moving: float = 0.0
    ) -> "Clustering":
        """Move rows until at most the share `moving` would gain by it, or the `passes` are up."""
        count = len(self.rows)
        while passes > 0:
            passes -= 1
            targets, gain = self.best_moves()
            movers = np.flatnonzero(gain > NOISE)
            if len(movers) <= moving * count:
                break
            if len(self.rows.kind) > 20_000 and 4 * FOCUS * len(movers) < count:
                self._settle_only(np.argsort(-gain / self.rows.mass)[: count // FOCUS], rng)
            else:
                self._move(rng.permutation(movers)[: math.ceil(SHARE * len(movers))], targets, gain)
        return self

    def best_moves(self) -> tuple[Labels, Vector]:
        """Return each row's best other cluster, and what moving it there would gain."""
        gains = self.rows.gains(self.labels, self.totals, self.penalty)
        every = np.arange(len(gains))
        gains[every, self.labels] = -np.inf
        targets = gains.argmax(axis=1)
        return targets, gains[every, targets]

    def _move(self, movers: Labels, targets: Labels, gain: Vector) -> None:
        """Make the moves together. If they spoil one another, try the better half of them."""
        clusters = self.totals.shape[1]
        movers = movers[np.argsort(-gain[movers])]
        while True:
            totals = self.totals + self.rows.totals(targets[movers], clusters, movers)
            totals -= self.rows.totals(self.labels[movers], clusters, movers)
            score = self._score_of(totals)
            if len(movers) == 1 or score > self.score + gain[movers[0]] / 2:
                break
            movers = movers[: len(movers) // 2]
        self.labels[movers], self.totals, self.score = targets[movers], totals, score

    def _settle_only(self, chosen: Labels, rng: np.random.Generator) -> None:
        part = Clustering(self.rows.subset(chosen), self.labels[chosen], self.totals, self.penalty)
        part.settle(rng, passes=2 * FOCUS)
        self.labels[chosen], self.totals, self.score = part.labels, part.totals, part.score

    def _score_of(self, totals: Matrix) -> float:
        return float((signs(self.rows.columns, self.penalty) @ xlogx(totals)).sum())
