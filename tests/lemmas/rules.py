"""Steps and claims of the kind that a reader writes."""

import numpy as np


def plain(now):
    return now.encoder(now.root())


def damped(now):
    return (now.w + plain(now)) / 2


def bold(now):
    w = np.maximum(now.w + 2 * (plain(now) - now.w), now.w / 10)
    return w / w.sum(axis=1, keepdims=True)


def reordered(now):
    """The marginal is brought up to date before the encoder, and so lags a step behind."""
    fresh = now.updated(r=now.problem.p @ now.w)
    return now.updated(plain(fresh), r=fresh.r, multiplier=fresh.root())


def falls(old, new):
    if old.relevance < new.goal.value - 1e-12:
        return None
    return new.rate, "<=", old.rate
