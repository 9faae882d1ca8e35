"""A whole curve, against other packages.

The problem is the 100×100 Gaussian. `ib.curve` is asked for 30 relevances from 0.01 to 0.3. The
peers take multipliers, not targets, and get 30 from 2.1 to 8, which span about the same stretch.
A point's error is how far its rate is from the closed form at the relevance that it reached.

[embo](https://pypi.org/project/embo/) runs with its defaults, which drop a point that is out of
order. [dit](https://pypi.org/project/dit/)'s `blahut_arimoto_ib` would make 250 starts at each
multiplier, which is hours of work here. So it is timed at the largest multiplier only, with three
starts: its two fixed ones and one at random. Both peers are written for smaller tables than this.

Time is CPU time, with that of embo's worker process. Ours is the best of several runs, each on a
new `Problem`, and each peer runs once. The ratio compares the time for one point.
"""

import math
import os
import warnings
from importlib.metadata import version
from importlib.util import find_spec

import numpy as np

import ibteach as ib
from tests.benchmarks.measure import cpu_time, duration, figure, table, verdict

RELEVANCES = np.linspace(0.01, 0.3, 30)
MULTIPLIERS = np.linspace(2.1, 8, 30)


def ours():
    curve = ib.curve(ib.gaussian(), RELEVANCES, progress=False)
    return curve.relevance, curve.rate


def prepare_embo(joint):
    from embo import InformationBottleneck

    def work():
        span = {"minbeta": MULTIPLIERS[0], "maxbeta": MULTIPLIERS[-1], "numbeta": len(MULTIPLIERS)}
        rate, relevance, *_ = InformationBottleneck(pxy=joint, **span).get_bottleneck()
        return relevance * math.log(2), rate * math.log(2)

    return work, len(MULTIPLIERS)


def prepare_dit(joint):
    from dit.rate_distortion.blahut_arimoto import blahut_arimoto_ib

    def work():
        _, xyt = blahut_arimoto_ib(joint, MULTIPLIERS[-1], restarts=3)
        return [ib.mutual_information(xyt.sum(axis=0))], [ib.mutual_information(xyt.sum(axis=1))]

    return work, 1


PEERS = {"embo": prepare_embo, "dit": prepare_dit}


def time_peer(work):
    np.random.seed(0)  # noqa: NPY002 (the peers draw from NumPy's global generator)
    with warnings.catch_warnings(action="ignore"):
        before = sum(os.times()[:4])
        points = work()
        return sum(os.times()[:4]) - before, points


def report():
    problem, missing = ib.gaussian(), [name for name in PEERS if find_spec(name) is None]
    results = {"ibteach": (len(RELEVANCES), *cpu_time(ours, repeats=15))}
    for name, prepare in PEERS.items():
        if name not in missing:
            work, asked = prepare(np.array(problem.joint))
            results[name] = (asked, *time_peer(work))

    rows, ratios, worst = [], {}, {}
    for name, (asked, seconds, (relevance, rate)) in results.items():
        errors = abs(np.array(rate) - problem.reference.rate(relevance))
        ratios[name] = seconds / asked / (results["ibteach"][1] / len(RELEVANCES))
        worst[name] = errors.max()
        label = f"{name} {ib.__version__ if name == 'ibteach' else version(name)}"
        cost = [duration(seconds), duration(seconds / asked), figure(ratios[name])]
        accuracy = [f"{np.median(errors):.0e}", f"{worst[name]:.0e}"]
        rows.append([label, f"{len(errors)} of {asked}", *cost, *accuracy])

    header = ["package", "points", "time", "a point", "ratio", "median error", "worst error"]
    notes = [f"The goal of an error of at most 1e-6 is {verdict(worst['ibteach'] <= 1e-6)}."]
    if "embo" in ratios:
        notes.append(f"That of 20 times embo's speed is {verdict(ratios['embo'] >= 20)}.")
    if missing:
        notes.append(f"Not installed, so not measured: {', '.join(missing)}. Use `make bench`.")
    return f"{table(header, rows)}\n\n{' '.join(notes)}"
