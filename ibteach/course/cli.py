"""The `ibteach` command: `lab`, `export` and `curve`."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from ibteach import __version__
from ibteach.course import cli_curve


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


def _export(args: argparse.Namespace) -> int:
    from ibteach.course.export import export
    from ibteach.course.lessons import find_lesson, lesson_paths

    notebooks = [find_lesson(name) for name in args.lessons] or lesson_paths()
    index = export(args.directory.expanduser(), notebooks, lambda line: print(line, flush=True))
    print(f"Open {index.resolve()}")
    return 0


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

    export = commands.add_parser(
        "export",
        help="write the course as HTML pages that work offline",
        description="Run the lessons and write them as HTML pages with an index. The pages need "
        "no kernel and no network. A file that you have written or changed is never overwritten.",
    )
    export.add_argument("directory", metavar="DIR", type=Path, help="the folder for the pages")
    export.add_argument(
        "lessons",
        metavar="LESSON",
        nargs="*",
        default=[],
        help="a lesson's number, or the path of your own notebook (default: every lesson)",
    )
    export.set_defaults(run_command=_export)

    curve = commands.add_parser("curve", help="print the curve of a data file as CSV")
    cli_curve.add_arguments(curve)
    curve.set_defaults(run_command=cli_curve.run)
    return parser


def _one_line(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename and error.strerror:
        return f"{error.filename}: {error.strerror}"
    return " ".join(str(error).split())


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    args = _parser().parse_args(argv)
    try:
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
