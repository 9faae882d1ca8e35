"""The Blahut–Arimoto algorithm: the same updates as ABP, at a fixed multiplier (lesson 2)."""

from __future__ import annotations

from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.run import MAX_ITER, TOL, Run
from ibteach.solvers.search import fixed_or_search
from ibteach.solvers.starts import Start, first_step
from ibteach.solvers.steps import Step
from ibteach.solvers.updates import distortion, step_from, update_encoder


def blahut_arimoto(
    problem: Problem,
    multiplier: float | None = None,
    *,
    relevance: float | None = None,
    clusters: int | None = None,
    start: Start = "identity",
    seed: int = 0,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
) -> Run:
    """Find the point of the IB curve for a given multiplier β, by Blahut–Arimoto.

    It minimises I(X;T) − β I(T;Y) at a fixed β, and ends at a fixed point, which need not
    be the best. With p = P(x) and s = P(y given x), one step (lesson 2) is:

        d_ij = −Σ_k s_ik log z_jk        the distortion
        w_ij ∝ r_j exp(−β d_ij)          the encoder, P(t given x)
        r_j  = Σ_i p_i w_ij              the marginal, P(t)
        z_jk = Σ_i p_i w_ij s_ik / r_j   the decoder, P(y given t)

    Parameters
    ----------
    problem : Problem
        The joint distribution of X and Y.
    multiplier : float, optional
        β, at least 0. The IB curve has the slope 1/β at the point that is sought.
        Give this or `relevance`.
    relevance : float, optional
        The I(T;Y) to keep, in nats, from 0 to I(X;Y). The solver then searches for its β.
    clusters : int, optional
        The number of values of T. By default there is one for each value of X, with fewer
        on a large table, as in `abp`.
    start : {"identity", "random"} or array_like, default "identity"
        The first encoder, as in `abp`.
    seed : int, default 0
        The seed for the start. The same seed gives the same run.
    tol : float, default 1e-12
        Stop when a step changes I(X;T) − β I(T;Y) by at most `tol` nats and the relevance
        by at most 1,000 `tol`, and no cluster's mass doubles. With 0, take all `max_iter`
        steps.
    max_iter : int, default 10000
        The most steps to take; in a search, the most for each trial.

    Returns
    -------
    Run
        The run. After a search it is the last trial, or the nearest if that one missed the
        target, and its `trials` list them all.

    Warns
    -----
    ConvergenceWarning
        If the run does not settle, or the search misses its target.

    See Also
    --------
    abp : Meet a target in one run, with no search.

    Notes
    -----
    The search is Brent's method on 1/β. It makes up to 60 trials, each a whole run. A trial
    is on target if its relevance misses by at most ½√tol / max(β, 1). No β picks out a
    point inside a straight segment of the curve, so the search misses a target there.

    References
    ----------
    .. [1] Tishby, Pereira and Bialek, "The Information Bottleneck Method", 37th Allerton
       Conference (1999).

    Examples
    --------
    >>> import ibteach as ib
    >>> run = ib.blahut_arimoto(ib.bernoulli(), multiplier=3.0)
    >>> round(run.relevance, 4), round(run.rate, 4)
    (0.2271, 0.5319)
    >>> search = ib.blahut_arimoto(ib.bernoulli(), relevance=0.12)
    >>> round(search.multiplier, 3)
    2.294
    """
    goal = Goal.choose(problem, multiplier=multiplier, relevance=relevance)
    first = first_step(problem, goal, start, clusters, seed)
    run, shortfall = fixed_or_search(problem, "BA", goal, first, ba_step, tol, max_iter)
    if shortfall:
        run.fall_short(shortfall)
    return run


def ba_step(problem: Problem, multiplier: float, previous: Step) -> Step:
    """Return the step that follows `previous`."""
    w = update_encoder(previous.r, distortion(problem, previous.z), multiplier)
    return step_from(problem, w, multiplier, "fixed")
