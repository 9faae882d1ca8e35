"""`Goal`: what a run was asked for."""

import math
from dataclasses import dataclass

from ibteach.problems.arguments import number
from ibteach.problems.problem import Problem
from ibteach.problems.references import ROUNDING

AT_END = 1e-14
"""A target this close to an end of the curve cannot be told from it in floating point."""


@dataclass(frozen=True)
class Goal:
    """What a run was asked for: the `goal` of a `Run` or a `State`.

    Attributes
    ----------
    kind : {"relevance", "rate", "multiplier"}
        A relevance to keep, for R(I); a limit on the rate, for I(R); or a fixed β.
    value : float
        That relevance or rate, in nats, or that β.

    Examples
    --------
    >>> import ibteach as ib
    >>> ib.abp(ib.bernoulli(), rate=0.3).goal
    Goal(kind='rate', value=0.3)
    """

    kind: str
    value: float

    @classmethod
    def choose(cls, problem: Problem, **options: float | None) -> "Goal":
        """Return the one option that is not None, checked against the problem."""
        if not isinstance(problem, Problem):
            raise ValueError(
                f"expected a Problem, such as ib.Problem(table); got {type(problem).__name__}"
            )
        given = {kind: value for kind, value in options.items() if value is not None}
        if len(given) != 1:
            *others, last = (f"{kind}=" for kind in options)
            raise ValueError(
                f"give exactly one of {', '.join(others)}{' and ' * bool(others)}{last}"
            )
        [(kind, value)] = given.items()
        if kind != "relevance":
            return cls(kind, number(kind, value))
        top = problem.mutual_information
        try:
            return cls(kind, min(number(kind, value, 0, top + ROUNDING), top))
        except ValueError:
            raise ValueError(
                f"relevance must be a number from 0 to I(X;Y) = {top:.10g} nats, since T cannot "
                f"know more about Y than X does; got {value!r}"
            ) from None

    def objective(self, problem: Problem, rate: float, relevance: float) -> float:
        """Return what the run minimises: I(X;T), H(Y given T), or I(X;T) − β I(T;Y)."""
        if self.kind == "relevance":
            return rate
        if self.kind == "rate":
            return problem.entropy_y - relevance
        return rate - self.value * relevance

    def miss(self, rate: float, relevance: float) -> float:
        """Return by how much a point breaks the constraint; below 0 if it holds strictly."""
        if self.kind == "multiplier":
            return 0.0
        return self.value - relevance if self.kind == "relevance" else rate - self.value

    def end(self, problem: Problem) -> float | None:
        """Return the multiplier, 0 or ∞, if the goal is an end of the curve, and else None."""
        if self.kind == "multiplier":
            return None
        top = problem.mutual_information if self.kind == "relevance" else problem.max_rate
        if self.value <= AT_END:
            return 0.0
        return math.inf if self.value >= top - AT_END else None

    def __str__(self) -> str:
        return f"{self.kind} {self.value:.6g}"


def check_reachable(problem: Problem, goal: Goal, clusters: int) -> None:
    """Refuse a relevance that so few clusters certainly cannot keep."""
    if goal.kind != "relevance":
        return
    if goal.value > math.log(clusters) + 1e-12:
        raise ValueError(
            f"with clusters={clusters} the relevance must be from 0 to at most log {clusters} = "
            f"{math.log(clusters):.10g} nats; got {goal.value:.10g}. Allow more clusters"
        )
    needed = problem.distinct_rows
    if goal.end(problem) and clusters < needed:
        raise ValueError(
            f"keeping all of I(X;Y) = {goal.value:.10g} nats takes {needed} clusters, one for each "
            f"distinct row of P(y given x), and there are {clusters}. Pass clusters={needed}, or "
            "a relevance from 0 to below that"
        )
