"""The player and the curve on tables of many shapes. The lessons' figures are read as they run."""

from functools import cache

import numpy as np
import pytest

import ibteach as ib
from ibteach.figures.fitting import shortened
from ibteach.figures.run import run_scene
from tests.figures.legibility import assert_legible

pytestmark = pytest.mark.slow


def wordy(rows, columns):
    return ib.Problem(
        np.random.default_rng(0).dirichlet(np.full(columns, 0.4), rows),
        x_labels=[f"Answer number {n} of a long questionnaire" for n in range(rows)],
        y_labels=[f"WOULD VOTE FOR PARTY {n}" for n in range(columns)],
        x_name="what the respondent said about the economy",
        y_name="the party that the respondent would vote for",
        name="A survey with a title that goes on for longer than any header has room for",
    )


SOLVERS = {
    "Bernoulli": lambda: ib.abp(ib.bernoulli(), 0.12, start="random"),
    "Iris": lambda: ib.abp(ib.iris(), rate=0.9, clusters=3, start="random"),
    "Gaussian": lambda: ib.abp(ib.gaussian(), 0.12, start="random", tol=0, max_iter=40),
    "5×4": lambda: ib.abp(wordy(5, 4), 0.1, tol=1e-6),
    "14×9": lambda: ib.blahut_arimoto(wordy(14, 9), multiplier=5, clusters=8, tol=1e-6),
    "GAS": lambda: ib.gas(ib.bernoulli(), 0.12),
}


@cache
def solved(name):
    return SOLVERS[name]()


@pytest.mark.parametrize(
    ("name", "panels"),
    [
        *((name, None) for name in SOLVERS),
        *((name, "all") for name in ("Iris", "5×4")),
        ("14×9", ["w", "z", "plane"]),
    ],
)
def test_no_text_of_a_run_is_cut_off_or_overlaps(name, panels):
    run = solved(name)
    assert_legible(lambda: run_scene(run, panels, substeps=run.lemmas_apply and panels is None))


def test_nor_does_any_of_a_curve():
    assert_legible(ib.curve(wordy(5, 4), points=5).plot)


def test_labels_that_begin_alike_keep_the_part_that_differs():
    assert shortened(["Party number 11", "Party number 12"], 8) == ["…11", "…12"]
    assert shortened(["Conservative", "Labour"], 8) == ["Conserv…", "Labour"]
