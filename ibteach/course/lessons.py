"""Where the lessons and the manual are, in a checkout and in an installed wheel."""

from pathlib import Path


def course_root() -> Path:
    """Return the folder that holds `notebooks/` and `docs/`."""
    here = Path(__file__).resolve().parent
    packaged = here / "material"  # where the wheel puts both
    return packaged if packaged.is_dir() else here.parents[1]


def lesson_paths() -> list[Path]:
    """Return the lessons, in order."""
    return sorted((course_root() / "notebooks").glob("[0-9][0-9]-*.ipynb"))


def deck_paths() -> list[Path]:
    """Return the notebooks of the lectures' slides."""
    return sorted((course_root() / "notebooks" / "slides").glob("*.ipynb"))


def manual_paths() -> list[Path]:
    """Return the pages of the manual and their pictures, which the lessons link to."""
    docs = course_root() / "docs"
    return sorted(
        path
        for path in docs.rglob("*")
        if path.is_file() and not any(p.startswith(".") for p in path.relative_to(docs).parts)
    )


def find_deck(name: str) -> Path:
    """Return the notebook that `name` stands for: a path, or the name of one of our decks."""
    decks = {path.stem: path for path in deck_paths()}
    if not Path(name).is_file() and name not in decks:
        raise ValueError(
            f"{name!r} is neither a notebook file nor a deck; the decks are {', '.join(decks)}"
        )
    return Path(name) if Path(name).is_file() else decks[name]


def find_lesson(name: str) -> Path:
    """Return the notebook that `name` stands for: a path, or a lesson's number or name."""
    if Path(name).is_file():
        return Path(name)
    lessons = lesson_paths()
    for path in lessons:
        if name.zfill(2) in (path.name[:2], path.stem, path.name):
            return path
    numbers = ", ".join(path.name[:2] for path in lessons)
    raise ValueError(f"{name!r} is neither a notebook file nor a lesson; the lessons are {numbers}")
