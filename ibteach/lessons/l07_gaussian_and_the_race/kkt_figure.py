"""The KKT residual of long runs."""

from collections.abc import Mapping

import numpy as np

from ibteach.figures.scene import Scene
from ibteach.figures.style import CATEGORIES, COLOURS, Style


def residual_scene(panels: Mapping[str, Mapping[float, Mapping[int, float]]]) -> Scene:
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
