"""`ibteach export`: the course as HTML pages that work from disk, with no kernel or network."""

import base64
import mimetypes
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup, Tag
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup
from nbformat import NotebookNode
from pygments.formatters import HtmlFormatter

from ibteach.course.execution import execute, read_notebook
from ibteach.course.folder import Folder
from ibteach.course.lessons import manual_paths
from ibteach.course.markup import UNTYPESET, code_html, markdown_html, outputs_html
from ibteach.figures.flipbook import page_assets

ASSETS = Path(__file__).with_name("pages")
INDEX = "index.html"


@dataclass(frozen=True)
class Page:
    """A lesson or a page of the manual: its source, and how other pages refer to it."""

    source: Path
    name: str
    title: str
    opening: Markup

    @property
    def is_lesson(self) -> bool:
        return self.source.suffix != ".md"

    @property
    def number(self) -> str:
        return self.name[:2] if self.name[:2].isdecimal() else ""


def _soup(html: str) -> BeautifulSoup:
    return BeautifulSoup(html, "html.parser")


def _page(source: Path) -> Page:
    if source.suffix == ".md":
        name, text = f"manual-{source.stem}.html", source.read_text(encoding="utf-8")
    else:
        cells = read_notebook(source).cells
        name = f"{source.stem}.html"
        text = next((cell.source for cell in cells if cell.cell_type == "markdown"), "")
    soup = _soup(markdown_html(re.sub(r"!\[.*?\]\(.*?\)", "", text)))
    for source_text in soup.select("annotation"):
        source_text.decompose()
    for link in soup.select("a"):
        link.unwrap()
    title = soup.h1.get_text() if soup.h1 else source.stem
    opening = Markup(soup.p.decode_contents() if soup.p else "")
    return Page(source.resolve(), name, title, opening)


def _cell_html(cell: NotebookNode) -> str:
    if cell.cell_type == "markdown":
        return markdown_html(cell.source, cell.get("attachments"))
    if cell.cell_type != "code" or not cell.source.strip():
        return ""
    code = code_html(cell.source)
    if cell.metadata.get("jupyter", {}).get("source_hidden"):
        code = f"<details><summary>Code</summary>{code}</details>"
    return f'<div class="cell">{code}{outputs_html(cell)}</div>'


def _body(page: Page) -> str:
    if not page.is_lesson:
        return markdown_html(page.source.read_text(encoding="utf-8"))
    notebook = read_notebook(page.source)
    execute(notebook, page.source.name, {"IBTEACH_EXPORT": "1"})
    return "\n".join(map(_cell_html, notebook.cells))


def relink(soup: BeautifulSoup, source: Path, names: Mapping[str, str]) -> None:
    """Point links at the exported pages, unlink other local files, and embed local pictures."""
    for link in soup.select("a[href]"):
        url = urlsplit(str(link["href"]))
        if url.scheme or url.netloc or not url.path:
            continue
        if name := names.get(Path(unquote(url.path)).name):
            link["href"] = quote(name) + (f"#{url.fragment}" if url.fragment else "")
        else:
            link.unwrap()
    for image in soup.select("img[src]"):
        url = urlsplit(str(image["src"]))
        if url.scheme:
            continue
        file = source.parent / unquote(url.path)
        kind = mimetypes.guess_type(file)[0] or ""
        if kind.startswith("image/") and file.is_file():
            image["src"] = f"data:{kind};base64,{base64.b64encode(file.read_bytes()).decode()}"


def _words(heading: Tag) -> str:
    return "".join(t for t in heading.find_all(string=True) if not t.find_parent("annotation"))


def _anchor_headings(soup: BeautifulSoup, page: Page) -> list[tuple[str, str]]:
    """Name headings as JupyterLab does in lessons, GitHub in the manual; return the sections."""
    sections = []
    for heading in soup.select("h1, h2, h3, h4"):
        words = _words(heading).strip()
        anchor = words if page.is_lesson else re.sub(r"[^\w\- ]", "", words.lower())
        heading["id"] = anchor = anchor.replace(" ", "-")
        if heading.name == "h2":
            sections.append((anchor, words))
    return sections


def maths_font() -> str:
    """Return the CSS that holds the font "Course Math"."""
    font = base64.b64encode((ASSETS / "maths.woff2").read_bytes()).decode()
    return (
        "/* Formulas are set in STIX Two Math, under the SIL Open Font License 1.1. */\n"
        f'@font-face {{ font-family: "Course Math"; src: url(data:font/woff2;base64,{font}); }}'
    )


def _style() -> Markup:
    light, dark = (
        HtmlFormatter(style=style).get_token_style_defs(".highlight")
        for style in ("default", "github-dark")
    )
    rules = [
        maths_font(),
        (ASSETS / "page.css").read_text(encoding="utf-8"),
        "@media print, (prefers-color-scheme: light) {", *light, "}",
        "@media screen and (prefers-color-scheme: dark) {", *dark, "}",
    ]  # fmt: skip
    return Markup("\n".join(rules))


def export(directory: Path, notebooks: Sequence[Path], say: Callable[[str], None]) -> Path:
    """Run `notebooks` and write them, the manual and an index into `directory`; return the index.

    Nothing is written if a page would replace a file that the user wrote or changed.
    """
    lessons = [_page(path) for path in dict.fromkeys(notebooks)]
    manual = [_page(path) for path in manual_paths() if path.suffix == ".md"]
    folder = Folder(directory)
    files = [INDEX, *(page.name for page in lessons + manual)]
    if twice := sorted({name for name in files if files.count(name) > 1}):
        raise ValueError(f"two pages would both be called {twice[0]}: rename one notebook")
    folder.refuse_clashes(files)
    folder.make()
    names = {page.source.name: page.name for page in lessons + manual}
    templates = Environment(
        loader=FileSystemLoader(ASSETS), autoescape=True, undefined=StrictUndefined
    )
    templates.globals["style"] = _style()

    def write(name: str, template: str, **values: object) -> int:
        content = templates.get_template(template).render(**values).encode()
        folder.write_all({name: content})
        return len(content)

    neighbours = dict(
        zip(lessons, zip([None, *lessons], [*lessons[1:], None], strict=False), strict=False)
    )
    for page in lessons + manual:
        soup = _soup(_body(page))
        for instruction in soup.select(".notebook-only"):
            instruction.decompose()
        relink(soup, page.source, names)
        sections = _anchor_headings(soup, page)
        before, after = neighbours.get(page, (None, None))
        values = {"page": page, "sections": sections, "before": before, "after": after}
        view = Markup(page_assets() if page.is_lesson else "")
        size = write(page.name, "page.html", body=Markup(str(soup)), view=view, **values)
        if page.is_lesson:
            say(f"{page.name}: {size / 1e6:.1f} MB")
        for formula in soup.select(f".{UNTYPESET}"):
            say(f"{page.name}: shown as source, since it cannot be typeset: {formula.get_text()}")
    write(INDEX, "index.html", lessons=lessons, manual=manual)
    return directory / INDEX
