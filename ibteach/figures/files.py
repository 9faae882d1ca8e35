"""Writing a picture or a page without harming a file that is already there."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Callable, Sequence
from pathlib import Path

from ibteach.problems.arguments import flag

PathLike = str | os.PathLike[str]


def write_file(
    path: PathLike, suffixes: Sequence[str], overwrite: bool, content: Callable[[str], bytes]
) -> Path:
    """Check the path, then write `content(suffix)` there. If that fails, nothing is written."""
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"The path must be a file name, such as 'run{suffixes[0]}'; got {path!r}.")
    overwrite = flag("overwrite", overwrite)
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
    if overwrite and target.exists():
        replace_file(target.resolve(), data)
    else:
        _create(target, data)
    return target


def _create(target: Path, data: bytes) -> None:
    file = target.open("xb")
    try:
        with file:
            file.write(data)
    except BaseException:
        target.unlink()
        raise


def replace_file(target: Path, data: bytes) -> None:
    """Write in one step, so that an interrupt or a full disk leaves any old file whole."""
    draft = target.with_name(f".ibteach-{secrets.token_hex(4)}")
    _create(draft, data)
    try:
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
