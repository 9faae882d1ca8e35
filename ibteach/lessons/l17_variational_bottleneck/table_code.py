"""The variational bounds when the encoder, the prior and the decoder are all free tables."""

import numpy as np

from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem


def log_softmax(scores: Matrix) -> Matrix:
    """Return the logs of probabilities in proportion to exp(scores), along the last axis."""
    scores = scores - scores.max(axis=-1, keepdims=True)
    return scores - np.log(np.exp(scores).sum(axis=-1, keepdims=True))


def table_code(theta: Vector, problem: Problem) -> tuple[float, float, Vector, Vector]:
    """Return R̂, Î and their gradients. `theta` has the scores of p(t|x), of q(t) and of q(y|t)."""
    m, k = problem.shape
    n, extra = divmod(len(theta), m + 1 + k)
    if extra or not n:
        raise ValueError(f"theta needs {m + 1 + k} numbers for each cluster; got {len(theta)}")
    log_w, log_r = log_softmax(theta[: m * n].reshape(m, n)), log_softmax(theta[m * n : -n * k])
    log_z, w = log_softmax(theta[-n * k :].reshape(n, k)), np.exp(log_w)
    joint, cost, fit = problem.p[:, None] * w, log_w - log_r, problem.s @ log_z.T
    marginal = joint.sum(axis=0)

    def through_w(values: Matrix) -> Vector:
        return (joint * (values - np.vecdot(w, values)[:, None])).ravel()

    through_z = joint.T @ problem.s - marginal[:, None] * np.exp(log_z)
    return (
        float(np.vdot(joint, cost)),
        problem.entropy_y + float(np.vdot(joint, fit)),
        np.concatenate([through_w(cost), np.exp(log_r) - marginal, np.zeros(n * k)]),
        np.concatenate([through_w(fit), np.zeros(n), through_z.ravel()]),
    )
