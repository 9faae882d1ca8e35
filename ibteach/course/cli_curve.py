"""`ibteach curve FILE`: the curve of a data file as CSV. Notes go to the error stream."""

import argparse
import re
import sys
import warnings
from pathlib import Path
from typing import Any

_SHARED = ("header", "totals", "skip", "weights", "decimal", "separator", "encoding", "sheet")
_FOR_TABLES = ("labels", "columns", "blanks", "duplicates")
_FOR_SAMPLES = ("x", "y", "bins", "missing")
_FOR_CURVE = ("points", "clusters", "budget")
_OPTIONS = "|".join((*_SHARED, *_FOR_TABLES, *_FOR_SAMPLES, *_FOR_CURVE, "overwrite"))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "Print the Information Bottleneck curve of a file as CSV: CSV, TSV, text or xlsx. It is "
        "read as a contingency table (rows X, columns Y) unless an option for samples is given."
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="the data, or - for standard input")
    add("--points", type=int, metavar="N", help="how many points of the curve to find")
    add("--clusters", type=int, metavar="N", help="the most clusters to use")
    add("--budget", type=int, metavar="N", help="how much work to spend on proving each point")
    add("--bits", action="store_true", help="print bits instead of nats")
    add("--plot", type=Path, metavar="PATH", help="also save the plot, as .png, .pdf or .svg")
    add("--overwrite", action="store_true", help="replace the plot if it is there already")

    add = parser.add_argument_group("samples: one observation a row").add_argument
    add("--samples", action="store_true", help="read samples; Y is the last column, X the others")
    add("-x", "--x", action="append", metavar="COLUMN", help="a column of X; repeat for several")
    add("-y", "--y", action="append", metavar="COLUMN", help="the column of Y")
    add("--bins", action="append", metavar="RULE", help="5, 0,18,65,inf or age=5; may be repeated")
    add("--missing", action="append", metavar="TEXT", help="what stands for no value")

    switch = argparse.BooleanOptionalAction
    add = parser.add_argument_group("if a message asks for one of these").add_argument
    add("--header", action=switch, help="whether the first row holds labels")
    add("--labels", action=switch, help="whether the first column of a table holds labels")
    add("--header-rows", dest="header", type=int, metavar="N", help="how many rows hold labels")
    add("--label-columns", dest="labels", type=int, metavar="N", help="how many columns do")
    add("--columns", action="append", help="those with the counts, such as yes,no or 2,4 from 1")
    add("--totals", action=switch, help="drop the totals unchecked, or keep them as data")
    add("--weights", help="a column of counts; for rows of percentages also equal, or their sizes")
    add("--blanks", choices=["zero", "drop"], help="read blank cells as 0, or drop their rows")
    add("--duplicates", choices=["add"], help="sum the rows or columns that share a label")
    add("--skip", metavar="ROWS", help="rows to leave out, such as 1-3,7")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: . or ,")
    add("--separator", metavar="CHARACTER", help="one character, tab or space")
    add("--encoding", help="such as cp1251")
    add("--sheet", help="the name of a workbook's sheet")


def run(args: argparse.Namespace) -> int:
    """Print nothing until all has worked, so that an error is the only line."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            text, notes = _work(args)
    except ValueError as error:
        raise ValueError(as_options(str(error))) from None
    for note in dict.fromkeys([*notes, *(str(warning.message) for warning in caught)]):
        print(as_options(note), file=sys.stderr)
    sys.stdout.write(text)
    return 0


def _work(args: argparse.Namespace) -> tuple[str, list[str]]:
    from ibteach.course.csv_output import csv_text
    from ibteach.optimum.curve import curve

    if args.plot and args.plot.expanduser().exists() and not args.overwrite:
        raise ValueError(f"{args.plot} exists already. Choose another name, or give --overwrite.")
    problem, kind = _read(args)
    unit = "bits" if args.bits else "nats"
    result = curve(problem, **_given(args, _FOR_CURVE), progress=False)
    rows, columns = problem.shape
    notes = [
        f"Read {kind}: X has {rows:,} values and Y has {columns:,}. "
        f"The curve is in {unit}, with at most {result.clusters:,} clusters.",
        *problem.notes,
        *result.notes,
    ]
    if args.plot:
        notes.append(f"Saved {result.plot(unit=unit).save(args.plot, overwrite=args.overwrite)}.")
    return csv_text(result, unit=unit), notes


def _given(args: argparse.Namespace, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(args, name)) is not None}


def _read(args: argparse.Namespace) -> tuple[Any, str]:
    from ibteach.course.cli_values import typed_bins, typed_columns, typed_rows, typed_weights
    from ibteach.problems.files import read_samples, read_table

    options = _given(args, _SHARED + _FOR_TABLES + _FOR_SAMPLES)
    samples = args.samples or options.keys() & _FOR_SAMPLES
    converters: dict[str, Any] = {"bins": typed_bins, "skip": typed_rows, "columns": typed_columns}
    converters["weights"] = str if samples else typed_weights
    for name in options.keys() & converters.keys():
        options[name] = converters[name](options[name])
    source = sys.stdin.buffer if args.file == "-" else Path(args.file)
    if not samples:
        return read_table(source, **options), "a table"
    if wrong := sorted(options.keys() & _FOR_TABLES):
        raise ValueError(f"--{wrong[0]} is for a table, but other options ask for samples.")
    return read_samples(source, **options), "samples"


def as_options(message: str) -> str:
    """Respell the Python arguments in a message as options, and leave quoted cells alone."""

    def respell(match: re.Match[str]) -> str:
        name, value = match["name"], match["value"] or ""
        if name is None:
            return match[0]
        if value in ("True", "False"):
            return f"--{name}" if value == "True" else f"--no-{name}"
        if value.isdecimal() and name in ("header", "labels"):
            return f"--{'header-rows' if name == 'header' else 'label-columns'} {value}"
        if value.startswith("{"):
            return f"--{name} name=5"
        if value.startswith("["):
            value = value[1:-1] if "'" in value else value[1:-1].replace(" ", "")
        return f"--{name} {value}".rstrip()

    argument = rf"\b(?P<name>{_OPTIONS})=(?P<value>True|False|\[.*?\]|\{{.*?\}}|'[^']*'|\d+)?"
    message = re.sub(r"ib\.curve\(problem, (budget=[^)]*)\)", r"\1", message)
    message = re.sub(rf"{argument}|(?<!\w)'[^']*'", respell, message)
    return message.replace("use read_samples", "give --samples, or --x and --y")
