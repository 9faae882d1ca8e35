"""Messages: what was dropped, assumed or found wrong on the way from data to a table."""

import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field

from ibteach.reading.cells import Row, filled


class DataWarning(UserWarning):
    """The warning that data was lost, or that a table may not mean what it seems to.

    The same message is in the problem's `notes`. Where an argument settles the matter, the
    message names it. This is a `UserWarning`.

    Examples
    --------
    >>> import warnings
    >>> import ibteach as ib
    >>> with warnings.catch_warnings(action="ignore", category=ib.DataWarning):
    ...     problem = ib.Problem.from_samples(["a", "b", None] * 20, ["u", "v", "u"] * 20)
    >>> print(problem.notes[0])
    Dropped 20 samples of 60 with a missing value (20 in 'X'), the first at position 2.
    """


@dataclass
class Notes:
    """Collects remarks, so that a reading which fails in the end warns of nothing."""

    lines: list[str] = field(default_factory=list)
    warned: list[str] = field(default_factory=list)
    otherwise: str | None = None  # what is done in place of asking, where no answer is required
    footnote: str = ""  # follows every warning

    def add(self, line: str, *, warn: bool = False) -> None:
        if (line := line + self.footnote * warn) not in self.lines:
            self.lines.append(line)
            self.warned += [line] * warn

    def warn(self, line: str) -> None:
        self.add(line, warn=True)

    def ask(self, question: str) -> None:
        """Stop with a question, or else warn with it and let the caller go on."""
        if self.otherwise is None:
            raise ValueError(question)
        self.warn(f"{question} {self.otherwise}")

    def dropped(self, rows: list[Row], place: str, *, warn: bool = False) -> None:
        if texts := [" ".join(map(str, filled(cells))) for _, cells in rows]:
            self.add(f"Dropped {counted(len(rows), 'row')} {place}: {listed(texts, 3)}.", warn=warn)

    def publish(self) -> tuple[str, ...]:
        """Raise the warnings, on the first line outside this package, and return every remark."""
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__name__", "").startswith("ibteach."):
            frame, level = frame.f_back, level + 1
        for line in self.warned:
            warnings.warn(line, DataWarning, stacklevel=level)
        return tuple(self.lines)


def counted(count: int, noun: str) -> str:
    """Return '1 row' or '1,200 rows'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(value: object) -> str:
    """Return a value as a message shows it: on one line, and not too long."""
    if isinstance(value, str):
        return repr(str(value) if len(value) <= 40 else value[:39] + "…")
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def listed(values: Sequence[object], most: int = 5) -> str:
    """Return the first few values, and how many more there are."""
    rest = f" and {len(values) - most:,} more" if len(values) > most else ""
    return ", ".join(quoted(value) for value in values[:most]) + rest


def ragged(row: Row, width: int) -> ValueError:
    number, cells = row
    return ValueError(
        f"Row {number} has {counted(len(cells), 'cell')} ({listed(cells, 8)}), but {width} were "
        f"expected. Correct it, or give the right separator=. If it is not data, skip=[{number}]."
    )


def check_options(**options: object) -> None:
    words = {"decimal": [".", ","], "blanks": ["zero", "drop"], "duplicates": ["add"]}
    for name, value in options.items():
        allowed: Sequence[object] = words.get(name, [True, False])
        if value is not None and not (isinstance(value, str | bool) and value in allowed):
            raise ValueError(f"{name} must be {' or '.join(map(repr, allowed))}, not {value!r}.")
