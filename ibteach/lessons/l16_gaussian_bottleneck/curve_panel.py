"""A Gaussian pair's curve in the information plane, and the multipliers that a slider offers."""

import numpy as np

from ibteach.figures.plane import Plane
from ibteach.figures.style import COLOURS
from ibteach.lessons.l16_gaussian_bottleneck.updates import information
from ibteach.problems.gaussian_pair import GaussianPair


def multipliers(pair: GaussianPair) -> list[float]:
    """Return round values of β, from 1 to well beyond the last critical one."""
    if not len(pair.critical_multipliers):
        raise ValueError("X and Y are independent, so there is no curve to draw")
    betas = np.geomspace(1, 12 * pair.critical_multipliers[-1], 48)
    return sorted({float(f"{beta:.2g}") for beta in betas})


def draw_curve(plane: Plane, pair: GaussianPair, most_rate: float) -> None:
    """Draw the curve up to a rate, with a ring where each direction switches on."""
    rates = np.linspace(0, most_rate, 200)
    plane.curve(kept := pair.relevance(rates), rates)
    plane.unreachable([kept[-1], 1.08 * pair.mutual_information], most_rate)
    plane.target("relevance", pair.mutual_information, lw=1.2)
    starts = np.array([information(pair, pair.projection(b)) for b in pair.critical_multipliers])
    plane.plot(*starts.T, "o", mfc="white", mec=COLOURS["curve"], mew=1.5, clip_on=False)
    plane.limit((0, 1.08 * pair.mutual_information), (0, most_rate))


def in_use(pair: GaussianPair, beta: float) -> str:
    """Return a caption: the directions in use, the rate and the relevance."""
    a = pair.projection(beta)
    count, (relevance, rate) = int(a.any(axis=1).sum()), information(pair, a)
    return (
        f"β = {beta:g}: {count or 'no'} direction{'s are' if count > 1 else ' is'} on. The rate is "
        f"{abs(rate):.2f} and the relevance {abs(relevance):.3f} nats."
    )
