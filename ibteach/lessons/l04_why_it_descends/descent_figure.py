"""The proof of Lemma 1 as a picture: one step's fall, split into three moves."""

import numpy as np

from ibteach.figures.panels.panel import short
from ibteach.figures.plane import Plane
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.lessons.l04_why_it_descends.three_moves import Scores, corners
from ibteach.problems.measures import Matrix
from ibteach.solvers.run import Run

_FALL = (-0.08, 1.1)  # the rates in view, as shares of the fall
_BESIDE = np.array([(-0.06, 0.03), (-0.06, 0.03), (0.03, -0.01), (0.03, -0.035)])


def three_moves_scene(run: Run) -> Scene:
    """One step of a run, magnified so that its fall fills the picture. `.at(step)`."""
    alt = (
        "One step of ABP in the information plane, magnified. From the old iterate a line of "
        "slope λ leads down to the target, then two drops lead to the new rate. A bar beside it "
        "shows the three moves adding up to the whole fall."
    )
    moves = {
        "z": "A → B: give up the spare relevance",
        "w": "B → C: take the best encoder",
        "r": "C → E: refit the marginal",
    }
    with Scene(alt, columns=2, height=4.6, widths=[3.4, 1]) as scene:
        plane, stack = Plane(scene.axes[0], scene), scene.axes[1]
        plane.target("relevance", 0, lw=1.5)
        lines = [plane.path(color=COLOURS[name], lw=6, label=says) for name, says in moves.items()]
        label = "the encoders w(λ), as λ varies"
        family = plane.path(color=COLOURS["curve"], lw=1.5, label=label, zorder=1)
        dots = plane.path("o", color=COLOURS["ink"], mec="white", zorder=5)
        letters = [plane.text(0, 0, name, weight="bold", va="center") for name in "ABCE"]
        bars = stack.bar([0] * 3, 1, color=[COLOURS[name] for name in moves], ec="white")
        names = [stack.text(0.48, 0, f"{name} term", va="center") for name in moves]
        for artist in (*letters, *bars, *names):
            scene.moving(artist)
        plane.limit((-0.25, 1.4), _FALL)
        plane.relevance_axis.set_ticks([0], ["target I"])
        plane.rate_axis.set_ticks([0, 1], ["new rate", "old rate"])
        plane.label("relevance, as measured with the old decoder", "")
        plane.ax.set_title("One step, magnified")
        plane.legend(unreachable=True)
        stack.set(title="The fall", xlim=(-0.45, 1.4), ylim=_FALL)
        stack.set_axis_off()

    def update(n: int) -> str:
        points, multiplier = corners(run, n), run.multipliers[n]
        fall = points[0, 1] - points[3, 1]

        def magnified(a: Matrix) -> Matrix:
            return (a - points[3]) * [multiplier, 1] / fall

        shown, scores = magnified(points), Scores(run.problem, run.steps[n - 1])
        reach = np.geomspace(fall / 10, 20, 20)
        others = multiplier * np.exp(np.r_[-reach[::-1], 0, reach] / 4)
        plane.move(family, *magnified(np.array([scores.best(other) for other in others])).T)
        plane.move(dots, *shown.T)
        for letter, place in zip(letters, shown + _BESIDE, strict=True):
            letter.set_position(plane.oriented(*place))
        for m, (line, bar, name) in enumerate(zip(lines, bars, names, strict=True)):
            plane.move(line, *shown[m : m + 2].T)
            bar.set(y=shown[m + 1, 1], height=shown[m, 1] - shown[m + 1, 1])
            name.set_y(max(shown[m : m + 2, 1].mean(), 0.07 * (2 - m)))
        z, w, r = -np.diff(points[:, 1])
        terms = f"{short(z, 4)} (z) + {short(w, 4)} (w) + {short(r, 4)} (r)"
        return f"Step {n}: the rate falls by {short(fall, 4)} = {terms}."

    scene.update = update
    return scene
