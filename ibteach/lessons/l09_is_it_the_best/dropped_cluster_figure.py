"""A new cluster that the reader drops on the map of Φ, and what ABP does with it."""

import numpy as np

from ibteach.figures.scene import Scene
from ibteach.figures.style import COLOURS, Style
from ibteach.lessons.l09_is_it_the_best.added_cluster import NEW_MASS, STEPS, converged, drop
from ibteach.lessons.l09_is_it_the_best.phi_map import WIDE_BANDS, PhiMap
from ibteach.lessons.l09_is_it_the_best.simplex_axes import decoders_at


def drop_scene() -> Scene:
    """`.at(share, first)` drops a decoder that gives y₁ `first`, and y₃ a `share` of the rest."""
    stuck, steps = converged(True), np.arange(STEPS + 1)
    alt = (
        "A map of Φ over the triangle of decoders, orange towards y₂ and y₃, with the path of a "
        "new cluster across it. Beside it, that cluster's mass and the rate, at each step."
    )
    with Scene(alt, columns=3, widths=[2.1, 1, 1], height=4.6) as scene:
        triangle, mass, rate = scene.axes
        chart = PhiMap(triangle, "Φ of the trapped run", WIDE_BANDS)
        colour = COLOURS["w"]
        dot: Style = {"color": colour, "mec": "white", "ms": 14, "zorder": 6, "label": "new"}
        [start] = triangle.plot([], [], "o", **dot)
        [path] = triangle.plot([], [], "o-", color=colour, ms=4, lw=1.5, zorder=5)
        triangle.legend(loc="upper left", handletextpad=0.2, borderaxespad=0)
        chart.show(stuck)

        mass.axhline(NEW_MASS, color=COLOURS["target"], ls="--", lw=1.5)
        mass.set(title="Its mass", xlabel="step", xlim=(0, STEPS), yscale="log", ylim=(1e-5, 1))
        mass.set_yticks([1e-4, 1e-3, 1e-2, 0.1, 1], ["0.0001", "0.001", "0.01", "0.1", "1"])
        mass.minorticks_off()
        rate.set(title="Rate", xlabel="step", xlim=(0, STEPS), ylim=(0.405, 0.46))
        [masses] = mass.plot([], [], color=colour)
        [rates] = rate.plot([], [], color=COLOURS["rate"])
        for line in (start, path, masses, rates):
            scene.moving(line)

    def update(share: float, first: float) -> str:
        zeta = np.array([first, (1 - first) * (1 - share), (1 - first) * share])
        after = drop(tuple(zeta))
        start.set_data(*chart.places(zeta[None]).T)
        path.set_data(*chart.places(after.decoders[:, -1]).T)
        masses.set_data(steps, after.masses)
        rates.set_data(steps, after.rates)
        [height] = np.exp(stuck.phi.log(zeta[None]))
        return (
            f"At ζ = ({', '.join(f'{chance:.2f}' for chance in zeta)}), Φ = {height:.3f}, so the "
            f"first step {'raises' if height > 1 else 'lowers'} the mass. After {STEPS} steps the "
            f"mass is {after.masses[-1]:.4f} and the rate {after.rates[-1]:.4f}."
        )

    def place(x: float, y: float) -> dict[str, float]:
        first, second, third = decoders_at(np.array([x, y]))
        return {"slider": third / max(second + third, 1e-9), "first": first}

    scene.update = update
    scene.grab(triangle, place)
    return scene
