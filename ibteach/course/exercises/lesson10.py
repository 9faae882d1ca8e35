"""Lesson 10: writing a claim, beating the search, and reading the verifier."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ibteach.course.exercises.kinds import Choice, Judged
from ibteach.problems.examples import bernoulli
from ibteach.solvers.abp import abp
from ibteach.solvers.run import Run


def _trial_runs() -> Iterator[tuple[Run, bool | None, str]]:
    """Yield a run, what the claim should say of it, and the hint if it says something else."""
    problem, target = bernoulli(), 0.12

    def from_start(w: list[list[float]]) -> Run:
        return abp(problem, target, start=w, tol=0, max_iter=8)

    falling = from_start([[0.99, 0.01], [0.2, 0.8]])
    steps = list(falling.steps)
    last = steps[-1]
    wobble = replace(last, w=last.w + 1e-12 * np.array([[1, -1], [-1, 1]]))
    yield falling, True, "On this run the first step has a root and the rate falls, so return True."
    yield (
        from_start([[0.75, 0.25], [0.2, 0.8]]),
        True,
        "The claim says nothing of the move from step 0 to step 1. Start from `run.rates[1:]`.",
    )
    yield (
        Run.from_steps(problem, [*steps, wobble], relevance=target),
        True,
        "A rise of 1e-12 is only rounding. Allow the rate to rise by 1e-9.",
    )
    for order in ([0, 1, 2, 3, 4, 3, 8], [0, 2, 1, 3, 4]):
        yield (
            Run.from_steps(problem, [steps[n] for n in order], relevance=target),
            False,
            "It misses a run whose rate rises once. Compare every step after the first with the "
            "one before it, and return False.",
        )
    yield (
        from_start([[0.52, 0.48], [0.48, 0.52]]),
        None,
        "When the first step has no root, the claim does not apply. Return None there.",
    )


def _judge_claim(claim: Any) -> str:
    if not callable(claim):
        return "Give the function itself: its name, with no brackets after it."
    for run, wanted, hint in _trial_runs():
        answer = claim(run)
        if not (answer is None or isinstance(answer, bool | np.bool_)):
            return "Return one truth value, or None. `np.all` combines an array of them."
        if answer != wanted:
            return hint
    return ""


def _judge_counterexample(run: Any) -> str:
    if not isinstance(run, Run):
        return "Give a run, such as `ib.abp(ib.Problem(table), relevance=...)` returns."
    if run.rate > 2:
        return ""
    if run.problem.max_rate <= 2:
        return (
            f"No target on this table needs a rate above {run.problem.max_rate:.3f}. The rate is "
            "at most log M, so you need more rows, all different."
        )
    return f"The table will do, but this run's rate is {run.rate:.3f}. Raise the target."


EXERCISES = [
    Judged(
        "10.1",
        judge=_judge_claim,
        praise="It says True, False and None in the right places. Now try `ib.falsify(my_claim)`.",
    ),
    Judged(
        "10.2",
        judge=_judge_counterexample,
        praise="One run outweighs all the trials. The search looks only at small tables.",
    ),
    Choice(
        "10.3",
        "b",
        {
            "a": "The verifier checks every step, not only the answer, and these steps are not "
            "the ones that the lemmas describe.",
            "b": "Half a step has the same fixed points as a whole one, but it misses the target "
            "on the way. A broken check means 'this is not ABP', not 'this answer is wrong'.",
            "c": "If w = ½w + ½w(λ), then w = w(λ). So where can the damped solver stop?",
            "d": "The verifier would have to accept a w that is not w(λ), and it checks just that.",
        },
    ),
]
