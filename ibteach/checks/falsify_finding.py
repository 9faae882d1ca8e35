"""`Finding`: what `falsify` found, and how it says so."""

from dataclasses import dataclass
from textwrap import fill, indent

from ibteach.solvers.run import Run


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
    notes: tuple[str, ...] = ()
    """Reasons to doubt the outcome, and what to do about each."""

    @property
    def found(self) -> bool:
        """Whether there is a counterexample."""
        return self.run is not None

    def __bool__(self) -> bool:
        return self.found

    def __repr__(self) -> str:
        if self.found:
            lines = [
                f"Trial {self.trials} broke the claim. Here is the counterexample, shrunk:\n",
                f"{indent(self.code, '    ')}\n",
                f"{self.run}",
                "To watch it, keep this result and call ib.play(result.run).",
            ]
        else:
            parts = [f"The claim held in {self.held}"]
            if self.not_applicable:
                parts.append(f"it did not apply in {self.not_applicable}")
            if self.unconverged:
                parts.append(f"{self.unconverged} set aside, as a run did not converge")
            lines = [
                f"No counterexample in {trial_count(self.trials)}. That is evidence, not a proof.",
                fill("; ".join(parts) + ".", 100),
            ]
        return "\n".join([*lines, *(fill(note, 100) for note in self.notes)])


def trial_count(count: int) -> str:
    return f"{count} trial{'s' * (count != 1)}"
