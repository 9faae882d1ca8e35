"""`falsify`: search for a small run of ABP on which a claim is false (lesson 10)."""

import reprlib
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from numbers import Real
from textwrap import indent
from typing import Any, Literal

import numpy as np

from ibteach.checks.falsify_cases import Case, cases
from ibteach.checks.falsify_finding import Finding, trial_count
from ibteach.checks.falsify_shrink import shrink
from ibteach.checks.report import Report
from ibteach.problems.arguments import whole_number
from ibteach.solvers.abp import run_abp
from ibteach.solvers.run import MAX_ITER, ConvergenceWarning, Run

Claim = Callable[[Run], Any]
Outcome = Literal["held", "broken", "not applicable", "unfinished", "false but unfinished"]

FURTHER_STEPS, SETTLED = 300, 1e-9
"""A counterexample must stay within `SETTLED` nats of its end for `FURTHER_STEPS` more steps."""

FICKLE = (
    "Asked again about this run, the claim gave another answer. If it draws random numbers, seed "
    "them inside it; otherwise the counterexample cannot be repeated."
)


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

    The claim returns True, False, or None where it does not apply; a failed `assert` counts as
    False. The first run that makes it False is shrunk to a small table of counts. `goal="rate"`
    tries I(R) instead of R(I).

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
    tally: Counter[Outcome] = Counter()
    run, code, notes = None, "", []
    for case in islice(cases(goal, whole_number("seed", seed)), whole_number("trials", trials, 1)):
        tally[judge.outcome(case, judge.run(case))] += 1
        if tally["broken"]:
            small = shrink(case, judge.breaks)
            run, code = judge.run(small), judge.code(small)
            notes = _doubts_about(small, judge)
            break
    unfinished = tally["unfinished"] + tally["false but unfinished"]
    if run is None and (suspects := tally["false but unfinished"]):
        notes.append(
            f"The claim was false in {suspects} of those set aside. If it is about steps, pass "
            "converged_only=False; if it is about the limit, raise max_iter=."
        )
    finding = Finding(
        run, code, tally.total(), tally["held"], tally["not applicable"], unfinished, tuple(notes)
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
    warned: list[str] = field(default_factory=list)
    """What the claim warned of when it was last asked."""
    shown: set[str] = field(default_factory=set)

    def run(self, case: Case) -> Run:
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            return case.run(self.max_iter)

    def code(self, case: Case) -> str:
        """Return the lines that make the case's run."""
        run = self.run(case)
        usual = run.converged and run.iterations <= MAX_ITER
        return case.code() if usual else case.code(max_iter=self.max_iter)

    def outcome(self, case: Case, run: Run) -> Outcome:
        finished = run.converged
        answer, fell_short = self._ask(case, run)
        if answer is None:
            return "not applicable"
        if not self.converged_only:
            return "held" if answer else "broken"
        finished = finished and not fell_short
        if answer:
            return "held" if finished else "unfinished"
        return "broken" if finished and not _only_paused(run) else "false but unfinished"

    def breaks(self, case: Case) -> bool:
        """Whether the claim is false here. An error must not cost the counterexample in hand."""
        try:
            run = self.run(case)
            counts = run.converged or not self.converged_only
            return counts and self.outcome(case, run) == "broken"
        except ValueError:
            return False

    def _ask(self, case: Case, run: Run) -> tuple[bool | None, bool]:
        """Return the claim's answer, and whether a solver inside it fell short."""
        with warnings.catch_warnings(
            record=True, action="always", category=ConvergenceWarning
        ) as caught:
            try:
                answer = self.claim(run)
            except AssertionError:
                answer = False
            except Exception as error:
                advice = "It takes one run, and returns True, False, or None if it does not apply."
                what = f"{type(error).__name__}: {error}".rstrip(": .")
                raise self._complaint(case, f"raised {what}. {advice}") from error
        others = [w for w in caught or [] if not issubclass(w.category, ConvergenceWarning)]
        self._pass_on(others)
        if isinstance(answer, np.ndarray) and answer.ndim == 0:
            answer = answer[()]
        if not (answer is None or isinstance(answer, bool | np.bool_ | Report)):
            raise self._complaint(case, _not_a_truth_value(answer))
        return None if answer is None else bool(answer), len(others) < len(caught or [])

    def _pass_on(self, caught: list[warnings.WarningMessage]) -> None:
        """Show each of the claim's warnings once, and not once for every trial."""
        self.warned = [str(warning.message) for warning in caught]
        for text, warning in zip(self.warned, caught, strict=True):
            if text not in self.shown:
                self.shown.add(text)
                warnings.warn_explicit(text, warning.category, warning.filename, warning.lineno)

    def _complaint(self, case: Case, what: str) -> ValueError:
        code = indent(self.code(case), "    ")
        return ValueError(f"the claim {what} It was given this run:\n\n{code}")


def _only_paused(run: Run) -> bool:
    """Whether a run that looks settled moves on when given more steps, as one by a saddle does."""
    more = run_abp(run.problem, run.goal, run.steps[-1], 0, FURTHER_STEPS)
    return max(abs(more.rate - run.rate), abs(more.relevance - run.relevance)) > SETTLED


def _doubts_about(case: Case, judge: _Judge) -> list[str]:
    """Put the counterexample to the claim once more, and return any reason not to trust it."""
    if not judge.breaks(case):
        return [FICKLE]
    if judge.warned:
        return [
            f"On this run the claim warned: {'; '.join(dict.fromkeys(judge.warned))}. Check its "
            "arithmetic, as any comparison with NaN is False."
        ]
    return []


def _not_a_truth_value(answer: object) -> str:
    if isinstance(answer, np.ndarray | list | tuple | Iterator):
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
            "return missing? A claim made of asserts ends with return True. If its condition is "
            "just rare, raise trials=."
        )
    if finding.unconverged:
        causes.append(
            f"In {finding.unconverged} a run did not converge. Raise max_iter=, or pass "
            "converged_only=False."
        )
    return f"the claim was not tested in {trial_count(finding.trials)}. {' '.join(causes)}"
