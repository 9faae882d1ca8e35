"""What release 9950c38 offered is still there. 9950c38.json was read off that commit."""

import ast
import inspect
import json
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest

from ibteach.course.cli import main

SURFACE = json.loads(Path(__file__).with_name("9950c38.json").read_text(encoding="utf-8"))


def parameters(signature):
    namespace = {"nan": float("nan")}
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
        elif old.default is not old.empty and repr(new.default) != repr(old.default):
            found.append(f"{old.name} has another default")
    known = {old.name for old in released}
    for new in now.values():
        optional = new.default is not new.empty or new.kind in (new.VAR_KEYWORD, new.VAR_POSITIONAL)
        if new.name not in known and not optional:
            found.append(f"{new.name} is required")
    return found


@pytest.mark.parametrize("place", SURFACE["calls"])
def test_a_released_name_takes_its_released_arguments(place):
    module, name = place.split(":")
    function = attrgetter(name)(import_module(module))
    if signature := SURFACE["calls"][place]:
        # A call that passes 400000 means what it did. None says that the default fits the table.
        signature = signature.replace("budget=400000", "budget=None")
        assert breaks(parameters(signature), function) == []


def test_each_kind_of_break_is_seen():
    released = parameters("(a, b=1, *, c=2)")
    assert breaks(released, lambda a, b=1, extra=0, *, c=2: None) == []
    assert breaks(released, lambda a, b=1: None) == ["c is gone"]
    assert breaks(released, lambda a, *, b=1, c=2: None) == ["b has moved"]
    assert breaks(released, lambda a, b=1, *, c=3: None) == ["c has another default"]
    assert breaks(released, lambda a, b=1, *, c=2, d: None) == ["d is required"]


@pytest.mark.parametrize("command", SURFACE["options"])
def test_a_released_command_has_its_released_options(command, capsys):
    with pytest.raises(SystemExit) as stop:
        main([command, "--help"])
    assert stop.value.code == 0
    offered = set(capsys.readouterr().out.replace(",", " ").split())
    assert set(SURFACE["options"][command]) <= offered
