"""Lesson 5: the KKT residual, the relaxation, summable squares and the saddle."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ibteach.course.exercises.inputs import situations
from ibteach.course.exercises.kinds import Choice, Code, Number
from ibteach.problems.measures import Matrix, Vector, normalise_rows
from ibteach.solvers.updates import distortion, update_decoder, update_encoder

GROWTH = 1.5
"""The factor by which a step multiplies a nudge at the lesson's saddle."""


def _cases(rng: np.random.Generator) -> Iterator[tuple[Any, ...]]:
    for problem, w in situations(rng):
        d = distortion(problem, update_decoder(problem, w))
        yield problem.p, w, problem.p @ w, d, round(rng.uniform(2, 6), 1)


def _miss(w: Matrix, r: Vector, d: Matrix, lam: float) -> Matrix:
    return w - update_encoder(r, d, lam)


def _residual(p: Vector, w: Matrix, r: Vector, d: Matrix, lam: float) -> float:
    return float(p @ abs(_miss(w, r, d, lam)).sum(axis=1))


EXERCISES = [
    Code(
        "5.1",
        solution=_residual,
        cases=_cases,
        mistakes={
            "The rows are not weighted: row i counts with the weight `p[i]`.": (
                lambda p, w, r, d, lam: abs(_miss(w, r, d, lam)).sum()
            ),
            "Two distributions differ by a total of 0. Take absolute values before you sum.": (
                lambda p, w, r, d, lam: p @ _miss(w, r, d, lam).sum(axis=1)
            ),
            "r is left out of w(λ), which is proportional to r·exp(−λd).": (
                lambda p, w, r, d, lam: _residual(p, w, np.ones_like(r), d, lam)
            ),
            "Normalise each row of r·exp(−λd) before you compare it with w.": (
                lambda p, w, r, d, lam: p @ abs(w - r * np.exp(-lam * d)).sum(axis=1)
            ),
            "w(λ) is normalised along the wrong axis: each row must sum to 1.": (
                lambda p, w, r, d, lam: (
                    p @ abs(w - normalise_rows((r * np.exp(-lam * d)).T).T).sum(axis=1)
                )
            ),
            "That is the Euclidean distance. The L1 distance sums absolute values.": (
                lambda p, w, r, d, lam: p @ np.linalg.norm(_miss(w, r, d, lam), axis=1)
            ),
        },
        praise="For ABP's own iterates, this is the only part that is not built in.",
    ),
    Choice(
        "5.2",
        "c",
        {
            "a": "The divergence is reversed. The average is over what really happens, the "
            "implied decoder, so that one comes first.",
            "b": "The guess r appears nowhere in the left side, so it cannot appear on the right.",
            "c": "A wrong decoder pays a KL divergence in each cluster, as often as that cluster "
            "is really used. An empty cluster pays nothing, so its decoder is free.",
            "d": "A cluster that is seldom used can add only a little. A weight is missing.",
        },
    ),
    Number(
        "5.3",
        2 * 0.05 / 0.01**2,
        tolerance=1,
        mistakes={
            "Pinsker's inequality has a factor ½: a long step costs at least ½·0.01².": 500,
            "A step costs half its squared length, not half its length.": 10,
            "A step's cost goes with its squared length, and has a factor ½.": 5,
            "The ½ is on the wrong side: a long step costs at least ½·0.01².": 250,
        },
        praise="Any length has such a limit, and that is why the steps shrink to zero.",
    ),
    Number(
        "5.4",
        math.log(1000) / math.log(GROWTH),
        tolerance=1,
        mistakes={
            "The nudge is multiplied at each step, not added to: solve 1.5ⁿ = 1000.": 1000 / GROWTH,
            "That is log 1000. Divide it by the logarithm of the growth factor.": math.log(1000),
        },
        praise="The wait grows only with the logarithm, so even rounding error can end it.",
    ),
]
