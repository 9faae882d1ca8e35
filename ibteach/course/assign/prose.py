"""A lesson's Markdown as homework has it: no worked solutions, and no links that lead nowhere."""

import re

_SOLUTION = re.compile(
    r"<details[^>]*>\s*<summary[^>]*>\s*(?:<\w+>)*(?:worked |model )?solutions?\b", re.I
)
_FOLD = re.compile(r"<(/?)details\b[^>]*>", re.I)
_PYTHON = re.compile(r"^```python\n(.*?)^```", re.S | re.M)
_LOCAL_LINK = re.compile(r"(?<!!)\[([^\[\]]+)\]\((?!\w+:)[^()\s]*\.(?:ipynb|md)(?:#[^()\s]*)?\)")


def without_solutions(markdown: str) -> tuple[str, list[str]]:
    """Return the text without its folded solutions, and the blocks of Python that they held."""
    code = []
    while found := _SOLUTION.search(markdown):
        depth, end = 0, len(markdown)
        for tag in _FOLD.finditer(markdown, found.start()):
            depth += -1 if tag[1] else 1
            if depth == 0:
                end = tag.end()
                break
        code += _PYTHON.findall(markdown[found.start() : end])
        markdown = (markdown[: found.start()] + markdown[end:]).strip()
    return markdown, code


def without_local_links(markdown: str) -> str:
    """Keep only the words of a link to another lesson or to the manual."""
    return _LOCAL_LINK.sub(r"\1", markdown)
