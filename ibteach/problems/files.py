"""`read_table` and `read_samples`: the two readers, each returning a `Problem` (lesson 11).

Each passes all its arguments on, by name, to the function of the same name in `reading`.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ibteach.problems.problem import Problem
from ibteach.reading import observations, table_file
from ibteach.reading.observations import ColumnChoice
from ibteach.reading.shares import Weights
from ibteach.reading.source import Source


def read_table(
    source: Source,
    *,
    header: int | None = None,
    labels: int | None = None,
    columns: Iterable[str | int] | None = None,
    totals: bool | None = None,
    weights: Weights | None = None,
    blanks: str | None = None,
    duplicates: str | None = None,
    skip: Iterable[int] = (),
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> Problem:
    """Read a contingency table, with a row for each x and a column for each y.

    Cells may hold counts, probabilities, percentages, fractions such as `1/8`, or counts
    with a share, such as `30 (67%)`. Labels are optional. Titles, remarks and totals that
    add up are dropped, with a note. Most files need only `source`. Where a file could mean
    two things, the error says which argument to give.

    Parameters
    ----------
    source : path, bytes, open file or DataFrame
        An xlsx workbook, a Markdown table, or text cut by commas, semicolons, tabs, bars or
        spaces. It may be compressed by gzip, bzip2 or xz, or be the one file in a zip
        archive. The format is found from the content. The text may also be a nested list,
        or a whole table as NumPy, pandas, R or Stata prints it; one that was printed in
        parts, or cut short, is refused.
    header : bool or int, optional
        Whether the first row holds labels, or how many rows do. By default it is detected.
    labels : bool or int, optional
        Whether the first column holds labels, or how many columns do. By default it is
        detected. Numbers are taken for labels under an empty corner cell.
    columns : list of str or int, optional
        The columns that hold the counts, by heading or by number from 1. A heading may be
        in any case, and from any row of a header. Other columns are left out, except those
        that are needed to tell the rows apart.
    totals : bool, optional
        True drops totals even if they do not add up. False keeps them as data.
    weights : str or list of float, optional
        P(x), for a table whose rows each sum to 100%: "equal", the sizes of the rows, or
        the name of the column that holds them. A column named N, Base or Total is found
        without this. Columns that each sum to 100% are treated in the same way.
    blanks : {"zero", "drop"}, optional
        Read cells with no value as 0, or drop their rows. By default, empty cells and
        dashes are 0 if the totals agree.
    duplicates : {"add"}, optional
        Add up the rows, or the columns, that share a label.
    skip : list of int, default ()
        The rows to leave out, counted from 1.
    decimal : {".", ","}, optional
        The decimal mark. It settles whether 1.250 is 1.25 or 1250, where no other cell
        shows it.
    separator : str, optional
        What stands between cells: one character, "tab" or "space". By default it is
        detected.
    encoding : str, optional
        The encoding of the text, such as "cp1251". UTF-8, UTF-16, UTF-32 and Windows-1252
        are detected.
    sheet : str or int, optional
        A workbook's sheet, by name or by position from 0. By default it is the one visible
        sheet that can hold the data.

    Returns
    -------
    Problem
        The table. Its `notes` list everything that was dropped or assumed.

    Raises
    ------
    ValueError
        If the file is wrong, too large, or could mean two things. The message names the
        place, counting from 1, and the argument that settles it.

    Warns
    -----
    DataWarning
        If data was lost, or a guess changed the table.

    See Also
    --------
    read_samples : Read a file with one observation in each row.
    save_csv : Write a table that this function reads back.

    Notes
    -----
    Numbers may be written as `0.25`, `0,25`, `1,234.5`, `1.234,5`, `1 234`, `2.5e-3` or
    `25%`. A workbook's formulas are read by their saved results, and only the first of a
    block of merged cells has the value. Save an xls, ods, JSON or Parquet file as CSV
    first.

    A file may have 500 MB, before and after unpacking, and a workbook 1,000 MB when
    unpacked. A text file may have 10,000,000 rows, a line 5,000,000 cells, and the
    resulting table 10,000,000 entries.

    Examples
    --------
    >>> import ibteach as ib
    >>> with open("poll.csv", "w") as file:
    ...     print("age,yes,no", file=file)
    ...     print("young,25%,75%", file=file)
    ...     print("old,60%,40%", file=file)
    >>> problem = ib.read_table("poll.csv", weights=[400, 100])
    >>> problem.x_labels, problem.y_labels
    (('young', 'old'), ('yes', 'no'))
    >>> problem.table.round()
    array([[100., 300.],
           [ 60.,  40.]])
    """
    return Problem(table_file.read_table(**locals()))


def read_samples(
    source: Source,
    x: ColumnChoice = None,
    y: ColumnChoice = None,
    bins: Any = None,
    *,
    weights: str | int | None = None,
    header: bool | None = None,
    totals: bool | None = None,
    missing: str | Iterable[str | float] | None = None,
    skip: Iterable[int] = (),
    decimal: str | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> Problem:
    """Read a file with one observation in each row, and count the pairs of X and Y.

    Rows that lack a value in a chosen column are dropped, with a warning. Titles, repeated
    headers and last rows that hold a total or an average are dropped, with a note. `7` and
    `7.0` are one value, and `007` is another. `Yes` and `yes` stay apart, with a warning.

    Parameters
    ----------
    source : path, bytes or open file
        An xlsx workbook or a text file, with the formats and limits of `read_table`.
    x : str, int or list, optional
        The columns that are observed, by name in any case or by position from 0. By default
        these are all the other columns, except unnamed row numbers.
    y : str, int or list, optional
        The columns to predict. By default it is the last.
    bins : int, list of float or dict, optional
        How to cut measurements into bins, as in `Problem.from_samples`. A currency sign or
        a per cent sign is ignored in a column that is cut. By default nothing is cut.
    weights : str or int, optional
        The column that says how many times each row occurs. By default each counts once,
        and a column that seems to hold counts causes a warning.
    header : bool, optional
        Whether the first row names the columns. By default it is detected.
    totals : bool, optional
        True drops the rows named as totals without checking them. False keeps them as data.
    missing : str or list, optional
        What stands for no value, such as `[-999]`. An empty cell always does. By default so
        do `NA`, `N/A`, `NaN`, `NULL`, `#N/A` and the like, and among numbers also `?`, `.`,
        `-` and `None`.
    skip : list of int, default ()
        The rows to leave out, counted from 1.
    decimal : {".", ","}, optional
        The decimal mark. It settles whether 1.250 is 1.25 or 1250, where no other cell
        shows it.
    separator : str, optional
        What stands between cells: one character, "tab" or "space". By default it is
        detected.
    encoding : str, optional
        The encoding of the text, such as "cp1251". UTF-8, UTF-16, UTF-32 and Windows-1252
        are detected.
    sheet : str or int, optional
        A workbook's sheet, by name or by position from 0. By default it is the one visible
        sheet that can hold the data.

    Returns
    -------
    Problem
        The table of counts. Its `notes` list everything that was dropped or assumed.

    Raises
    ------
    ValueError
        If the file is wrong, too large, or could mean two things. The message names the
        place, counting from 1, and the argument that settles it.

    Warns
    -----
    DataWarning
        If data was lost, or a guess changed the table.

    See Also
    --------
    read_table : Read a file that holds the counts.
    Problem.from_samples : Count observations that are in memory.

    Examples
    --------
    >>> import ibteach as ib
    >>> with open("trips.csv", "w") as file:
    ...     print("sky,km,mode", file=file)
    ...     for row in ["sun,1.5,walk", "rain,8,bus", "sun,6,bus"] * 20:
    ...         print(row, file=file)
    >>> problem = ib.read_samples("trips.csv", x="km", y="mode", bins=[0, 5, 10])
    >>> problem.x_labels, problem.y_labels
    (('[0, 5)', '[5, 10]'), ('bus', 'walk'))
    >>> problem.table
    array([[ 0., 20.],
           [40.,  0.]])
    """
    return Problem(observations.read_samples(**locals()))
