"""The `ibteach` command: its arguments, its errors and its exit status."""

import argparse
import importlib.util
import io
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NoReturn

from ibteach import __version__
from ibteach.course import cli_curve
from ibteach.course.lessons import deck_paths, find_deck, find_lesson, lesson_paths


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"ibteach: {message} (see {self.prog} --help)\n")


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)


def _lab(args: argparse.Namespace) -> int:
    from ibteach.course.lab import copy_course, open_lab

    directory = args.directory.expanduser()
    print(*copy_course(directory), sep="\n", flush=True)
    if not args.copy_only:
        open_lab(directory, port=args.port, browser=not args.no_browser)
    return 0


def _say(line: str) -> None:
    print(line, flush=True)


def _notebooks(args: argparse.Namespace) -> list[Path]:
    return [find_lesson(name) for name in args.lessons] or lesson_paths()


def _need_teach(*modules: str) -> None:
    if missing := [name for name in modules if importlib.util.find_spec(name) is None]:
        raise ValueError(
            f"this command needs the teach extra, and {missing[0]} is not installed: "
            'in a clone of ibteach, run pip install ".[teach]"'
        )


def _export(args: argparse.Namespace) -> int:
    from ibteach.course.export import export

    index = export(args.directory.expanduser(), _notebooks(args), _say)
    _say(f"Open {index.resolve()}")
    return 0


def _slides(args: argparse.Namespace) -> int:
    _need_teach("sphinx_revealjs")
    from ibteach.course.slides.deck import write_decks

    directory = args.directory.expanduser()
    write_decks(directory, [find_deck(name) for name in args.decks] or deck_paths(), _say)
    _say(f"Open a deck from {directory.resolve()} in a browser. Press S there for the notes.")
    return 0


def _assign(args: argparse.Namespace) -> int:
    _need_teach("nbgrader")
    from ibteach.course.assign import assign

    assign(args.directory.expanduser(), _notebooks(args), _say)
    return 0


def _site(args: argparse.Namespace) -> int:
    _need_teach("jupyterlite_core", "jupyterlite_pyodide_kernel")
    from ibteach.course.site.build import site

    directory, pyodide = args.directory.expanduser(), args.pyodide and args.pyodide.expanduser()
    site(directory, _notebooks(args), _say, pyodide=pyodide)
    _say(f"The site is in {directory.resolve()}. Put that folder on any static web host.")
    _say("To try it, give that folder to ibteach preview.")
    return 0


def _preview(args: argparse.Namespace) -> int:
    from ibteach.course.site.preview import preview

    preview(args.directory.expanduser(), args.port, _say)
    return 0


def _add_writer(
    commands: Any,
    name: str,
    run: Callable[[argparse.Namespace], int],
    does: str,
    more: str,
    source: tuple[str, str] = ("lesson", "number"),
) -> argparse.ArgumentParser:
    """Add a command that writes notebooks, in some form, into a folder."""
    parser: argparse.ArgumentParser = commands.add_parser(
        name,
        help=does,
        description=f"{does[0].upper()}{does[1:]}. {more} "
        "A file that you have written or changed is never overwritten.",
    )
    parser.add_argument("directory", metavar="DIR", type=Path, help="the folder to write into")
    kind, key = source
    parser.add_argument(
        f"{kind}s",
        metavar=kind.upper(),
        nargs="*",
        default=[],
        help=f"a {kind}'s {key}, or the path of your own notebook (default: every {kind})",
    )
    parser.set_defaults(run_command=run)
    return parser


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="ibteach",
        description="A course and a certified solver for the Information Bottleneck.",
    )
    parser.add_argument("--version", action="version", version=f"ibteach {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    lab = commands.add_parser(
        "lab",
        help="copy the course into a folder and open JupyterLab there",
        description="Copy the course into a folder and open JupyterLab there, on localhost and "
        "with a token. A file that you have changed is never overwritten.",
    )
    lab.add_argument(
        "directory",
        metavar="DIR",
        type=Path,
        nargs="?",
        default=Path("ibteach-course"),
        help="the folder for your copy (default: %(default)s)",
    )
    lab.add_argument("--port", type=_port, help="the first port to try (default: 8888)")
    lab.add_argument("--no-browser", action="store_true", help="print the link, open no browser")
    lab.add_argument("--copy-only", action="store_true", help="copy the course and stop")
    lab.set_defaults(run_command=_lab)

    _add_writer(
        commands,
        "export",
        _export,
        "write the course as HTML pages that work offline",
        "The lessons are run first; the pages need no kernel and no network.",
    )
    _add_writer(
        commands,
        "slides",
        _slides,
        "write the lectures, or your own notebooks, as slides that work offline",
        "The decks are lecture, and unit-1 to unit-4. This needs the teach extra.",
        source=("deck", "name"),
    )
    _add_writer(
        commands,
        "assign",
        _assign,
        "write lessons, or your own notebooks, as homework in an nbgrader course",
        "This needs the teach extra.",
    )
    site = _add_writer(
        commands,
        "site",
        _site,
        "write the course as a static site that runs Python in the browser",
        "This needs the teach extra.",
    )
    site.add_argument(
        "--pyodide",
        metavar="FOLDER",
        type=Path,
        help="copy in this unpacked Pyodide release, for a room with no internet "
        "(default: browsers fetch the official release)",
    )

    preview = commands.add_parser("preview", help="serve a site on this machine, to try it")
    preview.add_argument("directory", metavar="DIR", type=Path, help="the site's folder")
    preview.add_argument("--port", type=_port, default=8000, help="(default: %(default)s)")
    preview.set_defaults(run_command=_preview)

    curve = commands.add_parser("curve", help="print the curve of a data file as CSV")
    cli_curve.add_arguments(curve)
    curve.set_defaults(run_command=cli_curve.run)
    return parser


def _one_line(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename and error.strerror:
        return f"{error.filename}: {error.strerror}"
    return " ".join(str(error).split())


def _escape_what_cannot_be_encoded() -> None:
    """Let a narrow encoding, such as Windows gives a pipe, print any name, with escapes."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    _escape_what_cannot_be_encoded()
    try:
        args = _parser().parse_args(argv)
        status = int(args.run_command(args) or 0)
        sys.stdout.flush()
    except BrokenPipeError:  # the reader, `head` say, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, OSError) as error:
        print(f"ibteach: {_one_line(error)}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("ibteach: interrupted", file=sys.stderr)
        return 130
    return status
