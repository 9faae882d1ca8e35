"""`verify`: the paper's lemmas, checked at every step from the iterates alone (lesson 4)."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ibteach.checks.descent import Term, descent_chain, descent_terms
from ibteach.checks.iterate import Iterate, distribution_error
from ibteach.checks.kkt import is_stationary, kkt_residual
from ibteach.checks.report import SEARCH_MISS, STATEMENTS, Failure, Report, Rise
from ibteach.problems.arguments import number
from ibteach.problems.measures import Vector
from ibteach.solvers.goal import Goal
from ibteach.solvers.outside_steps import TRANSPOSED, machine_epsilon
from ibteach.solvers.roots import Constraint
from ibteach.solvers.run import Run, check_run
from ibteach.solvers.steps import Step
from ibteach.solvers.threads import limit_threads

ROUNDING = 16
"""Rounding may add up to this many machine epsilons, in a sum of logarithms and probabilities."""


def verify(run: Run, tol: float = 1e-12, *, root_tol: float | None = None) -> Report:
    """Check the paper's lemmas at every step of a run.

    Everything is computed again from each step's w, r, z and λ, so the run may come from
    anyone's code. The central check is the descent identity (lesson 4). For R(I), it says
    that the rate falls in step n by exactly

        Σ_i p_i KL(wⁿ⁻¹_i ‖ wⁿ_i) + KL(rⁿ ‖ rⁿ⁻¹) + λ Σ_j rⁿ⁻¹_j KL(zⁿ⁻¹_j ‖ zⁿ⁻²_j)

    where w is the encoder, r the marginal, z the decoder and p = P(x).

    Parameters
    ----------
    run : Run
        A solver's run, or one from `Run.from_steps`.
    tol : float, default 1e-12
        The allowance for rounding. It is raised to 16 machine epsilons of the iterates'
        dtype if that is more, which is 2e-6 in single precision. Checks on the objective
        multiply it by λ (by 1/λ for I(R)) where that exceeds 1.
    root_tol : float, optional
        By how much a step may miss its target, in nats. Pass it if your search for the root
        is rough. By default it is 1,000 `tol`, up to 1e-6, and never below the allowance
        for rounding.

    Returns
    -------
    Report
        The result of each check. It shows as a table, and is true if the checks hold.

    See Also
    --------
    certify : Prove how far the end of a run is from the curve.
    slack : Check a lemma of your own.

    Notes
    -----
    The checks, and the steps at which they apply:

    - "normalisation": every step. The decoder of a dead cluster is exempt.
    - "marginal", "decoder" and "non-negativity": every step after the start.
    - "constraint" and "encoder update": steps where G has a root, and slack steps.
    - "monotone chain": two such steps in a row.
    - "descent identity", "Pinsker" and "summed steps": two steps in a row that both found a
      root.

    For Blahut–Arimoto the objective is I(X;T) − β I(T;Y), and there is no constraint. A run
    with `lemmas_apply=False` gets only the first two groups of checks, and must end at a
    KKT point to pass.

    References
    ----------
    .. [1] Chen, Wu, Ye, Wu, Zhang and Wu, "Efficient and Provably Convergent Computation of
       Information Bottleneck: A Semi-Relaxed Approach" (2024).
       https://arxiv.org/abs/2404.04862

    Examples
    --------
    >>> import ibteach as ib
    >>> run = ib.abp(ib.bernoulli(), relevance=0.12, start="random")
    >>> ib.verify(run).ok
    True

    A wrong marginal is found at its step:

    >>> steps = list(run.steps)
    >>> steps[5] = ib.Step(steps[5].w, [0.9, 0.1], steps[5].z, steps[5].multiplier)
    >>> report = ib.verify(ib.Run.from_steps(run.problem, steps, relevance=0.12))
    >>> report.ok, report.first_failure.step, report.first_failure.check
    (False, 5, 'marginal')
    """
    check_run(run)
    goal, tol = run.goal, number("tol", tol)
    if run.trials:  # the run is one trial of a search, at a fixed multiplier
        goal = Goal("multiplier", run.steps[-1].multiplier)
    root_tol = None if root_tol is None else number("root_tol", root_tol)
    audit = _Audit(goal, len(run.steps), tol, root_tol, run.lemmas_apply)
    with np.errstate(all="ignore"), limit_threads(run.problem.joint.size):
        for step in run.steps:
            audit.examine(step, Iterate(run.problem, step))
    report = replace(audit.report(), own_step=run.own_step)
    if run.trials:
        miss = abs(audit.recent[-1][1].relevance - run.goal.value)
        return replace(report, converged=report.converged and miss <= SEARCH_MISS, missed_by=miss)
    return report


class _Audit:
    """Takes the steps in order, and remembers the last two."""

    def __init__(
        self, goal: Goal, length: int, tol: float, root_tol: float | None, lemmas_apply: bool
    ) -> None:
        def blank(names: Iterable[str]) -> dict[str, Vector]:
            return {name: np.full(length, np.nan) for name in names}

        self.goal, self.asked, self.lemmas_apply = goal, (tol, root_tol), lemmas_apply
        self.allowed = blank(STATEMENTS)
        self.rough: set[str] = set()
        self.notes: dict[str, str] = {}
        self.errors, self.kkt = blank(STATEMENTS), blank(["w", "r", "z", "target"])
        self.terms, self.pinsker = blank("wrz"), blank("wrz")
        self.objective, self.miss = np.full(length, np.nan), np.zeros(length)
        self.failures: list[Failure] = []
        self.rises: list[Rise] = []
        self.standing: list[str] = []
        self.recent: list[tuple[Step, Iterate]] = []
        self.n = -1
        self.spare = self.spare_tol = 0.0  # the fall so far, less the Pinsker bounds so far

    def examine(self, step: Step, new: Iterate) -> None:
        self.n += 1
        self.set_allowances(step, new)
        self.objective[self.n] = self.goal.objective(new.problem, new.rate, new.relevance)
        for name, value in kkt_residual(self.goal, new).items():
            self.kkt[name][self.n] = value
        self.check("normalisation", new.normalisation_error, self.tol)
        if new.normalisation_error > self.tol:
            for name, a in [("w", new.w), ("z", new.z)]:
                if distribution_error(a) > self.tol >= distribution_error(a.T):
                    self.notes.setdefault(name, f"The {name} of step {self.n} {TRANSPOSED}.")
        if self.n == 0:  # the paper lets r and z start anywhere
            self.standing.append("start")
        else:
            self.check("marginal", new.marginal_error, self.tol)
            self.check("decoder", new.decoder_error, self.tol)
            self.standing.append(self.check_step(new) if self.lemmas_apply else "other")
            terms = self.check_descent(new)
            lowest = np.min([new.rate, new.cross_entropy, *(term.kl for term in terms)])
            self.check("non-negativity", -lowest, self.tol * self.weight(new))
            self.note_rise(new)
        self.recent = [*self.recent[-1:], (step, new)]

    def set_allowances(self, step: Step, new: Iterate) -> None:
        """A step inherits the rounding of the two before it, which its checks also read."""
        epsilon = max(map(machine_epsilon, [step, *(earlier for earlier, _ in self.recent)]))
        tol, root_tol = self.asked
        self.tol = max(tol, ROUNDING * epsilon)
        self.loose = max(self.tol, min(1000 * tol, 1e-6))
        self.root_tol = self.loose if root_tol is None else max(root_tol, ROUNDING * epsilon)
        self.far_above_rounding = min(max(1e-10, 10 * ROUNDING * epsilon) * self.weight(new), 1e-4)
        if epsilon > math.ulp(1):
            digits = -math.log10(epsilon)
            self.notes["dtype"] = f"The iterates hold {digits:.0f} digits, which is allowed for."

    def check(self, name: str, error: float, allowed: float) -> None:
        error = math.inf if math.isnan(error) else max(float(error), 0.0)
        self.errors[name][self.n], self.allowed[name][self.n] = error, allowed
        if not (error <= allowed and error < math.inf):
            self.failures.append(Failure(self.n, name, error))
        elif error > self.far_above_rounding:
            self.rough.add(name)

    def check_step(self, new: Iterate) -> str:
        """Check the constraint and the update where they are due, and say how the step stands."""
        goal, problem, loose = self.goal, new.problem, self.root_tol
        previous, old = self.recent[-1]
        lam = goal.value if goal.kind == "multiplier" else new.multiplier
        standing = "fixed"
        if (end := goal.end(problem)) is not None:
            corner = (problem.max_rate, problem.mutual_information) if end else (0.0, 0.0)
            if (distance := math.dist((new.rate, new.relevance), corner)) <= loose:
                self.check("constraint", distance, loose)
                return "end"
        if goal.kind != "multiplier":
            if goal.kind == "relevance":
                miss = new.cross_entropy_against(old) - (problem.entropy_y - goal.value)
            else:
                miss = new.rate_against(old) - goal.value
            self.miss[self.n] = abs(miss)
            if abs(miss) <= loose and not math.isnan(lam):
                standing = "root"
            elif Constraint(problem, goal, previous).has_root:
                standing = "missed"
            elif self.may_be_slack(lam):
                standing = "slack"
            else:
                return "approach"
            self.check("constraint", miss if standing == "slack" else abs(miss), loose)
        if math.isnan(lam):
            missing = f"λ is missing at step {self.n}: give it as ib.Step(..., multiplier=)."
            self.notes.setdefault("λ", missing)
        scale = lam if 1 < lam < math.inf else 1
        self.check("encoder update", old.distance_to_update(new.w, lam), self.loose * scale)
        return standing

    def may_be_slack(self, multiplier: float) -> bool:
        """Whether a step without a root is past the approach phase, and so has to be feasible."""
        free = 0 if self.goal.kind == "relevance" else math.inf
        return multiplier == free or self.standing[-1] in ("root", "slack")

    def weight(self, new: Iterate) -> float:
        """Return the factor by which an error in the constraint enters the objective."""
        if not 0 < new.multiplier < math.inf:
            return 1.0
        return max(1.0, 1 / new.multiplier if self.goal.kind == "rate" else new.multiplier)

    def check_descent(self, new: Iterate) -> list[Term]:
        """Check Lemma 1, or its counterpart, if its hypothesis holds; return its terms."""
        n, older, old = self.n, self.recent[0][1], self.recent[-1][1]
        pair = set(self.standing[-2:])
        if "fixed" in pair:
            exact = monotone = n > 1 or old.marginal_error + old.decoder_error <= self.tol
        else:
            monotone = pair <= {"root", "slack"}
            exact = pair == {"root"} and 0 < new.multiplier < math.inf
        # The identity assumes exact roots. What these two missed by enters it, times λ.
        rounding = self.tol * self.weight(new)
        misses = sum(self.miss[m] for m in (n - 1, n) if self.standing[m] == "root")
        allowed = rounding + misses * self.weight(new)
        if monotone:
            self.check("monotone chain", np.diff(descent_chain(self.goal, old, new)).max(), allowed)
        if not exact:
            return []
        terms = descent_terms(self.goal, older, old, new)
        for name, term in terms.items():
            self.terms[name][n] = 0.0 if -rounding <= term.kl < 0 else term.kl
            self.pinsker[name][n] = term.pinsker
        fall = self.objective[n - 1] - self.objective[n]
        kl, pinsker = np.array(list(terms.values())).T
        self.check("descent identity", abs(fall - kl.sum()), allowed)
        self.check("Pinsker", (pinsker - kl).max(), rounding)
        self.spare += fall - pinsker.sum()
        self.spare_tol += allowed
        self.check("summed steps", -self.spare, self.spare_tol)
        return list(terms.values())

    def note_rise(self, new: Iterate) -> None:
        """Whatever made the step, and whatever the lemmas say of it: did the objective rise?"""
        old = self.recent[-1][1]
        size = self.objective[self.n] - self.objective[self.n - 1]
        if size > min(self.tol * self.weight(new), self.far_above_rounding):
            met = self.goal.miss(old.rate, old.relevance) <= self.tol
            self.rises.append(Rise(self.n, float(size), bool(met)))

    def report(self) -> Report:
        residual = sum(values[-1] for values in self.kkt.values())
        last = self.recent[-1][0]
        converged = self.n > 0 and bool(is_stationary(self.goal, residual, last.multiplier))
        checked = converged or not set(self.standing) <= {"start", "approach", "other"}
        order = list(STATEMENTS)
        return Report(
            ok=checked and not self.failures,
            converged=converged,
            failures=sorted(self.failures, key=lambda f: (f.step, order.index(f.check))),
            errors=self.errors,
            standing=self.standing,
            objective=self.objective,
            terms=self.terms,
            pinsker=self.pinsker,
            kkt=self.kkt,
            allowed=self.allowed,
            rough=[name for name in order if name in self.rough],
            notes=list(self.notes.values()),
            rises=self.rises,
        )
