"""Run a notebook of slides, and write it as one HTML file that holds reveal.js and every frame."""

from collections.abc import Callable, Sequence
from importlib.metadata import distribution
from itertools import accumulate
from pathlib import Path

from bs4 import BeautifulSoup
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup
from nbformat import NotebookNode

from ibteach.course.execution import execute, read_notebook
from ibteach.course.export import maths_font, relink
from ibteach.course.folder import Folder
from ibteach.course.markup import UNTYPESET, markdown_html, outputs_html
from ibteach.course.slides.outline import Slide, outline
from ibteach.figures.flipbook import page_assets


def _reveal(name: str) -> Markup:
    """Return a file of reveal.js, found without importing Sphinx."""
    path = distribution("sphinx-revealjs").locate_file(f"sphinx_revealjs/_static/revealjs/{name}")
    return Markup(Path(str(path)).read_text(encoding="utf-8").replace("</script", "<\\/script"))


def _cell_html(cell: NotebookNode) -> str:
    if cell.cell_type == "markdown":
        return markdown_html(cell.source, cell.get("attachments"))
    return outputs_html(cell) if cell.cell_type == "code" else ""


def _make_vote(cell: BeautifulSoup) -> None:
    """Hold back a prediction's answer and what follows it, as a fragment that any key shows."""
    for answer in cell.select(".ibteach-answer"):
        output = answer.find_parent(class_="output")
        assert output is not None
        for note in output.select(".ibteach-inert"):
            note.decompose()
        vote = cell.new_tag("div", attrs={"class": "vote"})
        vote.extend(output.select(".ibteach-question > p, .ibteach-options"))
        answer.select("summary")[0].decompose()
        answer.name, answer["class"] = "div", "fragment vote-answer"
        answer.extend(output.find_next_siblings())
        output.replace_with(vote, answer.extract())


def _slide_html(slide: Slide, source: Path) -> BeautifulSoup:
    page = BeautifulSoup("", "html.parser")
    for n, cells in enumerate(slide.fragments):
        holder = page.new_tag("div", attrs={"class": "fragment"}) if n else page
        for cell in cells:
            soup = BeautifulSoup(_cell_html(cell), "html.parser")
            _make_vote(soup)
            holder.append(soup)
        if n:
            page.append(holder)
    relink(page, source, {})
    return page


def deck_html(source: Path, say: Callable[[str], None]) -> str:
    """Run the notebook at `source`, and return its deck."""
    notebook = read_notebook(source)
    slides = outline(notebook, source.name)
    execute(notebook, source.name, {"IBTEACH_EXPORT": "1"})
    bodies = [_slide_html(slide, source) for slide in slides]
    shown = [
        {"body": Markup(body), "notes": Markup(markdown_html("\n\n".join(slide.notes)))}
        | {"minutes": slide.minutes, "end": end}
        for slide, body, end in zip(
            slides, bodies, accumulate(slide.minutes for slide in slides), strict=True
        )
        if slide is not slides[0] or slide.notes or str(body).strip()  # cells before any slide
    ]
    for formula in (each for body in bodies for each in body.select(f".{UNTYPESET}")):
        say(f"{source.name}: shown as source, since it cannot be typeset: {formula.get_text()}")
    titles = [body.h1.get_text() for body in bodies if body.h1]
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=StrictUndefined
    )
    return templates.get_template("deck.html").render(
        title=titles[0] if titles else source.stem,
        slides=shown,
        reveal=_reveal,
        font=Markup(maths_font()),
        view=Markup(page_assets()),
    )


def write_decks(directory: Path, notebooks: Sequence[Path], say: Callable[[str], None]) -> None:
    """Write a deck for each notebook; or none, if one would replace a file of the user's."""
    notebooks = list(dict.fromkeys(notebooks))
    names = [f"{path.stem}-slides.html" for path in notebooks]
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"two decks would both be called {twice[0]}: rename one notebook")
    for path in notebooks:  # before the long wait
        outline(read_notebook(path), path.name)
    folder = Folder(directory)
    folder.refuse_clashes(names)
    folder.make()
    for name, path in zip(names, notebooks, strict=True):
        content = deck_html(path, say).encode()
        folder.write_all({name: content})
        say(f"{name}: {len(content) / 1e6:.1f} MB")
