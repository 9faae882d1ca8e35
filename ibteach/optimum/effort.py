"""`Effort`: how hard `solve` and `curve` work on a problem."""

from dataclasses import dataclass

from ibteach.optimum.equal_rows import merged
from ibteach.optimum.proof import default_budget, has_few_values
from ibteach.problems.arguments import MAX_ENTRIES, whole_number
from ibteach.problems.problem import Problem
from ibteach.solvers.starts import count_clusters

SWEPT_ENTRIES = 100_000_000
"""A curve stores no encoder, so by default its rows × clusters may be this many."""

NEWTON_ROWS = 200
"""A table with more distinct rows is annealed, unless it is to be proved."""


@dataclass(frozen=True)
class Effort:
    """Tables that are small, or are to be proved, get the most."""

    clusters: int
    limited: bool
    """Whether the user has limited the clusters to fewer than may be needed."""
    partitions: bool
    """Whether hard partitions are sought, as starts and as answers to beat."""
    anneals: bool
    """Whether the search begins by annealing."""
    dense: int
    """The most clusters with which annealing hands over to Newton steps."""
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
    def on(
        cls, problem: Problem, clusters: int | None, proving: bool, tracing: bool = False
    ) -> "Effort":
        """Return the effort for one point or, if `tracing`, for each point of a curve."""
        rows, distinct = problem.shape[0], problem.distinct_rows
        if clusters is not None:
            clusters = whole_number("clusters", clusters, 1)
        vast = tracing and clusters is not None and MAX_ENTRIES // rows < clusters <= rows
        usual = count_clusters(problem, None if vast else clusters)  # what `abp` would have
        room = MAX_ENTRIES // max(problem.shape)
        if tracing:
            room = SWEPT_ENTRIES // merged(problem).shape[0]
        # M + 1 suffice at the end, but not always on the way.
        most = clusters or (2 * distinct + 4 if room >= distinct else room)
        limited = clusters is not None and most <= distinct
        small = has_few_values(problem) or merged(problem).joint.size <= 2000
        if small or (proving and default_budget(problem)):
            anneals = vast or (clusters is None and usual < distinct)
            return cls(most, limited, limited and not vast, anneals, usual if tracing else most)
        anneals = vast or usual < distinct or distinct > NEWTON_ROWS
        partitions = limited and not vast and not (anneals and most == distinct)
        dense = 0 if tracing and not (partitions or proving) else 32_000 // rows
        if (proving or not tracing) and distinct <= min(usual, count_clusters(problem, None)):
            dense = most
        return cls(most, limited, partitions, anneals, dense, False, 1e-5, 60, 8, 8, 6, 1e-5)
