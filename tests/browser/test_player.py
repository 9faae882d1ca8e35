"""The faults that widget courses are known for, looked for in real JupyterLab."""

import io

import nbformat
import numpy as np
import pytest
from PIL import Image

import ibteach as ib
from ibteach.course.lessons import find_lesson
from tests.browser.harness import digest, wait_until

SETUP = """
import threading, time
from pathlib import Path
import ipywidgets as widgets
import ibteach as ib
from ibteach.figures.scene import Scene
from ibteach.widgets.live import Live
from ibteach.widgets.registry import live_widgets

run = ib.abp(ib.bernoulli(), 0.12, start="random", tol=0, max_iter=2000)

def spy(player, gate="."):
    "Record the frame and the thread of each drawing, and hold it up until the file `gate` exists."
    update, drawn = player.scene.update, []
    def recorded(frame):
        drawn.append((frame, threading.current_thread().name))
        while not Path(gate).exists():
            time.sleep(0.02)
        return update(frame)
    player.scene.update = recorded
    return drawn
"""
FRAGILE = """
def build():
    scene = Scene("A figure that breaks at 1.", height=1)
    scene.update = lambda n: f"<b>{1 / (n - 1)}</b>"
    return scene
Live(build, widgets.IntSlider(max=3))
"""
CELLS = [
    SETUP,
    'first = ib.play(run, ["w", "plane"])\nfirst',
    'second = ib.play(run, ["w", "plane"])\nsecond',
    FRAGILE,
]
PLOTTING = r"""
import io
from matplotlib.figure import Figure

def plot(power):
    figure, picture = Figure(figsize=(2, 2)), io.BytesIO()
    figure.text(0, 0.5, rf"$\sum_j r_j \exp(-\lambda d_{{ij}}^{{{power}}})$")
    figure.savefig(picture, format="png")
    return picture.getvalue()

print("plot" + "ting", flush=True)
pictures = [plot(0)]
while not Path("enough").exists():
    pictures.append(plot(len(pictures)))
"""
# The browser's own clock, which also drives Play, so that a busy machine slows both alike.
TWENTY_TICKS = "async () => { for (let n = 20; n--; ) await new Promise(go => setTimeout(go, 62)) }"


@pytest.fixture(scope="module")
def shared(browser, server):
    with server.open(browser, CELLS, dark=True) as tab:
        tab.run_cell(0)
        yield tab


@pytest.fixture
def tab(shared):
    """The shared notebook, with a new player in its second cell."""
    shared.run_cell(1)
    return shared


def at_step(widget, n):
    wait_until(widget.page, lambda: f"Step {n}:" in widget.caption.inner_text(), f"step {n}")


def settle(tab):
    """Let whatever is on its way between browser and kernel arrive."""
    for _ in range(4):
        tab.evaluate("0")


def test_run_all_gives_lesson_0_a_live_run_on_its_first_screen(browser, server):
    with server.open(browser, find_lesson("00"), size=(1280, 720)) as tab:
        tab.run_all()
        player, explorer = tab.widget(0), tab.widget(1)
        player.digest()
        screen = tab.page.locator(".jp-WindowedPanel-outer")
        screen.evaluate("panel => panel.scrollTop = 0")
        picture, room = player.picture.bounding_box(), screen.bounding_box()
        assert room["y"] < picture["y"] < room["y"] + room["height"] - 0.9 * picture["height"]
        player.click("Play")  # it opens at the end, and starts again
        wait_until(tab.page, lambda: int(player.readout.inner_text()) < 70, "the run to restart")
        player.click("Stop")
        at_step(player, 0)
        with explorer.changing():
            explorer.slide(0.5)
        explorer.root.get_by_label("example").select_option("Gaussian")
        explorer.root.get_by_role("img", name="ABP on Gaussian").wait_for()
        with explorer.changing():
            explorer.root.get_by_label("sub-steps").check()
        for widget in (player, explorer):  # LaTeX in a label would stay raw on some front ends
            assert not set("$\\") & set(widget.root.inner_text())
            assert widget.root.locator("mjx-container").count() == 0
        assert tab.errors() == []


def test_end_reaches_the_end_of_a_slider_that_has_grown(tab):
    widget = tab.widget()
    width, box = widget.root.locator(".noUi-base").first, widget.root.get_by_label("sub-steps")
    before = width.bounding_box()["width"]
    with widget.changing():
        box.press("Space")
    settle(tab)
    assert box.evaluate("box => box === document.activeElement")
    assert width.bounding_box()["width"] == pytest.approx(before, abs=40)
    widget.press("End")
    wait_until(tab.page, lambda: widget.readout.inner_text() == "10000", "the last sub-step")


def test_the_keyboard_steps_through_a_run_and_the_page_holds_still(tab):
    widget = tab.widget()
    widget.handle.focus()
    start, box = widget.digest(), widget.root.bounding_box()
    image = widget.picture.element_handle()
    for key, step in [("ArrowRight", 1), ("ArrowRight", 2), ("End", 2000), ("ArrowLeft", 1999)]:
        with widget.changing():
            tab.page.keyboard.press(key)
        at_step(widget, step)
        assert widget.root.bounding_box() == box
    with widget.changing():
        tab.page.keyboard.press("Home")
    assert widget.digest() == start
    assert image.evaluate("image => image.isConnected")  # never cleared, so it cannot flicker
    for name, key, step in [("Forward", "Enter", 1), ("Back", "Space", 0)]:
        widget.root.get_by_role("button", name=name).press(key)
        at_step(widget, step)
    widget.readout.fill("1234")
    widget.readout.press("Enter")
    at_step(widget, 1234)


@pytest.mark.parametrize("button", ["Pause", "Stop"])
def test_play_does_not_run_on_when_the_kernel_is_slow(tab, server, button):
    tab.evaluate(f"globals().update(drawn=spy(first, gate={button!r}))")
    widget = tab.widget()
    widget.root.get_by_label("speed").select_option("8×")
    wait_until(tab.page, lambda: tab.evaluate("first.transport.play.interval") == "62", "8×")
    settle(tab)
    try:
        widget.click("Play")
        tab.page.evaluate(TWENTY_TICKS)
        widget.click(button)
    finally:
        (server.folder / button).touch()
    stopped = "len(drawn) > 0 and not first.transport.play.playing"
    wait_until(tab.page, lambda: tab.evaluate(stopped) == "True", button)
    settle(tab)
    step = int(tab.evaluate("first.slider.value"))
    assert step == 0 if button == "Stop" else step >= 10
    at_step(widget, step)
    tab.page.evaluate(TWENTY_TICKS)
    assert int(widget.readout.inner_text()) == step
    assert int(tab.evaluate("len(drawn)")) <= 3  # the frames between were skipped


def test_a_slider_moves_its_own_picture_only(tab):
    tab.run_cell(2)
    one, other = tab.widget(0), tab.widget(1)
    still = other.digest()
    with one.changing():
        one.slide(0.5)
    settle(tab)
    assert other.digest() == still
    assert other.readout.inner_text() == "0"


def test_rerunning_a_cell_stops_and_frees_its_old_player(tab):
    count = "len(live_widgets()), len(widgets.widget._instances)"
    before = tab.evaluate(count)
    tab.evaluate("globals().update(old=first, drawn=spy(first))")
    widget = tab.widget()
    with widget.changing():
        widget.click("Play")
    tab.run_cell(1)
    drawn = tab.evaluate("len(drawn)")
    tab.page.wait_for_timeout(1200)
    assert tab.evaluate("len(drawn)") == drawn
    assert tab.evaluate("old.comm is None") == "True"
    assert tab.evaluate(count) == before
    assert tab.cells.nth(1).locator(".ibteach-live").count() == 1
    at_step(tab.widget(), 0)


def test_an_error_shows_in_the_widget_until_it_is_put_right(tab):
    tab.run_cell(3)
    tab.cells.nth(3).locator(".ibteach-picture").wait_for()
    widget = tab.widget(tab.widgets.count() - 1)
    widget.press("ArrowRight")
    assert "ZeroDivisionError" in widget.root.get_by_role("alert").inner_text()
    widget.press("ArrowRight")
    wait_until(tab.page, lambda: not tab.errors(), "the error to clear")
    assert widget.caption.inner_text().strip() == "<b>1.0</b>"


def test_a_notebook_saved_from_the_browser_has_a_picture_and_no_widget_state(tab, server):
    tab.widget().digest()
    tab.command("docmanager:save")
    name = tab.page.evaluate("jupyterapp.shell.currentWidget.context.path")
    notebook = nbformat.read(server.folder / name, 4)
    nbformat.validate(notebook)
    assert "widgets" not in notebook.metadata
    assert len(notebook.cells[1].outputs[0].data["image/png"]) > 10_000


def test_the_player_is_named_readable_in_the_dark_and_fits_a_narrow_window(tab):
    widget = tab.widget()
    assert widget.root.get_by_role("img", name="ABP on Bernoulli").count() == 1
    colour = widget.caption.locator("div").evaluate("text => getComputedStyle(text).color")
    assert colour == "rgb(255, 255, 255)"
    with Image.open(io.BytesIO(widget.picture.screenshot())) as shot:
        assert np.median(shot.convert("L")) > 240  # dark axes have a light ground of their own
    size = tab.page.viewport_size
    tab.page.set_viewport_size({"width": 760, "height": 900})
    try:
        wait_until(tab.page, lambda: widget.root.bounding_box()["width"] < 600, "the new layout")
        picture, root = widget.picture.bounding_box(), widget.root.bounding_box()
        assert picture["width"] <= root["width"]
        shape = widget.picture.evaluate("image => image.naturalWidth / image.naturalHeight")
        assert picture["width"] / picture["height"] == pytest.approx(shape, rel=0.01)
        assert widget.root.evaluate("root => root.scrollWidth <= root.clientWidth")
    finally:
        tab.page.set_viewport_size(size)


def test_a_slider_can_be_used_while_another_cell_is_plotting(browser, server):
    """JupyterLab is told to send widget messages to a second thread, as some versions do."""
    cells = [SETUP, "player = ib.play(run, substeps=True)\ndrawn = spy(player)\nplayer", PLOTTING]
    with server.open(browser, cells, subshells="perCommTarget") as tab:
        tab.run_cell(0)
        tab.run_cell(1)
        listen = "lambda _: globals().update(heard=threading.current_thread().name)"
        tab.evaluate(f"player.slider.observe({listen})")
        widget = tab.widget()
        tab.run_cell(2, wait=False)
        tab.cells.nth(2).locator(".jp-OutputArea-output", has_text="plotting").wait_for()
        with widget.changing():
            for _ in range(7):
                widget.press("ArrowRight")
            (server.folder / "enough").touch()
        wait_until(tab.page, lambda: "Step 2, update w" in widget.caption.inner_text(), "frame 7")
        assert tab.evaluate("heard") != "'MainThread'"
        assert tab.evaluate("{thread for _, thread in drawn}") == "{'MainThread'}"
        assert tab.evaluate("all(plot(n) == p for n, p in enumerate(pictures[:20]))") == "True"
        same = "player.picture.value == ib.play(run, substeps=True).scene.at(7).jpeg()"
        assert tab.evaluate(same) == "True"
        assert tab.errors() == []


def test_a_saved_page_plays_from_disk_without_a_network(browser, tmp_path):
    problem = ib.Problem([[8, 1], [2, 6]], name="</script><b>x")
    path = ib.save_html(ib.abp(problem, 0.1, start="random"), tmp_path / "run.html", frames=4)
    with browser.new_context(offline=True) as context:
        page, requests = context.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        picture, slider = page.locator("img"), page.get_by_role("slider")
        first = digest(picture)
        page.get_by_role("button", name="Play").click()
        wait_until(page, lambda: slider.input_value() == "3", "the last frame")
        assert digest(picture) != first
        assert "converged" in picture.get_attribute("alt")
        slider.press("Home")
        assert digest(picture) == first
        page.get_by_role("button", name="Forward").click()
        assert slider.input_value() == "1"
        assert page.locator("b").count() == 0
        assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
