"""The import paths in students' copies of released lessons, which must keep working.

A lesson imports only its own package, so this list does not grow. A path whose file has gone
is served from the lesson's package. A file that is still there must keep its released names.
"""

from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# A path that starts with a dot is in the lesson's folder; the others are under `ibteach`.
PATHS = {
    "l00_start_here": ".explorers .uses_figure",
    "l01_the_trade_off": ".closed_form .explorers course.derivations widgets.trade_off",
    "l02_blahut_arimoto": ".explorers .symbolic_step course.derivations widgets.multiplier",
    "l03_abp_step_by_step": ".explorers .lagrangian course.derivations widgets.root_by_hand",
    "l04_why_it_descends": ".explorers .fall_panel widgets.pinsker",
    "l05_where_it_ends": ".explorers widgets.limits",
    "l06_the_other_direction": ".explorers widgets.budget",
    "l07_gaussian_and_the_race": (
        ".closed_form .explorers .residual_figure course.derivations figures.race widgets.race"
    ),
    "l08_iris": ".explorers .straight_stretch_figures figures.holes widgets.iris",
    "l09_is_it_the_best": ".explorers widgets.optimality",
    "l10_lemma_lab": ".explorers widgets.rivals",
    "l11_your_own_data": ".explorers .upload widgets.upload",
    "l12_how_fast": ".explorers .search_figure",
    "l13_words_and_receivers": ".channel .explorers .words .words_figure",
    "l14_colour_names": ".chips .explorers .systems",
    "l15_neural_networks": ".binning .explorers .layer_figures .task",
}
RENAMED = {
    "bill_explorer": "ceiling_explorer",
    "budget_explorer": "rate_limit_explorer",
    "residual_figure": "residual_scene",
    "search_figure": "search_scene",
    "wandering_explorer": "walk_explorer",
    "words_figure": "words_scene",
}


def _packages(module: str) -> list[str]:
    """Return the lessons' packages that hold what a released module did."""
    return [
        f"ibteach.lessons.{lesson}"
        for lesson, paths in PATHS.items()
        for path in paths.split()
        if module == (f"ibteach.lessons.{lesson}{path}" if path[0] == "." else f"ibteach.{path}")
    ]


class ReleasedPaths:
    """A finder and loader for `sys.meta_path`. It comes last, so a real file wins."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if _packages(name) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        packages = map(import_module, _packages(module.__name__))
        homes = {name: package for package in packages for name in package.__all__}

        def find(name: str) -> object:
            now = RENAMED.get(name, name)
            if now not in homes:
                raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
            return getattr(homes[now], now)

        names = [*homes, *(old for old, now in RENAMED.items() if now in homes)]
        vars(module).update(__getattr__=find, __all__=names)
