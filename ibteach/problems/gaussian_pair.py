"""`GaussianPair`: the bottleneck of two jointly Gaussian vectors, in closed form (lesson 16)."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ibteach.problems.arguments import number
from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.references import Reference

SINGULAR = 1e-12
"""An eigenvalue of a correlation matrix that is nearer to 0 than this is taken for 0."""

UNRELATED = 1e-8
"""A smaller canonical correlation carries less information than rounding does."""


class GaussianPair(Reference):
    """Two jointly Gaussian vectors X and Y, with their IB curve in closed form.

    A best encoder is T = AX + noise, where the noise is standard normal (lesson 16). This
    is a `Reference`: it has the methods `rate`, `relevance` and `slope`, and `plot` draws
    it. It is not a table, so the solvers do not take it. Below, X has m coordinates, Y has
    k, and n directions of X are correlated with Y.

    Parameters
    ----------
    cov_x : array_like of shape (m, m)
        The covariance of X. Here and below, a single entry may be given as a number.
    cov_xy : array_like of shape (m, k)
        The covariance of each coordinate of X with each coordinate of Y.
    cov_y : array_like of shape (k, k)
        The covariance of Y.

    Attributes
    ----------
    mutual_information : float
        I(X;Y) in nats.
    correlations : ndarray of shape (n,)
        The canonical correlations, largest first. Those below 1e-8 are left out.
    directions : ndarray of shape (n, m)
        The canonical directions, one in each row. The coordinates of `directions @ X` are
        independent, with variance 1.
    critical_multipliers : ndarray of shape (n,)
        The β above which each direction is used. It is 1 / correlation².
    cov_x, cov_xy, cov_y : ndarray
        The covariances, as matrices. All the arrays are read-only.

    Methods
    -------
    from_samples
        Fit a pair to samples.
    projection
        Return the best encoder's matrix A for a given β.

    Raises
    ------
    ValueError
        If a shape is wrong, if a covariance is singular or indefinite, or if I(X;Y) is
        infinite.

    References
    ----------
    .. [1] Chechik, Globerson, Tishby and Weiss, "Information Bottleneck for Gaussian
       Variables", Journal of Machine Learning Research 6 (2005).

    Examples
    --------
    >>> import ibteach as ib
    >>> pair = ib.GaussianPair([[1, 0], [0, 4]], [[0.8, 0], [0, 1]], [[1, 0], [0, 1]])
    >>> pair.correlations, pair.critical_multipliers
    (array([0.8, 0.5]), array([1.5625, 4.    ]))
    >>> round(pair.mutual_information, 4), round(pair.rate(0.3), 4)
    (0.6547, 0.6104)
    """

    def __init__(self, cov_x: ArrayLike, cov_xy: ArrayLike, cov_y: ArrayLike) -> None:
        self.cov_x, self.cov_y = _covariance("X", cov_x), _covariance("Y", cov_y)
        shape = len(self.cov_x), len(self.cov_y)
        self.cov_xy = _cross_covariance(cov_xy, shape)
        whole = np.block([[self.cov_x, self.cov_xy], [self.cov_xy.T, self.cov_y]])
        if (least := _least_eigenvalue(whole)) < -SINGULAR:
            raise ValueError(
                "the joint covariance is indefinite: cov_xy is too large for cov_x and cov_y, and "
                "would give a correlation above 1"
            )
        if least <= SINGULAR:
            raise ValueError(
                "I(X;Y) is infinite: some linear function of X equals one of Y exactly. Leave out "
                "a coordinate that they share, or add noise"
            )
        white_x, white_y = _whitener(self.cov_x), _whitener(self.cov_y)
        turned, rho, _ = np.linalg.svd(white_x @ self.cov_xy @ white_y.T, full_matrices=False)
        self.correlations: Vector = rho[rho > UNRELATED]
        directions = turned.T[rho > UNRELATED] @ white_x
        leading = abs(directions) >= 0.999 * abs(directions).max(axis=1, keepdims=True)
        largest = directions[np.arange(len(directions)), leading.argmax(axis=1)]
        self.directions: Matrix = directions * np.sign(largest)[:, None]  # the same on any machine
        self.critical_multipliers: Vector = self.correlations**-2.0
        for array in vars(self).values():
            array.flags.writeable = False

        # Each direction's information about Y, and the log of its signal-to-noise ratio.
        self._informations = -np.log1p(-(self.correlations**2)) / 2
        self._log_snr = 2 * (np.log(self.correlations) + self._informations)
        self.mutual_information = float(self._informations.sum())

    @classmethod
    def from_samples(cls, x: ArrayLike, y: ArrayLike) -> GaussianPair:
        """Fit a pair to samples, by their covariances.

        The curve is that of the fitted Gaussian. It is the data's own curve only if the
        data are Gaussian, and with few samples it overstates the relevance.

        Parameters
        ----------
        x, y : array_like
            The samples, one in each row. A single coordinate may be a plain list.

        Returns
        -------
        GaussianPair
            The pair with the samples' covariances.

        Raises
        ------
        ValueError
            If a value is missing, or if there are no more samples than X and Y have
            coordinates together.

        Examples
        --------
        >>> import ibteach as ib
        >>> ib.GaussianPair.from_samples([1, 2, 3, 4], [1, 3, 2, 4]).correlations
        array([0.8])
        """
        xs, ys = (a.reshape(a.size, 1) if a.ndim < 2 else a for a in map(_numbers, "xy", (x, y)))
        if len(xs) != len(ys):
            raise ValueError(
                f"x and y need one row for each sample, but x has {len(xs)} and y has {len(ys)}"
            )
        m, k = xs.shape[1], ys.shape[1]
        if len(xs) <= m + k:
            raise ValueError(
                f"too few samples: {m} + {k} coordinates need at least {m + k + 1}; got {len(xs)}. "
                "Each sample is a row"
            )
        both = np.hstack([xs, ys])
        whole = np.cov(both - both[0], rowvar=False)  # so that a constant has no variance at all
        return cls(whole[:m, :m], whole[:m, m:], whole[m:, m:])

    def projection(self, multiplier: float) -> Matrix:
        """Return the matrix A of the best encoder, T = AX + standard normal noise.

        It minimises I(X;T) − β I(T;Y). Any rotation of T is as good.

        Parameters
        ----------
        multiplier : float
            β, at least 0.

        Returns
        -------
        ndarray of shape (n, m)
            A multiple of each row of `directions`. It is 0 where β is not above that
            direction's critical multiplier.

        Examples
        --------
        >>> import ibteach as ib
        >>> pair = ib.GaussianPair([[1, 0], [0, 4]], [[0.8, 0], [0, 1]], [[1, 0], [0, 1]])
        >>> pair.projection(3).round(3)
        array([[1.599, 0.   ],
               [0.   , 0.   ]])
        """
        excess = np.maximum(number("multiplier", multiplier) / self.critical_multipliers - 1, 0)
        return (np.sqrt(excess) * np.exp(self._informations))[:, None] * self.directions + 0.0

    @property
    def max_relevance(self) -> float:
        """I(X;Y), where the curve ends."""
        return self.mutual_information

    def _in_use(self, scores: Vector, spent: float) -> int:
        """Count the directions in use: one starts when those before it are down to its score."""
        starts = np.cumsum(scores) - np.arange(1, len(scores) + 1) * scores
        return 1 + int(np.count_nonzero(starts[1:] <= spent))

    def _level(self, relevance: float) -> tuple[int, float]:
        """Return the number of directions in use, and twice the information that each leaves."""
        n = self._in_use(self._informations, relevance)
        return n, 2 * max(float(self._informations[:n].sum()) - relevance, 0.0) / n

    def _rate(self, relevance: float) -> float:
        n, level = self._level(relevance)
        if not (relevance and level):
            return math.inf if relevance else 0.0
        return max(float(self._log_snr[:n].sum()) - n * math.log(math.expm1(level)), 0.0) / 2

    def _relevance(self, rate: float) -> float:
        if not (rate and self.mutual_information):
            return 0.0
        n = self._in_use(self._log_snr / 2, rate)
        level = math.log1p(math.exp((self._log_snr[:n].sum() - 2 * rate) / n))
        return max(float(self._informations[:n].sum()) - n * level / 2, 0.0)

    def _slope(self, relevance: float) -> float:
        _, level = self._level(relevance)
        return -1 / math.expm1(-level) if level else math.inf

    def __repr__(self) -> str:
        m, k = self.cov_xy.shape
        return (
            f"<GaussianPair: {m} + {k} coordinates, I(X;Y) = {self.mutual_information:.6g} nats, "
            f"critical β = [{', '.join(f'{beta:.5g}' for beta in self.critical_multipliers)}]>"
        )


def _numbers(name: str, given: ArrayLike) -> Matrix:
    try:
        if np.iscomplexobj(given):
            raise TypeError
        a: Matrix = np.ma.asarray(given, dtype=float).filled(np.nan)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be an array of real numbers, with equal rows") from None
    if a.ndim > 2 or not a.size:
        raise ValueError(f"{name} must be a matrix with at least one entry; got shape {a.shape}")
    if not np.isfinite(a).all():
        row = np.argwhere(~np.isfinite(np.atleast_1d(a)))[0, 0]
        raise ValueError(f"{name} has a missing or infinite value in row {row}, counting from 0")
    return np.array(a)


def _covariance(variable: str, given: ArrayLike) -> Matrix:
    name = f"cov_{variable.lower()}"
    a = np.atleast_2d(_numbers(name, given))
    if a.shape[0] != a.shape[1]:
        raise ValueError(f"{name} must be a square matrix; got shape {np.shape(given)}")
    if (variance := np.diag(a)).min() <= 0:
        raise ValueError(
            f"{name} is {'indefinite' if variance.min() else 'singular'}: coordinate "
            f"{variance.argmin()} of {variable}, counting from 0, has variance {variance.min():g}"
        )
    if (abs(a - a.T) > 1e-6 * np.outer(np.sqrt(variance), np.sqrt(variance))).any():
        raise ValueError(f"{name} must be symmetric")
    a = (a + a.T) / 2
    if (least := _least_eigenvalue(a)) < -SINGULAR:
        raise ValueError(
            f"{name} is indefinite: it gives some direction of {variable} a negative variance"
        )
    if least <= SINGULAR:
        raise ValueError(
            f"{name} is singular: one coordinate of {variable} is a linear function of the others. "
            "Leave it out"
        )
    return a


def _cross_covariance(given: ArrayLike, shape: tuple[int, int]) -> Matrix:
    a = _numbers("cov_xy", given)
    if a.shape != shape and not (a.ndim < 2 and 1 in shape and a.size == math.prod(shape)):
        raise ValueError(
            f"cov_xy must have shape {shape}, with a row for each coordinate of X and a column for "
            f"each of Y; got shape {a.shape}"
        )
    return a.reshape(shape)


def _least_eigenvalue(cov: Matrix) -> float:
    """Return that of the correlation matrix, which does not depend on the coordinates' units."""
    sd = np.sqrt(np.diag(cov))
    return float(np.linalg.eigvalsh(cov / sd / sd[:, None])[0])


def _whitener(cov: Matrix) -> Matrix:
    """Return a matrix W for which WX has independent coordinates of variance 1."""
    sd = np.sqrt(np.diag(cov))
    return np.linalg.inv(np.linalg.cholesky(cov / sd / sd[:, None])) / sd
