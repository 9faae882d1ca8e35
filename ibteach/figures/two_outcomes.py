"""KL divergence with two outcomes: as a price (lesson 1), and over Pinsker's bound (lesson 4)."""

import numpy as np

from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS, Style
from ibteach.problems.measures import entropy, kl

CHANCES = np.linspace(0.002, 0.998, 499)
_COINS = np.c_[CHANCES, 1 - CHANCES]


def forecast_scene(truth: float) -> Scene:
    """The average surprise of a forecast of rain, whose true chance is `truth`. `.at(forecast)`."""
    a = [truth, 1 - truth]
    floor = float(entropy(a))
    alt = (
        "The surprise of a wet and of a dry day under a forecast, and the average surprise against "
        "the forecast: it is least at the truth, where it equals the entropy."
    )
    with Scene(alt, columns=2, height=3.8, widths=[1, 1.4]) as scene:
        days, average = scene.axes
        centres = [truth / 2, (1 + truth) / 2]
        bars = [scene.moving(bar) for bar in days.bar(centres, 1, a, color="#999999", ec="white")]
        mean = scene.moving(days.axhline(1, color=COLOURS["d"], label="average"))
        days.set_xticks(centres, ["wet", "dry"])
        days.set(title="Surprise on each day", xlim=(0, 1), ylim=(0, 3.2), ylabel="nats")
        days.set_xlabel("width: the true chance")
        scene.moving(days.legend(loc="upper right"))  # or a tall bar would cover it
        average.plot(CHANCES, floor + kl(a, _COINS), color=COLOURS["d"])
        average.axvline(truth, color=COLOURS["target"], ls=":", lw=1.5, label="the truth")
        thick: Style = {"lw": 9, "solid_capstyle": "butt"}
        [extra] = average.plot([], [], color=COLOURS["ink"], label="KL(truth ‖ forecast)", **thick)
        [base] = average.plot([], [], color=COLOURS["faint"], label="entropy of the truth", **thick)
        scene.moving(extra)
        scene.moving(base)
        average.set(title="Average surprise", xlabel="forecast chance of rain", ylabel="nats")
        average.set(xlim=(0, 1), ylim=(0, 3.2))
        average.legend(loc="upper center", frameon=True, edgecolor="white", framealpha=1)

    def update(forecast: float) -> str:
        b = np.array([forecast, 1 - forecast])
        price = float(kl(a, b))
        for bar, surprise in zip(bars, -np.log(b), strict=True):
            bar.set_height(surprise)
        mean.set_ydata([floor + price] * 2)
        base.set_data([forecast] * 2, [0, floor])
        extra.set_data([forecast] * 2, [floor, floor + price])
        return f"Average surprise {floor + price:.4f} = entropy {floor:.4f} + KL {price:.4f} nats."

    scene.update = update
    return scene


def pinsker_scene() -> Scene:
    """KL(a ‖ b) against c·‖a − b‖₁² for two coins. `.at(a, b, constant)` takes chances of heads."""
    alt = (
        "KL divergence between two coins and the parabola of Pinsker's inequality beneath it, and "
        "the ratio of KL to squared distance, which never goes below one half."
    )
    with Scene(alt, columns=2, height=4) as scene:
        curves, ratios = scene.axes
        solid: Style = {"color": COLOURS["curve"]}
        dashed: Style = {"color": COLOURS["bound"], "ls": "--"}
        [divergence] = curves.plot([], [], label="KL(a ‖ b)", **solid)
        [parabola] = curves.plot([], [], label="c ‖a − b‖₁²", **dashed)
        [gap] = curves.plot([], [], "o-", color=COLOURS["rate"], lw=1.5)
        [ratio] = ratios.plot([], [], label="ratio", **solid)
        [level] = ratios.plot([], [], label="c", **dashed)
        [broken] = ratios.plot([], [], color=COLOURS["multiplier"], lw=8, label="the bound fails")
        broken.set_solid_capstyle("butt")
        [here] = ratios.plot([], [], "o", color=COLOURS["rate"])
        for line in (divergence, parabola, gap, broken, ratio, level, here):
            scene.moving(line)
        curves.set(title="KL and the parabola", ylabel="nats", ylim=(-0.04, 1.6))
        ratios.set(title="KL(a ‖ b) / ‖a − b‖₁²", ylim=(0, 1.6))
        for ax in scene.axes:
            ax.set(xlim=(0, 1), xlabel="a, the first coin's chance of heads")
        curves.legend(loc="upper center")
        ratios.legend(loc="lower center", ncols=3, columnspacing=0.8, handletextpad=0.4)

    def update(a: float, b: float, constant: float = 0.5) -> str:
        values, squares = kl(_COINS, [b, 1 - b]), (2 * (CHANCES - b)) ** 2
        quotient = values / np.where(squares > 1e-9, squares, np.nan)
        value, square = float(kl([a, 1 - a], [b, 1 - b])), (2 * (a - b)) ** 2
        divergence.set_data(CHANCES, values)
        parabola.set_data(CHANCES, constant * squares)
        gap.set_data([a, a], [constant * square, value])
        ratio.set_data(CHANCES, quotient)
        level.set_data([0, 1], [constant, constant])
        broken.set_data(CHANCES, np.where(quotient < constant, quotient, np.nan))
        here.set_data([a], [value / square if square > 1e-9 else np.nan])
        verdict = "holds" if value >= constant * square - 1e-15 else "FAILS"
        return (
            f"KL is {value:.5f} and {constant:g} × squared distance is {constant * square:.5f}: "
            f"the bound {verdict} here."
        )

    scene.update = update
    return scene
