"""The exercises of lesson 17: the rate bound, its gaps, and a rule that holds a target."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ibteach.exercises import Choice, Code, Expression, Number
from ibteach.lessons.l17_variational_bottleneck.multipliers import solved_multiplier


def _gradients(rng: np.random.Generator) -> Iterator[tuple[Any, ...]]:
    """Yield cases whose λ is within the limits, and then one beyond each limit."""
    for size, slope, miss in [(3, 1, 0.4), (5, 2, -0.3), (8, 1.5, 0), (4, -3, 0.1), (4, 30, 1)]:
        d_relevance = rng.normal(size=size)
        yield rng.uniform(1, 3), miss, slope * d_relevance + rng.normal(size=size) / 9, d_relevance


EXERCISES = [
    Expression(
        "17.1",
        "(m**2 + sigma**2 - 1) / 2 - log(sigma)",
        {"m": (-2, 2), "sigma": (0.2, 2)},
        aliases={"σ": "sigma", "s": "sigma"},
        mistakes={
            "The mean of t² is m² + σ², not m².": "(m**2 - 1) / 2 - log(sigma)",
            "The mean of (t − m)²/σ² is 1, which gives a term −½.": (
                "(m**2 + sigma**2) / 2 - log(sigma)"
            ),
            "The density of the code has a factor 1/σ, so its log has −log σ.": (
                "(m**2 + sigma**2 - 1) / 2 + log(sigma)"
            ),
        },
        praise="It is 0 only for m = 0 and σ = 1, where the code is the prior.",
    ),
    Choice(
        "17.2",
        "a",
        {
            "a": "A mixture of the two bells can equal the true marginal, so KL(p(t) ‖ q(t)) is 0.",
            "b": "That gap compares q(y|t) with p(y|t). The prior is not part of it.",
            "c": "The code is still two overlapping Gaussians, and no such code is on the curve.",
            "d": "Each guess has its own gap, and the encoder's family has a third.",
        },
    ),
    Number(
        "17.3",
        math.log(10),
        decimals=2,
        nats=True,
        mistakes={
            "That would name the training image. The code need only name its digit.": math.log(
                1200
            ),
            "The number of coordinates sets no limit: a real number can hold any information.": 2,
        },
        praise="Look at the caption: wherever the rate bound is below this, there are many errors.",
    ),
    Expression(
        "17.4",
        "(c + miss / 2) / n",
        {"c": (-1, 1), "n": (0.5, 2), "miss": (-1, 1)},
        mistakes={
            "That closes the whole miss. We asked for half.": "(c + miss) / n",
            "The step goes against the gradient, so Î changes by λn − c.": "(c - miss / 2) / n",
        },
        praise="With no miss, λ = c/n, and the step moves along a contour of Î.",
    ),
    Code(
        "17.5",
        solved_multiplier,
        _gradients,
        mistakes={
            "Keep λ between 0 and 20, with `np.clip`.": (
                lambda _, miss, d_rate, d: (d @ d_rate + miss / 2) / (d @ d)
            ),
            "That closes the whole miss. Close half of it.": (
                lambda lam, miss, *slopes: solved_multiplier(lam, 2 * miss, *slopes)
            ),
            "The miss has the wrong sign: a positive miss needs a larger λ.": (
                lambda lam, miss, *slopes: solved_multiplier(lam, -miss, *slopes)
            ),
        },
        hint="Both c and n are dot products, so use `@`.",
    ),
]
