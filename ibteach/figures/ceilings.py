"""Branch and bound on Φ, a round at a time (lesson 9).

It quarters every open cell in each round, which is easier to watch than the halving of `certify`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from matplotlib.collections import PolyCollection

from ibteach.checks.phi import Phi
from ibteach.figures.panels.panel import short
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS, IMPOSSIBLE
from ibteach.figures.traps import PROBLEM, TARGET
from ibteach.figures.triangle import CORNERS, draw_triangle
from ibteach.problems.measures import Matrix, Vector
from ibteach.solvers.abp import abp

TOLERANCE = 1e-6


class Round(NamedTuple):
    """Cells that tile the triangle, a ceiling on log Φ in each, and the highest value seen."""

    cells: Matrix
    ceilings: Vector
    best: float
    examined: int

    @property
    def undecided(self) -> np.ndarray:
        return self.ceilings > self.best + TOLERANCE

    def over(self, decoders: Matrix) -> Vector:
        """Return the ceiling of the cell that holds each decoder."""
        depth = (decoders @ np.linalg.inv(self.cells)).min(axis=2)
        return self.ceilings[depth.argmax(axis=0)]


def rounds(phi: Phi) -> list[Round]:
    """Return the rounds of branch and bound, up to the first that leaves no cell open."""
    found: list[Round] = []
    fresh, best, examined = np.eye(3)[None], -np.inf, 0
    closed, closed_ceilings = fresh[:0], np.empty(0)
    while len(fresh):
        centres = fresh.mean(axis=1)
        terms = np.exp(phi.log_terms(centres))
        planes = (fresh / centres[:, None]) @ phi.s.T
        ceilings = np.log((terms[:, None] * planes**phi.multiplier).sum(axis=2).max(axis=1))
        best, examined = max(best, float(phi.log(centres).max())), examined + len(fresh)
        now = Round(np.vstack([closed, fresh]), np.r_[closed_ceilings, ceilings], best, examined)
        found.append(now)
        closed, closed_ceilings = now.cells[~now.undecided], now.ceilings[~now.undecided]
        a, b, c = now.cells[now.undecided].swapaxes(0, 1)
        ab, bc, ca = (a + b) / 2, (b + c) / 2, (c + a) / 2
        quarters = [(a, ab, ca), (b, bc, ab), (c, ca, bc), (ab, bc, ca)]
        fresh = np.vstack([np.stack(quarter, axis=1) for quarter in quarters])
    return found


def ceilings_scene() -> Scene:
    """Return the proof that the best run is the best. `.at(round)` shows one round of it."""
    run = abp(PROBLEM, TARGET)
    last = run.steps[-1]
    phi = Phi(PROBLEM, last.r, last.z, last.multiplier)
    history = rounds(phi)
    level = last.z[:, 0].min()  # the line through the two lower peaks
    third = np.linspace(0, 1 - level, 401)[1:-1]
    line = np.c_[np.full_like(third, level), 1 - level - third, third]
    across, up = (line @ CORNERS).T
    alt = (
        "The triangle of decoders cut into cells, which stay open only near the three peaks of Φ. "
        "Beside it, Φ along a line through two peaks, under the ceilings of the cells it crosses."
    )
    with Scene(alt, columns=2, widths=[1, 1.15], height=4.6) as scene:
        triangle, section = scene.axes
        draw_triangle(triangle, "Cells")
        tiles = []
        for label, face, edge in [
            ("open", COLOURS["bound"], COLOURS["w"]),
            ("closed", IMPOSSIBLE, "#999999"),
        ]:
            tile = PolyCollection([], facecolor=face, edgecolor=edge, linewidth=0.6, label=label)
            tile.set_zorder(1 + (label == "open"))
            triangle.add_collection(tile, autolim=False)
            tiles.append(scene.moving(tile))
        triangle.legend(loc="upper right")
        scene.moving(triangle.plot(across, up, "--", color=COLOURS["ink"], lw=1.2, zorder=3)[0])

        (roof,) = section.plot([], [], color=COLOURS["w"], drawstyle="steps-mid", label="ceilings")
        section.plot(across, np.exp(phi.log(line)), color=COLOURS["curve"], label="Φ")
        seen = section.axhline(1, color=COLOURS["multiplier"], ls=":", lw=2, label="best seen")
        scene.moving(roof)
        scene.moving(seen)
        section.set(title="Along the dashed line", xlim=(across[0], across[-1]), ylim=(0.88, 1.16))
        section.set(xticks=[], xlabel="towards y₂  ←    →  towards y₃")
        section.legend(loc="lower center", ncols=3, columnspacing=0.8, handletextpad=0.4)
        note = section.text(0.5, 0.9, "↑ the ceilings are off the scale", ha="center", size="small")
        note.set(transform=section.transAxes, color=COLOURS["w"])
        scene.moving(note)

    def update(number: int) -> str:
        now = history[number]
        for tile, chosen in zip(tiles, (now.undecided, ~now.undecided), strict=True):
            tile.set_verts(list(now.cells[chosen] @ CORNERS))
        heights = np.exp(now.over(line))
        roof.set_data(across, heights)
        note.set_visible(heights.min() > section.get_ylim()[1])
        seen.set_ydata([np.exp(now.best)] * 2)
        top = float(now.ceilings.max())
        gap = run.rate - phi.bound(TARGET, top)
        return (
            f"Round {number}. Cells examined: {now.examined:,}; still open: {now.undecided.sum()}. "
            f"The peak of Φ is between {np.exp(now.best):.6f} and {np.exp(top):.6f}, so the rate "
            f"is proved to be within {short(gap, 2)} of the curve."
        )

    scene.frames = len(history)
    scene.update = update
    return scene
