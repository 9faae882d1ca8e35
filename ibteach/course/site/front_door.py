"""Lead from the exported pages into the lessons that run."""

import re
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote, unquote

from bs4 import BeautifulSoup
from markupsafe import Markup

_INVITATION = Markup("""
<aside class="run">
<style>
.run {{ display: flex; flex-wrap: wrap; gap: .5em 1em; align-items: center; margin: 1em 0 1.5em }}
.run a {{ padding: .5em 1em; border-radius: .4em; background: #0b5cad; color: #fff;
  font-weight: 600; text-decoration: none }}
.lessons li {{ display: flex; flex-direction: column; gap: .2em }}
.lessons a.run-it {{ position: relative; margin: auto 0 0 auto; padding: .3em 0 0 1em }}
.run small {{ flex: 1 1 22em }}
@media print {{ .run {{ display: none }} }}
</style>
<a href="{address}">{words}</a>
<small>Change the code and have your answers checked, with nothing to install.
Your work is kept in this browser, on this device, and is sent nowhere. A browser may erase it,
as Safari does after seven days without a visit, so download a copy.</small>
<script>
if (location.protocol === "file:") {{
  const run = document.currentScript.parentNode;
  run.querySelector("style").append(".run a, .lessons a.run-it {{ display: none }}");
  run.querySelector("small").textContent =
    "To run the lessons, open this site from a web server, not from a folder.";
}}
</script>
</aside>
""")
_FOOTER = "Made with ibteach. To change the code and check your answers, run a lesson."


def lesson_address(lite: str, notebook: Path) -> str:
    """In one workspace for all, every earlier lesson would reopen and start a Python too."""
    workspace = re.sub(r"[^A-Za-z0-9]", "-", notebook.stem)
    path = f"notebooks/{quote(notebook.stem, safe='')}.ipynb"
    return f"{lite}/lab/index.html?workspace={workspace}&path={path}"


def _invite(soup: BeautifulSoup, address: str, words: str) -> None:
    invitation = BeautifulSoup(_INVITATION.format(address=address, words=words), "html.parser")
    if opening := soup.select_one("main > .lead") or soup.select_one("main > h1"):
        opening.insert_after(invitation)
    else:
        soup.select("main")[0].insert(0, invitation)


def front_door(index: Path, notebooks: Sequence[Path], lite: str) -> dict[str, bytes]:
    """Return the pages beside an export's index, with links to the JupyterLite in folder `lite`."""
    addresses = {f"{path.stem}.html": lesson_address(lite, path) for path in notebooks}
    pages = {}
    for page in index.parent.glob("*.html"):
        soup = BeautifulSoup(page.read_text(encoding="utf-8"), "html.parser")
        if page.name in addresses:
            _invite(soup, addresses[page.name], "Run this lesson")
        elif page == index:
            _invite(soup, lesson_address(lite, notebooks[0]), "Run the first lesson")
            for card in soup.select(".lessons > li"):
                title = card.select("a")[0]
                address = addresses[unquote(str(title["href"]))]
                label = f"Run {title.get_text()}"
                attributes = {"class": "run-it", "href": address, "aria-label": label}
                card.append(soup.new_tag("a", attrs=attributes, string="Run ▸"))
        soup.select("footer")[-1].string = _FOOTER
        pages[page.name] = str(soup).encode()
    return pages
