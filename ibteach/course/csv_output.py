"""Results as CSV, for a spreadsheet or for the next program."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ibteach.checks.report import Report
from ibteach.checks.verify import verify
from ibteach.figures.files import PathLike, write_file
from ibteach.optimum.curve import Curve
from ibteach.problems.arguments import flag
from ibteach.problems.measures import Matrix
from ibteach.problems.problem import Problem
from ibteach.reading.numbers import parse
from ibteach.solvers.run import Run

Result = Curve | Run | Report | Problem
_NATS_IN = {"nats": 1.0, "bits": math.log(2)}


def save_csv(
    result: Result,
    path: PathLike,
    *,
    unit: str = "nats",
    encoder: bool = False,
    overwrite: bool = False,
) -> Path:
    """Save a curve, a run, a report or a problem's table as a CSV file.

    Numbers have full precision, and a cell is empty where nothing applies. The text is
    UTF-8, with a byte-order mark for Excel unless it is plain ASCII. A label such as `=1+1`
    gets a leading apostrophe, so that no spreadsheet runs it; the readers remove that
    again.

    Parameters
    ----------
    result : Curve, Run, Report or Problem
        What to save. It decides the rows and the columns.

        - A curve has a row for each point: `relevance`, `rate`, `multiplier`,
          `lower_bound`, `effective_clusters` and `converged`.
        - A report has a row for each step: `step`, `phase` (its `standing`), `objective`,
          `decrease`, `identity_applies`, `term_w`, `term_r`, `term_z`, `pinsker_w`,
          `pinsker_r`, `pinsker_z`, `kkt_w`, `kkt_r`, `kkt_z`, `kkt_target` and
          `kkt_residual`.
        - A run has the columns of its report, with `relevance`, `rate` and `multiplier`
          after `step`.
        - A problem has its table, with the labels of X and Y.
    path : str or path
        The file to write. Its name ends in .csv, and its folder must exist.
    unit : {"nats", "bits"}, default "nats"
        The unit of the relevance, rate, bounds, objective and terms. It does not change the
        multiplier or the KKT columns.
    encoder : bool, default False
        For a run, save its last encoder instead. Each row has a label of X, and
        P(t given x) under `cluster 1`, `cluster 2` and so on.
    overwrite : bool, default False
        Whether to replace a file that exists. If not, such a file raises `ValueError`.

    Returns
    -------
    pathlib.Path
        The file that was written.

    Examples
    --------
    >>> import ibteach as ib
    >>> path = ib.save_csv(ib.Problem([[9, 1], [2, 8]], x_labels=["a", "b"]), "table.csv")
    >>> ib.read_table(path).x_labels
    ('a', 'b')
    >>> path = ib.save_csv(ib.curve(ib.bernoulli(), points=3), "curve.csv", unit="bits")
    >>> path.read_text().splitlines()[0]
    'relevance,rate,multiplier,lower_bound,effective_clusters,converged'
    """

    def content(_suffix: str) -> bytes:
        text = csv_text(result, unit=unit, encoder=encoder)
        # Without a byte-order mark, Excel takes UTF-8 for the local code page.
        return text.encode("ascii" if text.isascii() else "utf-8-sig")

    return write_file(path, [".csv"], overwrite, content)


def csv_text(result: Result, *, unit: str = "nats", encoder: bool = False) -> str:
    """Return what `save_csv` writes. Numbers are exact, and what does not apply is left empty."""
    if unit not in _NATS_IN:
        raise ValueError(f"unit must be 'nats' or 'bits', not {unit!r}.")
    size = _NATS_IN[unit]
    if flag("encoder", encoder):
        if not isinstance(result, Run):
            raise ValueError("encoder=True needs a run, such as ib.solve(problem, relevance=0.1).")
        clusters = [f"cluster {n + 1}" for n in range(result.clusters)]
        return _labelled(result.problem.x_name, result.problem.x_labels, clusters, result.encoder)
    if isinstance(result, Problem):
        corner = f"{result.x_name} \\ {result.y_name}"
        return _labelled(corner, result.x_labels, result.y_labels, result.table)
    if isinstance(result, Curve):
        return _columns(_curve_columns(result, size))
    if isinstance(result, Report):
        return _columns({"step": range(len(result.standing)), **_report_columns(result, size)})
    if isinstance(result, Run):
        return _columns({**_run_columns(result, size), **_report_columns(verify(result), size)})
    raise ValueError(
        f"Expected a curve, a run, a report or a problem to save, not {type(result).__name__}."
    )


def _curve_columns(curve: Curve, size: float) -> dict[str, Any]:
    return {
        "relevance": curve.relevance / size,
        "rate": curve.rate / size,
        "multiplier": curve.multiplier,
        "lower_bound": curve.lower_bound / size,
        "effective_clusters": curve.effective_clusters,
        "converged": curve.converged,
    }


def _run_columns(run: Run, size: float) -> dict[str, Any]:
    return {
        "step": range(run.iterations + 1),
        "relevance": run.relevances / size,
        "rate": run.rates / size,
        "multiplier": run.multipliers,
    }


def _report_columns(report: Report, size: float) -> dict[str, Any]:
    return {
        "phase": report.standing,
        "objective": report.objective / size,
        "decrease": report.decrease / size,
        "identity_applies": report.applies,
        **{f"term_{name}": values / size for name, values in report.terms.items()},
        **{f"pinsker_{name}": values / size for name, values in report.pinsker.items()},
        **{f"kkt_{name}": values for name, values in report.kkt.items()},
        "kkt_residual": report.kkt_residual,
    }


def _columns(columns: Mapping[str, Any]) -> str:
    rows = zip(*(np.asarray(values).tolist() for values in columns.values()), strict=True)
    cells = ([None if value != value else value for value in row] for row in rows)
    return _text([list(columns), *cells], csv.QUOTE_MINIMAL)


def _labelled(corner: str, rows: Sequence[str], columns: Sequence[str], values: Matrix) -> str:
    body = (
        [_as_text(label), *(int(value) if value.is_integer() else value for value in row)]
        for label, row in zip(rows, values.tolist(), strict=True)
    )
    return _text([list(map(_as_text, [corner, *columns])), *body], csv.QUOTE_NONNUMERIC)


def _as_text(label: str) -> str:
    """A spreadsheet would run =1+1 as a formula; an apostrophe stops it. The readers remove it."""
    risky = label.lstrip().startswith(("=", "+", "-", "@")) and parse(label, ".") is None
    return "'" + label if risky else label


def _text(rows: Iterable[Sequence[Any]], quoting: Any) -> str:
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n", quoting=quoting).writerows(rows)
    return buffer.getvalue()
