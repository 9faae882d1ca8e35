"""`Effort`: how hard `solve` and `curve` work on a problem."""

from dataclasses import dataclass

from ibteach.optimum.equal_rows import merged
from ibteach.optimum.proof import default_budget, has_few_values
from ibteach.problems.problem import Problem
from ibteach.solvers.starts import count_clusters


@dataclass(frozen=True)
class Effort:
    """Tables that are small, or are to be proved, get the most."""

    clusters: int
    limited: bool
    """Whether the user has limited the clusters to fewer than may be needed."""
    thorough: bool = True
    tol: float = 1e-11
    newton_steps: int = 200
    additions: int = 40
    climbs: int = 32
    climb_steps: int = 40
    worth_adding: float = 1e-7
    insist: bool = True
    """Whether to spend the whole budget on a proof that looks too long for it."""

    @classmethod
    def on(cls, problem: Problem, clusters: int | None, proving: bool = True) -> "Effort":
        most, distinct = count_clusters(problem, clusters), problem.distinct_rows
        limited = clusters is not None and most <= distinct
        if clusters is None and most >= distinct:
            most = 2 * distinct + 4  # M + 1 suffice at the end, but not always on the way
        small = has_few_values(problem) or merged(problem).joint.size <= 2000
        if small or (proving and default_budget(problem)):
            return cls(most, limited)
        if most >= distinct:
            return cls(most, limited, False, 1e-5, 60, 8, 8, 6, 1e-5)
        # The lack of clusters costs far more than this.
        return cls(most, limited, False, 1e-4, 15, 2, 8, 6, 1e-3)
