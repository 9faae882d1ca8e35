"""ABP with a step of any size: damped below 1, and over-relaxed above."""

from ibteach.lemmas.iterate import iterate
from ibteach.lemmas.state import State
from ibteach.problems.measures import Matrix, normalise_rows
from ibteach.solvers.run import Run


def resized(like: Run, size: float, steps: int) -> Run:
    """Return a run with the problem, target and start of another, going `size` times as far."""

    def step(now: State) -> Matrix:
        w = now.w + size * (now.encoder(now.root()) - now.w)
        return normalise_rows(w.clip(now.w / 10) if size > 1 else w)

    return iterate(
        step, like.problem, like.goal.value, start=like.steps[0].w, tol=0, max_iter=steps
    )
