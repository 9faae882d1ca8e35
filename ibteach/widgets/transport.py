"""The bar above a picture: the main slider, with play, back, forward and speed if wanted."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets

SPEEDS = {"½×": 0.5, "1×": 1.0, "2×": 2.0, "4×": 4.0, "8×": 8.0, "32×": 32.0}


def positions(slider: Any) -> Sequence[Any]:
    """Return the values that a slider can take, from left to right."""
    if isinstance(slider, widgets.SelectionSlider):
        return list(slider._options_values)
    if isinstance(slider, widgets.IntSlider):
        return range(slider.min, slider.max + 1, slider.step)
    count = int((slider.max - slider.min) / slider.step + 1e-9) + 1
    values = [min(round(slider.min + n * slider.step, 12), slider.max) for n in range(count)]
    if isinstance(slider, widgets.FloatLogSlider):
        return [slider.base**value for value in values]
    return values


def position(slider: Any) -> int:
    """Return how many notches the slider stands from its left end."""
    if isinstance(slider, widgets.SelectionSlider):
        return int(slider.index)
    if isinstance(slider, widgets.IntSlider):
        return int((slider.value - slider.min) // slider.step)
    values = positions(slider)
    return min(range(len(values)), key=lambda n: abs(values[n] - slider.value))


def readout(slider: Any, index: int) -> str:
    """Return the text that stands beside the slider at this notch."""
    if isinstance(slider, widgets.SelectionSlider):
        return str(slider._options_labels[index])
    value = positions(slider)[index]
    try:
        return format(value, slider.readout_format)
    except ValueError:  # the browser knows a few formats that Python does not
        return f"{value:.6g}"


class Seat(widgets.Box):
    """Holds a slider, and has the browser build it anew whenever it grows.

    The front end's End key goes to the maximum that the slider had when it was built.
    """

    def __init__(self, slider: Any) -> None:
        self._holder = widgets.Box([slider])
        super().__init__([self._holder])
        self.add_class("ibteach-seat")
        slider.observe(self._reseat, "max")

    def _reseat(self, change: Any) -> None:
        if change.new > change.old:
            old, self._holder = self._holder, widgets.Box([change.owner])
            self.children = [self._holder]
            old.layout.close()
            old.close()


class Transport(widgets.HBox):
    """Play, back, forward and speed for any slider.

    The timer runs in the browser, and ipywidgets sends a new value only when the kernel has dealt
    with the last. So frames cannot queue: a slow kernel skips some, and Stop stops.
    """

    def __init__(self, slider: Any, interval: int) -> None:
        self.slider = slider
        self.interval = interval
        self.play = widgets.Play(interval=interval, show_repeat=False)
        self.back = widgets.Button(description="Back", tooltip="One step back")
        self.forward = widgets.Button(description="Forward", tooltip="One step forward")
        self.speed = widgets.Dropdown(options=SPEEDS, value=1.0, description="speed")
        self.speed.add_class("ibteach-speed")
        self._following = False
        super().__init__([self.play, self.back, self.forward, Seat(slider), self.speed])
        self._follow_slider()
        slider.observe(self._follow_slider, ["value", "min", "max", "step", "options"])
        self.play.observe(self._follow_play, "value")
        self.speed.observe(self._set_speed, "value")
        self.back.on_click(lambda _: self._nudge(-1))
        self.forward.on_click(lambda _: self._nudge(+1))

    def pause(self) -> None:
        """Stop the timer where it is."""
        self.play.playing = False

    def _go(self, index: int) -> None:
        values = positions(self.slider)
        self.slider.value = values[max(0, min(index, len(values) - 1))]

    def _nudge(self, by: int) -> None:
        self.pause()
        self._go(position(self.slider) + by)

    def _set_speed(self, _change: object) -> None:
        self.play.interval = max(round(self.interval / self.speed.value), 10)

    def _follow_play(self, _change: object) -> None:
        if not self._following:
            self._following = True
            try:
                self._go(self.play.value)
            finally:
                self._following = False

    def _follow_slider(self, _change: object = None) -> None:
        if not self._following:
            self._following = True
            try:
                self.play.max = len(positions(self.slider)) - 1
                self.play.value = position(self.slider)
            finally:
                self._following = False
