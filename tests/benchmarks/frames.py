"""A frame of the player.

A frame is all that the kernel does when the slider moves: fetch the step, update the panels and the
caption, draw, and encode the picture. It is the mean over steps 1 to 40 in order. Rebuilding makes
the same figure afresh for each step and encodes it in the same way, as `interact` would; the run,
its verification and the true curve are computed beforehand for both. A jump is a frame at a random
step, which may have to be replayed from a checkpoint. All three are CPU times, the best of several
runs. The runs start at random.

The last column is wall-clock time in JupyterLab, in headless Chromium on the same machine: from the
key press on the slider until the new picture is decoded and its animation frame begins. It is the
median of 40 presses.
"""

import statistics
from unittest import mock

import numpy as np

import ibteach as ib
from ibteach.figures.run import run_scene
from ibteach.figures.timeline import Timeline
from tests.benchmarks.measure import cpu_time, duration, figure, table, verdict
from tests.browser.harness import NoBrowser, Server, chromium

FRAMES = 40
RUNS = {
    "Bernoulli, 2×2": "ib.abp(ib.bernoulli(), 0.12, start='random')",
    "Iris, 29×3": "ib.abp(ib.iris(), 0.8, start='random')",
    "Gaussian, 100×100": "ib.abp(ib.gaussian(), 0.12, start='random', tol=0, max_iter=3000)",
}
BERNOULLI, IRIS, GAUSSIAN = RUNS
CASES = [
    (BERNOULLI, "six", {}),
    (BERNOULLI, "six, sub-steps", {"substeps": True}),
    (IRIS, "three", {"panels": ["z", "plane", "terms"]}),
    (GAUSSIAN, "six", {}),
    (GAUSSIAN, "all eleven", {"panels": "all"}),
]

# Each key press adds its delay to window.delays, by the browser's own clock.
STOPWATCH = """(root) => {
  let pressed;
  window.delays = [];
  root.addEventListener("keydown", (event) => { pressed = event.timeStamp; }, true);
  const picture = root.querySelector("img.ibteach-picture");
  picture.addEventListener("load", async () => {
    await picture.decode();
    await new Promise(requestAnimationFrame);
    if (pressed) window.delays.push((performance.now() - pressed) / 1000);
  });
}"""


def costs(run, panels=None, substeps=False):
    """Return the CPU time of a frame, of a jump and of rebuilding."""
    scene = run_scene(run, panels, substeps)
    scene.jpeg()
    jumps = np.random.default_rng(0).integers(scene.frames, size=FRAMES).tolist()

    def mean(frames):
        return cpu_time(lambda: [scene.at(n).jpeg() for n in frames], budget=4)[0] / len(frames)

    frame, jump = mean(range(1, FRAMES + 1)), mean(jumps)
    with mock.patch.object(Timeline, "report", ib.verify(run)):
        rebuild, _ = cpu_time(lambda: run_scene(run, panels, substeps).at(9).jpeg(), budget=5)
    return frame, jump, rebuild


def key_delays():
    """Return each case's median time from key press to picture."""
    cells = [f"import ibteach as ib\nib.play({RUNS[run]}, **{rest})" for run, _, rest in CASES]
    medians = []
    with chromium() as browser, Server() as server, server.open(browser, cells) as tab:
        for index in range(len(CASES)):
            tab.run_cell(index)
            widget = tab.widget(index)
            widget.digest()
            widget.root.evaluate(STOPWATCH)
            widget.handle.focus()
            for presses in range(1, FRAMES + 1):
                tab.page.wait_for_timeout(100)
                tab.page.keyboard.press("ArrowRight")
                tab.page.wait_for_function(f"delays.length >= {presses}", polling=100)
            medians.append(statistics.median(tab.page.evaluate("delays")))
    return medians


def report():
    runs = {name: eval(source) for name, source in RUNS.items()}
    rows, ratios = [], []
    for name, panels, options in CASES:
        frame, jump, rebuild = costs(runs[name], **options)
        ratios.append(rebuild / frame)
        times = map(duration, (frame, jump, rebuild))
        rows.append([name, f"{runs[name].iterations:,}", panels, *times, f"1/{figure(ratios[-1])}"])
    goals = f"A frame at most 1/15 of rebuilding, in every row: {verdict(min(ratios) >= 15)}."
    try:
        delays = key_delays()
        keys, within = map(duration, delays), sum(delay <= 0.06 for delay in delays)
        goals += f" The aim of 60 ms from key to picture is met in {within} of {len(rows)} rows."
    except NoBrowser as reason:
        keys, goals = ["–"] * len(rows), f"{goals} Key presses were not measured. {reason}."
    header = ["run", "steps", "panels", "frame", "jump", "rebuilding", "ratio", "key to picture"]
    rows = [[*row, key] for row, key in zip(rows, keys, strict=True)]
    return f"{table(header, rows)}\n\n{goals}"
