"""A teaching kit and certified solver for the Information Bottleneck.

Information is in nats, and a conditional distribution has one distribution per row.

`__init__.pyi` lists the public names, for editors and type checkers and for this file alike. Each
loads on first use, so `import ibteach` brings in neither matplotlib, ipywidgets nor SymPy.
"""

import re
from importlib import import_module
from pathlib import Path

__version__ = "0.1.0"

_STUB = Path(__file__).with_suffix(".pyi").read_text(encoding="utf-8")
_HOME = {name: module for module, name in re.findall(r"^from (\S+) import \W*(\w+)", _STUB, re.M)}
__all__ = sorted(_HOME)


def __getattr__(name: str) -> object:
    if name not in _HOME:
        raise AttributeError(f"module 'ibteach' has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(_HOME[name]), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
