"""How fast is the curve of a real table?

The default `ib.curve` is compared with release a74f59b's, and with reverse annealing by plain
Blahut–Arimoto in NumPy, which is given our values of β. Error is the most by which
I(X;T) − β I(T;Y) exceeds the least known. BA gets the loosest tolerance, in steps of √10, that
matches our error. The Zipf table has Dirichlet(0.3) rows, and the rest are from lessons 13 and 14.
"""

import json
import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np

import ibteach as ib
from ibteach.lessons.l13_words_and_receivers.words import words_by_decade
from ibteach.lessons.l14_colour_names.chips import colour_naming
from tests.benchmarks.measure import cpu_time, duration, figure, table
from tests.release.releases import run_on, unpack
from tests.tables import zipf

RELEASE = "a74f59b"
CURVE = """
import time, warnings, numpy, ibteach as ib
warnings.simplefilter("ignore")
problem, began = ib.Problem(numpy.load("table.npy")), time.process_time()
curve = ib.curve(problem, progress=False)
print([time.process_time() - began, curve.rate.tolist(), curve.relevance.tolist()])
"""
SYSTEMS = """
import time
from ibteach.lessons.l14_colour_names.systems import best_systems
began = time.process_time()
best_systems()
systems = time.process_time() - began
from ibteach.lessons.l14_colour_names.explorers import palette_explorer
palette_explorer()
print([systems, time.process_time()])
"""


def reverse_annealing(problem, betas, tol):
    """Return I(X;T) − β I(T;Y) at each falling β, from the loop that one would write by hand."""
    p, s, joint = problem.p, problem.s, problem.joint
    w, values = np.eye(len(p)), []
    joint_ty = w.T @ joint
    for beta in betas:
        value = np.inf
        while True:
            joint_ty = joint_ty + 1e-20
            r = joint_ty.sum(axis=1)
            scores = beta * np.log(joint_ty / r[:, None] / problem.q)
            w = s @ scores.T
            top = w.max(axis=1)
            w -= top[:, None]
            np.exp(w.clip(-200, 0, out=w), out=w)
            w *= r
            total = w.sum(axis=1)
            w /= total[:, None]
            joint_ty, before, value = w.T @ joint, value, -p @ (top + np.log(total))
            if before - value < tol:
                break
        values.append(value)
    return np.array(values)


def compared(problem, folder):
    """Return the three methods' times and errors, and the two ratios."""
    ours, curve = cpu_time(partial(ib.curve, problem, progress=False), 3, 10)
    inner = np.arange(len(curve) - 2, 0, -1)
    betas = curve.multiplier[inner]
    found = curve.rate[inner] - betas * curve.relevance[inner]
    polished = [
        ib.blahut_arimoto(problem, beta, start=curve.encoder(n), tol=1e-8, max_iter=300)
        for n, beta in zip(inner, betas, strict=True)
    ]
    least = np.minimum(found, [run.rate - run.multiplier * run.relevance for run in polished])
    for tol in 10 ** -np.arange(3, 8.1, 0.5):
        plain, values = cpu_time(partial(reverse_annealing, problem, betas, tol))
        least = np.minimum(least, values)
        if (values - least).max() <= (found - least).max():
            break
    np.save(folder / "table.npy", problem.joint)
    old, rates, kept = json.loads(run_on(folder, "-c", CURVE, cwd=folder))
    released = np.array(rates)[inner] - betas * np.array(kept)[inner]
    least = np.minimum(least, released)
    pairs = [(ours, found), (old, released), (plain, values)]
    cells = [f"{duration(time)}, {(value - least).max():.0e}" for time, value in pairs]
    return [*cells, f"{figure(old / ours)}, {figure(plain / ours)}"]


def first_figure(place):
    """Return the time for lesson 14's naming systems, and for a new process to draw them."""
    return np.min([json.loads(run_on(place, "-c", SYSTEMS, cwd=place)) for _ in range(3)], axis=0)


def verify_over_run(problem, share):
    target = share * problem.mutual_information
    seconds, run = cpu_time(partial(ib.abp, problem, target, tol=0, max_iter=200), 3, 10)
    return cpu_time(partial(ib.verify, run), 3, 10)[0] / seconds


def report():
    warnings.simplefilter("ignore", ib.ConvergenceWarning)
    tables = {
        "Zipf, 1,000 × 20": zipf(1000),
        "words": words_by_decade(),
        "colours": colour_naming(),
    }
    with tempfile.TemporaryDirectory() as name:
        folder = unpack(RELEASE, Path(name), "ibteach")
        rows = [[title, *compared(problem, folder)] for title, problem in tables.items()]
        places = (folder, Path(ib.__file__).parents[1])
        old, new = (first_figure(place) for place in places)
    low, _, high = sorted(verify_over_run(zipf(1000), share) for share in (0.2, 0.5, 0.8))
    return (
        f"{table(['', 'our time, error', RELEASE, 'plain BA', 'ratios'], rows)}\n\n"
        f"Lesson 14's systems take {figure(new[0] / old[0])} of the release's time, and its first "
        f"figure {figure(new[1] / old[1])} with imports. On the Zipf table, `verify` takes "
        f"{figure(low)} to {figure(high)} times as long as a 200-step run."
    )
