"""A whole curve, against other packages.

The peers take multipliers, not targets: 30 for slopes from 2.1 to 8 on the 100×100 Gaussian, and 10
for slopes from 2.2 to 4 on Bernoulli. embo's are multiplied by log 2, since its points have slopes
of about its multipliers divided by that. `ib.curve` is then asked for the very relevances that the
peer reached, so both cover the same stretch. A point's error is how far its rate is from the closed
form at its relevance.

[embo](https://pypi.org/project/embo/) and [dit](https://pypi.org/project/dit/)'s `IBCurve` run with
their defaults. dit is left out of the Gaussian. Its general-purpose optimiser needs many seconds a
point on an 8×8 table, and its Blahut–Arimoto, `blahut_arimoto_ib`, returned a relevance of 0 on
each table that we tried.

Each package is timed alike: the best CPU time of three runs from the bare table, with that of any
worker process. The ratio is the peer's time over ours.
"""

import math
import os
import time
import warnings
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec

import numpy as np

import ibteach as ib
from tests.benchmarks.measure import duration, figure, table

BIT = math.log(2)


def ours(joint, relevances):
    curve = ib.curve(ib.Problem(joint), relevances, progress=False)
    return curve.relevance, curve.rate


def prepare_embo(joint, low, high, count):
    from embo import InformationBottleneck

    def work():
        betas = {"minbeta": low * BIT, "maxbeta": high * BIT, "numbeta": count}
        rate, relevance, *_ = InformationBottleneck(pxy=joint, **betas).get_bottleneck()
        return BIT * relevance, BIT * rate

    return work


def prepare_dit(joint, low, high, count):
    from dit import Distribution
    from dit.rate_distortion import IBCurve

    def work():
        distribution = Distribution.from_ndarray(joint)
        curve = IBCurve(distribution, beta_min=low, beta_max=high, beta_num=count)
        return BIT * curve.relevances, BIT * curve.complexities

    return work


PEERS = {"embo": prepare_embo, "dit": prepare_dit}


def best_of_three(work):
    """Return the least CPU time, child processes included, and the points."""
    times = []
    for _ in range(3):
        np.random.seed(0)  # noqa: NPY002 (the peers draw from NumPy's global generator)
        with warnings.catch_warnings(action="ignore"):
            before = time.process_time() + sum(os.times()[2:4])
            points = work()
            times.append(time.process_time() + sum(os.times()[2:4]) - before)
    return min(times), np.array(points)


def compare(example, peer, *slopes):
    """Return two rows of the table: a peer's, and ours at the same relevances."""
    problem = example()
    theirs = best_of_three(PEERS[peer](np.array(problem.joint), *slopes))
    own = best_of_three(partial(ours, problem.joint, np.maximum(theirs[1][0], 0)))
    for name, (seconds, (relevance, rate)) in [(peer, theirs), ("ibteach", own)]:
        errors = abs(rate - problem.reference.rate(np.maximum(relevance, 0)))
        label = f"{name} {ib.__version__ if name == 'ibteach' else version(name)}"
        points = f"{len(errors)}, from {min(relevance):.2f} to {max(relevance):.2f}"
        accuracy = [f"{np.median(errors):.0e}", f"{errors.max():.0e}"]
        cost = [duration(seconds), figure(seconds / own[0]) if name == peer else ""]
        yield [example.__name__.capitalize(), label, points, *cost, *accuracy]


def report():
    races = [(ib.gaussian, "embo", 2.1, 8, 30), *((ib.bernoulli, p, 2.2, 4, 10) for p in PEERS)]
    rows = [row for race in races if find_spec(race[1]) for row in compare(*race)]
    header = ["problem", "package", "points", "time", "ratio", "median error", "worst error"]
    missing = ", ".join(name for name in PEERS if not find_spec(name))
    note = f"Not installed, so not measured: {missing}. Use `make bench`." if missing else ""
    return f"{table(header, rows)}\n\n{note}"
