"""A palette of 330 colour chips, and the problem of naming them. See data/README.md."""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ibteach.problems.arguments import number
from ibteach.problems.measures import Matrix, as_weights, normalise_rows
from ibteach.problems.problem import Problem


@dataclass(frozen=True, eq=False)
class Chips:
    """For each chip: its Munsell notation, its place on the chart, its CIELAB and its sRGB.

    Rows run from light, 0, to dark, 9. Column 0 holds the greys, and 1 to 40 the hues from red.
    `rgb` is from 0 to 1.
    """

    munsell: tuple[str, ...]
    row: NDArray[np.intp]
    column: NDArray[np.intp]
    lab: Matrix
    rgb: Matrix


@cache
def colour_chips() -> Chips:
    """Return the chips, row by row."""
    text = (files("ibteach") / "data" / "chips.csv").read_text(encoding="utf-8")
    munsell, row, column, *lab, srgb = zip(*list(csv.reader(text.splitlines()))[1:], strict=True)
    rgb = np.array([list(bytes.fromhex(code[1:])) for code in srgb]) / 255
    arrays = np.array(row, np.intp), np.array(column, np.intp), np.array(lab, float).T, rgb
    for array in arrays:
        array.flags.writeable = False
    return Chips(munsell, *arrays)


def colour_naming(variance: float = 64.0, need: ArrayLike | None = None) -> Problem:
    """Return the table of the chip that a speaker has in mind, X, against the true colour, Y.

    Row i of s is a Gaussian in CIELAB about chip i, with this `variance`. `need` weighs how often
    each chip is meant; all are equal by default.
    """
    chips = colour_chips()
    squared = ((chips.lab[:, None] - chips.lab) ** 2).sum(axis=2)
    s = normalise_rows(np.exp(-squared / (2 * number("variance", variance, 1e-3))))
    need = np.ones(len(s)) if need is None else as_weights(need, "need")
    if need.shape != (len(s),):
        raise ValueError(f"need must hold {len(s)} weights, one a chip; its shape is {need.shape}")
    return Problem(
        need[:, None] * s,
        x_labels=chips.munsell,
        y_labels=chips.munsell,
        x_name="chip meant",
        y_name="true colour",
        name="Colour naming",
    )
