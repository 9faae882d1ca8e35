"""Where ABP ends as its start goes round a circle: not always at the best (lesson 9)."""

import numpy as np

from ibteach.figures.plane import axis_label
from ibteach.figures.scene import Scene
from ibteach.figures.style import CATEGORIES, COLOURS, Style
from ibteach.lessons.l09_is_it_the_best.local_minima import ANGLES, run_from
from ibteach.lessons.l09_is_it_the_best.simplex_axes import CORNERS, draw_triangle


def traps_scene() -> Scene:
    """Return the scene. `.at(angle)` shows the run from that start."""
    runs = [run_from(angle) for angle in ANGLES]
    ends = np.array([run.rate for run in runs])
    alt = (
        "The paths of three clusters across the triangle of decoders, the rate at each step, and "
        "the final rate from every start. Most starts end at one rate, and a few at a higher one."
    )
    with Scene(alt, columns=3, widths=[1.45, 1, 1], height=4.2) as scene:
        triangle, fall, survey = scene.axes
        draw_triangle(triangle, "Each cluster's decoder")
        ring = np.array([run.steps[0].z[2] for run in [*runs, runs[0]]]) @ CORNERS
        triangle.plot(*ring.T, ":", color=COLOURS["faint"], linewidth=1.5)
        clusters = []
        for colour, size in zip(CATEGORIES, (19, 19, 12), strict=False):
            styles: list[Style] = [
                {"linewidth": 2},
                {"marker": "o", "ms": 8, "mfc": "white", "mew": 2, "zorder": 3},
                {"marker": "o", "ms": size, "mec": "white", "zorder": 4},
            ]
            lines = [triangle.plot([], [], color=colour, **style)[0] for style in styles]
            clusters.append([scene.moving(line) for line in lines])
        triangle.plot([], [], "o", color=COLOURS["target"], mfc="white", mew=2, label="start")
        triangle.plot([], [], "o", color=COLOURS["target"], ms=12, label="end")
        triangle.legend(loc="upper right", handletextpad=0, borderaxespad=0, borderpad=0)

        limits = (ends.min() - 0.012, ends.max() + 0.03)
        fall.set(title="Rate by step", xlabel="step", ylabel=axis_label("rate"), ylim=limits)
        fall.set_xlim(0, 1.03 * max(run.iterations for run in runs))
        fall.axhline(ends.min(), color=COLOURS["target"], ls="--", lw=1.5, label="best seen")
        fall.legend(loc="upper right")
        descent = scene.moving(fall.plot([], [], "o-", color=COLOURS["rate"], markevery=[-1])[0])

        survey.plot(ANGLES, ends, "o", color=COLOURS["target"], markersize=4)
        survey.set(title="Final rate", xlabel="start, degrees", ylim=limits)
        survey.set_xticks(range(0, 361, 180))
        chosen = scene.moving(survey.plot([], [], "o", color=COLOURS["rate"], ms=12)[0])

    def update(angle: int) -> str:
        run = run_from(angle)
        paths = np.array([step.z for step in run.steps]).swapaxes(0, 1) @ CORNERS
        for (line, first, last), path in zip(clusters, paths, strict=True):
            line.set_data(*path.T)
            first.set_data(*path[:1].T)
            last.set_data(*path[-1:].T)
        descent.set_data(range(1, run.iterations + 1), run.rates[1:])
        chosen.set_data([angle], [run.rate])
        excess = run.rate / ends.min() - 1
        verdict = f" That is {excess:.0%} above the best seen." if excess > 1e-6 else ""
        return f"ABP converged after {run.iterations} steps, at rate {run.rate:.6f}.{verdict}"

    def nearest(x: float, y: float) -> dict[str, int]:
        return {"slider": ANGLES[np.linalg.norm(ring[:-1] - [x, y], axis=1).argmin()]}

    scene.update = update
    scene.grab(triangle, nearest)
    scene.grab(survey, lambda x, y: {"slider": x})
    return scene
