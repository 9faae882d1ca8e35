"""A KKT point that is a saddle, and the nudge that leaves it (lesson 5)."""

from __future__ import annotations

from functools import cache

import numpy as np
from matplotlib.axes import Axes

from ibteach.checks.verify import verify
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS, Style, shades
from ibteach.problems.measures import Matrix, Vector, normalise_rows, row_entropies
from ibteach.problems.problem import Problem
from ibteach.solvers.abp import abp
from ibteach.solvers.run import Run

PROBLEM = Problem([[8, 1, 1], [1, 8, 1], [1, 1, 8]])
TARGET = 0.2
START = ((0.45, 0.45, 0.1), (0.45, 0.45, 0.1), (0.05, 0.05, 0.9))
STEPS = 120
ROUNDING = 1e-16


def nudged_run(nudge: float) -> Run:
    """Run ABP from the start with twin clusters, after moving `nudge` between them in one row."""
    w = np.array(START)
    w[0, :2] += nudge, -nudge
    return abp(PROBLEM, TARGET, start=w, tol=0, max_iter=STEPS)


def coordinates(w: Matrix) -> tuple[float, float]:
    """Return how far apart the twins are, and the mass of the third cluster."""
    return (w[0, 0] - w[0, 1] + w[1, 1] - w[1, 0]) / 4, float(PROBLEM.p @ w[:, 2])


def parting_step(run: Run) -> int | None:
    """Return the first step at which the twins are plainly apart, if there is one."""
    return next((n for n, step in enumerate(run.steps) if abs(coordinates(step.w)[0]) > 0.1), None)


def rates_on_target(split: Matrix, third: Matrix) -> Matrix:
    """Return the rate of the encoder at these `coordinates` that meets the target; else NaN.

    Encoders that treat the first two symbols alike have three free numbers. The last, how sharply
    the third symbol is told from the others, is found by bisection.
    """

    def encoders(sharpness: Matrix) -> Matrix:
        leak, keep = third - sharpness / 3, third + 2 * sharpness / 3
        pair, rest = (1 - leak) / 2, (1 - keep) / 2
        rows = [[pair + split, pair - split, leak], [pair - split, pair + split, leak]]
        return np.moveaxis(np.array([*rows, [rest, rest, keep]]), (0, 1), (-2, -1)).clip(0)

    def relevance(w: Matrix) -> Matrix:
        joint_ty = w.swapaxes(-1, -2) @ PROBLEM.joint
        left = joint_ty.sum(axis=-1) * row_entropies(normalise_rows(joint_ty))
        return PROBLEM.entropy_y - left.sum(axis=-1)

    low = np.maximum(3 * (third - 1 + 2 * abs(split)), 0.0)
    high = np.minimum(3 * third, 1.5 * (1 - third))
    exists = (low < high) & (relevance(encoders(low)) < TARGET)
    exists &= relevance(encoders(high)) > TARGET
    for _ in range(24):
        middle = (low + high) / 2
        short = relevance(encoders(middle)) < TARGET
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    w = encoders(high)
    return np.where(exists, row_entropies(PROBLEM.p @ w) - row_entropies(w) @ PROBLEM.p, np.nan)


def saddle_scene() -> Scene:
    """Return the scene. `.at(nudge, step)` shows that run up to that step."""

    @cache
    def history(nudge: float) -> tuple[Matrix, Vector, Vector, int | None]:
        run = nudged_run(nudge)
        path = np.array([coordinates(step.w) for step in run.steps])
        return path, run.rates, np.maximum(verify(run).kkt_residual, ROUNDING), parting_step(run)

    alt = (
        "A contour map of the rate, with a saddle between two valleys and ABP's path across it. "
        "Beside it, the rate and the KKT residual at each step, with and without a nudge."
    )
    steps = np.arange(STEPS + 1.0)
    with Scene(alt, columns=3, widths=[1.45, 1, 1], height=4.2) as scene:
        land, fall, residual = scene.axes
        path, rates, residuals, _ = history(0.0)
        _draw_landscape(land, path[-1], rates[-1], history(1e-2)[0][-1])
        unnudged: Style = {"color": COLOURS["target"], "ls": "--", "lw": 1.8, "label": "no nudge"}
        fall.plot(steps[1:], rates[1:], **unnudged)
        fall.set(title="Rate by step", xlabel="step", xlim=(0, STEPS), ylim=(0.405, 0.475))
        fall.legend(loc="upper right")
        residual.semilogy(steps[1:], residuals[1:], **unnudged)
        residual.set(title="KKT residual", xlabel="step", xlim=(0, STEPS), ylim=(2e-17, 1))
        residual.set_yticks([1e-16, 1e-12, 1e-8, 1e-4, 1])
        colour = COLOURS["rate"]
        styles: list[Style] = [{"marker": "o", "ms": 4, "lw": 1.5}, {}, {}]
        lines, heads = [], []
        for ax, style in zip(scene.axes, styles, strict=True):
            lines.append(scene.moving(ax.plot([], [], color=colour, **style)[0]))
            (head,) = ax.plot([], [], "o", color=colour, mec="white", zorder=5, clip_on=False)
            head.set_in_layout(False)
            heads.append(scene.moving(head))

    def update(nudge: float, step: int = STEPS) -> str:
        path, rates, residuals, apart = history(nudge)
        series: list[tuple[Vector, Vector]] = [
            (path[:, 0], path[:, 1]),
            (steps, rates),
            (steps, residuals),
        ]
        for line, head, (x, y) in zip(lines, heads, series, strict=True):
            line.set_data(x[1 : step + 1], y[1 : step + 1])
            head.set_data([x[step]], [y[step]])
        fate = f"The twins come apart at step {apart}." if apart else "The twins stay equal."
        return f"Step {step}: rate {rates[step]:.6f}, KKT residual {residuals[step]:.0e}. {fate}"

    scene.update = update
    return scene


def _draw_landscape(ax: Axes, saddle: Vector, saddle_rate: float, valley: Vector) -> None:
    split, third = np.meshgrid(np.linspace(-0.385, 0.385, 121), np.linspace(0.293, 0.383, 41))
    rates = rates_on_target(split, third)
    lowest = np.nanmin(rates)
    levels = lowest + (saddle_rate - lowest) * (np.arange(1, 12) / 9) ** 2.5
    ax.contourf(split, third, rates, levels, cmap=shades("faint"), extend="both")
    ax.contour(split, third, rates, levels, colors=COLOURS["target"], linewidths=0.5)
    ax.contour(split, third, rates, [saddle_rate], colors=COLOURS["ink"], linewidths=1.2)
    marks = [("saddle", saddle), ("minimum", valley), ("minimum", valley * [-1, 1])]
    card = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none", "alpha": 0.9}
    for name, (x, y) in marks:
        ax.plot(x, y, "x" if name == "saddle" else "+", color=COLOURS["ink"], mew=2)
        ax.text(0.9 * x, y + (0.008 if x else -0.012), name, ha="center", size="small", bbox=card)
    ax.set(title="Rate (darker is higher)")
    ax.set(xlabel="split between the twins", ylabel="mass of the third cluster")
    ax.locator_params(nbins=5)
