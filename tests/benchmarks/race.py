"""The paper's Table I, again.

The four algorithms get the same starting encoder and must reach the same accuracy: a relevance
within 1e-4 of the target, at a rate within 1e-4 of the closed form. Their stopping rules measure
different things, so each is given the loosest `tol`, in steps of a factor of √10, at which it gets
there. That is generous to a search, whose rough trials can land on the target by luck. Only that
run is timed, as the best CPU time of several. BA's and ADMM's steps are summed over the trials of
the search on λ, whose number is in brackets. The random start has seed 0.

The paper has ABP 9 to 158 times faster than BA, in MATLAB, with about 20 trials in a search. The
[search here](baselines.md#the-search-on-λ) needs fewer, which narrows the gap.
"""

import warnings
from functools import partial

import numpy as np

import ibteach as ib
from tests.benchmarks.measure import cpu_time, duration, figure, table

ALGORITHMS = {"ABP": ib.abp, "GAS": ib.gas, "BA": ib.blahut_arimoto, "ADMM": ib.admm}
ACCURACY, FINER = 1e-4, 1e-6
TOLERANCES = np.logspace(-2, -14, 25)


def targets():
    bernoulli, gaussian = ib.bernoulli(), ib.gaussian()
    yield from (("Bernoulli", bernoulli, i) for i in (0.0626, 0.091, 0.1254, 0.1662))
    yield from (("Gaussian", gaussian, i) for i in (0.04, 0.08, 0.12, 0.16, 0.2))


def error(run):
    target = run.goal.value
    return max(
        abs(run.relevance - target), abs(run.rate - run.problem.reference.rate(run.relevance))
    )


def fastest(algorithm, problem, target, w, accuracy):
    """Return the time and the run at the loosest tol that is accurate enough, or None."""
    for tol in TOLERANCES:
        work = partial(algorithm, problem, relevance=target, start=w, tol=tol)
        with warnings.catch_warnings(action="ignore", category=ib.ConvergenceWarning):
            run = work()
        if run.converged and error(run) <= accuracy:
            return cpu_time(work, repeats=20, budget=0.25)
    return None


def cell(result):
    if result is None:
        return "not reached"
    seconds, run = result
    steps = sum(trial.iterations for trial in run.trials or [run])
    return f"{steps:,}{f' ({len(run.trials)})' * bool(run.trials)}, {duration(seconds)}"


def race(start, accuracy):
    """Return the table for one start, and a sentence on how the times compare with ABP's."""
    rows, ratios = [], {name: [] for name in list(ALGORITHMS)[1:]}
    for label, problem, target in targets():
        w = ib.abp(problem, target, start=start, tol=1e-4).steps[0].w
        results = {name: fastest(f, problem, target, w, accuracy) for name, f in ALGORITHMS.items()}
        for name, found in ratios.items():
            if results[name] and results["ABP"]:
                found.append(results[name][0] / results["ABP"][0])
        rows.append([f"{label}, {target:g}", *map(cell, results.values())])
    spans = [
        f"{name} takes {figure(min(found))} to {figure(max(found))} times as long"
        + (f" on the {len(found)} targets that both reached" if len(found) < len(rows) else "")
        for name, found in ratios.items()
        if found
    ]
    header = ["problem, I", *(f"{name}: steps, time" for name in ALGORITHMS)]
    return table(header, rows), f"Compared with ABP, {'; '.join(spans)}."


def report():
    parts = []
    for start in ("random", "identity"):
        parts += [f"### From the {start} start", *race(start, ACCURACY)]
    finer = race("identity", FINER)[1]
    return "\n\n".join([*parts, f"With an accuracy of 1e-6 instead: {finer[0].lower()}{finer[1:]}"])
