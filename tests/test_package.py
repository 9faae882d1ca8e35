"""The package's shape: what an import loads, which way imports point, and what editors see."""

import ast
import graphlib
import re
import subprocess
import sys
from functools import cache
from importlib import import_module
from pathlib import Path

import pytest

import ibteach as ib
from ibteach.course.execution import read_notebook
from ibteach.course.lessons import deck_paths, lesson_paths

CORE = ["problems", "solvers", "checks"]
LAYERS = ["reading", *CORE, "baselines", "optimum", "lemmas"]
LAYERS += ["figures", "widgets", "exercises", "lessons", "course"]
PACKAGE = Path(ib.__file__).parent
DOWNWARD = {("ibteach.optimum.curve", "ibteach.figures.curve")}  # Curve.plot


def module_name(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).replace(".__init__", "")


MODULES = {module_name(path): path for path in PACKAGE.rglob("*.py")}


def imports_in(source):
    """Every module that the source imports, in functions and for type checking too."""
    found = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "write imports in full"
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            found |= {name if name in MODULES else node.module for name in inner}
    return found


@cache
def imports(module):
    return imports_in(MODULES[module].read_text(encoding="utf-8"))


def test_an_import_inside_a_function_is_seen():
    source = "def f():\n    from ibteach.course import cli\n    import sympy"
    assert imports_in(source) == {"ibteach.course.cli", "sympy"}


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_only_to_earlier_layers(layer):
    place = LAYERS.index(layer)
    barred = [f"ibteach.{name}" for name in LAYERS[place + 1 :]]
    barred += ["matplotlib"] * (place < LAYERS.index("figures"))
    barred += ["ipywidgets", "anywidget"] * (place < LAYERS.index("widgets"))
    wrong = {
        (module, name)
        for module in MODULES
        if module.startswith(f"ibteach.{layer}")
        for name in imports(module)
        if name.startswith(tuple(barred)) or (name == "ibteach" and layer != "course")
    }
    assert wrong - DOWNWARD == set()


def test_imports_form_no_circle():
    graphlib.TopologicalSorter({name: imports(name) & set(MODULES) for name in MODULES}).prepare()


def test_every_folder_is_a_layer_and_none_hides_a_function():
    assert {path.parent.name for path in PACKAGE.glob("*/__init__.py")} == set(LAYERS)
    assert {name.split(".")[-1] for name in MODULES if name.count(".") == 1}.isdisjoint(ib.__all__)


def package_of(path):
    return f"ibteach.lessons.l{path.stem}".replace("-", "_")


def code_of(path):
    cells = read_notebook(path).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "code")


@pytest.mark.parametrize("path", [*lesson_paths(), *deck_paths()], ids=lambda path: path.stem)
def test_a_notebook_imports_only_the_library_the_updates_and_its_lesson(path):
    lessons = lesson_paths() if path in deck_paths() else [path]
    allowed = {"ibteach", "ibteach.solvers.updates", *map(package_of, lessons)}
    assert {name for name in imports_in(code_of(path)) if name.startswith("ibteach")} <= allowed


@pytest.mark.parametrize("path", lesson_paths(), ids=lambda path: path.stem)
def test_a_lesson_uses_only_what_its_package_exports(path):
    package = import_module(package_of(path))
    assert set(re.findall(r"\blesson\.(\w+)", code_of(path))) <= set(package.__all__)
    assert all(callable(getattr(package, name)) for name in package.__all__)


def test_each_lesson_has_a_folder_named_after_its_notebook():
    packages = map(module_name, PACKAGE.glob("lessons/*/__init__.py"))
    assert set(packages) == set(map(package_of, lesson_paths()))


def test_the_core_loads_no_plotting_widgets_or_algebra():
    code = (
        "import sys, ibteach as ib\n"
        "ib.verify(ib.solve(ib.iris(), 0.8)); ib.curve(ib.bernoulli(), points=3)\n"
        "print(sorted({'matplotlib', 'ipywidgets', 'sympy', 'IPython'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_a_lesson_s_first_figure_does_not_wait_for_its_algebra():
    code = (
        "import sys, ibteach.lessons.l01_the_trade_off as lesson\n"
        "lesson.encoder_explorer; before = 'sympy' in sys.modules\n"
        "lesson.bernoulli_curve; print(before, 'sympy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == [
        "False",
        "True",
    ]


def test_every_public_name_is_there_and_documented():
    for name in ib.__all__:
        assert getattr(ib, name).__doc__
    with pytest.raises(AttributeError, match="attribute nothing"):
        _ = ib.nothing


@pytest.mark.slow
def test_a_type_checker_sees_each_public_name_as_it_is():
    code = "\n".join(["import ibteach as ib", *(f"reveal_type(ib.{name})" for name in ib.__all__)])
    command = [sys.executable, "-m", "mypy", "--config-file=", "--ignore-missing-imports"]
    command += ["-c", code]
    said = subprocess.run(command, cwd=PACKAGE.parent, capture_output=True, text=True).stdout
    types = re.findall(r'Revealed type is "(.*)"', said)
    assert len(types) == len(ib.__all__)
    assert [shown for shown in types if not shown.startswith(("def ", "Overload"))] == []
