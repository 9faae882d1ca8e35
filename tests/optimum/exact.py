"""Tables that are hard on floating point, and their rates and relevances to 60 digits."""

from itertools import combinations

import mpmath
import numpy as np

from tests.optimum.hard.brute import every_partition

mp = mpmath.mp.clone()
mp.dps = 60


def near_duplicates(rng, shape):
    table = rng.gamma(0.7, size=shape)
    table[:2, 0] *= rng.random() < 0.5  # so that the two may differ where one has a zero
    table[1] = table[0] + 10 ** -rng.uniform(5, 15) * rng.random(shape[1])
    if rng.random() < 0.4:
        table[2] = table[0] * (1 + 1e-3 * rng.random(shape[1]))
    return table


def tiny_entries(rng, shape):
    return rng.gamma(0.7, size=shape) * 10.0 ** -rng.choice([0, 0, 0, 6, 13, 40, 300], size=shape)


def near_independence(rng, shape):
    table = np.outer(*(0.1 + rng.random(size) for size in shape))
    return table * (1 + 10 ** -rng.uniform(1.5, 5.5) * rng.normal(size=shape))


def zeros(rng, shape):
    return rng.integers(0, 3, size=shape) + np.eye(*shape)


KINDS = [near_duplicates, tiny_entries, near_independence, zeros]


def exactly(a):
    return np.vectorize(mp.mpf, otypes=[object])(np.asarray(a, dtype=float))


def information(joint):
    rows, columns = joint.sum(axis=1), joint.sum(axis=0)
    entries = np.ndenumerate(joint)
    return mp.fsum(a * mp.log(a / (rows[i] * columns[k])) for (i, k), a in entries if a)


def point(problem, w):
    """Return the relevance and the rate of an encoder, on the table as it was given."""
    joint, w = exactly(problem.table), exactly(w)
    joint, w = joint / joint.sum(), w / w.sum(axis=1)[:, None]
    return information(w.T @ joint), information(joint.sum(axis=1)[:, None] * w)


def partitions(problem):
    rows = problem.shape[0]
    return [np.eye(rows)[list(labels)] for labels in every_partition(rows, rows)]


def feasible_rate(points, relevance):
    """Return the least rate at which one of the points, or a coin toss between two, keeps that."""
    rates = [rate for kept, rate in points if kept >= relevance]
    for (left, low), (right, high) in combinations(sorted(points), 2):
        if left < relevance < right:
            rates.append(low + (high - low) * (relevance - left) / (right - left))
    return min(rates, default=mp.inf)


def log_phi(phi, decoders):
    """Return log Φ at each decoder, for the v and λ of `phi`."""
    joint = exactly(phi.problem.table)[phi.problem.p > 0]
    p, s = joint.sum(axis=1) / joint.sum(), joint / joint.sum(axis=1)[:, None]

    def term(i, decoder):
        divergence = mp.fsum(a * mp.log(a / b) for a, b in zip(s[i], decoder, strict=True) if a)
        return p[i] * mp.exp(phi.v[i] - phi.multiplier * divergence)

    decoders = exactly(np.maximum(decoders, 1e-320))
    return [mp.log(mp.fsum(term(i, z / z.sum()) for i in range(len(p)))) for z in decoders]
