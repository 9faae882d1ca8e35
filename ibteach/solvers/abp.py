"""The Alternating Bregman Projection algorithm, for R(I) and for I(R) (lessons 3 and 6)."""

from __future__ import annotations

from functools import partial

from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal, check_reachable
from ibteach.solvers.missing_roots import StepWithFallback
from ibteach.solvers.roots import find_multiplier
from ibteach.solvers.run import MAX_ITER, TOL, Run, check_limits
from ibteach.solvers.starts import Start, first_step
from ibteach.solvers.steps import Step, Steps, read_only
from ibteach.solvers.stopping import abp_has_settled, judge_abp
from ibteach.solvers.threads import limit_threads
from ibteach.solvers.updates import (
    distortion,
    step_at_root,
    update_decoder,
    update_encoder,
    update_marginal,
)


def abp_step(problem: Problem, goal: Goal, previous: Step) -> Step:
    """Take one step: the paper's five updates."""
    d = distortion(problem, previous.z)
    multiplier = find_multiplier(problem, goal, previous, d)  # the root of G, or NoRoot
    w = update_encoder(previous.r, d, multiplier)
    r = update_marginal(problem, w)
    z = update_decoder(problem, w)
    return read_only(Step(w, r, z, multiplier, "root"))


def run_abp(
    problem: Problem, goal: Goal, first: Step, tol: float, max_iter: int, seed: int = 0
) -> Run:
    """Take steps from `first` until the objective stops falling."""
    advance = StepWithFallback(abp_step, problem, goal, len(first.r), seed)  # if G has no root
    run = Run(problem, "ABP", goal, Steps(first, advance, partial(step_at_root, problem)))
    with limit_threads(problem.joint.size):
        for _ in range(max_iter):
            run.append(advance(run.steps[-1]))
            run.converged = abp_has_settled(run, tol or TOL)
            if run.converged and tol:
                break
    return run


def abp(
    problem: Problem,
    relevance: float | None = None,
    *,
    rate: float | None = None,
    clusters: int | None = None,
    start: Start = "identity",
    seed: int = 0,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
) -> Run:
    """Find a point of the curve by the Alternating Bregman Projection algorithm (ABP).

    ABP seeks the encoder w = P(t given x) that solves one of two problems:

        R(I) = min I(X;T)  subject to  I(T;Y) ≥ relevance
        I(R) = max I(T;Y)  subject to  I(X;T) ≤ rate

    It ends at a fixed point of its step, which need not be the best encoder. For a number
    to rely on, use `solve`.

    Parameters
    ----------
    problem : Problem
        The joint distribution of X and Y.
    relevance : float, optional
        The I(T;Y) to keep, in nats, from 0 to I(X;Y). Give this or `rate`.
    rate : float, optional
        The most that I(X;T) may be, in nats.
    clusters : int, optional
        N, the number of values of T. By default it is M, the number of values of X.
        Above M = 565 it is 320,000 / M, but at least 32. If `start` is an encoder, it is
        the number of its columns.
    start : {"identity", "random"} or array_like, default "identity"
        The first encoder. "identity" gives each x its own cluster, plus a little noise; with
        too few clusters, it groups similar values of X. "random" draws every entry. An
        array has shape (M, N), and rows that sum to 1.
    seed : int, default 0
        The seed for the start. The same seed gives the same run.
    tol : float, default 1e-12
        Stop when a step lowers the objective by at most this many nats, and no cluster's
        mass doubles. With 0, take all `max_iter` steps.
    max_iter : int, default 10000
        The most steps to take.

    Returns
    -------
    Run
        Every step, and the final `rate`, `relevance`, `multiplier` and `encoder`.

    Raises
    ------
    ValueError
        If the relevance is above I(X;Y), or is certainly too much for so few clusters.

    Warns
    -----
    ConvergenceWarning
        If the run does not settle, or misses its target.

    See Also
    --------
    solve : Find the best point, with a proof.
    verify : Check the descent lemmas on a run.
    play : Watch a run, step by step.

    Notes
    -----
    Write p for P(x), s for P(y given x), r for the marginal P(t) and z for the decoder
    P(y given t). One step (lessons 3 and 6) is:

        d_ij = −Σ_k s_ik log z_jk        the distortion
        λ    = the root of G(λ)          the multiplier
        w_ij ∝ r_j exp(−λ d_ij)          the encoder, called w(λ)
        r_j  = Σ_i p_i w_ij              the marginal
        z_jk = Σ_i p_i w_ij s_ik / r_j   the decoder

    G says by how much w(λ) breaks the constraint:

        G(λ) = Σ_ij p_i w(λ)_ij d_ij − (H(Y) − relevance)   for R(I)
        G(λ) = Σ_i p_i KL(w(λ)_i ‖ r) − rate                for I(R)

    From a poor start, G may have no root. The run then begins with an approach phase, whose
    steps aim at a nearer target. The paper's lemmas do not cover those steps.

    A small fall does not prove a small error. ABP is slow near a phase transition, and it
    can stop at a saddle or a local minimum with `converged=True`.

    References
    ----------
    .. [1] Chen, Wu, Ye, Wu, Zhang and Wu, "Efficient and Provably Convergent Computation of
       Information Bottleneck: A Semi-Relaxed Approach" (2024).
       https://arxiv.org/abs/2404.04862

    Examples
    --------
    >>> import ibteach as ib
    >>> problem = ib.bernoulli(flip=0.15)
    >>> run = ib.abp(problem, relevance=0.12)
    >>> round(run.rate, 5), round(problem.reference.rate(0.12), 5)
    (0.25804, 0.25804)
    >>> run.encoder.round(3)
    array([[0.843, 0.157],
           [0.157, 0.843]])

    The other direction gives the same point:

    >>> round(ib.abp(problem, rate=run.rate).relevance, 5)
    0.12
    """
    goal = Goal.choose(problem, relevance=relevance, rate=rate)
    tol, max_iter = check_limits(tol, max_iter)
    first = first_step(problem, goal, start, clusters, seed)
    check_reachable(problem, goal, len(first.r))
    run = run_abp(problem, goal, first, tol, max_iter, seed)
    judge_abp(run, tol)
    return run
