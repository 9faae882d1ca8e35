"""How quickly does the player respond?

This is the wall-clock time from a key press to the painted picture, as the median of 20. JupyterLab
and headless Chromium share the machine. The browser already has a *held* frame, and "+200 ms"
delays each message to the kernel. The kernel must draw a *new* frame, as it does for a drag.
"""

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
    """Return the delay of a held frame, near and far, and of a new one."""
    tab.page.evaluate(SWITCH)
    tab.run_all()
    widget = tab.widget()
    widget.digest()
    tab.page.wait_for_timeout(2000)  # a dense screen asks for a sharper picture
    widget.root.evaluate(STOPWATCH)
    widget.handle.focus()
    trip = median_delay(tab, "ArrowRight")
    tab.page.evaluate("window.filling = true")
    widget.press("Home")
    widget.wait_shown(0)
    tab.page.wait_for_timeout(500)
    widget.wait_filled()
    held = median_delay(tab, "ArrowRight"), median_delay(tab, "ArrowLeft", latency=200)
    return *held, trip


def report():
    rows = []
    try:
        with chromium() as browser, Server() as server:
            for name, ratio, source in CASES:
                cell = f"import ibteach as ib\n{source}"
                with server.open(browser, [cell], device_scale_factor=ratio) as tab:
                    rows.append([name, ratio, *map(duration, measure(tab))])
    except NoBrowser as reason:
        return f"Not measured. {reason}."
    return table(["player", "pixel ratio", "held", "held, +200 ms", "new"], rows)
