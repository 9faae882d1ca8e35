"""Writing a picture or a page without harming a file that is already there."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from pathlib import Path

PathLike = str | os.PathLike[str]


def write_file(
    path: PathLike, suffixes: Sequence[str], overwrite: bool, content: Callable[[str], bytes]
) -> Path:
    """Check the path, then write `content(suffix)` there. If that fails, nothing is written."""
    target = Path(path).expanduser()
    suffix = target.suffix.lower()
    if suffix not in suffixes:
        raise ValueError(f"Cannot save {target}: the name must end in {' or '.join(suffixes)}.")
    if target.is_dir():
        raise ValueError(f"Cannot save {target}: it is a folder.")
    if not target.parent.is_dir():
        raise ValueError(f"Cannot save {target}: the folder {target.parent} does not exist.")
    if target.exists() and not overwrite:
        raise ValueError(f"{target} exists already. Choose another name, or pass overwrite=True.")
    data = content(suffix)
    with target.open("wb" if overwrite else "xb") as file:
        file.write(data)
    return target
