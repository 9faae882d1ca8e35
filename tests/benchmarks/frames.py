"""From a key to its picture.

Wall-clock time in JupyterLab, in headless Chromium on the same machine: from a key press on the
slider until the new picture is painted and its animation frame begins, as the median over 20 steps.
For a round trip, filling is switched off, so that the kernel must draw each frame. A drag costs the
same. "+200 ms" delays each message to the kernel by that much. The runs start at random.

The second table divides the round trip. The first four parts are timed in the kernel during those
same key presses, as means. "Other" is the rest: widget messages, the server, decoding and painting.
"""

import ast
import statistics

from tests.benchmarks.measure import duration, table
from tests.browser.harness import NoBrowser, Server, chromium

STEPS = 20
SMALL = "ib.abp(ib.bernoulli(), 0.12, start='random')"
LARGE = "ib.abp(ib.gaussian(), 0.12, start='random', tol=0, max_iter=60)"
CASES = [  # name, pixel ratio, source
    ("Bernoulli, two panels", 1, f"ib.play({SMALL}, ['plane', 'terms'])"),
    ("Bernoulli, six panels", 1, f"ib.play({SMALL})"),
    ("Gaussian 100×100, six panels", 1, f"ib.play({LARGE})"),
    ("Bernoulli, six panels", 2, f"ib.play({SMALL})"),
]
PARTS = ["update", "draw", "find changes", "encode"]
TIMERS = """
import time
from collections import Counter
import ibteach as ib
from ibteach.figures import frames, scene
from ibteach.widgets import view

spent = Counter()

def time_in(owner, name, part):
    work = getattr(owner, name)
    def timed(*arguments, **named):
        began = time.perf_counter()
        try:
            return work(*arguments, **named)
        finally:
            spent[part] += time.perf_counter() - began
    setattr(owner, name, timed)

time_in(scene.Scene, "at", "update")
time_in(scene.Scene, "pixels", "draw")
time_in(frames, "changes", "find changes")
time_in(frames, "sheet", "encode")
time_in(view, "_jpeg", "encode")
"""
# Views take turns to fill, from this set. It looks empty unless `window.filling` is true.
SWITCH = """() => {
  const sources = new Set();
  sources[Symbol.iterator] = () => (window.filling ? sources : []).values();
  globalThis[Symbol.for("ibteach.turns")] = { sources, free: 0 };
}"""
STOPWATCH = """(root) => {
  let pressed;
  root.addEventListener("keydown", (event) => { pressed = event.timeStamp; }, true);
  new MutationObserver(async () => {
    await new Promise(requestAnimationFrame);
    window.delays?.push((performance.now() - pressed) / 1000);
  }).observe(root.querySelector(".ibteach-view"), { attributeFilter: ["data-shown"] });
}"""


def median_delay(tab, key, latency=0):
    page = tab.page
    page.evaluate(f"window.latency = {latency}; window.delays = []")
    for presses in range(1, STEPS + 1):
        page.wait_for_timeout(150)
        page.keyboard.press(key)
        page.wait_for_function(f"delays.length >= {presses}", polling=100)
    return statistics.median(page.evaluate("window.latency = 0; delays"))


def measure(tab):
    """Return the round trip, its parts in the kernel, and a held frame near and far."""
    tab.page.evaluate(SWITCH)
    tab.run_all()
    widget = tab.widget()
    widget.digest()
    tab.page.wait_for_timeout(2000)  # a dense screen asks for a sharper picture
    widget.root.evaluate(STOPWATCH)
    widget.handle.focus()
    tab.evaluate("spent.clear()")
    trip = median_delay(tab, "ArrowRight")
    spent = ast.literal_eval(tab.evaluate("dict(spent)"))
    spent["find changes"] -= spent["draw"]  # it calls the other
    tab.page.evaluate("window.filling = true")
    widget.press("Home")
    widget.wait_shown(0)
    tab.page.wait_for_timeout(500)
    widget.wait_filled()
    held = median_delay(tab, "ArrowRight"), median_delay(tab, "ArrowLeft", latency=200)
    return trip, [spent[part] / STEPS for part in PARTS], held


def report():
    delays, profile = [], []
    try:
        with chromium() as browser, Server() as server:
            for name, ratio, source in CASES:
                with server.open(browser, [TIMERS + source], device_scale_factor=ratio) as tab:
                    trip, parts, held = measure(tab)
                delays.append([name, ratio, *map(duration, (*held, trip)), f"{held[0] / trip:.2f}"])
                profile.append([name, ratio, *map(duration, (*parts, trip - sum(parts)))])
    except NoBrowser as reason:
        return f"Not measured. {reason}."
    case = ["player", "pixel ratio"]
    header = [*case, "held frame", "held, +200 ms", "round trip", "held ÷ round trip"]
    return f"{table(header, delays)}\n\n{table([*case, *PARTS, 'other'], profile)}"
