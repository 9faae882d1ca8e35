"""The exercises of lesson 16: the closed form, the determinants, and ABP with no grid."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.linalg import inv

from ibteach.exercises import Code, Expression, Number
from ibteach.lessons.l16_gaussian_bottleneck.updates import abp_step, decoder, encoder, information
from ibteach.problems.gaussian_pair import GaussianPair
from ibteach.problems.measures import Matrix

Cases = Iterator[tuple[Any, ...]]


def _encoders(rng: np.random.Generator) -> Cases:
    """Yield A, N and a pair. The sizes of X, T and Y are equal once, and otherwise differ."""
    for m, n, k in [(2, 2, 2), (3, 1, 2), (3, 2, 4), (4, 3, 2)]:
        samples, root = rng.normal(size=(15, m + k)), rng.normal(size=(n, n))
        pair = GaussianPair.from_samples(samples[:, :m], samples[:, m:] + samples[:, :1])
        yield 3 * rng.normal(size=(n, m)), root @ root.T / n + np.eye(n) / 2, pair


def _matrices(rng: np.random.Generator) -> Cases:
    for a, _, pair in _encoders(rng):
        yield a, pair.cov_x, pair.cov_xy, pair.cov_y


def _decoders(rng: np.random.Generator) -> Cases:
    for a, noise, pair in _encoders(rng):
        yield rng.uniform(2, 5), *decoder(a, noise, pair), pair.cov_xy.T @ inv(pair.cov_x)


def _targets(rng: np.random.Generator) -> Cases:
    for a, noise, pair in _encoders(rng):
        yield a, noise, pair, 0.7 * information(pair, a, noise)[0]


def _information(a: Matrix, *covariances: Matrix) -> tuple[float, float]:
    return information(GaussianPair(*covariances), a)[::-1]


def _with_waste(*given: Matrix) -> tuple[float, float]:
    rate, relevance = _information(*given)
    return rate, rate - relevance


EXERCISES = [
    Expression(
        "16.1",
        "(beta * rho**2 - 1) / (1 - rho**2)",
        {"beta": (5, 10), "rho": (0.5, 0.9)},
        mistakes={
            "That is α. Give its square.": "sqrt((beta * rho**2 - 1) / (1 - rho**2))",
            "That is the variance of T, which is 1 + α².": "(beta - 1) * rho**2 / (1 - rho**2)",
            "Y leaves the variance 1 − ρ², not ρ².": "(beta * (1 - rho**2) - 1) / rho**2",
        },
        praise="It is positive only if β > 1/ρ².",
    ),
    Code(
        "16.2",
        _information,
        _matrices,
        mistakes={
            "Each formula has a factor ½.": lambda *given: tuple(
                2 * v for v in _information(*given)
            ),
            "Return the rate first.": lambda *given: _information(*given)[::-1],
            "Your second number is I(X;T|Y). Subtract it from the rate.": _with_waste,
        },
        hint="Use `@` for a matrix product, and `np.eye(len(A))` for the noise.",
        praise="Try it on `pair.projection(10)`: the point is on the curve.",
    ),
    Number(
        "16.3",
        1 / 0.8**2,
        decimals=2,
        mistakes={
            "That is 1/ρ. The critical multiplier is 1/ρ².": 1 / 0.8,
            "That is 1/(1 − ρ²). The water level must pass 1 − ρ².": 1 / (1 - 0.8**2),
        },
        praise="A signal with less memory needs a higher β before any of it is worth keeping.",
    ),
    Code(
        "16.4",
        decoder,
        _encoders,
        mistakes={
            "S must include the noise, N.": lambda a, noise, pair: decoder(a, 0 * noise, pair),
            "The noise now has covariance N, and not the identity.": (
                lambda a, _, pair: decoder(a, np.eye(len(a)), pair)
            ),
        },
        hint="`pair.cov_xy` has a row for each coordinate of X, so Σ_yx is its transpose.",
    ),
    Code(
        "16.5",
        encoder,
        _decoders,
        mistakes={
            "Return A first, and then N.": lambda *given: encoder(*given)[::-1],
            "A has a factor λ too.": lambda lam, *rest: (
                encoder(lam, *rest)[0] / lam,
                encoder(lam, *rest)[1],
            ),
        },
        hint="Compute N first. It is the inverse of the whole sum.",
    ),
    Code(
        "16.6",
        abp_step,
        _targets,
        tolerance=1e-6,
        hint="Keep S, B and Q fixed while you search. Only A and N depend on λ.",
        praise="That is the whole of ABP, for a continuous problem.",
    ),
]
