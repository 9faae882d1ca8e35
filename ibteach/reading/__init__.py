"""From files, data frames and samples to a labelled `Table`, with notes (docs/data.md).

A file passes through `source` (bytes and limits), then `decoding` and `splitting` or `workbook`
(rows of cells), then `table_file` or `observations`, which find the layout and parse the `numbers`.
"""
