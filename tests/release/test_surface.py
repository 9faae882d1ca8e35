"""What each release offered is still there. Its record is the JSON file named after its commit."""

import ast
import inspect
import json
from importlib import import_module
from importlib.util import module_from_spec
from operator import attrgetter

import pytest

from ibteach.course.cli import main
from ibteach.released_paths import ReleasedPaths
from tests.release.releases import HERE, RELEASES
from tests.release.surface import result

RECORDS = {name: json.loads((HERE / f"{name}.json").read_bytes()) for name in RELEASES}
OBJECT = object()  # stands for a default that cannot be written down, such as a function


def released(part):
    cases = [
        pytest.param(key, value, id=f"{name}-{key}")
        for name, record in RECORDS.items()
        for key, value in record.get(part, {}).items()
    ]
    return pytest.mark.parametrize(("name", "offered"), cases)


def parameters(signature):
    namespace = {"nan": float("nan"), "OBJECT": OBJECT}
    exec(compile(ast.parse(f"def f{signature}: pass"), "<released>", "exec"), namespace)
    return list(inspect.signature(namespace["f"]).parameters.values())


def breaks(released, function):
    """The ways in which a call that fitted the released signature would no longer fit."""
    now, found = inspect.signature(function).parameters, []
    for place, old in enumerate(released):
        new = now.get(old.name)
        if new is None:
            found.append(f"{old.name} is gone")
        elif old.kind == old.POSITIONAL_OR_KEYWORD and (
            new.kind != old.kind or list(now).index(old.name) != place
        ):
            found.append(f"{old.name} has moved")
        elif old.default is not old.empty and new.default is new.empty:
            found.append(f"{old.name} is required")
        elif old.default not in (old.empty, OBJECT) and repr(new.default) != repr(old.default):
            found.append(f"{old.name} has another default")
    known = {old.name for old in released}
    for new in now.values():
        optional = new.default is not new.empty or new.kind in (new.VAR_KEYWORD, new.VAR_POSITIONAL)
        if new.name not in known and not optional:
            found.append(f"{new.name} is required")
    return found


@released("calls")
def test_a_released_name_takes_its_released_arguments(name, offered):
    module, name = name.split(":")
    function = attrgetter(name)(import_module(module))
    if offered:
        # A call that passes 400000 means what it did. None says that the default fits the table.
        signature = offered.replace("budget=400000", "budget=None")
        # These are the keywords that from_samples passed on.
        keywords = "*, weights=None, totals=None, x_name=None, y_name=None, name=''"
        signature = signature.replace("**options", keywords)
        assert breaks(parameters(signature), function) == []


@released("attributes")
def test_a_released_result_has_its_released_attributes(name, offered):
    assert offered and set(offered.split()) <= set(dir(result(name)))


def test_a_path_whose_file_has_gone_acts_as_a_module():
    names = {}
    exec("from ibteach.widgets.budget import *\nfrom ibteach.figures import holes", names)
    assert names["bill_explorer"].__name__ == "ceiling_explorer"
    assert callable(names["holes"].coverage_figure)
    with pytest.raises(ImportError, match="cannot import name 'nothing'"):
        exec("from ibteach.widgets.budget import nothing")
    with pytest.raises(ModuleNotFoundError):
        import_module("ibteach.widgets.nothing")


def test_any_released_file_of_a_lesson_could_move():
    places = {place for record in RECORDS.values() for place in record["calls"]}
    inside = [place.split(":") for place in places if place.startswith("ibteach.lessons.l")]
    assert len(inside) > 60
    for module, name in inside:
        stand_in = module_from_spec(spec := ReleasedPaths().find_spec(module))
        spec.loader.exec_module(stand_in)
        assert attrgetter(name)(stand_in) == attrgetter(name)(import_module(module))


def test_each_kind_of_break_is_seen():
    released = parameters("(a, b=1, *, c=2)")
    assert breaks(released, lambda a, b=1, extra=0, *, c=2: None) == []
    assert breaks(released, lambda a, b=1: None) == ["c is gone"]
    assert breaks(released, lambda a, *, b=1, c=2: None) == ["b has moved"]
    assert breaks(released, lambda a, b=1, *, c=3: None) == ["c has another default"]
    assert breaks(released, lambda a, b=1, *, c=2, d: None) == ["d is required"]
    assert breaks(parameters("(a=OBJECT)"), lambda a: None) == ["a is required"]


@released("options")
def test_a_released_command_has_its_released_options(name, offered, capsys):
    with pytest.raises(SystemExit) as stop:
        main([name, "--help"])
    assert stop.value.code == 0
    assert set(offered) <= set(capsys.readouterr().out.replace(",", " ").split())
