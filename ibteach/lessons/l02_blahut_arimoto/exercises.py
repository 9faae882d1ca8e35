"""The exercises of lesson 2: the multiplier, the encoder's update, a transition and the search."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ibteach.exercises import Choice, Code, Expression, Judged, Number
from ibteach.exercises.compare import as_numbers
from ibteach.exercises.inputs import SIZES, distributions
from ibteach.problems.measures import Matrix, Vector, kl, normalise_rows

MOST_TRIALS = 40
ACCURACY = 1e-4


def _lean(r: Vector, misfit: Vector, lam: float) -> Vector:
    return normalise_rows(r * np.exp(-lam * misfit))


def _choice(s_i: Vector, r: Vector, z: Matrix, lam: float) -> Vector:
    return _lean(r, kl(s_i, z), lam)


def _skies(rng: np.random.Generator) -> Iterator[tuple[Vector, Vector, Matrix, float]]:
    for (_, n, k), lam in zip(SIZES, (2.0, 3.5, 0.0, 7.0, 1.5), strict=True):
        yield distributions(rng, k), distributions(rng, n), distributions(rng, n, k), lam


class _Trials:
    """Stands in for whole runs: no relevance up to a transition, then a rise towards 0.3."""

    def __init__(self, transition: float) -> None:
        self.transition = transition
        self.asked: list[float] = []

    def keeps(self, lam: float) -> float:
        return 0.3 * (1 - self.transition / max(lam, self.transition))

    def __call__(self, lam: float) -> float:
        self.asked.append(lam)
        if len(self.asked) > MOST_TRIALS:
            raise TimeoutError  # ends a search that never would
        return self.keeps(lam)


def _search_fault(search: Callable[..., Any], trials: _Trials, target: float) -> Any:
    try:
        result = search(trials, target)
    except TimeoutError:
        result = trials.asked[-1]
    if result is None:
        return "Your function returns nothing. Is `return` missing, or does the loop end too soon?"
    lam = as_numbers(result)
    if lam is None or lam.ndim:
        return result if result is ... else "Return one number, λ."
    if math.isclose(lam, target, abs_tol=10 * ACCURACY):
        return "That is the relevance. Return the λ that gave it."
    miss = abs(trials.keeps(float(lam)) - target)
    if len(trials.asked) > 3 and not 1.01 < lam < 49.9 and miss > ACCURACY:
        return (
            f"Your search ran off to λ = {lam:.4g}, so it keeps the wrong half. Too little "
            "relevance calls for a larger λ."
        )
    if len(trials.asked) > MOST_TRIALS:
        return (
            f"It asked for more than {MOST_TRIALS} trials, and each is a whole run. Halve the "
            "bracket each time, call `relevance_at` once for each λ, and stop when close enough."
        )
    if not miss <= ACCURACY:
        return (
            f"For the target {target:g} it returns λ = {lam:.5g}, which misses by {miss:.1g}. Go "
            f"on until the size of the miss, `abs(...)`, is at most {ACCURACY:g}."
        )
    return ""


def _finds_the_multiplier(search: Any) -> Any:
    if not callable(search):
        return "Give the function itself: its name, with no brackets after it."
    cases = [(2.0, 0.2), (1.2, 0.03), (4.0, 0.27), (9.0, 0.1)]
    faults = (_search_fault(search, _Trials(transition), target) for transition, target in cases)
    return next(filter(None, faults), "")


EXERCISES = [
    Expression(
        "2.1",
        "(1 - lam) * I",
        {"lam": (0.05, 0.95), "I": (0.05, 0.95)},
        mistakes={
            "That uses only I(X;T) ≥ 0, and is negative. The rate has a larger lower bound.": (
                "-lam * I"
            ),
            "The rate is at least the relevance, but L also has the term −λ I(T;Y).": "I",
        },
        praise="For λ ≤ 1 that is never negative, and saying nothing scores exactly 0.",
        hint="Replace the rate in L by the least that it can be, given the relevance.",
        older=Choice(
            "2.1",
            "b",
            {
                "a": "That limits the relevance, but says nothing of the rate.",
                "b": "So L ≥ (1 − λ) I(T;Y) ≥ 0, and silence scores exactly 0.",
                "c": "That is true at every λ, yet a large λ makes L negative. Compare the terms.",
            },
        ),
    ),
    Code(
        "2.2",
        _choice,
        _skies,
        {
            "r is left out. At λ = 0 the sky should have the row r, not a uniform one.": (
                lambda s_i, r, z, lam: _choice(s_i, np.ones(len(r)), z, lam)
            ),
            "The roles are reversed: `s_i` gives the weights, and z goes in the logarithm.": (
                lambda s_i, r, z, lam: _lean(r, -z @ np.log(s_i), lam)
            ),
            "The KL is reversed: the sky's own forecast is the truth, and comes first.": (
                lambda s_i, r, z, lam: _lean(r, kl(z, s_i), lam)
            ),
            "The exponent has the wrong sign: a worse fit should mean less weight.": (
                lambda s_i, r, z, lam: _choice(s_i, r, z, -lam)
            ),
            "λ is left out of the exponent.": lambda s_i, r, z, lam: _choice(s_i, r, z, 1.0),
            "Your distortion is in bits, but `np.exp` expects nats. Use `np.log`.": (
                lambda s_i, r, z, lam: _choice(s_i, r, z, lam / math.log(2))
            ),
            "Every cluster got the same distortion. Keep one for each row of z.": (
                lambda s_i, r, z, lam: r
            ),
        },
        praise="That is one row of the encoder.",
    ),
    Number(
        "2.3",
        1 / (1 - 2 * 0.25) ** 2,
        decimals=1,
        mistakes={
            "Square 1 − 2e: a step multiplies a small a by λ(1 − 2e)².": 2.0,
            "That is (1 − 2e)². The transition is where λ times this is 1.": 0.25,
            "The factor is 1 − 2e, not 1 − e.": 1 / 0.75**2,
        },
        praise="The noisier the sky, the larger λ must be before the first split.",
    ),
    Choice(
        "2.4",
        "c",
        {
            "a": "Each step achieves less: the factor is now 0.999, not 0.99.",
            "b": "Solve 0.99ⁿ = 0.001 and 0.999ⁿ = 0.001, and compare the two n.",
            "c": "The number of steps grows as one over the distance to the transition.",
            "d": "The factor falls short of 1 by the distance itself, not by its square.",
        },
    ),
    Judged("2.5", _finds_the_multiplier, "Run the next cell to see how many steps it takes."),
    Choice(
        "2.6",
        "c",
        {
            "a": "The runs at λ = 0.99 and 1.01 have settled. More steps would not move them.",
            "b": "However near to 1 it comes, a λ on either side still prefers one end.",
            "c": "Every point of the stretch ties, so λ cannot say which of them you want.",
        },
    ),
]
