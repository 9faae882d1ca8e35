"""A large matrix is worked on a few rows at a time, so that they fit the processor's cache."""

ENTRIES, LEAST_ROWS = 65_000, 128


def blocks(rows: int, columns: int) -> list[slice]:
    """Return slices of nearly equal length that cover the rows of a matrix of this shape."""
    count = max(rows // max(ENTRIES // columns, LEAST_ROWS), 1)
    return [slice(rows * n // count, rows * (n + 1) // count) for n in range(count)]
