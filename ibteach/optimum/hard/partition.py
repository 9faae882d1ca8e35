"""`partition`: the hard clustering that keeps most relevance."""

from __future__ import annotations

from typing import Any

import numpy as np

from ibteach.optimum.hard.exhaustive import best_of_all, is_small
from ibteach.optimum.hard.intervals import best_intervals, in_order, labels_of_intervals
from ibteach.optimum.hard.search import search, usual_starts
from ibteach.optimum.hard.table import Partition, Table
from ibteach.problems.arguments import check_size, whole_number
from ibteach.solvers.threads import limit_threads


def partition(
    problem: Any, clusters: int, *, starts: int | None = None, seed: int = 0
) -> Partition:
    """Find the hard clustering of X that keeps the most information about Y.

        max I(T;Y)  over functions T = f(X) with a limited number of values

    No soft encoder with as many clusters keeps more than the best partition (lesson 13).
    For a limit on the rate too, use `solve`.

    Parameters
    ----------
    problem : Problem, array_like or sparse array
        A problem, or a table with a row for each x. A row weighs as much as its sum; to
        weigh documents equally, divide each row by its sum first. A SciPy sparse table is
        neither changed nor made dense.
    clusters : int
        The most clusters to use. Fewer come back if there are fewer distinct rows.
    starts : int, optional
        The number of random starts, which scales all the work of the search. By default it
        is from 1 to 10, with more on a small table.
    seed : int, default 0
        The same seed gives the same result.

    Returns
    -------
    Partition
        The best clustering found. An empty row gets label 0.

    Raises
    ------
    ValueError
        If the table is too large. A dense table may have 10,000,000 entries, and a sparse
        one may store 25,000,000. Rows × clusters and columns × clusters may each be
        10,000,000, not counting empty rows and columns.

    See Also
    --------
    agglomerate : A partition of every size, from one tree.
    deterministic : Let a multiplier choose the number of clusters.

    Notes
    -----
    Empty rows and columns are dropped, and proportional rows are merged. The result is then
    proved optimal in these cases:

    - There is one cluster, or one for each row.
    - There are two columns. Dynamic programming finds the best intervals in the order of
      P(y given x).
    - There are up to 14 rows, or 20 for two clusters, and columns × 2^rows is at most 2²⁸.
      Dynamic programming covers all sets of rows.

    Otherwise rows are moved between clusters, from several starts, until no single row
    gains by a move. The time grows with stored entries × clusters. Whole counts are quicker
    than weights such as tf–idf.

    References
    ----------
    .. [1] Slonim, Friedman and Tishby, "Unsupervised Document Classification Using
       Sequential Information Maximization", SIGIR (2002).
    .. [2] Kurkoski and Yagi, "Quantization of Binary-Input Discrete Memoryless Channels",
       IEEE Transactions on Information Theory (2014).

    Examples
    --------
    >>> import ibteach as ib
    >>> table = [[30, 2, 1], [25, 5, 0], [3, 20, 4], [1, 22, 9], [0, 3, 28]]
    >>> best = ib.partition(table, clusters=3)
    >>> best.labels.tolist(), best.optimal
    ([0, 0, 1, 1, 2], True)
    """
    clusters, seed = whole_number("clusters", clusters, 1), whole_number("seed", seed)
    if starts is not None:
        starts = whole_number("starts", starts, 1)
    with limit_threads(0):  # all the products are thin
        return best_partition(Table(problem), clusters, starts, seed)


def best_partition(
    table: Table, clusters: int, starts: int | None = None, seed: int = 0
) -> Partition:
    """Return the best partition of a table, by the surest method that can take it."""
    rows = table.rows
    if clusters == 1 or clusters >= len(rows):
        return table.measure(np.arange(len(rows)) % min(clusters, len(rows)), optimal=True)
    check_size("the encoder", len(rows), clusters, "ask for fewer clusters")
    check_size("the decoder", clusters, rows.columns, "ask for fewer clusters")
    if rows.columns == 2:
        totals = rows.dense()
        order = in_order(totals)
        bounds = best_intervals(totals[order], clusters)[-1]
        return table.measure(labels_of_intervals(bounds, order), optimal=True)
    if is_small(len(rows), rows.columns, clusters):
        return table.measure(best_of_all(rows.dense(), clusters), optimal=True)
    starts = starts or usual_starts(rows, clusters)
    return table.measure(search(rows, clusters, starts, np.random.default_rng(seed)))
