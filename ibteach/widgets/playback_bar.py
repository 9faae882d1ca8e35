"""Play, back, forward and speed for any slider."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets

from ibteach.widgets.notches import position, positions

SPEEDS = {"½×": 0.5, "1×": 1.0, "2×": 2.0, "4×": 4.0, "8×": 8.0, "32×": 32.0}


class PlaybackBar(widgets.HBox):
    """The bar as widgets, by which a cell presses its buttons. The view draws the reader's."""

    def __init__(self, slider: Any, interval: int) -> None:
        self.slider = slider
        self.interval = interval
        self.play = widgets.Play(interval=interval, show_repeat=False)
        self.back = widgets.Button(description="Back", tooltip="One step back")
        self.forward = widgets.Button(description="Forward", tooltip="One step forward")
        self.speed = widgets.Dropdown(options=SPEEDS, value=1.0, description="speed")
        self._following = False
        super().__init__([self.play, self.back, self.forward, slider, self.speed])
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
