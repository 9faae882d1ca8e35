"""Make the README's animation again: `python -m tests.readme_picture`."""

from pathlib import Path

from ibteach.figures.palette import few_colours, palette_of
from ibteach.lessons.l00_start_here.flowers_figure import flowers_scene

TARGETS = [85, 90, 95, 98, 100, 0, 10, 20, 30, 40, 50, 60, 65, 70, 75, 80]
PAUSES = [1600 if target in (0, 65, 85, 100) else 450 for target in TARGETS]

if __name__ == "__main__":
    scene = flowers_scene()
    pictures = [scene.at(target).image().copy() for target in TARGETS]
    palette = palette_of(pictures[0])
    first, *rest = (few_colours(picture, palette) for picture in pictures)
    path = Path(__file__).parents[1] / "docs" / "images" / "flowers.gif"
    first.save(path, save_all=True, append_images=rest, duration=PAUSES, loop=0)
