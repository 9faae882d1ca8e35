"""What was dropped or assumed on the way from somebody's data to a table."""

import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field


class DataWarning(UserWarning):
    """Data was lost, or the table may not mean what it seems to. Also in `problem.notes`."""


@dataclass
class Notes:
    """Collects remarks, so that a reading which fails in the end warns of nothing."""

    lines: list[str] = field(default_factory=list)
    serious: list[str] = field(default_factory=list)

    def add(self, line: str, *, warn: bool = False) -> None:
        if line not in self.lines:
            self.lines.append(line)
            if warn:
                self.serious.append(line)

    def publish(self) -> tuple[str, ...]:
        """Raise the warnings, on the first line outside this package, and return every remark."""
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__name__", "").startswith("ibteach."):
            frame, level = frame.f_back, level + 1
        for line in self.serious:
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
