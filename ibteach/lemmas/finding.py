"""`Finding`: what `falsify` found, and how it says so."""

import logging
from dataclasses import dataclass
from textwrap import fill, indent
from typing import Literal

from ibteach.solvers.run import Run


@dataclass(frozen=True, repr=False)
class Finding:
    """What a search found. It is true if it found a counterexample.

    If it found none but set trials aside, its `verdict` is "inconclusive", and asking for its truth
    or for `found` logs a warning.
    """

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
    notes: tuple[str, ...] = ()
    """Reasons to doubt the outcome, and what to do about each."""
    original: Run | None = None
    """The counterexample as it was first found, before it was shrunk."""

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
