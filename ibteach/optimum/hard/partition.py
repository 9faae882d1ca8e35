"""`partition`: the hard clustering that keeps most relevance."""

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
    """Return the partition of X into at most `clusters` with the most relevance that can be found.

    `problem` is a `Problem`, a table, or a SciPy sparse table, which is not made dense. The result
    is exact, and `optimal` is True, when Y has two values or X few enough to try everything.
    Otherwise it comes from sequential moves, from several random `starts` drawn with `seed`, and
    no single symbol gains by changing its cluster.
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
