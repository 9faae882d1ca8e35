import pytest
from bs4 import BeautifulSoup
from hypothesis import given, settings
from hypothesis import strategies as st
from nbformat.v4 import new_code_cell, new_output

from ibteach.course.markup import UNTYPESET, formula_html, markdown_html, output_html


def parse(html):
    return BeautifulSoup(html, "html.parser")


@pytest.mark.parametrize(
    ("source", "formulas"),
    [
        ("Both $a_i * b_j$ and $c_i * d_j$.", ["a_i * b_j", "c_i * d_j"]),
        ("$$\nx\n+ y\n$$", ["x\n+ y"]),
        (r"$$\begin{aligned} a &= b \\ &< c \end{aligned} \tag{1}$$", [r"\tag{1}"]),
        ("| $w$ | b |\n|---|---|\n| $r$ | c |", ["w", "r"]),
        ("<details><summary>Hint on $w$</summary>\n\nUse $r$.\n\n</details>", ["w", "r"]),
        ("<details><summary><code>$a$</code></summary></details>", []),
        (r"Code `$a$`, and \$5 or \$10.", []),
    ],
)
def test_formulas_are_found_where_jupyter_finds_them(source, formulas):
    found = [tex.text.strip() for tex in parse(markdown_html(source)).select("math annotation")]
    assert len(found) == len(formulas)
    assert all(map(str.endswith, found, formulas))


def test_a_formula_that_cannot_be_typeset_is_shown_as_its_source():
    assert parse(formula_html(r"\nonsense<b>", display=False)).select_one(
        f"code.{UNTYPESET}"
    ).text == (r"\nonsense<b>")


@settings(derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(["<b>", "$5-$10", "_x", "=1+1", "&amp;", "</pre>"]), min_size=1))
def test_printed_text_stays_text(pieces):
    text = " ".join(pieces)
    for output in (
        new_output("stream", text=text),
        new_output("display_data", {"text/plain": text}),
    ):
        assert parse(output_html(new_code_cell(), output)).pre.string == text


@pytest.mark.parametrize("kind", ["image/png", "image/jpeg", "image/svg+xml"])
def test_a_picture_is_embedded_with_its_cells_alt_text(kind):
    cell = new_code_cell(metadata={"alt": 'A "curve"'})
    image = parse(output_html(cell, new_output("display_data", {kind: "AAAA"}))).img
    assert image["alt"] == 'A "curve"'
    assert image["src"].startswith(f"data:{kind};base64,")


def test_sympys_output_is_typeset():
    output = new_output("display_data", {"text/latex": r"$\displaystyle \frac{1}{2}$"})
    assert parse(output_html(new_code_cell(), output)).select("math mfrac")
