"""The base of every widget, and its bar of buttons, on a scene that costs nothing to draw."""

import asyncio
import gc
import threading
import warnings
import weakref

import ipywidgets as widgets
import pytest

from ibteach.figures.scene import Scene
from ibteach.widgets import registry
from ibteach.widgets.live import Live
from ibteach.widgets.notches import position, positions, readouts
from ibteach.widgets.playback_bar import PlaybackBar


class Toy(Live):
    """Its caption is `size * n + shift`. It breaks at n = 3 and warns at size 2."""

    def __init__(self, slider=None):
        self.built, self.drawn = [], []
        super().__init__(
            self.build,
            slider or widgets.IntSlider(max=9, description="<i>n"),
            controls={"shift": widgets.IntSlider()},
            settings={"size": widgets.IntSlider(1)},
            play=True,
        )

    def build(self, size):
        self.built.append(size)
        if size == 0:
            raise ValueError("size <b>0</b> is too small")
        if size == 2:
            warnings.warn("size 2 is risky", stacklevel=1)
        scene = Scene("A toy.", columns=0, width=0.3, height=0.3)

        def update(n, shift):
            self.drawn.append((n, threading.current_thread()))
            return f"<{size * n + shift + 0 // (n - 3)}>"

        scene.update = update
        return scene


@pytest.fixture
def toy():
    widget = Toy()
    yield widget
    widget.close()


def test_a_control_redraws_and_a_setting_rebuilds(toy):
    toy.slider.value, toy.controls["shift"].value = 2, 1
    assert (toy.caption.value, toy.built) == ("&lt;3&gt;", [1])
    toy.settings["size"].value = 5
    assert (toy.caption.value, toy.built) == ("&lt;11&gt;", [1, 5])
    assert not toy.settings["size"].continuous_update


def test_changes_made_together_are_drawn_once(toy):
    with toy.hold():
        toy.slider.value, toy.settings["size"].value, toy.settings["size"].value = 2, 4, 5
    assert (len(toy.drawn), toy.built) == (2, [1, 5])


def test_an_error_shows_stops_play_and_clears(toy):
    toy.transport.play.playing = True
    toy.transport.play.value = 3
    assert "ZeroDivisionError" in toy.message.value
    assert "ibteach-outdated" in toy._dom_classes
    assert not toy.transport.play.playing
    toy.slider.value = 4
    assert (toy.error, toy.message.value) == (None, "")
    assert "ibteach-outdated" not in toy._dom_classes


def test_a_refused_setting_stays_on_show_until_it_is_changed(toy):
    toy.settings["size"].value = 0
    toy.slider.value = 1
    assert toy.message.value == "<p role='alert'>size &lt;b&gt;0&lt;/b&gt; is too small</p>"
    toy.settings["size"].value = 7
    assert (toy.error, toy.scene.caption) == (None, "<7>")


def test_a_warning_from_building_lasts_as_long_as_its_scene(toy):
    toy.settings["size"].value, toy.slider.value = 2, 1
    assert "risky" in toy.message.value
    toy.settings["size"].value = 1
    assert toy.message.value == ""


def test_moves_from_another_thread_are_drawn_once_on_the_thread_of_the_cells():
    async def kernel():
        toy = Toy()
        thread = threading.Thread(
            target=lambda: [toy.slider.set_trait("value", n) for n in (4, 5, 6)]
        )
        thread.start()
        thread.join()
        await asyncio.sleep(0)
        toy.close()
        return toy.drawn

    assert asyncio.run(kernel()) == [(n, threading.current_thread()) for n in (0, 6)]


def test_closing_frees_the_figure_and_every_control():
    before = set(widgets.widget._instances)
    toy = Toy()
    figure = weakref.ref(toy.scene.figure)
    assert toy in registry.live_widgets()
    toy.close()
    del toy
    gc.collect()
    assert figure() is None
    assert set(widgets.widget._instances) <= before


def test_only_a_rerun_or_deleted_cell_loses_its_widget(monkeypatch):
    def running(cell, *deleted):
        monkeypatch.setattr(registry, "_request", lambda: {"cellId": cell, "deletedCells": deleted})
        registry._close_stale()

    toys = {}
    for cell in ("a", "b", "c", None):
        running(cell)
        toys[cell] = Toy()
    running(None)
    running("a", "c")
    assert [cell for cell, toy in toys.items() if toy.comm is not None] == ["b", None]
    for toy in toys.values():
        toy.close()


def test_a_widget_carries_a_picture_for_readers_without_a_kernel(toy):
    data, metadata = toy._repr_mimebundle_()
    assert {"application/vnd.jupyter.widget-view+json", "image/png"} <= set(data)
    assert metadata["image/png"]["alt"] == "A toy. <0>"


@pytest.mark.parametrize(
    ("kind", "options", "values", "last"),
    [
        ("IntSlider", {"value": 2, "min": 2, "max": 7, "step": 2}, [2, 4, 6], "6"),
        ("FloatSlider", {"min": 0.1, "max": 0.3, "step": 0.1}, [0.1, 0.2, 0.3], "0.30"),
        ("FloatLogSlider", {"min": 0, "max": 2, "step": 1}, [1, 10, 100], "100"),
        ("SelectionSlider", {"options": {"a": 5, "b": 1, "c": 3}}, [5, 1, 3], "c"),
    ],
)
def test_the_buttons_walk_any_slider_and_stop_at_its_ends(kind, options, values, last):
    slider = getattr(widgets, kind)(**options)
    bar = PlaybackBar(slider, 400)
    assert (list(positions(slider)), readouts(slider)[2], bar.play.max) == (values, last, 2)
    for button, places in ((bar.forward, [1, 2, 2]), (bar.back, [1, 0, 0])):
        for place in places:
            bar.play.playing = True
            button.click()
            assert (slider.value, position(slider), bar.play.value) == (values[place], place, place)
            assert not bar.play.playing
    bar.play.value, bar.speed.value = 2, 4.0
    assert (slider.value, bar.play.interval) == (values[2], 100)
    registry.close_all(bar)
