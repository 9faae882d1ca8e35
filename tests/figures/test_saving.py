"""Frames, GIFs and pages: what is in them, and that they harm no other file."""

import io
from pathlib import Path

import numpy as np
import pytest
from bs4 import BeautifulSoup
from PIL import Image, ImageSequence

import ibteach as ib
from ibteach.figures.files import write_file
from ibteach.figures.run import run_scene
from tests.figures.reading import flipbook_in, page_picture, pixels, words

RUN = ib.abp(ib.bernoulli(), 0.12, start="random")
SAVERS = {"a.png": ib.save_frame, "a.gif": ib.save_gif, "a.html": ib.save_html}
LABELS = ["<b>", "$5-$10", "_x", "=1+1", r"$\oops$"]
ODD = ib.Problem(np.eye(5)[:, :2] + 1, x_labels=LABELS, x_name="$^$", name="</script><b>$_$")


def difference(image, scene):
    return abs(np.asarray(image.convert("RGB"), int) - pixels(scene))


def test_a_frame_is_the_players_picture_at_twice_the_size(tmp_path):
    path = ib.save_frame(RUN, tmp_path / "a.PNG", 2, panels="w", substep="w")
    scene = run_scene(RUN, "w", substeps=True)
    with Image.open(path) as image:
        errors = [difference(image.reduce(2), scene.at(frame)).mean() for frame in (6, 7, 8, 12)]
    assert np.argmin(errors) == 1


@pytest.mark.parametrize(("name", "opening"), [("a.pdf", b"%PDF"), ("a.svg", b"<?xml")])
@pytest.mark.slow
def test_vector_frames_are_repeatable(tmp_path, name, opening):
    first = ib.save_frame(RUN, tmp_path / name, panels="z").read_bytes()
    assert first.startswith(opening)
    assert ib.save_frame(RUN, tmp_path / name, panels="z", overwrite=True).read_bytes() == first


@pytest.mark.slow
def test_saving_leaves_a_live_scene_as_it_was(tmp_path):
    scene = run_scene(RUN, ["w", "root"]).at(3)
    before = pixels(scene)
    for name in ("a.png", "a.pdf"):
        scene.save(tmp_path / name)
        np.testing.assert_array_equal(pixels(scene), before)


def test_a_gif_loops_from_the_start_to_the_end_and_rests_there(tmp_path):
    path = ib.save_gif(RUN, tmp_path / "a.gif", panels="w", frames=3, fps=5)
    scene = run_scene(RUN, "w")
    with Image.open(path) as gif:
        assert gif.info["loop"] == 0
        first, _, last = frames = [frame.copy() for frame in ImageSequence.Iterator(gif)]
    assert [frame.info["duration"] for frame in frames] == [200, 200, 2000]
    assert difference(first, scene.at(0)).max() <= 16
    assert difference(last, scene.at(RUN.iterations)).max() <= 16


@pytest.mark.slow
def test_a_page_holds_each_frame_with_its_caption_and_links_to_nothing(tmp_path):
    text = ib.save_html(RUN, tmp_path / "a.html", panels="w", frames=4).read_text("utf-8")
    book, scene = flipbook_in(text), run_scene(RUN, "w")
    frames = book["reels"][0]["frames"]
    assert [int(frame["readout"]) for frame in frames][::3] == [0, RUN.iterations]
    for frame in frames:
        assert frame["caption"] == scene.at(int(frame["readout"])).caption
        image = page_picture(book, book["reels"][0], frame)
        assert abs(np.asarray(image, int) - np.asarray(scene.image(2))).max() <= 4
    assert "://" not in text


def test_labels_stay_text(tmp_path):
    run = ib.abp(ODD, rate=0.3, tol=0, max_iter=3)
    text = ib.save_html(run, tmp_path / "a.html", panels="w").read_text("utf-8")
    page = BeautifulSoup(text, "html.parser")
    assert page.find("b") is None
    assert ODD.name in page.title.string
    assert ODD.name in page.img["alt"]
    assert len(flipbook_in(text)["reels"][0]["frames"]) == 4
    svg = ib.save_frame(run, tmp_path / "a.svg", panels="w").read_text("utf-8")
    assert "Oblique" not in svg  # which any formula would bring in
    assert svg.count('xlink:href="#DejaVuSans-7"') == "".join(
        [*LABELS, ODD.x_name, ODD.name]
    ).count("$")


@pytest.mark.parametrize("name", SAVERS)
def test_a_file_is_overwritten_only_when_asked_and_never_by_a_failure(tmp_path, name):
    path, run = tmp_path / name, ib.abp(ib.bernoulli(), 0)
    path.write_text("mine")
    with pytest.raises(ValueError, match="overwrite=True"):
        SAVERS[name](run, path)
    with pytest.raises(ValueError, match="does not exist"):
        SAVERS[name](run, path, panels="x", overwrite=True)
    assert path.read_text() == "mine"
    assert SAVERS[name](run, str(path), panels="r", overwrite=True).stat().st_size > 1000
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("name", ["old.csv", "new.csv"])
def test_a_full_disk_loses_nothing_and_leaves_nothing(tmp_path, monkeypatch, name):
    class Full(io.FileIO):
        def write(self, data):
            raise OSError("No space left on device")

    (tmp_path / "old.csv").write_text("mine")
    with monkeypatch.context() as patch, pytest.raises(OSError, match="No space"):
        patch.setattr(Path, "open", lambda path, mode: Full(path, mode))
        write_file(tmp_path / name, [".csv"], True, lambda _: b"new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"old.csv": "mine"}


@pytest.mark.parametrize(
    ("save", "name", "options", "message"),
    [
        (ib.save_frame, "a.jpg", {}, r"\.png or \.pdf or \.svg"),
        (ib.save_frame, "no/a.png", {}, "does not exist"),
        (ib.save_frame, "a.png", {"step": 10_000}, "step"),
        (ib.save_frame, "a.png", {"substep": "q"}, "substep must be"),
        (ib.save_frame, "a.png", {"step": 0, "substep": "w"}, "no sub-steps"),
        (ib.save_gif, "a.gif", {"fps": 0}, "fps"),
        (ib.save_gif, "a.gif", {"frames": 10_000}, "frames"),
        (ib.save_html, "a.html", {"frames": 1}, "frames"),
    ],
)
def test_bad_arguments_are_named_and_write_nothing(tmp_path, save, name, options, message):
    with pytest.raises(ValueError, match=message):
        save(RUN, tmp_path / name, panels="r", **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", SAVERS)
def test_swapped_arguments_are_refused(name):
    with pytest.raises(ValueError, match=r"expected a run|must be a file name"):
        SAVERS[name](name, RUN)


@pytest.mark.parametrize("panel", ["objective", "speed", "claim"])
def test_a_bare_frame_has_no_banner_and_is_the_same_at_every_step(tmp_path, panel):
    if panel == "claim":
        panel = ib.slack(RUN, lambda old, new: (new.rate, "<=", old.rate))
    early, late, full = (
        ib.save_frame(RUN, tmp_path / f"{n}.svg", step, panels=panel, bare=bare).read_text("utf-8")
        for n, (step, bare) in enumerate([(2, True), (-1, True), (2, False)])
    )
    assert early == late
    assert "Step 2 of" in full and "Step 2 of" not in early


def test_a_bare_sub_step_keeps_its_tables_and_loses_the_strip_of_updates():
    bare, full = (run_scene(RUN, "w", substeps=True, bare=on).at(7) for on in (True, False))
    assert words(bare.figure) == words(full.axes[0])
    assert bare.size[1] < full.size[1]
