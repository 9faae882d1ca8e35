"""Four algorithms on one target, and the KKT residual of long runs (lesson 7)."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.ticker import NullLocator

from ibteach.figures.scene import Scene
from ibteach.figures.style import CATEGORIES, COLOURS, Style
from ibteach.problems.measures import Vector
from ibteach.problems.references import Reference
from ibteach.solvers.run import Run

FLOOR = 1e-7
MARKERS = {"ABP": "o", "GAS": "s", "BA": "^", "ADMM": "D"}


class _Lane:
    """All the steps that one algorithm took, through every trial of its search if it has one."""

    def __init__(self, run: Run) -> None:
        trials = run.trials or [run]
        self.run = run
        self.relevances = np.r_[trials[0].relevances[0], *(t.relevances[1:] for t in trials)]
        self.rates = np.r_[trials[0].rates[0], *(t.rates[1:] for t in trials)]
        self.ends = np.cumsum([trial.iterations for trial in trials])
        self.total = int(self.ends[-1])

    def distances(self, reference: Reference) -> Vector:
        """Return the larger of each step's miss of the target and its height above the curve."""
        true = reference.rate(np.minimum(self.relevances, 0.999 * reference.max_relevance))
        return np.maximum(abs(self.relevances - self.run.goal.value), abs(self.rates - true))

    def status(self, step: int) -> str:
        if step >= self.total:
            return f"{'done' if self.run.converged else 'gave up'}: {self.total} steps"
        return f"trial {np.searchsorted(self.ends, step) + 1}" if self.run.trials else "running"


def race_scene(runs: Sequence[Run], longest: int) -> Scene:
    """Draw runs that aim at one point of a closed-form curve. `.at(step)` goes up to `longest`."""
    reference, target = runs[0].problem.reference, runs[0].goal.value
    if reference is None:
        raise ValueError("the race needs a problem with a closed form: bernoulli() or gaussian()")
    best, lanes = reference.rate(target), [_Lane(run) for run in runs]
    misses = [lane.distances(reference) for lane in lanes]
    alt = (
        "Four information planes, with the paths of ABP, GAS, BA and ADMM towards one target. "
        "Below, each one's distance from the answer against the steps taken, on logarithmic scales."
    )
    with Scene(alt, columns=0, height=6.2) as scene:
        layout = scene.figure.add_gridspec(2, len(lanes), height_ratios=[1, 1.1])
        errors = scene.figure.add_subplot(layout[1, :])
        errors.set(xscale="log", yscale="log", xlim=(0.9, longest), ylim=(FLOOR / 3, 3))
        errors.set(xlabel="steps taken, over all trials", ylabel="distance, nats")
        errors.set(title="Distance from the answer", yticks=[1e-6, 1e-4, 1e-2, 1])
        errors.yaxis.set_minor_locator(NullLocator())
        errors.xaxis.set_major_formatter("{x:,.0f}")
        errors.grid(axis="y")
        rates = np.linspace(0, min(2.5 * best + 0.4, runs[0].problem.max_rate), 80)
        parts: list[list[Any]] = []
        for n, lane in enumerate(lanes):
            name, ax = lane.run.algorithm, scene.figure.add_subplot(layout[0, n])
            colour, marker = COLOURS[name], MARKERS[name]
            ax.plot(reference.relevance(rates), rates, color=COLOURS["faint"], lw=1.5)
            ax.plot(target, best, "+", color=COLOURS["ink"], ms=26, mew=1.5)
            ax.set_title(name, color=colour)
            ax.set(
                xlabel="relevance", ylabel="" if n else "rate", ylim=rates[-1] * np.r_[-0.05, 1.1]
            )
            ax.set_xlim(reference.relevance(rates[-1]) * np.r_[-0.05, 1.1])
            ax.tick_params(labelleft=not n)
            last: Style = {"marker": marker, "markevery": [-1], "color": colour, "lw": 1.8}
            artists = [
                ax.plot([], [], ".", color=colour, ms=6, alpha=0.5)[0],
                ax.plot([], [], marker, color=colour, mec="white", ms=11)[0],
                errors.plot([1], [np.nan], label=name, **last)[0],
                ax.text(0.04, 0.98, "", transform=ax.transAxes, va="top", size="small"),
            ]
            parts.append([scene.moving(artist) for artist in artists])
        errors.legend(loc="upper left", bbox_to_anchor=(1, 1))

    def update(step: int) -> str:
        words = []
        for lane, miss, (path, head, line, text) in zip(lanes, misses, parts, strict=True):
            n = min(max(step, 1), lane.total)
            path.set_data(lane.relevances[: n + 1], lane.rates[: n + 1])
            head.set_data(lane.relevances[n : n + 1], lane.rates[n : n + 1])
            line.set_data(np.arange(1, n + 1), np.maximum(miss[1 : n + 1], FLOOR))
            text.set_text(lane.status(step))
            distance = f"{miss[n]:.0e}" if miss[n] > FLOOR else f"under {FLOOR:.0e}"
            words.append(f"{lane.run.algorithm} {distance} ({lane.status(step)})")
        return f"Distance after step {step}: {', '.join(words)}."

    scene.update = update
    return scene


def residual_figure(panels: Mapping[str, Mapping[float, Mapping[int, float]]]) -> Scene:
    """Draw KKT residuals against the step: a panel for each title, a line for each target."""
    alt = f"The KKT residual against the step, on logarithmic scales, for: {'; '.join(panels)}."
    with Scene(alt, columns=len(panels), height=4.6) as scene:
        for n, (ax, (title, lines)) in enumerate(zip(scene.axes, panels.items(), strict=True)):
            for colour, (target, residual) in zip(CATEGORIES, lines.items(), strict=False):
                steps, values = list(residual), np.maximum(list(residual.values()), 1e-16)
                ax.loglog(steps, values, color=colour, lw=2, label=f"{target:.2f}")
            ax.axhline(1e-9, color=COLOURS["target"], ls=":", lw=1.5)
            ax.set(title=title, xlabel="step", ylabel="" if n else "KKT residual", ylim=(3e-17, 3))
            ax.set(yticks=[1e-15, 1e-12, 1e-9, 1e-6, 1e-3, 1])
            ax.xaxis.set_major_formatter("{x:,.0f}")
            ax.minorticks_off()
            ax.tick_params(labelleft=not n)
            compact: Style = {"handlelength": 0.8, "labelspacing": 0.15, "title_fontsize": "small"}
            ax.legend(title="target", loc="lower left", borderaxespad=0, **compact)
    return scene
