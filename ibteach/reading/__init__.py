"""From files, data frames and samples to a labelled `Table`, with notes (docs/data.md).

A file passes through `source` (bytes and limits), then `decoding` and `splitting` or `workbook`
(rows of cells), then `table_file` or `observations`, which find the layout and parse the `numbers`.

Each threshold has its reason beside it. Where that says "a judgement", no measurement fixes the
value, and others near it would serve. Three kinds of number go unexplained: a least size that
follows from a table's two rows and two columns, a half that means "most", and a count that only
shortens a message.
"""
