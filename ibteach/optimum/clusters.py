"""Merging, dropping and adding clusters."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ibteach.optimum.reduced_objective import Candidate
from ibteach.problems.measures import Matrix, normalise_rows
from ibteach.problems.problem import Problem
from ibteach.solvers.blocks import blocks
from ibteach.solvers.starts import hard_encoder
from ibteach.solvers.updates import update_decoder

TWINS = 1e-7
"""Decoders are twins when λ ‖√z − √z′‖² is below this: the encoder cannot tell them apart."""

VISIBLE = 1e-7
"""A cluster with less mass than this has no weight."""


def first_twins(z: Matrix, multiplier: float, within: float = TWINS) -> NDArray[np.intp]:
    """Return, for each decoder, the first that is its twin (itself, if none comes earlier)."""
    roots, firsts = np.sqrt(z), []
    overlap = 1 - within / 2 / multiplier if multiplier else 0
    for block in blocks(len(z), len(z)):
        close = roots[block] @ roots[: block.stop].T >= overlap
        np.fill_diagonal(close[:, block], True)
        firsts.append(close.argmax(axis=1))
    return np.concatenate(firsts)


def merge_twins(problem: Problem, w: Matrix, multiplier: float, within: float) -> Matrix:
    """Return the encoder with one column for each set of twin clusters."""
    return w @ _merger(update_decoder(problem, w), multiplier, within)


def distinct_clusters(problem: Problem, w: Matrix, within: float = 100 * TWINS) -> Matrix:
    """Return the encoder with its twins merged, and without its clusters of no weight."""
    w = merge_twins(problem, w, 1.0, within)
    return w[:, problem.p @ w > VISIBLE]


def _merger(z: Matrix, multiplier: float, within: float) -> Matrix:
    kinds, labels = np.unique(first_twins(z, multiplier, within), return_inverse=True)
    return hard_encoder(labels, len(kinds))


def tidy(candidate: Candidate) -> Candidate:
    """Merge twins and drop clusters that are dying, unless that costs more than rounding does."""
    dying = (
        (candidate.step.r < candidate.r)
        & (candidate.step.r < 1e-9)
        & (candidate.step.w.max(axis=0) < 1e-7)
    )
    return _fewer(candidate, dying, TWINS, 1e-12)


def pruned(candidate: Candidate, cost: float) -> Candidate:
    """Return the clusters that count: no near twins, and none of no weight that can be spared."""
    candidate = _fewer(candidate, np.zeros(len(candidate.r), dtype=bool), 100 * TWINS, cost)
    return _fewer(candidate, candidate.step.r <= VISIBLE, 0.0, cost)


def _fewer(candidate: Candidate, drop: NDArray[np.bool_], within: float, cost: float) -> Candidate:
    r, z = candidate.r[~drop], candidate.z[~drop]
    joint = _merger(z, candidate.multiplier, within).T @ (r[:, None] * z)
    if len(joint) == len(candidate.r):
        return candidate
    fewer = candidate.moved(joint.sum(axis=1), normalise_rows(joint))
    return fewer if fewer and fewer.gain_over(candidate) > -cost - candidate.noise else candidate


def merges_along_ridges(candidate: Candidate) -> Iterator[Candidate]:
    """Yield a few ways to merge two clusters between which Φ stays at 1, the nearest first."""
    r, z = candidate.r, candidate.z
    one, other = np.triu_indices(len(r), 1)
    nearest = np.argsort(-np.vecdot(np.sqrt(z[one]), np.sqrt(z[other])))[:32]
    one, other = one[nearest], other[nearest]
    flat = candidate.phi.log((z[one] + z[other]) / 2) > -3e-8
    for kept, gone in list(zip(one[flat], other[flat], strict=True))[:4]:
        joint = r[:, None] * z
        joint[kept] += joint[gone]
        joint = np.delete(joint, gone, axis=0)
        if merged := candidate.moved(joint.sum(axis=1), normalise_rows(joint)):
            yield merged


def add_clusters(candidate: Candidate, decoders: Matrix) -> Candidate | None:
    """Return the candidate with new clusters, at about the mass that helps most."""
    best, z = None, np.vstack([candidate.z, decoders])
    for mass in 0.2 ** np.arange(1, 16):
        trial = candidate.moved(np.r_[candidate.r, np.full(len(decoders), mass / len(decoders))], z)
        if trial and best and trial.gain_over(best) <= 0:
            break
        best = trial or best
    return best
