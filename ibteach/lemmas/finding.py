"""`Finding`: what `falsify` found, and how it says so."""

from __future__ import annotations

import logging
from dataclasses import dataclass
from textwrap import fill, indent
from typing import Literal

from ibteach.solvers.run import Run


@dataclass(frozen=True, repr=False)
class Finding:
    """The outcome of `falsify`. It is true if there is a counterexample.

    Attributes
    ----------
    verdict : {"broken", "survived", "inconclusive"}
        It is "inconclusive" if no trial broke the claim, but some were set aside.
    found : bool
        Whether there is a counterexample. If the search was inconclusive, asking for this,
        or for the finding's truth, logs a warning on the logger "ibteach".
    run : Run or None
        The counterexample after shrinking, ready for `play` and `replay`.
    code : str
        Lines that make `run` again, after `import ibteach as ib`; or "" if there is none.
    original : Run or None
        The counterexample before shrinking. Shrinking may leave your family of problems,
        unless the claim returns None outside it.
    trials : int
        The number of problems tried, up to the first that broke the claim.
    held : int
        The number of trials in which the claim was true.
    not_applicable : int
        The number in which it returned None.
    unconverged : int
        The number that were set aside, because a run did not converge.
    notes : tuple of str
        Reasons to doubt the outcome, and what to do about each.

    Examples
    --------
    >>> import ibteach as ib
    >>> finding = ib.falsify(lambda run: run.rates[1] <= run.rates[0])
    >>> finding.found, finding.run.problem.shape
    (True, (2, 2))
    """

    run: Run | None
    code: str
    trials: int
    held: int
    not_applicable: int
    unconverged: int
    notes: tuple[str, ...] = ()
    original: Run | None = None

    @property
    def verdict(self) -> Literal["broken", "inconclusive", "survived"]:
        """The claim has "survived" only if no trial broke it and none was set aside."""
        if self.run is not None:
            return "broken"
        return "inconclusive" if self.unconverged else "survived"

    @property
    def found(self) -> bool:
        """Whether there is a counterexample."""
        if self.verdict == "inconclusive":  # logged, since a program may turn warnings into errors
            logging.getLogger("ibteach").warning(self._inconclusive())
        return self.run is not None

    def __bool__(self) -> bool:
        return self.found

    def _inconclusive(self) -> str:
        return (
            f"Inconclusive: of {trial_count(self.trials)}, {self.unconverged} set aside, as a run "
            "did not converge. There is no counterexample among the others, but a slow run may be "
            "one. Raise max_iter=, or pass converged_only=False."
        )

    def __repr__(self) -> str:
        if self.run is not None:
            lines = [
                f"Trial {self.trials} broke the claim. Here is the counterexample, shrunk:\n",
                f"{indent(self.code, '    ')}\n",
                f"{self.run}",
                "To watch it, keep this result and call ib.play(result.run).",
            ]
        else:
            head = (
                f"No counterexample in {trial_count(self.trials)}. That is evidence, not a proof."
            )
            tally = f"The claim held in {self.held}"
            if self.not_applicable:
                tally += f"; it did not apply in {self.not_applicable}"
            lines = [fill(self._inconclusive(), 100) if self.unconverged else head, f"{tally}."]
        return "\n".join([*lines, *(fill(note, 100) for note in self.notes)])


def trial_count(count: int) -> str:
    return f"{count} trial{'s' * (count != 1)}"
