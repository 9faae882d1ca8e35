"""Markdown, formulas, code and cell outputs as HTML that needs no script and no network."""

import base64
import html
import re

from math_core import LatexError, LatexToMathML
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ibteach.course.execution import alt_text, drop_widget_views, plain_text
from ibteach.course.refresh import picture_html

UNTYPESET = "untypeset"  # the class of a formula that is shown as its source

# A formula in a line of text, with the punctuation that must not be parted from it.
_INLINE = re.compile(r'\(?(?<!"formula">)<math\b.*?</math>[.,;:?!)]*', re.DOTALL)
_CONVERTER = LatexToMathML(
    macros={"tag": r"\qquad\text{(#1)}", "boxed": "{#1}"},
    annotation=True,
    allow_unreliable_rendering=True,
    fancy_error=False,
)


def formula_html(latex: str, *, display: bool) -> str:
    """Return a formula as MathML; one that cannot be converted is shown as its source."""
    try:
        mathml = _CONVERTER.convert_with_local_state(latex, displaystyle=display)
    except LatexError as error:
        reason, source = html.escape(str(error)), html.escape(latex)
        return f'<code class="{UNTYPESET}" title="{reason}">{source}</code>'
    mathml = re.sub(r"<mo(?=[^>]*>[′″‴]</mo>)", '<mo class="prime"', mathml)
    return f'<span class="formula">{mathml}</span>' if display else mathml


class _Renderer(IPythonRenderer):
    def block_math(self, body: str) -> str:
        return formula_html(body, display=True)

    def inline_math(self, body: str) -> str:
        return formula_html(body, display=False)

    def latex_environment(self, name: str, body: str) -> str:
        return formula_html(rf"\begin{{{name}}}{body}\end{{{name}}}", display=True)

    def block_html(self, html: str) -> str:
        # Jupyter typesets formulas in raw HTML too, such as the summary line of a folded hint.
        def typeset(match: re.Match[str]) -> str:
            return formula_html(match[2], display=match[1] == "$$") if match[1] else match[0]

        code_or_formula = r"<code.*?</code>|<pre.*?</pre>|(?<!\\)(\$\$?)(.+?)(?<!\\)\1"
        return re.sub(code_or_formula, typeset, html, flags=re.DOTALL) + "\n"


def markdown_html(source: str, attachments: dict[str, dict[str, str]] | None = None) -> str:
    """Render Markdown as Jupyter does, with its formulas as MathML."""
    renderer = _Renderer(escape=False, exclude_anchor_links=True, attachments=attachments)
    rendered = MarkdownWithMath(renderer=renderer).render(source)
    return _INLINE.sub(r'<span class="inline-formula">\g<0></span>', rendered)


def code_html(source: str) -> str:
    """Return Python source, coloured."""
    return str(highlight(source, PythonLexer(), HtmlFormatter()))


def outputs_html(cell: NotebookNode) -> str:
    """Return the outputs of a cell that was run for export, for a page that has `page_assets()`."""
    drop_widget_views(cell)
    return "".join(f'<div class="output">{output_html(cell, each)}</div>' for each in cell.outputs)


def output_html(cell: NotebookNode, output: NotebookNode) -> str:
    """Return the richest form of one output that a page can show."""
    data = output.get("data", {})
    if "text/html" in data:
        return str(data["text/html"])
    if "image/png" in data:
        width = output.metadata.get("image/png", {}).get("width")
        return picture_html(data["image/png"], alt_text(cell, output), width)
    if "image/svg+xml" in data or "image/jpeg" in data:
        svg = base64.b64encode(data.get("image/svg+xml", "").encode()).decode()
        source = f"svg+xml;base64,{svg}" if svg else f"jpeg;base64,{data['image/jpeg']}"
        return f'<img alt="{html.escape(alt_text(cell, output))}" src="data:image/{source}">'
    for kind in ("text/markdown", "text/latex"):
        if kind in data:
            return markdown_html(data[kind])
    text = data.get("text/plain") or output.get("text") or "\n".join(output.get("traceback", []))
    return f"<pre>{html.escape(plain_text(text))}</pre>"
