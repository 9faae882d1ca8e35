"""An error in two dimensions, shrunk again and again by a symmetric matrix."""

from __future__ import annotations

import numpy as np

from ibteach.figures.panels.speed import step_axis
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.problems.measures import Matrix

EIGENVALUES, STEPS, SHORTEST = np.array([0.8, 0.5]), 20, 1e-7


def errors(degrees: float) -> Matrix:
    """Return the error's part along each eigenvector, by step, from length 1 at this angle."""
    angle = np.radians(degrees)
    return np.array([np.cos(angle), np.sin(angle)]) * EIGENVALUES ** np.arange(STEPS + 1)[:, None]


def eigenvector_scene() -> Scene:
    """Return the scene. `.at(degrees)` starts the error at that angle to the slow eigenvector."""
    alt = (
        "Left, an error shrinks towards the origin along a path that bends onto the eigenvector "
        "of 0.8. Right, its length and its two parts at each step, on a logarithmic scale."
    )
    looks = [(COLOURS["multiplier"], "--"), (COLOURS["ink"], ":")]
    with Scene(alt, columns=2, height=4.0) as scene:
        left, right = scene.axes
        left.set(title="Drag the first error", xlim=(-1.12, 1.12), ylim=(-0.1, 1.15), aspect=1)
        left.set(xlabel="along the eigenvector of 0.8", ylabel="along that of 0.5")
        left.set(xticks=[-1, 0, 1], yticks=[0, 1])
        arc = np.linspace(0, np.pi)
        left.plot(np.cos(arc), np.sin(arc), color=COLOURS["faint"], lw=1.2)
        for draw, (colour, dashes) in zip((left.axhline, left.axvline), looks, strict=True):
            draw(0, color=colour, ls=dashes, lw=1.5)
        path = scene.moving(left.plot([], [], "o-", color=COLOURS["w"], ms=5, lw=1.2)[0])
        first = scene.moving(left.plot([], [], "o", color=COLOURS["w"], mec="white", ms=14)[0])
        scene.grab(left, lambda x, y: {"slider": np.degrees(np.arctan2(max(0.0, y), x))})

        right.set(title="Length of the error", yscale="log", ylim=(SHORTEST, 3))
        step_axis(right, STEPS)
        whole = scene.moving(right.plot([], [], color=COLOURS["w"], lw=4, label="the whole")[0])
        parts = [
            scene.moving(right.plot([], [], dashes, color=colour, label=f"the {value} part")[0])
            for value, (colour, dashes) in zip(EIGENVALUES, looks, strict=True)
        ]
        right.legend(loc="lower left")

    def update(degrees: float) -> str:
        error = errors(degrees)
        lengths = np.linalg.norm(error, axis=1)
        path.set_data(*error.T)
        first.set_data(*error[:1].T)
        for line, values in zip([whole, *parts], [lengths, *abs(error).T], strict=True):
            line.set_data(range(STEPS + 1), np.maximum(values, SHORTEST / 10))
        ratios = lengths[1:] / lengths[:-1]
        return f"Step 1 scales the length by {ratios[0]:.3f}, and step {STEPS} by {ratios[-1]:.3f}."

    scene.update = update
    return scene
