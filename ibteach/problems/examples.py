"""The paper's three examples: Bernoulli, Gaussian and Iris."""

from __future__ import annotations

import csv
import math
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from ibteach.problems.arguments import check_size, number, whole_number
from ibteach.problems.measures import Matrix
from ibteach.problems.problem import Problem
from ibteach.problems.references import BernoulliReference, GaussianReference

IRIS_ORIGIN = np.array([4.0, 2.0, 1.0, 0.1])
"""Where the bins start, in cm. With bins of 1 cm this gives the paper's 29 × 3 table."""


def bernoulli(flip: float = 0.15) -> Problem:
    """Return the problem of a fair bit X and a noisy copy Y.

    Its curve is known (lesson 1). The best encoder flips X with some probability u. With h
    for the entropy of a coin,

        R = log 2 − h(u),  I = log 2 − h(u (1 − flip) + (1 − u) flip)

    Parameters
    ----------
    flip : float, default 0.15
        The probability that Y differs from X, from 0 to 1.

    Returns
    -------
    Problem
        A 2 × 2 table, with the closed form as its `reference`.

    Examples
    --------
    >>> import ibteach as ib
    >>> ib.bernoulli(flip=0.1).joint
    array([[0.45, 0.05],
           [0.05, 0.45]])
    """
    flip = number("flip", flip, 0, 1)
    return Problem(
        [[(1 - flip) / 2, flip / 2], [flip / 2, (1 - flip) / 2]],
        name=f"Bernoulli, flip {flip:g}",
        reference=BernoulliReference(flip),
    )


def gaussian(snr: float = 1.0, half_width: float = 10.0, points: int = 100) -> Problem:
    """Return the problem of a Gaussian signal Y, seen through Gaussian noise as X.

    X = √snr·Y + S, for independent standard normal Y and S. Both X and Y are put on the
    same grid. The curve of the continuous pair is known (lesson 7):

        I(R) = ½ log(1 + snr) − ½ log(1 + snr·exp(−2R))

    Parameters
    ----------
    snr : float, default 1.0
        The signal-to-noise ratio, as a ratio of variances, from 0 to 1e12.
    half_width : float, default 10.0
        The grid covers the range from −`half_width` to `half_width`. It is from 1e-6 to
        1e6.
    points : int, default 100
        The number of values of X, and of Y, from 2 to 3,162.

    Returns
    -------
    Problem
        A square table, with the curve of the continuous pair as its `reference`. A coarse
        or narrow grid departs from that curve. If its I(X;Y) is off by more than 1e-6 nats,
        `notes` says so.

    Examples
    --------
    >>> import ibteach as ib
    >>> ib.gaussian(snr=1.0)
    <Problem: Gaussian, SNR 1, 100 × 100, I(X;Y) = 0.346574 nats>
    """
    snr = number("snr", snr, 0, 1e12)
    half_width = number("half_width", half_width, 1e-6, 1e6)
    points = whole_number("points", points, 2)
    check_size("the table", points, points, "use fewer points")
    grid = (np.arange(points) + 0.5 - points / 2) * (2 * half_width / points)
    x, y = grid[:, None], grid[None, :]
    log_density = -(y**2 + (x - math.sqrt(snr) * y) ** 2) / 2
    labels = [f"{value:.4g}" for value in grid]
    reference = GaussianReference(snr)
    problem = Problem(
        np.exp(log_density - log_density.max()),
        x_labels=labels,
        y_labels=labels,
        name=f"Gaussian, SNR {snr:g}",
        reference=reference,
    )
    error = abs(problem.mutual_information - reference.max_relevance)
    if error > 1e-6:
        problem.notes = (
            f"On this grid I(X;Y) is {error:.1e} nats from its continuous value, so the reference "
            "curve is approximate; a wider or finer grid brings them together.",
        )
    return problem


def iris(width: float = 1.0) -> Problem:
    """Return the problem of telling the species of an iris from its measurements.

    X is a flower's four lengths, in bins, and Y is its species (lesson 8). Edgar Anderson
    measured the 150 flowers, and R. A. Fisher published the data in 1936.

    Parameters
    ----------
    width : float, default 1.0
        The width of a bin in cm, from 0.01 to 100.

    Returns
    -------
    Problem
        The counts, with a row for each combination of bins that occurs. A row's label gives
        the lower edges of its bins: sepal length, sepal width, petal length, petal width.

    See Also
    --------
    iris_flowers : The measurements before they are binned.

    Examples
    --------
    >>> import ibteach as ib
    >>> problem = ib.iris()
    >>> problem.shape, problem.x_labels[0]
    ((29, 3), '4 2 1 0.1')
    >>> problem.y_labels
    ('setosa', 'versicolor', 'virginica')
    """
    edges, rows = _iris_bins(width)
    species, columns = np.unique(iris_flowers()[1], return_inverse=True)
    counts = np.zeros((len(edges), len(species)))
    np.add.at(counts, (rows, columns), 1)
    return Problem(
        counts,
        x_labels=[" ".join(f"{edge:g}" for edge in row) for row in edges],
        y_labels=species,
        x_name="measurements",
        y_name="species",
        name="Iris",
    )


def iris_flowers() -> tuple[Matrix, list[str]]:
    """Return the measurements and the species of the 150 flowers behind `iris`.

    Returns
    -------
    measurements : ndarray of shape (150, 4)
        Sepal length, sepal width, petal length and petal width, in cm.
    species : list of str
        The species of each flower.

    Examples
    --------
    >>> import ibteach as ib
    >>> measurements, species = ib.iris_flowers()
    >>> measurements[0], species[0]
    (array([5.1, 3.5, 1.4, 0.2]), 'setosa')
    """
    text = (files("ibteach") / "data" / "iris.csv").read_text(encoding="utf-8")
    rows = list(csv.reader(text.splitlines()))[1:]
    return np.array([row[:4] for row in rows], dtype=float), [row[4] for row in rows]


def iris_rows(width: float = 1.0) -> NDArray[np.intp]:
    """Return, for each flower, its row in the table of `iris(width)`."""
    return _iris_bins(width)[1]


def _iris_bins(width: float) -> tuple[Matrix, NDArray[np.intp]]:
    width = number("width", width, 0.01, 100)
    # The nudge keeps a length that lies on an edge, such as 1.1, in the bin that starts there.
    bins = np.floor((iris_flowers()[0] - IRIS_ORIGIN) / width + 1e-9)
    used, rows = np.unique(bins, axis=0, return_inverse=True)
    return IRIS_ORIGIN + width * used, rows.ravel()
