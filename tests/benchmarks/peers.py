"""A whole curve, against other packages.

On the 100×100 Gaussian, `ib.curve` is asked for 30 relevances from 0.01 to 0.3. The peers take
multipliers, not targets, and get 30 from 2.1 to 8. On Bernoulli there are 10 relevances from 0.09
to 0.26, and 10 multipliers from 2.2 to 4. A point's error is how far its rate is from the closed
form at the relevance that it reached. embo's points have slopes of about its multipliers divided by
log 2, so they cover less of the curve.

[embo](https://pypi.org/project/embo/) and [dit](https://pypi.org/project/dit/)'s `IBCurve` run with
their defaults. dit is left out of the Gaussian. Its general-purpose optimiser needs many seconds a
point on an 8×8 table, and its Blahut–Arimoto, `blahut_arimoto_ib`, returned a relevance of 0 on
each table that we tried.

Time is CPU time, with that of embo's worker process and without imports. Ours is the best of
several runs, each on a new `Problem`; each peer runs once.
"""

import math
import os
import warnings
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec

import numpy as np

import ibteach as ib
from tests.benchmarks.measure import cpu_time, duration, figure, table, verdict


def ours(example, relevances):
    curve = ib.curve(example(), relevances, progress=False)
    return curve.relevance, curve.rate


def prepare_embo(joint, low, high, count):
    from embo import InformationBottleneck

    def work():
        curve = InformationBottleneck(pxy=joint, minbeta=low, maxbeta=high, numbeta=count)
        rate, relevance, *_ = curve.get_bottleneck()
        return relevance, rate

    return work


def prepare_dit(joint, low, high, count):
    from dit import Distribution
    from dit.rate_distortion import IBCurve

    def work():
        distribution = Distribution.from_ndarray(joint)
        curve = IBCurve(distribution, beta_min=low, beta_max=high, beta_num=count)
        return curve.relevances, curve.complexities

    return work


PEERS = {"embo": prepare_embo, "dit": prepare_dit}


def time_peer(work):
    """Return the CPU time, child processes included, and the points, turned from bits to nats."""
    np.random.seed(0)  # noqa: NPY002 (the peers draw from NumPy's global generator)
    with warnings.catch_warnings(action="ignore"):
        before = sum(os.times()[:4])
        points = work()
        return sum(os.times()[:4]) - before, np.array(points) * math.log(2)


def compare(example, count, relevances, multipliers, peers):
    """Return the table's rows for one problem, our worst error, and each time over ours."""
    problem, work = example(), partial(ours, example, np.linspace(*relevances, count))
    results = {"ibteach": cpu_time(work, repeats=15)}
    for name in filter(find_spec, peers):
        results[name] = time_peer(PEERS[name](np.array(problem.joint), *multipliers, count))
    rows, ratios, worst = [], {}, {}
    for name, (seconds, (relevance, rate)) in results.items():
        errors = abs(rate - problem.reference.rate(relevance))
        ratios[name], worst[name] = seconds / results["ibteach"][0], errors.max()
        label = f"{name} {ib.__version__ if name == 'ibteach' else version(name)}"
        points = f"{len(errors)}, from {min(relevance):.2f} to {max(relevance):.2f}"
        accuracy = [f"{np.median(errors):.0e}", f"{worst[name]:.0e}"]
        cost = [duration(seconds), figure(ratios[name])]
        rows.append([example.__name__.capitalize(), label, points, *cost, *accuracy])
    return rows, worst["ibteach"], ratios


def report():
    rows, worst, ratios = compare(ib.gaussian, 30, (0.01, 0.3), (2.1, 8), ["embo"])
    rows += compare(ib.bernoulli, 10, (0.09, 0.26), (2.2, 4), PEERS)[0]
    notes = [f"On the Gaussian, the goal of an error of at most 1e-6 is {verdict(worst <= 1e-6)}."]
    if "embo" in ratios:
        notes.append(f"That of 20 times embo's speed is {verdict(ratios['embo'] >= 20)}.")
    if missing := [name for name in PEERS if not find_spec(name)]:
        notes.append(f"Not installed, so not measured: {', '.join(missing)}. Use `make bench`.")
    header = ["problem", "package", "points", "time", "ratio", "median error", "worst error"]
    return f"{table(header, rows)}\n\n{' '.join(notes)}"
