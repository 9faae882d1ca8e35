"""Encoders chosen by hand, and where they land in the information plane (lesson 1)."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from ibteach.checks.curve import curve
from ibteach.figures.scene import Scene
from ibteach.figures.style import CATEGORIES, COLOURS, IMPOSSIBLE, Style, plain
from ibteach.problems.examples import bernoulli
from ibteach.problems.measures import Matrix
from ibteach.problems.problem import Problem
from ibteach.problems.references import BernoulliReference
from ibteach.solvers.starts import hard_encoder

ON_THE_CURVE = 1e-9
MOST_SYMBOLS = 5
"""Five symbols can be grouped in 52 ways; six, in 203."""

_PLANE = {"xlabel": "relevance I(T;Y), nats", "ylabel": "rate I(X;T), nats"}


def hand_encoder_scene(flip: float = 0.15) -> Scene:
    """A 2×2 encoder against the Bernoulli curve. `.at(alarm, miss)` sets its two error rates."""
    problem, reference = bernoulli(flip), BernoulliReference(flip)
    top = problem.mutual_information

    def place(alarm: float, miss: float) -> tuple[float, float, float]:
        w = [[1 - alarm, alarm], [miss, 1 - miss]]
        rate, relevance = problem.rate(w), problem.relevance(w)
        return relevance, rate, max(rate - reference.rate(relevance), 0.0)

    relevances = np.linspace(0, top, 120)
    # At any relevance, the most wasteful encoder makes errors of one kind only.
    edge = np.array([place(0, miss) for miss in np.linspace(1, 0, 80)])
    alt = (
        "An encoder from two skies to two messages, its point in the information plane above the "
        "curve of best encoders, and its distance from that curve, magnified."
    )
    with Scene(alt, columns=3, height=3.8, widths=[1, 1.1, 1]) as scene:
        flows, plane, waste = scene.axes
        show_flows = _flows(scene, flows)
        plane.fill_between(relevances, reference.rate(relevances), color=IMPOSSIBLE)
        plane.plot(
            relevances, reference.rate(relevances), color=COLOURS["curve"], label="the best, R(I)"
        )
        plane.text(0.97 * top, 0.04, "impossible", ha="right", color=COLOURS["target"])
        plane.set(title="What it costs and keeps", xlim=(0, 1.04 * top), ylim=(0, 0.73), **_PLANE)
        waste.fill_between(edge[:, 0], edge[:, 2], color=COLOURS["w"], alpha=0.15, lw=0)
        waste.plot([0, top], [0, 0], color=COLOURS["curve"])
        most = edge[:, 2].max()
        waste.text(top / 2, 1.05 * most, "all 2 × 2 encoders", ha="center", size="small")
        waste.set(title="The gap, magnified", xlabel=_PLANE["xlabel"], ylabel="rate − R(I), nats")
        waste.set(xlim=(0, 1.04 * top), ylim=(-0.06 * most, 1.2 * most))
        dot: Style = {"color": COLOURS["w"], "mec": "white", "ms": 14, "clip_on": False}
        here = scene.moving(plane.plot([], [], "o", label="your encoder", **dot)[0])
        above = scene.moving(waste.plot([], [], "o-", markevery=[1], **dot)[0])
        plane.legend(loc="upper left")

    def update(alarm: float, miss: float) -> str:
        relevance, rate, wasted = place(alarm, miss)
        show_flows(np.array([[1 - alarm, alarm], [miss, 1 - miss]]))
        here.set_data([relevance], [rate])
        above.set_data([relevance, relevance], [0, wasted])
        verdict = f"The best encoder keeps as much for {wasted:.2g} nats less."
        if wasted < ON_THE_CURVE:
            verdict = "You are on the curve: no encoder keeps as much for less."
        return f"Rate {rate:.4f} nats, relevance {relevance:.4f} nats. {verdict}"

    scene.update = update
    return scene


def _flows(scene: Scene, ax: Axes) -> Callable[[Matrix], None]:
    """Draw a 2×2 encoder as four lines, each as thick as its probability."""
    ax.set(title="Your encoder", xlim=(-0.55, 1.55), ylim=(1.35, -0.45))
    ax.set_axis_off()
    for x, side, names in [
        (-0.05, "right", ["clear", "cloudy"]),
        (1.05, "left", ["“dry”", "“wet”"]),
    ]:
        ax.text(x, -0.3, "sky X" if x < 0 else "says T", ha=side, size="small", c=COLOURS["target"])
        for y, name in enumerate(names):
            ax.text(x, y, name, ha=side, va="center")
    parts = {}
    for i, j in np.ndindex(2, 2):
        [line] = ax.plot([0, 1], [i, j], color=COLOURS["w"], alpha=0.7, solid_capstyle="butt")
        x, y = (0.5, 1.34 * i - 0.17) if i == j else (0.1, 0.32 + 0.36 * i)
        label = ax.text(x, y, "", ha="center", va="center", size="small")
        parts[i, j] = scene.moving(line), scene.moving(label)

    def show(w: Matrix) -> None:
        for index, (line, label) in parts.items():
            line.set_linewidth(20 * float(w[index]))
            label.set_text(f"{w[index]:.2f}")

    return show


def groupings(problem: Problem) -> list[Matrix]:
    """Return every encoder that uses no chance, from the lowest rate to the highest."""
    if problem.shape[0] > MOST_SYMBOLS:
        raise ValueError(
            f"X has {problem.shape[0]} values, which can be grouped in too many ways to show; "
            f"the limit is {MOST_SYMBOLS}"
        )
    labellings = [[0]]
    for _ in range(problem.shape[0] - 1):
        labellings = [[*known, new] for known in labellings for new in range(max(known) + 2)]
    encoders = [hard_encoder(np.array(labels), max(labels) + 1) for labels in labellings]
    return sorted(encoders, key=lambda w: (round(problem.rate(w), 9), problem.relevance(w)))


def groupings_scene(problem: Problem) -> Scene:
    """Each way to group the values of X, against the curve. `.at(number)`."""
    encoders = groupings(problem)
    points = np.array([(problem.relevance(w), problem.rate(w)) for w in encoders])
    targets = np.r_[points[:, 0], np.linspace(0, problem.mutual_information, 20)[1:-1]]
    found = curve(problem, np.unique(targets), progress=False)
    best = found.relevance, found.rate
    alt = (
        "The values of X coloured by the message that each is given, and every such grouping as "
        "a point in the information plane, on or above the curve of best encoders."
    )
    with Scene(alt, columns=2, height=4) as scene:
        table, plane = scene.axes
        edges = np.r_[0, np.cumsum(problem.p)]
        centres, chance = edges[:-1] + problem.p / 2, problem.s[:, -1]
        bars: list[Rectangle] = list(table.bar(centres, chance, problem.p, ec="white", lw=3))
        letters = [
            scene.moving(table.text(x, y + 0.02, "", ha="center", weight="bold"))
            for x, y in zip(centres, chance, strict=True)
        ]
        for bar in bars:
            scene.moving(bar)
        table.set_xticks(centres, [plain(label, 10) for label in problem.x_labels])
        table.set(title="Which message is sent", xlim=(0, 1), ylim=(0, 1.1))
        table.set_xlabel(f"{plain(problem.x_name, 20)} (width: how common)")
        table.set_ylabel(f"chance of {plain(problem.y_labels[-1], 12)}")
        plane.fill_between(*best, color=IMPOSSIBLE)
        plane.plot(*best, color=COLOURS["curve"], label="the best, R(I)")
        plane.plot(
            *points.T, "o", color=COLOURS["w"], mfc="white", label="groupings", clip_on=False
        )
        [here] = plane.plot([], [], "o", color=COLOURS["w"], ms=14, clip_on=False)
        scene.moving(here)
        plane.set(title="What it costs and keeps", xlim=(0, None), ylim=(0, None), **_PLANE)
        plane.legend(loc="lower right")

    def update(number: int) -> str:
        w, (relevance, rate) = encoders[number], points[number]
        for bar, letter, j in zip(bars, letters, w.argmax(axis=1), strict=True):
            bar.set_facecolor(CATEGORIES[j])
            letter.set_text("ABCDE"[j])
        here.set_data([relevance], [rate])
        groups = (" + ".join(np.array(problem.x_labels)[members > 0]) for members in w.T)
        gap = rate - np.interp(relevance, *best)
        return (
            f"{' | '.join(groups)}: rate {rate:.4f} nats, relevance {relevance:.4f} nats. "
            f"That is {gap:z.4f} above the curve."
        )

    scene.update, scene.frames = update, len(encoders)
    return scene
