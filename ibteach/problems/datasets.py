"""Two real data sets to practise on (lesson 11). They are credited in data/README.md."""

import warnings
from importlib.resources import files
from typing import Any

from ibteach.problems.files import read_samples
from ibteach.problems.problem import Problem
from ibteach.reading.notes import DataWarning
from ibteach.reading.observations import Choice


def penguins(
    x: Choice = ("bill_length_mm", "flipper_length_mm"), y: Choice = "species", bins: Any = 4
) -> Problem:
    """Return what the measurements of 344 Palmer penguins say about their species.

    The columns are island, bill_length_mm, bill_depth_mm, flipper_length_mm, body_mass_g, sex and
    species. The arguments are those of `read_samples`.
    """
    return _read("penguins", "Palmer penguins", x, y, bins)


def anes(x: Choice = "party", y: Choice = "vote", bins: Any = 4) -> Problem:
    """Return what 944 answers to the American National Election Study of 1996 say about the vote.

    The columns are party, leaning, education, age and vote. The arguments are those of
    `read_samples`.
    """
    return _read("anes", "ANES 1996", x, y, bins)


def dataset_bytes(name: str) -> bytes:
    """Return the file "penguins" or "anes", as an upload would deliver it."""
    return (files("ibteach") / "data" / f"{name}.csv").read_bytes()


def _read(file: str, name: str, x: Choice, y: Choice, bins: Any) -> Problem:
    with warnings.catch_warnings():  # these gaps are known and documented; the notes count them
        warnings.filterwarnings("ignore", "Dropped", DataWarning)
        problem = read_samples(dataset_bytes(file), x, y, bins)
    problem.name = name
    return problem
