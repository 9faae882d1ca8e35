"""Where a run begins: near the identity, at random, or at a given encoder."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ibteach.problems.arguments import check_size, whole_number
from ibteach.problems.measures import Matrix, finite_log, normalise_rows, pooled, row_entropies
from ibteach.problems.problem import Problem
from ibteach.solvers.blocks import blocks
from ibteach.solvers.goal import Goal
from ibteach.solvers.roots import Constraint
from ibteach.solvers.steps import Step
from ibteach.solvers.threads import limit_threads
from ibteach.solvers.updates import step_from
from ibteach.solvers.zeros import conditional

Start = str | ArrayLike
NOISE_LEVELS = (1e-7, 1e-11, 1e-15)


def count_clusters(problem: Problem, clusters: int | None) -> int:
    """Return N. The default is M, as in the paper, up to 565 symbols; then it falls to 32."""
    m, k = problem.shape
    if clusters is None:
        clusters = min(m, max(32, 320_000 // m))
    clusters = whole_number("clusters", clusters, 1)
    check_size("the encoder", m, clusters, "ask for fewer with clusters=")
    check_size("the decoder", clusters, k, "ask for fewer with clusters=")
    return clusters


def first_step(problem: Problem, goal: Goal, start: Start, clusters: int | None, seed: int) -> Step:
    """Return step 0 for the solvers' arguments `start`, `clusters` and `seed`."""
    seed = whole_number("seed", seed)
    if not isinstance(start, str):
        w = problem.as_encoder(start, "the starting encoder")
        if count_clusters(problem, w.shape[1] if clusters is None else clusters) != w.shape[1]:
            raise ValueError(
                f"clusters={clusters}, but the starting encoder has {w.shape[1]} columns"
            )
        return step_from(problem, w, np.nan, "start")
    if start == "identity":
        with limit_threads(problem.joint.size):
            return identity_start(problem, goal, count_clusters(problem, clusters), seed)
    if start == "random":
        shape = (problem.shape[0], count_clusters(problem, clusters))
        w = normalise_rows(np.random.default_rng(seed).random(shape))
        return step_from(problem, w, np.nan, "start")
    raise ValueError(f'start must be "identity", "random" or an encoder; got {start!r}')


def identity_start(problem: Problem, goal: Goal, clusters: int, seed: int) -> Step:
    """Return the sharpest encoder, blurred a little: exact zeros would stay for ever.

    The blur goes to each cluster in proportion to its mass, so that it does not drown a rare
    symbol. It is lessened until G has a root. Clusters beyond M begin as twins of the others.
    """
    rng = np.random.default_rng(seed)
    m = problem.shape[0]
    if clusters >= m:
        sharp = normalise_rows(np.equal.outer(np.arange(m), np.arange(clusters) % m) * 1.0)
    else:
        sharp = hard_encoder(partition(problem, clusters, rng), clusters)
    mass = problem.p @ sharp
    blur = normalise_rows(rng.random(sharp.shape) * np.where(mass > 0, mass, 1 / clusters))

    def blurred(noise: float) -> Step:
        return step_from(problem, (1 - noise) * sharp + noise * blur, np.nan, "start")

    if goal.kind != "multiplier":
        for step in map(blurred, NOISE_LEVELS):
            if Constraint(problem, goal, step).has_root:
                return step
    return blurred(NOISE_LEVELS[0])


def hard_encoder(labels: NDArray[np.intp], clusters: int) -> Matrix:
    """Return the encoder that sends symbol i to cluster labels[i]."""
    return np.equal.outer(labels, np.arange(clusters)).astype(float)


def partition(problem: Problem, clusters: int, rng: np.random.Generator) -> NDArray[np.intp]:
    """Sort the symbols into clusters that keep much relevance: k-means++ under KL divergence."""
    if problem.distinct_rows <= clusters:
        return problem.groups
    tries = int(np.clip(200_000 // (problem.joint.size * clusters), 1, 8))
    candidates = [_k_means(problem, clusters, rng) for _ in range(tries)]
    if tries == 1:
        return candidates[0]
    return max(candidates, key=lambda labels: problem.relevance(hard_encoder(labels, clusters)))


def _k_means(problem: Problem, clusters: int, rng: np.random.Generator) -> NDArray[np.intp]:
    p, s, own_entropy = problem.p, problem.s, row_entropies(problem.s)

    def divergences(centres: Matrix) -> Iterator[Matrix]:
        """Yield the KL divergence from each centre, for a block of rows at a time."""
        log_centres = finite_log(0.999999 * centres + 1e-6 * problem.q)
        for rows in blocks(len(p), len(centres)):
            yield -(s[rows] @ log_centres.T) - own_entropy[rows, None]

    def assign(centres: Matrix) -> NDArray[np.intp]:
        return np.concatenate([block.argmin(axis=1) for block in divergences(centres)])

    seeds, nearest = [], np.full(len(p), 1e3)
    for _ in range(clusters):
        seeds.append(rng.choice(len(p), p=normalise_rows(p * np.maximum(nearest, 0))))
        nearest = np.minimum(nearest, np.vstack(list(divergences(s[seeds[-1:]])))[:, 0])
    labels = assign(s[seeds])
    for _ in range(30):
        previous = labels
        labels = assign(conditional(pooled(problem.joint, labels, clusters), problem.q))
        if np.array_equal(labels, previous):
            break
    return labels
