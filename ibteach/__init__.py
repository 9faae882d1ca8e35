"""A teaching kit and certified solver for the Information Bottleneck.

Every name loads on first use, so `import ibteach` brings in neither matplotlib, ipywidgets nor
SymPy. Information is in nats, and a conditional distribution has one distribution per row.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_MODULES = {
    "problems.problem": ["Problem"],
    "problems.measures": ["entropy", "kl", "mutual_information"],
    "problems.examples": ["bernoulli", "gaussian", "iris"],
    "problems.datasets": ["anes", "penguins"],
    "problems.reading": ["read_samples", "read_table"],
    "solvers.run": ["ConvergenceWarning", "Run"],
    "solvers.steps": ["Step"],
    "solvers.abp": ["abp"],
    "solvers.blahut_arimoto": ["blahut_arimoto"],
    "solvers.gas": ["gas"],
    "solvers.admm": ["admm"],
    "checks.verify": ["verify"],
    "checks.certificate": ["certify"],
    "checks.solve": ["solve"],
    "checks.curve": ["curve"],
    "checks.falsify": ["falsify"],
    "figures.style": ["presentation"],
    "figures.saving": ["save_frame", "save_gif", "save_html"],
    "widgets.player": ["play"],
    "widgets.explorer": ["explore"],
    "course.exercises": ["check"],
    "course.tables": ["save_csv"],
}
_HOME = {name: module for module, names in _MODULES.items() for name in names}
__all__ = sorted(_HOME)


def __getattr__(name: str) -> Any:
    if name not in _HOME:
        raise AttributeError(f"module 'ibteach' has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(f"ibteach.{_HOME[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
