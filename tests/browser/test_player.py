"""The faults that widget courses are known for, looked for in real JupyterLab."""

import pytest

from tests.browser.harness import wait_until

SETUP = """
import threading, time
from pathlib import Path
import ipywidgets as widgets
import ibteach as ib
from ibteach.figures.scene import Scene
from ibteach.widgets.live import Live
from ibteach.widgets.registry import live_widgets

run = ib.abp(ib.bernoulli(), 0.12, start="random", tol=0, max_iter=2000)
brief = ib.abp(ib.bernoulli(), 0.12, start="random", tol=1e-4)

def until(name):
    print("wait" + "ing", flush=True)
    while not Path(name).exists():
        time.sleep(0.02)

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
NOISE = """
import numpy as np
def build():
    scene = Scene("Noise, which does not compress.", columns=0, width=8, height=8)
    image = scene.moving(scene.figure.figimage(np.zeros((800, 800, 3), np.uint8)))
    def update(n):
        image.set_data(np.random.default_rng(n).integers(0, 256, (800, 800, 3), np.uint8))
    scene.update = update
    return scene
noise = Live(build, widgets.IntSlider(max=999))
noise
"""
CELLS = [
    SETUP,
    'first = ib.play(run, "r")\nfirst',
    'second = ib.play(brief, "r")\nsecond',
    FRAGILE,
    'until("released")',
    NOISE,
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
    with server.open(browser, CELLS) as tab:
        tab.run_cell(0)
        yield tab


@pytest.fixture
def tab(shared):
    """The shared notebook, with a new player in its second cell."""
    shared.run_cell(1)
    yield shared
    shared.evaluate("[widget.close() for widget in live_widgets()]")


def at_step(widget, n):
    wait_until(widget.page, lambda: f"Step {n}:" in widget.caption.inner_text(), f"step {n}")


def settle(tab):
    """Let whatever is on its way between browser and kernel arrive."""
    for _ in range(4):
        tab.evaluate("0")


def test_held_frames_play_and_scrub_while_a_cell_is_busy(tab, server):
    tab.run_cell(2)
    widget, last = tab.widget(cell=2), int(tab.evaluate("brief.iterations"))
    widget.wait_filled()
    assert widget.data("held") == last + 1
    assert tab.evaluate("second.slider.value") == "0"  # filling moves nothing
    tab.run_cell(4, wait=False)
    try:
        tab.cells.nth(4).locator(".jp-OutputArea-output", has_text="waiting").wait_for()
        widget.root.get_by_label("speed").select_option("8×")
        with widget.changing():
            widget.click("Play")
        at_step(widget, last)
        with widget.changing():
            widget.press("ArrowLeft")
    finally:
        (server.folder / "released").touch()
    wait_until(tab.page, lambda: tab.evaluate("second.slider.value") == str(last - 1), "the kernel")


def test_the_nearest_frames_come_first_and_a_cell_need_not_wait_for_the_rest(tab):
    widget = tab.widget()
    widget.readout.fill("1000")
    widget.readout.press("Enter")
    at_step(widget, 1000)
    tab.evaluate("globals().update(drawn=spy(first))")
    count = "len({frame for frame, _ in drawn})"
    wait_until(tab.page, lambda: int(tab.evaluate(count)) > 30, "some frames")
    assert widget.data("wanted") > 100  # those cells ran, with this much still to draw
    near = "sum(abs(frame - 1000) < 60 for frame, _ in drawn[:30])"
    assert int(tab.evaluate(near)) >= 15


def test_the_frames_of_one_widget_stay_under_30_megabytes(tab):
    tab.evaluate("first.close()")
    tab.run_cell(5)
    widget = tab.widget(cell=5)
    widget.wait_filled()
    full = widget.data("held")
    assert 20e6 < widget.data("bytes") <= 30e6
    widget.press("End")
    widget.wait_shown(999)
    widget.wait_filled()
    assert 20e6 < widget.data("bytes") <= 30e6
    assert widget.data("held") < 1.3 * full


def test_the_first_steps_of_a_long_run_are_easy_to_reach_and_so_is_its_end(tab):
    widget, box = tab.widget(), tab.widget().root.get_by_label("sub-steps")
    widget.slide(0.1)
    assert 3 <= int(widget.readout.input_value()) <= 10  # of 2000
    with widget.changing():
        box.press("Space")
    wait_until(tab.page, lambda: widget.handle.get_attribute("aria-label") == "sub-step", "them")
    assert box.evaluate("box => box === document.activeElement")
    widget.press("End")
    widget.wait_shown(10_000)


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
    tab.evaluate("setattr(first.slider, 'value', 5)")  # while the reader is still typing
    at_step(widget, 5)
    widget.readout.press("Enter")
    at_step(widget, 1234)
    wait_until(tab.page, lambda: tab.evaluate("first.slider.value") == "1234", "the kernel")
    tab.evaluate("setattr(first.slider, 'value', 77)")
    at_step(widget, 77)


@pytest.mark.parametrize("button", ["Pause", "Stop"])
def test_play_does_not_run_on_when_the_kernel_is_slow(tab, server, button):
    widget = tab.widget()
    widget.root.get_by_label("speed").select_option("8×")
    wait_until(tab.page, lambda: tab.evaluate("first.transport.play.interval") == "62", "8×")
    tab.evaluate(f"globals().update(drawn=spy(first, gate={button!r}))")
    try:
        widget.readout.fill("1500")
        widget.readout.press("Enter")
        widget.click("Play")
        tab.page.evaluate(TWENTY_TICKS)
        widget.root.get_by_text("Waiting for the kernel").wait_for()
        widget.click(button)
        step = int(widget.readout.input_value())
    finally:
        (server.folder / button).touch()
    assert step == 0 if button == "Stop" else step >= 1510
    at_step(widget, step)
    tab.page.evaluate(TWENTY_TICKS)
    assert widget.data("shown") == int(widget.readout.input_value()) == step
    kernel = "first.slider.value, first.transport.play.playing"
    wait_until(tab.page, lambda: tab.evaluate(kernel) == f"({step}, False)", "the kernel")


def test_a_slider_moves_its_own_picture_only(tab):
    tab.run_cell(2)
    one, other = tab.widget(cell=1), tab.widget(cell=2)
    still = other.digest()
    with one.changing():
        one.slide(0.5)
    settle(tab)
    assert other.digest() == still
    assert other.readout.input_value() == "0"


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
    widget = tab.widget(cell=3)
    widget.wait_filled()
    assert tab.errors() == []  # the kernel has met the error, but the reader has not
    widget.press("ArrowRight")
    assert "ZeroDivisionError" in widget.root.get_by_role("alert").inner_text()
    widget.press("ArrowRight")
    wait_until(tab.page, lambda: not tab.errors(), "the error to clear")
    widget.wait_shown(2)
    assert widget.caption.inner_text() == "<b>1.0</b>"


def test_a_slider_can_be_used_while_another_cell_is_plotting(browser, server):
    """JupyterLab is told to send widget messages to a second thread, as some versions do."""
    cells = [SETUP, "player = ib.play(run, substeps=True)\ndrawn = spy(player)\nplayer", PLOTTING]
    with server.open(browser, cells, subshells="perCommTarget") as tab:
        tab.run_cell(0)
        tab.run_cell(1)
        listen = "lambda _: globals().update(heard=threading.current_thread().name)"
        tab.evaluate(f"player.transport.speed.observe({listen})")
        widget = tab.widget()
        tab.run_cell(2, wait=False)
        tab.cells.nth(2).locator(".jp-OutputArea-output", has_text="plotting").wait_for()
        for _ in range(7):
            widget.press("ArrowRight")
        widget.root.get_by_label("speed").select_option("8×")
        (server.folder / "enough").touch()
        wait_until(tab.page, lambda: "Step 2, update w" in widget.caption.inner_text(), "frame 7")
        wait_until(tab.page, lambda: tab.evaluate("player.slider.value") == "7", "the kernel")
        assert tab.evaluate("heard") != "'MainThread'"
        assert tab.evaluate("{thread for _, thread in drawn}") == "{'MainThread'}"
        assert tab.evaluate("all(plot(n) == p for n, p in enumerate(pictures[:20]))") == "True"
        same = "player.picture.value == ib.play(run, substeps=True).scene.at(7).jpeg()"
        assert tab.evaluate(same) == "True"
        assert tab.errors() == []


def test_a_view_that_is_made_before_its_picture_gets_it(server, browser):
    cells = [
        "import ibteach as ib\n"
        "player = ib.play(ib.abp(ib.bernoulli(), 0.2), ['plane'])\n"
        "from ibteach.widgets.view import View\n"
        "early = View(player, 0)\n"
        "early.add_class('ibteach-live')\n"
        "early",
        "early.show(rebuilt=True, changed=True)",
    ]
    with server.open(browser, cells) as tab:
        errors = []
        tab.page.on("console", lambda message: errors.append(message.text))
        tab.run_cell(0)
        tab.widgets.first.wait_for(state="attached")
        tab.page.wait_for_timeout(500)
        tab.run_cell(1)
        tab.widget().wait_shown(0)
        assert "NaN" not in tab.widgets.first.inner_text()
        assert not any("destructure" in text for text in errors)
