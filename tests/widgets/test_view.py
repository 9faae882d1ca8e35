"""The kernel's end of the view, asked as the browser asks it."""

import ipywidgets as widgets
import numpy as np
import pytest

from ibteach.figures.scene import Scene
from ibteach.widgets.live import Live
from ibteach.widgets.notches import positions, round_notches
from tests.figures.reading import assembled, flipbook_in


def build():
    with Scene("A dot.", width=2, height=1.5) as scene:
        [ax] = scene.axes
        ax.set(xlim=(0, 10), ylim=(0, 4))
        dot = scene.moving(ax.plot([], [], "o")[0])
    scene.update = lambda x, y: dot.set_data([x], [y]) or f"{x} {y + 0 // (x - 7)}"
    scene.grab(ax, lambda x, y: {"slider": x, "y": y})
    return scene


@pytest.fixture
def live():
    height = widgets.IntSlider(2, max=4, description="height")
    below = [widgets.Button(description="Shuffle")]
    widget = Live(build, widgets.IntSlider(1, max=6), controls={"y": height}, below=below)
    yield widget
    widget.close()


def ask(live, **request):
    view, sent = live._view_widget, []
    view.send = lambda *message: sent.append(message)
    live._answer({"from": 0.5, "lane": "now", "jumps": view.state["jumps"], "want": []} | request)
    [(reply, patches)] = sent
    return reply, patches


@pytest.mark.parametrize("scale", [1, 2])
def test_a_frame_is_the_scenes_own_picture_and_drawing_it_moves_nothing(live, scale, monkeypatch):
    monkeypatch.setattr(type(live._view_widget), "_last_scale", 1)
    reply, patches = ask(live, want=[5, 3], seconds=60, scale=scale)
    assert (live.slider.value, live.scene.caption) == (1, "1 2")
    drawing = live._view_widget.drawing
    assert [frame["caption"] for frame in reply["frames"]] == ["5 2", "3 2"]
    for frame, patch in zip(reply["frames"], patches, strict=True):
        shown = assembled(drawing, (drawing["picture"], None), (patch, frame["runs"]))
        true = build().at(frame["at"], 2).image(scale)
        assert abs(np.asarray(shown, int) - np.asarray(true)).max() < 60  # JPEG; the dot is 200


def test_a_turn_of_filling_ends_when_its_time_is_up(live):
    reply, _ = ask(live, want=[2, 3, 4], seconds=0)
    assert [frame["at"] for frame in reply["frames"]] == [2]


def test_an_error_ahead_of_the_reader_waits_until_they_get_there(live):
    live.slider.max = 9
    reply, _ = ask(live, want=[7, 8], seconds=60)
    assert (reply["failed"], len(reply["frames"]), live.error) == ([7], 1, None)
    ask(live, at=7)
    assert isinstance(live.error, ZeroDivisionError)


def test_another_control_makes_held_frames_stale_and_the_slider_does_not(live):
    edition = ask(live)[0]["edition"]
    assert ask(live, at=4)[0]["edition"] == edition
    live.controls["y"].value = 3
    assert ask(live)[0]["edition"] > edition


def test_a_late_move_by_the_reader_does_not_undo_a_cells(live):
    jumps = live._view_widget.state["jumps"]
    live.slider.value = 6
    ask(live, at=2, jumps=jumps)
    assert live.slider.value == 6


def test_an_export_keeps_both_sliders_and_the_drag_and_names_what_it_lacks(live):
    book = flipbook_in(live.to_html())
    captions = {frame["caption"] for reel in book["reels"] for frame in reel["frames"]}
    assert captions == {f"{x} {y}" for x in range(7) for y in range(5)}
    assert [control["name"] for control in book["controls"]] == ["height"]
    assert book["moves"][book["tables"][0][0]] == [[-1, 0], [0, 4]]  # the top left corner
    assert book["note"] == "Only in the notebook: “Shuffle”."
    assert live.scene.caption == "1 2"


@pytest.mark.parametrize(
    ("ends", "most", "kept"),
    [
        ((0, 0.5), 10, [0, 0.1, 0.2, 0.3, 0.4, 0.5]),
        ((0.01, 0.5), 4, [0.01, 0.2, 0.4, 0.5]),
        ((-0.18, 0.18), 8, [-0.18, -0.1, 0, 0.1, 0.18]),
        ((-0.18, 0.3), 3, [-0.18, 0, 0.3]),
    ],
)
def test_a_thinned_slider_keeps_its_ends_zero_and_round_values(ends, most, kept):
    slider = widgets.FloatSlider(min=ends[0], max=ends[1], step=0.01)
    assert [positions(slider)[n] for n in round_notches(slider, most)] == pytest.approx(kept)
    slider.close()


def test_a_grab_that_heeds_only_the_distance_dragged_works_on_a_page(live):
    scene = live.scene
    scene.grabs.clear()
    scene.grab(
        scene.axes[0],
        lambda x, y: {"slider": scene.drag.values["slider"] + x - scene.drag.start[0]},
    )
    book = flipbook_in(live.to_html())
    top_row = [book["moves"][move] for move in book["tables"][0][:24]]
    assert (top_row[0], top_row[-1]) == ([[-1, 0]], [[-1, 5]])
