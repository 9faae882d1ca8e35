"""R(I) by another road: a linear program over weights on a grid of posteriors P(x given t)."""

from itertools import product

import numpy as np
from scipy.optimize import linprog
from scipy.special import entr


def simplex_grid(size, parts):
    heads = np.array(list(product(range(parts + 1), repeat=size - 1)))
    heads = heads[heads.sum(axis=1) <= parts]
    return np.c_[heads, parts - heads.sum(axis=1)] / parts


def linear_program(problem, relevance):
    """Return an achievable rate.

    The program starts on a coarse grid. Each round adds the posteriors that its dual prices
    favour, from a dense grid and from finer ones round the posteriors in use.
    """
    used = problem.p > 0
    p, s = problem.p[used], problem.s[used]
    dense = simplex_grid(len(p), 2000 if len(p) == 2 else 100)
    dense = np.vstack([dense, dense**4])  # the second half crowds the faces
    local = simplex_grid(len(p), 30) - 1 / len(p)
    grid = simplex_grid(len(p), 4)
    for _ in range(40):
        result = linprog(
            -entr(grid).sum(axis=1),
            A_ub=[entr(grid @ s).sum(axis=1)],
            b_ub=[problem.entropy_y - relevance],
            A_eq=grid.T,
            b_eq=p,
            options={"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10},
        )
        gain = 0
        near = [(u**0.5 + width * local) ** 2 for u in grid[result.x > 0] for width in (0.1, 3e-3)]
        for offer in (dense, *near):
            offer = offer / offer.sum(axis=1, keepdims=True)
            gains = entr(offer).sum(axis=1) + offer @ result.eqlin.marginals
            gains += result.ineqlin.marginals * entr(offer @ s).sum(axis=1)
            grid, gain = np.vstack([grid, offer[gains.argmax()]]), max(gain, gains.max())
        if gain < 1e-8:
            break
    return entr(p).sum() + result.fun
