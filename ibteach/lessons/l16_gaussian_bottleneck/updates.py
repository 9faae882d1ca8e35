"""ABP for Gaussian encoders, T = AX + noise of covariance N. It needs no grid."""

import numpy as np
from numpy.linalg import inv, slogdet

from ibteach.problems.gaussian_pair import GaussianPair
from ibteach.problems.measures import Matrix


def information(pair: GaussianPair, a: Matrix, noise: Matrix | None = None) -> tuple[float, float]:
    """Return an encoder's relevance and rate. By default its noise is standard normal."""
    noise = np.eye(len(a)) if noise is None else noise
    spread, _, unexplained = decoder(a, noise, pair)
    return _half_log_ratio(pair.cov_y, unexplained), _half_log_ratio(spread, noise)


def decoder(a: Matrix, noise: Matrix, pair: GaussianPair) -> tuple[Matrix, Matrix, Matrix]:
    """Return S, B and Q, where T has covariance S, and Y given T has mean BT and covariance Q."""
    spread = a @ pair.cov_x @ a.T + noise
    b = pair.cov_xy.T @ a.T @ inv(spread)
    return spread, b, pair.cov_y - b @ spread @ b.T


def encoder(lam: float, spread: Matrix, b: Matrix, q: Matrix, m: Matrix) -> tuple[Matrix, Matrix]:
    """Return A and N after the encoder update. The mean of Y given X is MX."""
    noise = inv(inv(spread) + lam * b.T @ inv(q) @ b)
    return lam * noise @ b.T @ inv(q) @ m, noise


def abp_step(a: Matrix, noise: Matrix, pair: GaussianPair, target: float) -> tuple[Matrix, Matrix]:
    """Return A and N after one step towards a target relevance."""
    from scipy.optimize import brentq  # slow to import

    spread, b, q = decoder(a, noise, pair)
    m = pair.cov_xy.T @ inv(pair.cov_x)

    def miss(lam: float) -> float:
        a, noise = encoder(lam, spread, b, q, m)
        gap = m - b @ a
        error = pair.cov_y - m @ pair.cov_xy + gap @ pair.cov_x @ gap.T + b @ noise @ b.T
        return target - _half_log_ratio(pair.cov_y, q) - (len(q) - np.trace(inv(q) @ error)) / 2

    return encoder(brentq(miss, 0, 1e6), spread, b, q, m)


def _half_log_ratio(above: Matrix, below: Matrix) -> float:
    return float(slogdet(above)[1] - slogdet(below)[1]) / 2
