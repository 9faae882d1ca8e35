"""The values that a slider, menu or checkbox can take, and how each is written."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import product
from numbers import Real
from typing import Any

import ipywidgets as widgets
import numpy as np

_RANGES = (widgets.IntSlider, widgets.FloatSlider, widgets.FloatLogSlider)
_SWITCHES = (widgets.Checkbox, widgets.ToggleButton)
_MENUS = (widgets.Dropdown, widgets.Select, widgets.RadioButtons, widgets.ToggleButtons)


def kind(control: Any) -> str | None:
    """Return "slider", "menu" or "checkbox"; or None if the control has no list of values."""
    if isinstance(control, (*_RANGES, widgets.SelectionSlider)):
        return "slider"
    if isinstance(control, _MENUS):
        return "menu"
    return "checkbox" if isinstance(control, _SWITCHES) else None


def _options(control: Any) -> list[tuple[Any, Any]]:
    """Return labels and values, from any of the three forms that ipywidgets accepts."""
    options = control.options
    options = list(options.items() if isinstance(options, Mapping) else options)
    if all(isinstance(option, list | tuple) and len(option) == 2 for option in options):
        return options
    return [(option, option) for option in options]


def positions(control: Any) -> Sequence[Any]:
    """Return the values that a control can take, from left to right."""
    if isinstance(control, _SWITCHES):
        return [False, True]
    if not isinstance(control, _RANGES):
        return [value for _, value in _options(control)]
    if isinstance(control, widgets.IntSlider):
        return range(control.min, control.max + 1, control.step)
    count = int((control.max - control.min) / control.step + 1e-9) + 1
    values = [min(round(control.min + n * control.step, 12), control.max) for n in range(count)]
    if isinstance(control, widgets.FloatLogSlider):
        return [control.base**value for value in values]
    return values


def position(control: Any) -> int:
    """Return how many notches the control stands from its left end."""
    if hasattr(control, "options"):
        return int(control.index or 0)
    return _nearest(positions(control), control.value)


def _nearest(values: Sequence[Any], value: float) -> int:
    if isinstance(values, range):
        return round((min(max(value, values[0]), values[-1]) - values[0]) / values.step)
    value = min(max(value, min(values)), max(values))
    return min(range(len(values)), key=lambda n: abs(values[n] - value))


def snapped(control: Any, value: Any) -> Any:
    """Return the control's value nearest to a number. Anything else is returned as it is."""
    if kind(control) is None or not isinstance(value, Real):
        return value
    values = positions(control)
    if not isinstance(values, range) and not all(isinstance(notch, Real) for notch in values):
        return value
    return control.value if math.isnan(value) else values[_nearest(values, float(value))]


def round_notches(control: Any, most: int) -> list[int] | None:
    """Choose at most `most` notches of an even slider: its ends, and the multiples of a round
    number. So 0 stays, and two sliders can be made equal. Return None if it has no such notches.
    """
    values = positions(control)
    if len(values) <= most or not all(isinstance(value, Real) for value in values):
        return None
    numbers = np.array(values, float)
    step = abs(numbers[1] - numbers[0])
    if not (0 < step < math.inf and np.allclose(abs(np.diff(numbers)), step, atol=0)):
        return None
    for power, digit in product(range(math.floor(math.log10(step)), 309), (1, 2, 2.5, 5)):
        times = numbers / (digit * 10.0**power)
        multiples = np.flatnonzero(abs(times - times.round()) < 1e-9).tolist()
        chosen = sorted({0, *multiples, len(values) - 1})
        if len(chosen) <= most:
            return chosen if 3 * len(chosen) > most and len(chosen) > 2 else None
    return None


def readouts(control: Any) -> list[str]:
    """Return the text that stands beside the control at each notch."""
    if hasattr(control, "options"):
        return [str(label) for label, _ in _options(control)]
    return [written(control, value) for value in positions(control)]


def written(control: Any, value: Any) -> str:
    """Return a number as this slider shows it."""
    try:
        return format(value, getattr(control, "readout_format", ""))
    except ValueError:  # the browser knows a few formats that Python does not
        return f"{value:.6g}"
