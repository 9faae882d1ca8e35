"""The updates of w, r, z and d, which ABP and Blahut–Arimoto share (lessons 2 and 3)."""

from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.steps import Step, read_only
from ibteach.solvers.zeros import conditional, cross_entropies, decay, from_nearest


def update_encoder(r: Vector, d: Matrix, multiplier: float) -> Matrix:
    """Return w[i, j] = P(t_j given x_i) ∝ r_j exp(−λ d_ij)."""
    _, excess = from_nearest(r, d)
    w = decay(multiplier, excess, out=excess)
    total = w @ r
    w *= r
    w /= total[:, None]
    return w


def update_marginal(problem: Problem, w: Matrix) -> Vector:
    """Return r[j] = P(t_j)."""
    return problem.p @ w


def update_decoder(problem: Problem, w: Matrix) -> Matrix:
    """Return z[j, k] = P(y_k given t_j). A cluster with no mass predicts q."""
    return conditional(w.T @ problem.joint, otherwise=problem.q)


def distortion(problem: Problem, z: Matrix) -> Matrix:
    """Return d[i, j] = −Σ_k s_ik log z_jk, the surprise at Y when x_i is put in cluster j."""
    return cross_entropies(problem, z)


def step_from(problem: Problem, w: Matrix, multiplier: float, phase: str) -> Step:
    """Return the step with encoder w, and the r and z that it implies. It takes w for its own."""
    r, z = update_marginal(problem, w), update_decoder(problem, w)
    return read_only(Step(w, r, z, multiplier, phase))


def step_at_root(problem: Problem, previous: Step, multiplier: float) -> Step:
    """Return ABP's step from `previous`, given the root of G."""
    w = update_encoder(previous.r, distortion(problem, previous.z), multiplier)
    return step_from(problem, w, multiplier, "root")
