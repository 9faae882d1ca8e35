"""One pass over a large table: what the encoder w(λ) achieves, without ever storing it.

The table is taken in blocks of rows that fit the processor's cache. So a pass needs no memory to
speak of, however many clusters there are, and an interrupt is seen at once.
"""

from typing import NamedTuple

import numpy as np

from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.blocks import blocks

SINGLE_UP_TO = 3000.0
"""Up to this λ, single precision rounds far below the accuracy that annealing aims for."""

LEAST_EXPONENT = {np.float32: -40.0, np.float64: -300.0}
"""Exponentials stop here, far too small to count. Subnormal numbers are very slow."""


class Sweep(NamedTuple):
    """What w(λ) achieves, for clusters r and z."""

    multiplier: float
    joint: Matrix
    """P(t, y) under w(λ), from which the next r and z follow."""
    drift: Matrix
    """The derivative of `joint` by λ."""
    rate: float
    """Σ p KL(w ‖ r), which is at least I(X;T)."""
    relevance: float
    """H(Y) − Σ p w d, which is at most I(T;Y)."""
    variance: float
    """The derivative of `relevance` by λ. That of `rate` is λ times this."""
    reach: float
    """What `relevance` tends to as λ grows."""


class Sweeper:
    """A table, laid out for sweeps. Symbols that never occur are left out."""

    def __init__(self, problem: Problem) -> None:
        used = problem.p > 0
        self.p, self.q = problem.p[used], np.where(problem.q > 0, problem.q, 1.0)
        s = problem.s[used]
        single = np.where(s < 1e-12 * self.q, 0, s).astype(np.float32)  # or products are subnormal
        self._s = {np.float32: single, np.float64: s}

    def __call__(self, r: Vector, z: Matrix, lam: float, exact: bool = False) -> Sweep:
        """Sweep with clusters that have no zeros, in double precision if it must be `exact`."""
        kind = np.float64 if exact or lam > SINGLE_UP_TO else np.float32
        log_z = np.log(z / self.q)  # beside q, so that a faint dependence keeps its digits
        scores: Matrix = (lam * log_z).astype(kind)
        mass: Vector = np.maximum(r, 1e-18 * (not exact)).astype(kind)
        joint, drift, tops, logs = np.zeros_like(z), np.zeros_like(z), 0.0, 0.0
        for block in blocks(len(self.p), len(r)):
            p, s = self.p[block], self._s[kind][block]
            exponent = scores @ s.T
            top = exponent.max(axis=0)
            exponent -= top
            exponent.clip(LEAST_EXPONENT[kind], 0, out=exponent)
            kernel = np.exp(exponent)
            total = mass @ kernel
            exponent *= kernel
            weighted = s * (p / total).astype(kind)[:, None]
            joint += kernel @ weighted
            kernel *= mass @ exponent / total
            exponent -= kernel
            drift += exponent @ weighted
            tops, logs = tops + float(p @ top), logs + float(p @ np.log(total, dtype=float))
        joint *= mass[:, None]
        drift *= mass[:, None] / lam
        relevance, variance = float(np.vdot(joint, log_z)), float(np.vdot(drift, log_z))
        rate = lam * relevance - tops - logs
        return Sweep(lam, joint, drift, rate, relevance, variance, tops / lam)
