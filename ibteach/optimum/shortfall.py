"""Why a gap can stay open, in the words that `certify`, `solve` and `curve` all use."""

from enum import Enum

from ibteach.optimum import rounding
from ibteach.problems.problem import Problem


class Shortfall(Enum):
    """A cause, with what to do about it."""

    CLUSTERS = "More clusters would do better: allow them with clusters=."
    LIMIT = "The limit on clusters has cost some rate: a further cluster would pay."
    UNSETTLED = "The descent had not settled. To go on, pass the encoder to abp() as start=."
    NO_PROOF = (
        "On a table this large only rate ≥ relevance is proved by default, so a wide gap says "
        "nothing against the rate. Pass budget= to try for a better bound: start with "
        "budget=10_000 regions."
    )
    BUDGET = (
        "The proof ran out of regions, so a wide gap says nothing against the rate. Pass a larger "
        "budget= to prove more."
    )
    ROUGH = (
        "With this many clusters the rate is sought only to about 5e-4, and such an encoder gives "
        "a loose bound. So a wide gap says nothing against the rate."
    )
    ROUNDING = (
        "The curve is so flat here that rounding the relevance moves the rate by that much. The "
        "rows of the table are nearly equal, or the target is very near I(X;Y)."
    )
    NEAR_ROWS = (
        "Some rows of the table are so nearly equal that merging them would lose no more relevance "
        "than rounding does, and the bound allows for that."
    )
    STALLED = (
        "Φ suggested a cluster that gave no gain, as can happen where one is about to appear. "
        "The fault may lie with the bound: try a slightly different target."
    )


def is_rounding(problem: Problem, multiplier: float, gap: float) -> bool:
    """Whether rounding at this slope accounts for a gap."""
    return gap <= 10 * multiplier * rounding.of_relevance(problem)
