"""The package's shape: what an import loads, and which way imports point."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import ibteach as ib

LAYERS = ["problems", "solvers", "checks", "figures", "widgets", "course"]
PACKAGE = Path(ib.__file__).parent


def test_the_core_loads_no_plotting_widgets_or_algebra():
    code = (
        "import sys, ibteach as ib\n"
        "ib.verify(ib.solve(ib.iris(), 0.8)); ib.curve(ib.bernoulli(), points=3)\n"
        "print(sorted({'matplotlib', 'ipywidgets', 'sympy', 'IPython'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_only_to_earlier_layers(layer):
    later = tuple(f"ibteach.{name}" for name in LAYERS[LAYERS.index(layer) + 1 :])
    if layer == "figures":
        later += ("ipywidgets",)
    for path in (PACKAGE / layer).rglob("*.py"):
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or alias.name for alias in node.names]
                assert not [name for name in names if name.startswith(later)], path


def test_every_public_name_is_there_and_documented():
    reference = (PACKAGE.parent / "docs" / "api.md").read_text(encoding="utf-8")
    for name in ib.__all__:
        assert getattr(ib, name).__doc__
        assert f"`{name}" in reference
    with pytest.raises(AttributeError, match="no attribute 'nothing'"):
        _ = ib.nothing
