"""Naming systems for the palette: the best soft ones along the curve, and some hard ones."""

from collections.abc import Sequence
from functools import cache
from string import ascii_uppercase

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ibteach.lessons.l14_colour_names.chips import colour_chips, colour_naming
from ibteach.optimum.clusters import distinct_clusters
from ibteach.optimum.curve import curve
from ibteach.problems.measures import Matrix
from ibteach.problems.problem import Problem

Names = NDArray[np.intp]  # the number of each chip's name

TARGETS = np.arange(36, 0, -1) / 20
HUES = 40


def merge_twins(problem: Problem, w: Matrix) -> Matrix:
    """Return the encoder with one name for each set of names that mean nearly the same.

    Older copies of the lesson use this.
    """
    return distinct_clusters(problem, w, within=0.04)


@cache
def best_systems() -> tuple[Matrix, ...]:
    """Return the encoders of the lesson's sweep for equal need, from the lowest target up."""
    found = curve(colour_naming(), TARGETS, progress=False)
    return tuple(found.encoder(n) for n in reversed(range(len(found))))


def as_names(names: ArrayLike) -> Names:
    """Return a reader's names for the chips, of any kind, as numbers from 0."""
    given, chips = np.asarray(names), len(colour_chips().row)
    if given.shape != (chips,):
        raise ValueError(f"give one name for each of the {chips} chips, not shape {given.shape}")
    return np.unique(given, return_inverse=True)[1]


def encoder(names: Names) -> Matrix:
    """Return the hard encoder that gives the chips these names."""
    return np.eye(names.max() + 1)[names]


def place(problem: Problem, w: Matrix) -> tuple[float, float]:
    """Return an encoder's relevance and rate."""
    return max(problem.relevance(w), 0.0), max(problem.rate(w), 0.0)


def curve_through(problem: Problem, systems: Sequence[Matrix]) -> Matrix:
    """Return a row of relevances and a row of rates, from the origin through these systems."""
    return np.array([(0.0, 0.0), *(place(problem, w) for w in systems)]).T


def lettered(systems: Sequence[Matrix]) -> list[dict[int, str]]:
    """Give each system's regions letters, so that a region keeps its letter in the next system."""
    result: list[dict[int, str]] = []
    before = np.full(len(systems[0]), "")
    for w in systems:
        names, letters = w.argmax(axis=1), dict[int, str]()
        pairs, shared = np.unique(
            np.rec.fromarrays([names, before])[before != ""], return_counts=True
        )
        for name, letter in pairs[np.argsort(-shared, kind="stable")].tolist():
            if name not in letters and letter not in letters.values():
                letters[name] = letter
        for name in np.unique(names).tolist():
            spare = (letter for letter in ascii_uppercase if letter not in letters.values())
            letters.setdefault(name, next(spare, ""))
        before = np.array([letters[name] for name in names])
        result.append(letters)
    return result


def stripes() -> dict[str, Names]:
    """Return three ways to share the chips almost equally among four names."""
    chips = colour_chips()
    return {
        "by hue": np.where(chips.column, (chips.column - 1) // 10, chips.row % 4),
        "by lightness": np.clip(chips.row - 1, 0, 7) // 2,
        "at random": np.random.default_rng(0).permutation(len(chips.row)) % 4,
    }


def rotated(names: Names, hues: int) -> Names:
    """Move every name this many hues to the right, round the circle. The greys keep theirs."""
    chips = colour_chips()
    chart = np.zeros((chips.row.max() + 1, HUES + 1), np.intp)
    chart[chips.row, chips.column] = names
    chart[:, 1:] = np.roll(chart[:, 1:], hues, axis=1)
    return chart[chips.row, chips.column]
