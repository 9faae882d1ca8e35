"""A Gaussian code on a fine grid of t, where its true rate and relevance can be computed."""

from typing import NamedTuple

import numpy as np

from ibteach.lessons.l17_variational_bottleneck.table_code import log_softmax
from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem

GRID = np.linspace(-12, 12, 2401)


class OnGrid(NamedTuple):
    """The encoder, the prior and the decoder as tables, and two points as (relevance, rate)."""

    encoder: Matrix
    prior: Vector
    decoder: Matrix
    reported: tuple[float, float]
    true: tuple[float, float]


def on_grid(theta: Vector, problem: Problem) -> OnGrid:
    """`theta` has a mean and a log width for each x, and a slope and a bias for each y."""
    m, k = problem.shape
    mean, log_sd, slope, bias = np.split(theta, [m, 2 * m, 2 * m + k])
    log_w = log_softmax(-(((GRID - mean[:, None]) / np.exp(log_sd)[:, None]) ** 2) / 2)
    log_r, log_z = log_softmax(-(GRID**2) / 2), log_softmax(np.outer(GRID, slope) + bias)
    w = np.exp(log_w)
    reported = (
        problem.entropy_y + float(np.vdot(w.T @ problem.joint, log_z)),
        float(problem.p @ np.vecdot(w, log_w - log_r)),
    )
    return OnGrid(
        w, np.exp(log_r), np.exp(log_z), reported, (problem.relevance(w), problem.rate(w))
    )
