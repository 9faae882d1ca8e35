"""A lesson in JupyterLab, and its exported page, played in Firefox."""

import gc
import shutil
import socket

import pytest

from ibteach.course.export import export
from ibteach.course.lessons import find_lesson
from tests.browser.harness import DIGEST, PATIENCE
from tests.extras import need

# Marionette leaves a socket unclosed each time that it finds Firefox not ready yet.
pytestmark = pytest.mark.filterwarnings("ignore:unclosed <socket:ResourceWarning")


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    need(modules=["marionette_driver"], programs=["firefox-esr"])
    from marionette_driver.marionette import Marionette

    folder = tmp_path_factory.mktemp("firefox")
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    driver = Marionette(
        bin=shutil.which("firefox-esr"),
        port=port,
        headless=True,
        workspace=str(folder),
        gecko_log=str(folder / "firefox.log"),
    )
    try:
        driver.start_session()
        driver.timeout.implicit = driver.timeout.script = PATIENCE // 1000
        driver.set_window_rect(width=1280, height=900)
        yield driver
    finally:
        driver.quit(in_app=False)
        driver.cleanup()
        gc.collect()


def run(firefox, function, *arguments):
    script = f"return ({function})(...arguments)"
    return firefox.execute_script(script, arguments, sandbox=None)


def until(firefox, condition):
    pause = "await new Promise((resume) => setTimeout(resume, 50))"
    run(firefox, f"async () => {{ while (!({condition})) {pause} }}")


def play_and_drag(firefox):
    """Drag the target in the first figure, and play the last one."""
    from marionette_driver import Wait

    until(firefox, "document.querySelectorAll('.ibteach-view[data-shown]').length === 3")
    first, _, last = firefox.find_elements("css selector", ".ibteach-view")

    def drag():
        zone = first.find_element("css selector", ".ibteach-grab")
        mouse = firefox.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(0, 0, origin=zone).pointer_down()
        mouse.pointer_move(-60, 20, origin=zone).pointer_up().perform()

    for view, act in ((first, drag), (last, last.find_element("class name", "ibteach-play").click)):
        canvas = view.find_element("css selector", ".ibteach-picture")
        run(firefox, "canvas => canvas.scrollIntoView({block: 'center'})", canvas)
        before = run(firefox, DIGEST, canvas)
        act()
        Wait(firefox, PATIENCE / 1000).until(lambda _, c=canvas, b=before: run(_, DIGEST, c) != b)
    until(firefox, "[...document.querySelectorAll('.ibteach-view')].at(-1).dataset.shown >= 3")


def guess(firefox):
    firefox.find_element("class name", "ibteach-option").click()


def test_a_lesson_plays(firefox, server):
    lesson = shutil.copy(find_lesson("00"), server.folder / "firefox.ipynb")
    server.set("notebook-extension/tracker", windowingMode="none")
    firefox.navigate(f"{server.url}/lab/workspaces/firefox/tree/{lesson.name}?token={server.token}")
    try:
        kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
        until(firefox, f"{kernel}?.status === 'idle' && {kernel}.connectionStatus === 'connected'")
        run(firefox, "async () => { await jupyterapp.commands.execute('notebook:run-all-cells') }")
        guess(firefox)
        play_and_drag(firefox)
    finally:
        server.stop_kernel(lesson.name)


def test_an_exported_page_plays(firefox, tmp_path):
    lesson = find_lesson("00")
    export(tmp_path, [lesson], print)
    firefox.navigate((tmp_path / f"{lesson.stem}.html").as_uri())
    guess(firefox)
    play_and_drag(firefox)
    assert firefox.find_element("css selector", ".formula math").rect["height"] > 10
