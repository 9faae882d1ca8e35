"""The proof of Lemma 1 as a picture: one step's fall, split into three moves (lesson 4)."""

from dataclasses import dataclass

import numpy as np

from ibteach.checks.verify import verify
from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS
from ibteach.problems.measures import Matrix, kl
from ibteach.problems.problem import Problem
from ibteach.solvers.run import Run
from ibteach.solvers.steps import Step
from ibteach.solvers.updates import distortion, update_encoder

SMALLEST_FALL = 1e-9
"""A smaller fall, once magnified, would show mostly rounding."""

_BESIDE = np.array([(-0.06, 0.03), (-0.06, 0.03), (0.03, -0.01), (0.03, -0.035)])


@dataclass(frozen=True)
class Scores:
    """Places an encoder by the r and z of `old`, as the step after `old` sees it."""

    problem: Problem
    old: Step

    def __call__(self, w: Matrix) -> tuple[float, float]:
        """Return the relevance that z vouches for, H(Y) − D(w, z), and the charge f(w, r)."""
        p, d = self.problem.p, distortion(self.problem, self.old.z)
        spent = p @ (w * np.where(w > 0, d, 0)).sum(axis=1)
        return float(self.problem.entropy_y - spent), float(p @ kl(w, self.old.r))

    def best(self, multiplier: float) -> tuple[float, float]:
        """Place w(λ), the cheapest encoder for what it keeps."""
        return self(update_encoder(self.old.r, distortion(self.problem, self.old.z), multiplier))


def corners(run: Run, n: int) -> Matrix:
    """Return the points A, B, C and E of step n, as rows (relevance, f)."""
    old, new, target = run.steps[n - 1], run.steps[n], run.goal.value
    scores = Scores(run.problem, old)
    kept, rate = scores(old.w)
    slid = rate - new.multiplier * (kept - target)
    return np.array([(kept, rate), (target, slid), scores(new.w), (target, run.rates[n])])


def lemma_steps(run: Run) -> list[int]:
    """Return the steps that Lemma 1 covers and whose fall can be drawn."""
    report = verify(run)
    steps = np.flatnonzero(report.applies & (report.decrease > SMALLEST_FALL)).tolist()
    if run.goal.kind != "relevance" or run.algorithm == "BA" or not steps:
        raise ValueError("this picture needs a run of ABP for a relevance, still falling at step 2")
    return steps


def three_moves_scene(run: Run) -> Scene:
    """One step of a run, magnified so that its fall fills the picture. `.at(step)`."""
    alt = (
        "One step of ABP in the information plane, magnified. From the old iterate a line of "
        "slope λ leads down to the target, then two drops lead to the new rate. A bar beside it "
        "shows the three moves adding up to the whole fall."
    )
    moves = {
        "z": "A → B: spend the spare relevance",
        "w": "B → C: take the best encoder",
        "r": "C → E: refit the marginal",
    }
    with Scene(alt, columns=2, height=4.6, widths=[3.4, 1]) as scene:
        plane, stack = scene.axes
        plane.axvline(0, color=COLOURS["target"], ls=":", lw=1.5)
        lines = [
            scene.moving(plane.plot([], [], color=COLOURS[name], lw=6, label=label)[0])
            for name, label in moves.items()
        ]
        label = "the encoders w(λ), as λ varies"
        [family] = plane.plot([], [], color=COLOURS["curve"], lw=1.5, label=label, zorder=1)
        [dots] = plane.plot([], [], "o", color=COLOURS["ink"], mec="white", zorder=5)
        letters = [plane.text(0, 0, name, weight="bold", va="center") for name in "ABCE"]
        bars = stack.bar([0] * 3, 1, color=[COLOURS[name] for name in moves], ec="white")
        names = [stack.text(0.48, 0, f"{name} term", va="center") for name in moves]
        for artist in (family, dots, *letters, *bars, *names):
            scene.moving(artist)
        plane.set(title="One step, magnified", xlim=(-0.25, 1.4), ylim=(-0.08, 1.1))
        plane.set_xticks([0], ["target I"])
        plane.set_yticks([0, 1], ["new rate", "old rate"])
        plane.set_xlabel("relevance, as scored by the old decoder")
        plane.legend(loc="lower right")
        stack.set(title="The fall", xlim=(-0.45, 1.4), ylim=plane.get_ylim())
        stack.set_axis_off()

    def update(n: int) -> str:
        points, multiplier = corners(run, n), run.multipliers[n]
        fall = points[0, 1] - points[3, 1]

        def magnified(a: Matrix) -> Matrix:
            return (a - points[3]) * [multiplier, 1] / fall

        shown, scores = magnified(points), Scores(run.problem, run.steps[n - 1])
        reach = np.geomspace(fall / 10, 20, 20)
        others = multiplier * np.exp(np.r_[-reach[::-1], 0, reach] / 4)
        family.set_data(*magnified(np.array([scores.best(other) for other in others])).T)
        dots.set_data(*shown.T)
        for letter, place in zip(letters, shown + _BESIDE, strict=True):
            letter.set_position(place)
        for m, (line, bar, name) in enumerate(zip(lines, bars, names, strict=True)):
            line.set_data(*shown[m : m + 2].T)
            bar.set(y=shown[m + 1, 1], height=shown[m, 1] - shown[m + 1, 1])
            name.set_y(max(shown[m : m + 2, 1].mean(), 0.07 * (2 - m)))
        z, w, r = -np.diff(points[:, 1])
        return f"Step {n}: the rate falls by {fall:.3e} = {z:.3e} (z) + {w:.3e} (w) + {r:.3e} (r)."

    scene.update = update
    return scene
