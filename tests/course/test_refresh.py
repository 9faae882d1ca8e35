import base64
import io

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from ibteach.course.execution import WIDGET_VIEW, LessonError
from ibteach.course.lessons import course_root
from ibteach.course.refresh import faults, fit, main, refresh, tidy

ALT = 'A line labelled <b> and "quoted".'
LESSON = f"""
import os
import ipywidgets as widgets
from ibteach.figures.scene import Scene
from ibteach.widgets.live import Live

def build():
    with Scene({ALT!r}) as scene:
        scene.axes[0].plot([0, 1])
    scene.update = lambda value: ""
    return scene

print(os.listdir(), {{"a", "b", "c", "d"}})
display(widgets.IntProgress())
Live(build, widgets.IntSlider())
"""


def save(path, *sources):
    nbformat.write(new_notebook(cells=list(map(new_code_cell, sources))), path)
    return path


@pytest.mark.slow
def test_two_drafts_of_a_lesson_refresh_to_the_same_bytes(tmp_path):
    first, second = (save(tmp_path / name, LESSON, "1", "1") for name in ("a.ipynb", "b.ipynb"))
    assert first.read_bytes() != second.read_bytes()  # new cells get random ids
    assert refresh(first)
    assert refresh(second)
    assert first.read_bytes() == second.read_bytes()

    notebook = nbformat.read(first, as_version=4)
    printed, picture = notebook.cells[0].outputs
    assert printed.text.startswith("[] ")  # it ran in an empty folder
    assert WIDGET_VIEW not in first.read_text()
    assert "widgets" not in notebook.metadata
    assert picture.metadata["image/png"]["alt"] == ALT
    assert 'alt="A line labelled &lt;b&gt; and &quot;quoted&quot;."' in picture.data["text/html"]
    assert len({cell.id for cell in notebook.cells}) == 3


@pytest.mark.slow
def test_a_lesson_that_fails_is_left_as_it_was(tmp_path, capsys):
    path = save(tmp_path / "a.ipynb", "x = 0", "1 / x")
    before = path.read_bytes()
    assert main([str(path)]) == 1
    assert "a.ipynb: code cell 2 raised ZeroDivisionError" in capsys.readouterr().err
    assert path.read_bytes() == before


def test_an_edit_made_while_the_lesson_runs_is_not_lost(tmp_path, monkeypatch):
    path = save(tmp_path / "a.ipynb", "1")
    monkeypatch.setattr("ibteach.course.refresh.execute", lambda *_: path.write_text("edited"))
    with pytest.raises(LessonError, match="edited while it ran"):
        refresh(path)
    assert path.read_text() == "edited"


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        (new_output("stream", name="stderr", text="RuntimeWarning"), "warns: RuntimeWarning"),
        (new_output("stream", text=f"saved {course_root() / 'a.csv'}"), "a path"),
        (new_output("display_data", {"text/plain": "<Line2D at 0x7f00>"}), "an address"),
        (new_output("display_data", {"image/png": ""}), "without alt text"),
    ],
)
def test_faults_are_named(output, cause):
    (fault,) = faults(new_notebook(cells=[new_code_cell(outputs=[output])]))
    assert cause in fault


def test_a_cell_keeps_its_id_when_others_are_added_and_loses_its_timings():
    timed = {"execution": {"iopub.status.busy": "2024"}, "tags": ["exercise"]}
    short = new_notebook(cells=[new_code_cell("x", metadata=timed)])
    longer = new_notebook(cells=[new_markdown_cell("More."), new_code_cell("x")])
    tidy(short)
    tidy(longer)
    assert short.cells[0].id == longer.cells[1].id
    assert short.cells[0].metadata == {"tags": ["exercise"]}


def test_a_palette_picture_is_opaque_and_keeps_a_small_markers_colour():
    picture = Image.new("RGBA", (256, 256), (0, 0, 0, 0))
    picture.paste(Image.linear_gradient("L").crop((0, 0, 128, 256)).convert("RGBA"))
    picture.putpixel((200, 200), (213, 94, 0, 255))
    picture.save(buffer := io.BytesIO(), "PNG")
    data = {"image/png": base64.b64encode(buffer.getvalue()).decode()}
    cell = new_code_cell(outputs=[new_output("display_data", data)])
    tidy(new_notebook(cells=[cell]))
    encoded = cell.outputs[0].data["image/png"]
    with Image.open(io.BytesIO(base64.b64decode(encoded))) as small:
        assert small.mode == "P"
        assert small.convert("RGB").getpixel((200, 200)) == (213, 94, 0)
        assert small.convert("RGB").getpixel((200, 10)) == (255, 255, 255)


def test_only_as_many_sharp_pictures_give_way_as_the_size_limit_needs():
    def picture(letters):
        sharp = f'<img src="data:image/webp;base64,{"A" * letters}">'
        return new_output("display_data", {"image/png": "BBBB", "text/html": sharp})

    cell = new_code_cell(outputs=[picture(300_000), picture(400_000)])
    fit(new_notebook(cells=[cell]))
    assert len(cell.outputs[0].data["text/html"]) > 300_000
    assert cell.outputs[1].data["text/html"] == '<img src="data:image/png;base64,BBBB">'
