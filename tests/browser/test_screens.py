"""Pointing at a figure, and how it looks: on a dense, dark touch screen, and on a phone."""

import io

import numpy as np
import pytest
from PIL import Image

from tests.browser.harness import wait_until

DOT = """
import ipywidgets as widgets
import ibteach as ib
from ibteach.figures.scene import Scene
from ibteach.widgets.live import Live

pulled = []

def build():
    with Scene("A dot, and a red square.", 2, height=3) as scene:
        left, right = scene.axes
        right.set(xlim=(0, 100), ylim=(1, 100), yscale="log")
        left.set_facecolor("red")
        dot = scene.moving(right.plot([], [], "o")[0])

    def pull(x, y):
        pulled.append(x)
        return {"slider": x, "y": y}

    scene.update = lambda x, y: dot.set_data([x], [y]) or f"{x} {y}"
    scene.grab(right, pull)
    scene.hover(left, lambda x, y: f"<b>{x:.1f}")
    scene.true_colours(left)
    return scene

dot = Live(build, widgets.IntSlider(), controls={"y": widgets.IntSlider(1, min=1)})
dot
"""
TABLES = """
labels = ["a <b>label</b> far too long for any axis to show in full", "short"]
problem = ib.Problem([[8, 1], [2, 6]], x_labels=labels, y_labels=["no", "yes"])
run = ib.abp(problem, 0.1, start="random", tol=1e-3)
ib.play(run, ["w", "z", "d"], step=2)
"""
STILL = "ib.play(run, ['w', 'z', 'd']).scene"


@pytest.fixture(scope="module")
def tab(browser, server):
    screen = {"dark": True, "device_scale_factor": 2, "has_touch": True}
    with server.open(browser, [DOT, TABLES, STILL], **screen) as tab:
        tab.run_all()
        yield tab


@pytest.fixture
def dot(tab):
    tab.evaluate("dot.drag((0, 1))")
    widget = tab.widget(0)
    is_at(widget, 0, 1)
    return widget


@pytest.fixture
def phone(tab):
    size = tab.page.viewport_size
    tab.page.set_viewport_size({"width": 390, "height": 800})
    tab.page.evaluate("jupyterapp.shell.collapseLeft()")
    yield tab
    tab.page.set_viewport_size(size)
    wait_until(tab.page, lambda: not tab.page.locator(".ibteach-stacked").count(), "the old size")


def is_at(widget, x, y):
    wait_until(widget.page, lambda: widget.caption.inner_text() == f"{x} {y}", f"({x}, {y})")


def shot(element):
    return np.asarray(Image.open(io.BytesIO(element.screenshot())).convert("RGB"), int)


def swipe(widget, *places):
    finger = widget.page.context.new_cdp_session(widget.page)
    for n, (x, y) in enumerate([widget.place(*place) for place in places]):
        kind = "touchMove" if n else "touchStart"
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_the_mouse_drags_in_data_coordinates_and_stops_at_the_edge(dot):
    dot.drag((0.1, 0.9), (0.3, 0.5))
    is_at(dot, 30, 10)
    assert dot.readout.input_value() == "30"
    dot.drag((0.5, 0.5), (-0.2, -0.1))
    is_at(dot, 0, 100)


def test_a_drag_over_a_slow_network_draws_only_the_newest_position(tab, dot):
    tab.evaluate("pulled.clear()")
    tab.page.evaluate("window.latency = 1500")
    try:
        dot.drag(*((n / 10, 0.5) for n in range(1, 10)))
        is_at(dot, 90, 10)
    finally:
        tab.page.evaluate("window.latency = 0")
    assert int(tab.evaluate("len(pulled)")) < 16  # of 33 moves


def test_a_finger_drags_and_the_page_does_not_scroll(dot):
    dot.place(0, 0)
    box = dot.stage.bounding_box()
    swipe(dot, (0.2, 0.95), (0.4, 0.7), (0.7, 0.5))
    is_at(dot, 70, 10)
    assert dot.stage.bounding_box() == box


def test_the_keyboard_clicks_and_drags(tab, dot):
    dot.stage.press("Enter")
    is_at(dot, 50, 10)
    tab.page.keyboard.down("Shift")
    for _ in range(4):
        tab.page.keyboard.press("ArrowRight")
    tab.page.keyboard.up("Shift")
    is_at(dot, 60, 10)
    assert tab.cells.count() == 3


def test_a_scene_describes_the_point_under_the_pointer(tab, dot):
    dot.root.locator(".ibteach-true > *").hover(force=True)
    wait_until(tab.page, lambda: dot.tip.inner_text() == "<b>0.5", "the tip")


@pytest.mark.parametrize(
    ("across", "label", "value"),
    [
        (0.25, "label</b> far too long for any axis to show in full", "run.steps[2].w[0, 0]"),
        (0.6, "yes", "run.steps[2].z[0, 1]"),
        (0.96, "in full", "-problem.s[0] @ np.log(run.steps[2].z[1])"),
    ],
    ids=["w", "z", "d"],
)
def test_an_entry_shows_its_full_labels_and_its_value(tab, across, label, value):
    tab.evaluate("globals().update(np=__import__('numpy'))")
    widget = tab.widget(1)
    widget.digest()
    box = widget.stage.bounding_box()
    widget.stage.hover(position={"x": across * box["width"], "y": 0.4 * box["height"]})
    assert label in widget.tip.inner_text()
    shown = float(widget.tip.inner_text().split("= ")[-1])
    assert shown == pytest.approx(float(tab.evaluate(f"float({value})")), rel=1e-3)


def test_pictures_have_a_pixel_for_each_of_the_screens(tab, dot):
    spare = "it => (it.naturalWidth ?? it.width) / it.clientWidth / devicePixelRatio"
    for picture in (dot.picture, tab.widget(1).picture, tab.cells.nth(2).locator("img")):
        wait_until(tab.page, lambda it=picture: it.evaluate(spare) >= 1, "a sharp picture")


def test_pictures_are_dark_in_a_dark_theme_but_colours_that_are_data_stay(tab, dot):
    for picture in (tab.widget(1).stage, tab.cells.nth(2).locator(".ibteach-still")):
        grey = shot(picture).mean(axis=2)
        assert np.median(grey) < 60
        assert (grey > 200).mean() > 0.005  # the lettering
    red = np.median(shot(dot.root.locator(".ibteach-true > *")), axis=(0, 1))
    assert red == pytest.approx([255, 0, 0], abs=4)


def test_panels_stack_on_a_phone_and_can_still_be_grabbed(phone, dot):
    for picture in (phone.widget(1).stage, phone.cells.nth(2).locator(".ibteach-still")):

        def stacked(picture=picture):
            box = picture.bounding_box()
            return box["height"] > 2 * box["width"] > 400 and box["x"] + box["width"] <= 390

        wait_until(phone.page, stacked, "three panels, one under another")
    root = phone.widget(1).root
    assert root.evaluate("root => root.scrollWidth <= root.clientWidth")
    swipe(dot, (0.2, 0.9), (0.4, 0.5))
    is_at(dot, 40, 10)
