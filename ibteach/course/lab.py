"""`ibteach lab`: copy the course into a folder and open JupyterLab there."""

import os
import secrets
from pathlib import Path

from jupyter_server.auth.identity import PasswordIdentityProvider
from traitlets import Bunch, default, validate

from ibteach.course.folder import Folder
from ibteach.course.lessons import course_root, deck_paths, lesson_paths, manual_paths

# Jupyter reads these beside the user's own settings, and never writes here.
SETTINGS = Path(__file__).with_name("jupyter")


class AlwaysToken(PasswordIdentityProvider):
    """Jupyter's usual login, with a token even where the user's configuration turns it off."""

    @default("need_token")
    def _need_token(self) -> bool:
        return True

    @validate("token")
    def _never_empty(self, proposal: Bunch) -> str:
        if proposal.value:
            return str(proposal.value)
        self.token_generated = True  # Jupyter prints only a token that was generated
        return secrets.token_hex(24)


def copy_course(directory: Path) -> list[str]:
    """Bring `directory` up to date, keep whatever the reader changed, and return what to say."""
    root, folder = course_root(), Folder(directory)
    if directory.is_dir() and directory.samefile(root):
        return [f"The course is in {directory.resolve()}."]
    paths = (*lesson_paths(), *deck_paths(), *manual_paths())
    names = [path.relative_to(root).as_posix() for path in paths]
    outcomes = {name: folder.write(name, (root / name).read_bytes()) for name in names}
    added, updated = (list(outcomes.values()).count(kind) for kind in ("added", "updated"))
    lines = [f"The course is in {directory.resolve()} (files added: {added}, updated: {updated})."]
    for name, outcome in outcomes.items():
        if outcome.startswith("kept"):
            newer = " This release has a newer version." if outcome == "kept, outdated" else ""
            lines.append(f"Kept your {name}.{newer}")
    if len(lines) > 1:
        lines.append("For a fresh copy of a kept file, rename yours and run this again.")
    return lines


def open_lab(directory: Path, *, port: int | None = None, browser: bool = True) -> None:
    """Serve `directory` on localhost, opened at the first lesson, until the user stops it."""
    inherited = os.environ.get("JUPYTER_CONFIG_PATH")
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, [inherited, str(SETTINGS)]))
    from jupyterlab.labapp import LabApp

    arguments = [
        f"--ServerApp.root_dir={directory.resolve()}",
        "--ServerApp.ip=127.0.0.1",
        "--ServerApp.allow_remote_access=False",
        f"--ServerApp.identity_provider_class={__name__}.{AlwaysToken.__name__}",
        "--ServerApp.allow_root=True",  # in a container, root is often the only account
        f"--LabApp.default_url=/lab/tree/notebooks/{lesson_paths()[0].name}",
    ]
    if port is not None:
        arguments.append(f"--ServerApp.port={port}")
    if not browser:
        arguments.append("--no-browser")
    LabApp.launch_instance(arguments)
