"""Call a student's function safely: notice blanks, and explain an exception in words."""

import dis
import inspect
import re
import traceback
import warnings
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

# NumPy's advice on a bad index also says "ellipsis", followed by one in brackets.
_ELLIPSIS = re.compile(r"\bellipsis\b(?! \()", re.IGNORECASE)
_ADVICE = {
    "broadcast": "Two shapes do not fit. To scale each row of a matrix by a vector `v`, use "
    "`v[:, None]`; to keep the axis that you sum over, pass `keepdims=True`.",
    "mismatch in its core dimension": "The inner sizes of a matrix product differ. The index that "
    "you sum over must be last on the left and first on the right: is a `.T` missing?",
    "truth value of an array": "`if` needs one truth value. For each entry, use `np.where`.",
    "is not defined": "Check the spelling, and run the cells above this one.",
    "positional argument": "Keep the arguments that the exercise gives.",
    "converted to Python scalars": "The functions of `math` take one number; use NumPy's.",
    "are valid indices": "An index must be a whole number, or an array of them or of truth values.",
    "read-only": "That array may not be changed. Write `a = a / b`, not `a /= b`.",
}


@dataclass(frozen=True)
class Attempt:
    """What a call returned or raised, and whether it changed its arguments."""

    value: Any = None
    error: BaseException | None = None
    modified: bool = False

    @property
    def blank(self) -> bool:
        """Whether the call ran into a `...`, perhaps in another exercise's function."""
        return holds_blank(self.value) or bool(_ELLIPSIS.search(str(self.error)))


def attempt(function: Callable[..., Any], arguments: Sequence[Any]) -> Attempt:
    """Call the function on copies of the arrays, with its warnings silenced."""
    copies = [deepcopy(a) if isinstance(a, np.ndarray | list) else a for a in arguments]
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            value = function(*copies)
    except (Exception, SystemExit) as error:
        return Attempt(error=error)
    modified = any(
        isinstance(a, np.ndarray) and not np.array_equal(a, copy, equal_nan=True)
        for a, copy in zip(arguments, copies, strict=True)
    )
    return Attempt(value, modified=modified)


def holds_blank(value: object) -> bool:
    """Whether a value is `...`, or a tuple, list or dictionary with one inside."""
    if isinstance(value, dict):
        value = list(value.values())
    return value is ... or (isinstance(value, tuple | list) and any(map(holds_blank, value)))


def is_blank(answer: object) -> bool:
    """Whether an answer holds `...`, or is a function that is empty or assigns or returns `...`."""
    if not inspect.isfunction(answer):
        return holds_blank(answer)
    code = [op for op in dis.get_instructions(answer) if op.opname not in ("RESUME", "NOP")]
    if all(op.opname.startswith(("LOAD_CONST", "RETURN")) and op.argval is None for op in code):
        return True
    # An index such as a[..., None] also loads the constant, but neither stores nor returns it.
    return any(
        op.argval is ... and after.opname.startswith(("STORE_FAST", "STORE_DEREF", "RETURN"))
        for op, after in pairwise([*code, code[-1]])
    )


def explain(error: BaseException, answer: object) -> str:
    """Say what was raised, on which of the student's lines, and what usually causes it."""
    home = getattr(getattr(answer, "__code__", None), "co_filename", None)
    lines = [f.line for f in traceback.extract_tb(error.__traceback__) if f.filename == home]
    where = f" at `{lines[-1]}`" if lines and lines[-1] else ""
    if isinstance(error, SystemExit):
        return f"Your code asks Python to stop{where}. Use `return` to leave a function."
    text = " ".join(str(error).split())
    advice = next((advice for sign, advice in _ADVICE.items() if sign in text), "")
    return f"Your code raised {type(error).__name__}{where}: {text[:200].rstrip('.')}. {advice}"
