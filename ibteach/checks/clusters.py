"""Counting, merging and adding clusters."""

import numpy as np
from numpy.typing import NDArray

from ibteach.checks.probe import Probe
from ibteach.problems.measures import Matrix, Vector, normalise_rows
from ibteach.problems.problem import Problem
from ibteach.solvers.starts import hard_encoder
from ibteach.solvers.updates import update_decoder

TWINS = 1e-7
"""Decoders are twins when λ ‖√z − √z′‖² is below this: the encoder cannot tell them apart."""

VISIBLE = 1e-7
"""A cluster with less mass than this is not counted as effective."""


def first_twins(z: Matrix, multiplier: float, within: float = TWINS) -> NDArray[np.intp]:
    """Return, for each decoder, the first that is its twin (itself, if none comes earlier)."""
    roots = np.sqrt(z)
    close = multiplier * (2 - 2 * roots @ roots.T) <= within
    np.fill_diagonal(close, True)
    return close.argmax(axis=1)


def merge_twins(problem: Problem, w: Matrix, multiplier: float, within: float) -> Matrix:
    """Return the encoder with one column for each set of twin clusters."""
    twins = first_twins(update_decoder(problem, w), multiplier, within)
    kinds, labels = np.unique(twins, return_inverse=True)
    return w @ hard_encoder(labels, len(kinds))


def effective_clusters(r: Vector, z: Matrix, multiplier: float) -> int:
    """Return the number of distinct decoders that carry mass."""
    return int((np.bincount(first_twins(z, multiplier, 100 * TWINS), r) > VISIBLE).sum())


def tidy(probe: Probe) -> Probe:
    """Merge twins and drop clusters that are dying, unless that costs more than rounding does."""
    dying = (probe.step.r < probe.r) & (probe.step.r < 1e-9) & (probe.step.w.max(axis=0) < 1e-7)
    r, z = probe.r[~dying], probe.z[~dying]
    kinds, labels = np.unique(first_twins(z, probe.multiplier), return_inverse=True)
    if len(kinds) == len(probe.r):
        return probe
    joint = hard_encoder(labels, len(kinds)).T @ (r[:, None] * z)
    fewer = probe.moved(joint.sum(axis=1), normalise_rows(joint))
    return fewer if fewer and fewer.gain_over(probe) > -1e-12 - probe.noise else probe


def propose(probe: Probe, starts: int, steps: int, tol: float) -> Matrix:
    """Return distinct decoders where log Φ > `tol`, best first, from a local climb.

    Finding none proves nothing. The climbs begin at q, at rows of s, and beside the clusters.
    """
    phi, z, rng = probe.phi, probe.z, np.random.default_rng(0)
    rows = phi.s[rng.permutation(len(phi.s))[:starts]]
    beside = 0.8 * z[np.arange(len(rows)) % len(z)] + 0.2 * rows
    decoders = np.vstack([phi.problem.q, 0.999 * rows + 0.001 * phi.problem.q, beside])
    for _ in range(steps):
        values, decoders = phi.climb(decoders)
    order = np.argsort(-values)[: np.count_nonzero(values > tol)]
    decoders = decoders[order]
    return (
        decoders[np.unique(first_twins(decoders, phi.multiplier, 0.01))] if order.size else decoders
    )


def add_clusters(probe: Probe, decoders: Matrix) -> Probe | None:
    """Return the probe with new clusters, at about the mass that helps most."""
    best, z = None, np.vstack([probe.z, decoders])
    for mass in 0.2 ** np.arange(1, 16):
        trial = probe.moved(np.r_[probe.r, np.full(len(decoders), mass / len(decoders))], z)
        if trial and best and trial.gain_over(best) <= 0:
            break
        best = trial or best
    return best
