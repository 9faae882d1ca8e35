"""Read a table or observations from a file, as people really save them (docs/data.md).

A file passes through `source` (bytes and limits), then `decoding` and `splitting` or `workbook`
(rows of cells), then `table` or `observations`, which find the layout and parse the `numbers`.
"""

from ibteach.problems.reading.observations import read_samples
from ibteach.problems.reading.table import read_table

__all__ = ["read_samples", "read_table"]
