"""How `falsify` calls a solver: ABP, the reader's own, or a step of theirs."""

import reprlib
from collections.abc import Callable
from inspect import Parameter, signature
from typing import Any

from ibteach.lemmas.cases import Case
from ibteach.lemmas.iterate import iterate, required_arguments
from ibteach.solvers.run import MAX_ITER, Run


class SolverCall:
    """A solver is given the problem, the target, and those of `abp`'s options that it names."""

    def __init__(self, solver: Callable[..., Any], goal: str) -> None:
        needed = required_arguments(solver)
        if needed not in (1, 2):
            raise ValueError(
                "solver must be a step, as for ib.iterate, or a function of a problem and a target "
                f"that returns a run, as ib.abp is; got {reprlib.repr(solver)}"
            )
        self.solver, self.goal = solver, goal
        self.names = signature(solver).parameters
        self.takes_any = any(a.kind == Parameter.VAR_KEYWORD for a in self.names.values())
        self.by_name = goal in self.names or (self.takes_any and needed == 1)
        other = "rate" if goal == "relevance" else "relevance"
        if other in self.names and not self.by_name:
            raise ValueError(f'solver must take {goal}=, or be tried with goal="{other}"')
        self.is_step = needed == 1 and not self.by_name

    def takes(self, option: str) -> bool:
        return self.is_step or self.takes_any or option in self.names

    def run(self, case: Case, max_iter: int) -> Run:
        target, options = self._arguments(case, max_iter=max_iter)
        if self.is_step:
            return iterate(self.solver, case.problem(), **options)
        run = self.solver(case.problem(), *target, **options)
        if not isinstance(run, Run):
            raise ValueError(
                f"it returned {reprlib.repr(run)}, and not a run; ib.Run.from_steps makes one"
            )
        return run

    def code(self, case: Case, max_iter: int, run: Run | None) -> str:
        """Return the lines that make the same run."""
        name = getattr(self.solver, "__name__", "")
        ours = str(getattr(self.solver, "__module__", "")).startswith("ibteach.")
        name = "ib." * ours + name if name.isidentifier() else "step" if self.is_step else "solver"
        default = 1000 if self.is_step else MAX_ITER if ours else 0
        usual = run is not None and run.converged and run.iterations <= default
        target, options = self._arguments(case, **({} if usual else {"max_iter": max_iter}))
        call = f"ib.iterate({name}, " if self.is_step else f"{name}("
        given = ["problem", *map(repr, target), *(f"{k}={v!r}" for k, v in options.items())]
        return (
            f"problem = ib.Problem({[list(row) for row in case.table]})\n"
            f"run = {call}{', '.join(given)})"
        ).replace("'", '"')

    def _arguments(self, case: Case, **more: int) -> tuple[list[float], dict[str, Any]]:
        options = {k: v for k, v in {**case.options, **more}.items() if self.takes(k)}
        for name in ("clusters", "start", "seed"):  # its defaults need not be abp's
            default = getattr(self.names.get(name), "default", getattr(Case, name))
            if not (isinstance(default, str | int | None) and default == getattr(Case, name)):
                options[name] = getattr(case, name)
        if self.is_step or self.by_name:
            return [], {self.goal: case.target, **options}
        return [case.target], options
