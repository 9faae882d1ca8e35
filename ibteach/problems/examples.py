"""The paper's three examples: Bernoulli, Gaussian and Iris."""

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
    """Return a fair bit X, and Y equal to X but flipped with probability `flip` (lesson 1)."""
    flip = number("flip", flip, 0, 1)
    return Problem(
        [[(1 - flip) / 2, flip / 2], [flip / 2, (1 - flip) / 2]],
        name=f"Bernoulli, flip {flip:g}",
        reference=BernoulliReference(flip),
    )


def gaussian(snr: float = 1.0, half_width: float = 10.0, points: int = 100) -> Problem:
    """Return X = √snr·Y + S for standard normal Y and S, on a square grid (lesson 7).

    The reference is the curve of the continuous pair. A coarse or narrow grid departs from it,
    and the problem's `notes` then say so.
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
    """Return Iris: X is a flower's four lengths in bins `width` cm wide, Y its species (lesson 8).

    A label of X gives the lower edges of its bins: sepal length and width, petal length and width.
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
    """Return the four measurements, in cm, and the species of each of the 150 flowers."""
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
