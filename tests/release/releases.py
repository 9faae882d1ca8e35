"""The released commits, taken from git and run beside today's package."""

import io
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
RELEASES = sorted(path.stem for path in HERE.glob("*.json"))


def unpack(release, folder, *paths):
    """Put the release's files, or some of them, in `folder`. A shallow clone has none."""
    command = ["git", "-C", str(ROOT), "archive", "--format=zip", release, *paths]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        whole = os.environ.get("CI") and not (ROOT / ".git/shallow").exists()
        (pytest.fail if whole else pytest.skip)(f"git has no commit {release} here")
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return folder


def run_on(package_folder, *arguments, cwd):
    """Run Python with the ibteach that is in `package_folder`, and return what it prints."""
    settings = {**os.environ, "PYTHONPATH": str(package_folder), "PYTHONUTF8": "1"}
    settings.pop("IBTEACH_PROGRESS", None)
    command = [sys.executable, *map(str, arguments)]
    return subprocess.check_output(command, cwd=cwd, env=settings, encoding="utf-8")
