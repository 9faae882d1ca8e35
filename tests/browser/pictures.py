"""Make the README's pictures again: `python -m tests.browser.pictures`."""

import io
import shutil

from PIL import Image

import ibteach as ib
from ibteach.figures.palette import few_colours
from tests.browser.harness import NOTEBOOKS, Server, chromium, wait_until

IMAGES = NOTEBOOKS.parent / "docs" / "images"


def animation():
    run = ib.abp(ib.iris(), relevance=0.8, clusters=3, start="random")
    panels = ["z", "plane", "terms"]
    ib.save_gif(run, IMAGES / "abp.gif", panels=panels, frames=16, fps=1.5, overwrite=True)


def screenshot():
    with chromium() as browser, Server() as server:
        for lesson in NOTEBOOKS.glob("*.ipynb"):
            shutil.copy(lesson, server.folder)
        with server.open(browser, NOTEBOOKS / "00-start-here.ipynb", size=(1440, 950)) as tab:
            tab.run_all()
            explorer = tab.widget(1)
            with explorer.changing():
                explorer.root.get_by_label("sub-steps").check()
            explorer.readout.fill("12")
            explorer.readout.press("Enter")
            wait_until(tab.page, lambda: "Step 3," in explorer.caption.inner_text(), "step 3")
            explorer.digest()
            explorer.caption.click()
            explorer.root.evaluate("root => root.closest('.jp-Cell').scrollIntoView()")
            tab.wait_idle()
            tab.page.wait_for_timeout(1000)
            shot = Image.open(io.BytesIO(tab.page.screenshot())).convert("RGB")
    few_colours(shot).save(IMAGES / "lab.png", optimize=True)


if __name__ == "__main__":
    IMAGES.mkdir(exist_ok=True)
    animation()
    screenshot()
