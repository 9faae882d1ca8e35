"""Is ABP faster than the baselines?

The table gives each algorithm's time over ABP's, as a range over the nine targets of the paper's
Table I. All get the same start, and must meet the target and the closed form to the same accuracy.
Their stopping rules differ, so each gets the loosest `tol` that succeeds, in steps of √10. This
favours BA and ADMM, whose searches can hit the target by luck.

The paper has 9 to 158 for BA, in MATLAB, with about 20 trials in a search.
[Our search](solver.md#blahutarimoto) needs fewer.
"""

import warnings
from functools import partial

import numpy as np

import ibteach as ib
from tests.benchmarks.measure import cpu_time, duration, figure, table

ALGORITHMS = {"ABP": ib.abp, "GAS": ib.gas, "BA": ib.blahut_arimoto, "ADMM": ib.admm}
RACES = [("random", "1e-4"), ("identity", "1e-4"), ("identity", "1e-6")]
TOLERANCES = np.logspace(-2, -14, 25)


def targets():
    bernoulli, gaussian = ib.bernoulli(), ib.gaussian()
    yield from ((bernoulli, i) for i in (0.0626, 0.091, 0.1254, 0.1662))
    yield from ((gaussian, i) for i in (0.04, 0.08, 0.12, 0.16, 0.2))


def error(run):
    target = run.goal.value
    return max(
        abs(run.relevance - target), abs(run.rate - run.problem.reference.rate(run.relevance))
    )


def fastest(algorithm, problem, target, w, accuracy):
    """Return the time at the loosest tol that is accurate enough, or None."""
    for tol in TOLERANCES:
        work = partial(algorithm, problem, relevance=target, start=w, tol=tol)
        with warnings.catch_warnings(action="ignore", category=ib.ConvergenceWarning):
            run = work()
        if run.converged and error(run) <= accuracy:
            return cpu_time(work, repeats=20, budget=0.25)[0]
    return None


def race(start, accuracy):
    """Return each algorithm's time at each target, or NaN where it is never accurate enough."""
    times = []
    for problem, target in targets():
        w = ib.abp(problem, target, start=start, tol=1e-4).steps[0].w
        times.append([fastest(f, problem, target, w, accuracy) for f in ALGORITHMS.values()])
    return np.array(times, dtype=float).T


def span(values, show):
    found = values[np.isfinite(values)]
    if not len(found):
        return "not reached"
    missed = f" ({len(found)} targets reached)" * (len(found) < len(values))
    return f"{show(found.min())} to {show(found.max())}{missed}"


def report():
    times = [race(start, float(accuracy)) for start, accuracy in RACES]
    rows = [
        [*case, *(span(other / own, figure) for other in others)]
        for case, (own, *others) in zip(RACES, times, strict=True)
    ]
    random, identity = (span(each[0], duration) for each in times[:2])
    return (
        f"{table(['start', 'accuracy', *list(ALGORITHMS)[1:]], rows)}\n\n"
        f"At 1e-4, ABP takes {random} from the random start, and {identity} from the identity."
    )
