"""`Report`: what `verify` found, and how it shows itself."""

from dataclasses import dataclass, field
from html import escape
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ibteach.problems.measures import Vector

STATEMENTS = {
    "normalisation": "w, r and z are made of distributions",
    "marginal": "r is the P(t) that w implies",
    "decoder": "z is the P(y given t) that w implies",
    "constraint": "the step meets the target",
    "encoder update": "w ∝ r exp(−λ d), from the step before",
    "monotone chain": "the objective falls in each half of the step",
    "descent identity": "the fall is the sum of the three KL terms",
    "Pinsker": "each term is at least its ½‖·‖₁² bound",
    "non-negativity": "no information and no KL term is below 0",
    "summed steps": "the bounds add up to at most the whole fall",
}

SEARCH_MISS = 1e-4
"""How near to its relevance a search on λ must come, as in the paper."""


class Failure(NamedTuple):
    """A check that is broken at a step, and by how much."""

    step: int
    check: str
    error: float

    def __str__(self) -> str:
        head = f'step {self.step} breaks the {self.check} check ("{STATEMENTS[self.check]}")'
        if self.error == np.inf:
            return f"{head}: w, r, z or the multiplier leads to a NaN or an infinity"
        return f"{head} by {self.error:.2e}"


class Rise(NamedTuple):
    """A step at which the objective rose, by how much, and whether it began with the target met."""

    step: int
    size: float
    from_target: bool


@dataclass(frozen=True, repr=False, eq=False)
class Report:
    """The verdict on a run. Arrays have an entry for each step, NaN where nothing applies."""

    ok: bool
    """No check that applies is broken, and an update or a KKT point was there to check."""
    converged: bool
    """The last step is a KKT point, to within `kkt.STATIONARY`."""
    failures: list[Failure]
    """Every broken check, earliest first."""
    errors: dict[str, Vector]
    """For each check, by how much each step misses it."""
    standing: list[str]
    """Each step as recomputed: "start", "approach", "root", "missed", "slack", "end", "fixed"
    (Blahut–Arimoto), or "other" (an algorithm that the lemmas do not cover)."""
    objective: Vector
    terms: dict[str, Vector]
    """The "w", "r" and "z" terms of the descent identity, weighted as they are in it."""
    pinsker: dict[str, Vector]
    """Pinsker's lower bound on each term."""
    kkt: dict[str, Vector]
    """The KKT residual's components: "w", "r", "z" and "target"."""
    allowed: dict[str, Vector]
    """For each check, by how much each step was allowed to miss it."""
    rough: list[str]
    """The checks that a step passed by its allowance alone, with an error far above rounding."""
    notes: list[str]
    """What was noticed about the arrays: their precision, a transposition, a missing λ."""
    missed_by: float = 0.0
    """How far a search on λ ended from the relevance that it sought."""
    rises: list[Rise] = field(default_factory=list)
    """Every step at which the objective rose by more than rounding, lemma or no lemma."""
    own_step: bool = False
    """Whether the steps are a reader's own. A failure then says only that they are not ABP's."""

    def worded(self, failure: Failure) -> str:
        """Return a sentence about a failure."""
        if not self.own_step:
            return f"Broken: {failure}."
        whose = "Blahut–Arimoto's" if "fixed" in self.standing else "ABP's"
        how = str(failure).replace(" breaks ", " departs from ", 1)
        return f"{whose} identities do not describe this step of your own: {how}."

    @property
    def first_failure(self) -> Failure | None:
        return self.failures[0] if self.failures else None

    @property
    def decrease(self) -> Vector:
        """How far the objective fell in each step."""
        with np.errstate(invalid="ignore"):
            return -np.diff(self.objective, prepend=np.nan)

    @property
    def applies(self) -> NDArray[np.bool_]:
        """Where the hypothesis of the descent identity holds."""
        return ~np.isnan(self.errors["descent identity"])

    @property
    def kkt_residual(self) -> Vector:
        """The sum of the components in `kkt`."""
        return np.sum(list(self.kkt.values()), axis=0)

    @property
    def summary(self) -> str:
        """The verdict in a few sentences."""
        if self.failures:
            sentences = [self.worded(self.failures[0])]
        elif self.ok and self.rough:
            worst = max(np.nanmax(self.errors[check]) for check in self.rough)
            sentences = [
                f"No check exceeds its allowance, but errors of up to {worst:.0e} are far above "
                f"rounding ({', '.join(self.rough)})."
            ]
        elif self.ok:
            sentences = ["Every check that applies holds."]
        else:
            sentences = ["No lemma could be checked."]
        sentences += [*self._rises(), *self.notes]
        if "other" in self.standing:
            sentences.append("The descent lemmas are about ABP and Blahut–Arimoto only.")
        if approach := _ranges([state == "approach" for state in self.standing]):
            sentences.append(
                f"Approach phase ({approach}): G has no root there, so the lemmas do not apply."
            )
        if self.missed_by > SEARCH_MISS:
            sentences.append(f"The search missed its relevance by {self.missed_by:.1e}.")
        elif len(self.standing) > 1:
            state = "Converged" if self.converged else "Not converged yet"
            sentences.append(f"{state}: the KKT residual is {self.kkt_residual[-1]:.1e}.")
        return " ".join(sentences)

    def _rises(self) -> list[str]:
        if not self.rises:
            return ["The objective never rises."] * (self.own_step or "other" in self.standing)
        worst = max(self.rises, key=lambda rise: rise.size)
        met = [rise for rise in self.rises if rise.from_target]
        sentence = (
            f"The objective rises at {len(self.rises)} of the {len(self.standing) - 1} steps, by "
            f"up to {worst.size:.1e} (step {worst.step})"
        )
        if not met:
            return [f"{sentence}, but only where the target was not yet met."]
        if len(met) < len(self.rises):
            most = max(rise.size for rise in met)
            sentence += f"; at {len(met)} of them the target was already met (by up to {most:.1e})"
        return [f"{sentence}."]

    def _rows(self) -> list[tuple[str, ...]]:
        rows: list[tuple[str, ...]] = [
            ("check", "what it says", "result", "where", "worst error", "allowed")
        ]
        for check, errors in self.errors.items():
            checked = ~np.isnan(errors)
            broken = [failure.step for failure in self.failures if failure.check == check]
            if not checked.any():
                rows.append((check, STATEMENTS[check], "does not apply", "", "", ""))
                continue
            result = "only within allowance" if check in self.rough else "holds"
            if broken:
                result = f"{'differs' if self.own_step else 'BROKEN'} at step {broken[0]}"
            n = max(broken or np.flatnonzero(checked).tolist(), key=errors.__getitem__)
            sizes = (f"{a[n]:.0e}".replace("0e+00", "0") for a in (errors, self.allowed[check]))
            rows.append((check, STATEMENTS[check], result, _ranges(checked.tolist()), *sizes))
        if steps := range(1, len(self.standing)):
            rising, most = {rise.step for rise in self.rises}, [r.size for r in self.rises]
            where = _ranges([n in (rising or steps) for n in range(len(self.standing))])
            result, size = ("rises", f"{max(most):.0e}") if most else ("never rises", "")
            rows.append(
                ("objective", "whether it rises, lemma or no lemma", result, where, size, "")
            )
        return rows

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        rows = [(row[0], *row[2:]) for row in self._rows()]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([self.summary, *lines])

    def _repr_html_(self) -> str:
        def line(row: tuple[str, ...], tag: str) -> str:
            cells = (f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in row)
            return f"<tr>{''.join(cells)}</tr>"

        head, *body = self._rows()
        return (
            f"<p>{escape(self.summary)}</p><table><thead>{line(head, 'th')}</thead>"
            f"<tbody>{''.join(line(row, 'td') for row in body)}</tbody></table>"
        )


def _ranges(flags: list[bool]) -> str:
    """Return, say, "steps 1–3, 7" for the places where `flags` is true."""
    runs = [list(run) for flag, run in groupby(range(len(flags)), flags.__getitem__) if flag]
    parts = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    if len(parts) > 4:
        parts[3:] = ["…", parts[-1]]
    return f"step{'s' * (sum(flags) > 1)} {', '.join(parts)}" if parts else ""
