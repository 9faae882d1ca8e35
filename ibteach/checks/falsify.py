"""`falsify`: search for a small run of ABP on which a claim is false (lesson 10)."""

import reprlib
import warnings
from collections import Counter
from collections.abc import Callable, Generator
from dataclasses import dataclass
from itertools import islice
from numbers import Real
from textwrap import fill, indent
from typing import Any

import numpy as np

from ibteach.checks.falsify_cases import Case, cases
from ibteach.checks.falsify_shrink import shrink
from ibteach.checks.report import Report
from ibteach.problems.arguments import whole_number
from ibteach.solvers.abp import run_abp
from ibteach.solvers.run import MAX_ITER, ConvergenceWarning, Run

Claim = Callable[[Run], Any]

FURTHER_STEPS, SETTLED = 300, 1e-9
"""A counterexample must stay within `SETTLED` nats of its end for `FURTHER_STEPS` more steps."""


@dataclass(frozen=True, repr=False)
class Finding:
    """What a search found. It is true if it found a counterexample."""

    run: Run | None
    """The counterexample, ready for `play` and `verify`; None if there was none."""
    code: str
    """Lines that make `run` again, given `import ibteach as ib`; empty if there is none."""
    trials: int
    """The problems tried, up to the first that broke the claim."""
    held: int
    """The trials in which the claim was true."""
    not_applicable: int
    """The trials in which it returned None."""
    unconverged: int
    """The trials set aside because a run, ours or the claim's own, did not converge."""

    @property
    def found(self) -> bool:
        """Whether there is a counterexample."""
        return self.run is not None

    def __bool__(self) -> bool:
        return self.found

    def __repr__(self) -> str:
        if self.found:
            return (
                f"The claim is false. Trial {self.trials} broke it, and shrinks to:\n\n"
                f"{indent(self.code, '    ')}\n\n{self.run}"
            )
        parts = [f"The claim held in {self.held}"]
        if self.not_applicable:
            parts.append(f"it did not apply in {self.not_applicable}")
        if self.unconverged:
            parts.append(f"{self.unconverged} set aside, as a run did not converge")
        trials = f"{self.trials} trial{'s' * (self.trials != 1)}"
        head = f"No counterexample in {trials}. That is evidence, not a proof."
        return f"{head}\n{fill('; '.join(parts), 100)}."


def falsify(
    claim: Claim,
    *,
    trials: int = 100,
    seed: int = 0,
    goal: str = "relevance",
    max_iter: int = 400,
    converged_only: bool = True,
) -> Finding:
    """Try `claim(run)` on runs of ABP over small random and awkward problems.

    The claim returns True, False, or None where it does not apply. The first run that makes it
    False is shrunk to a small table of counts. `goal="rate"` tries I(R) instead of R(I).

    A run cut short says nothing about its limit. So a trial is set aside if its run has not
    converged in `max_iter` steps, or if a solver inside the claim warns that it fell short. Pass
    `converged_only=False` to judge those trials too.
    """
    if not callable(claim):
        raise ValueError(
            "claim must be a function that takes a run, such as lambda run: run.rate >= 0; "
            f"got {reprlib.repr(claim)}"
        )
    if goal not in ("relevance", "rate"):
        raise ValueError(f'goal must be "relevance", for R(I), or "rate", for I(R); got {goal!r}')
    if not isinstance(converged_only, bool):
        raise ValueError(f"converged_only must be True or False; got {converged_only!r}")
    judge = _Judge(claim, whole_number("max_iter", max_iter, 1), converged_only)
    tally: Counter[str] = Counter()
    run, code = None, ""
    for case in islice(cases(goal, whole_number("seed", seed)), whole_number("trials", trials, 1)):
        tally[judge.verdict(case)] += 1
        if tally["broken"]:
            run, code = judge.reproduce(shrink(case, judge.breaks))
            break
    finding = Finding(
        run, code, tally.total(), tally["held"], tally["not applicable"], tally["unconverged"]
    )
    if not finding.found and not finding.held:
        raise ValueError(_nothing_tested(finding))
    return finding


@dataclass
class _Judge:
    """Puts one case at a time to the claim."""

    claim: Claim
    max_iter: int
    converged_only: bool

    def verdict(self, case: Case) -> str:
        """Return "held", "broken", "not applicable" or "unconverged"."""
        with warnings.catch_warnings():
            warnings.simplefilter("error" if self.converged_only else "ignore", ConvergenceWarning)
            try:
                run = case.run(self.max_iter)
                answer = self._ask(case, run)
            except ConvergenceWarning:
                return "unconverged"
        if answer is None:
            return "not applicable"
        if not isinstance(answer, bool | np.bool_ | Report):
            raise self._complaint(case, _not_a_truth_value(answer))
        if answer:
            return "held"
        return "unconverged" if self.converged_only and _only_paused(run) else "broken"

    def breaks(self, case: Case) -> bool:
        """Whether the claim is false here. An error must not cost the counterexample in hand."""
        try:
            return self.verdict(case) == "broken"
        except ValueError:
            return False

    def reproduce(self, case: Case) -> tuple[Run, str]:
        """Return a fresh run of the case, and code that makes the same one."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)
            run = case.run(self.max_iter)
        usual = run.converged and run.iterations <= MAX_ITER
        return run, case.code() if usual else case.code(max_iter=self.max_iter)

    def _ask(self, case: Case, run: Run) -> Any:
        try:
            return self.claim(run)
        except ConvergenceWarning:
            raise
        except Exception as error:
            advice = "Return False where the claim fails, and None where it does not apply."
            what = f"{type(error).__name__}: {error}".rstrip(": .")
            raise self._complaint(case, f"raised {what}. {advice}") from error

    def _complaint(self, case: Case, what: str) -> ValueError:
        code = indent(self.reproduce(case)[1], "    ")
        return ValueError(f"the claim {what} It was given this run:\n\n{code}")


def _only_paused(run: Run) -> bool:
    """Whether a run that looks settled moves on when given more steps, as one by a saddle does."""
    more = run_abp(run.problem, run.goal, run.steps[-1], 0, FURTHER_STEPS)
    return max(abs(more.rate - run.rate), abs(more.relevance - run.relevance)) > SETTLED


def _not_a_truth_value(answer: object) -> str:
    if isinstance(answer, np.ndarray | list | Generator):
        what, advice = "several values", "Combine them with all(...) or any(...)."
    elif isinstance(answer, Real):
        what, advice = f"the number {answer:.6g}", "Compare it with something, as in x <= 1e-9."
    else:
        what, advice = reprlib.repr(answer), "Return None where it does not apply."
    return f"must return True or False, but returned {what}. {advice}"


def _nothing_tested(finding: Finding) -> str:
    causes = []
    if finding.not_applicable:
        causes.append(
            f'In {finding.not_applicable} it returned None, which means "does not apply". Is a '
            "return missing? If its condition is just rare, raise trials=."
        )
    if finding.unconverged:
        causes.append(
            f"In {finding.unconverged} a run did not converge. Raise max_iter=, or pass "
            "converged_only=False."
        )
    return f"the claim was not tested in any of {finding.trials} trials. {' '.join(causes)}"
