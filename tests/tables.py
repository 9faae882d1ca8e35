"""Tables and targets that many tests share, and strategies that draw more."""

import json
import math
from pathlib import Path

import numpy as np
from hypothesis import strategies as st
from scipy.special import entr

import ibteach as ib

CERTIFIED = json.loads((Path(__file__).parent / "data" / "certified.json").read_text())
CERTIFIED_POINTS = [(case, point) for case in CERTIFIED for point in case["points"]]
CERTIFIED_IDS = [f"{case['name']} {point['relevance']}" for case, point in CERTIFIED_POINTS]

SADDLE = [[8, 1, 1], [1, 8, 1], [1, 1, 8]]
THREE = [[28, 6, 6], [12, 20, 8], [3, 1, 36]]

AWKWARD = {
    "zero cells": [[5, 0, 1], [0, 4, 2], [3, 3, 0]],
    "a zero row": [[5, 1], [0, 0], [1, 4]],
    "a zero column": [[5, 0, 1], [1, 0, 4], [2, 0, 2]],
    "wide": [[9, 1, 3, 0, 2, 1], [1, 7, 0, 4, 2, 1]],
    "tall": [[9, 1], [7, 2], [5, 5], [2, 6], [0, 9], [1, 1]],
    "Y a function of X": [[3, 0], [2, 0], [0, 4], [0, 1]],
    "X equal to Y": [[1, 0, 0], [0, 2, 0], [0, 0, 3]],
    "equal rows": [[4, 1], [8, 2], [1, 3]],
    "a rare symbol": [[1e6, 1e5], [2e5, 1e6], [0, 1e-3]],
}


def h(u):
    return float(entr(u) + entr(1 - u))


def bernoulli_point(flip, u):
    """Return (relevance, rate, slope) for the encoder that flips X with probability u."""
    v = flip + (1 - 2 * flip) * u
    slope = math.log((1 - u) / u) / ((1 - 2 * flip) * math.log((1 - v) / v))
    return math.log(2) - h(v), math.log(2) - h(u), slope


def gaussian_point(snr, relevance):
    rate = -math.log(((1 + snr) * math.exp(-2 * relevance) - 1) / snr) / 2
    return relevance, rate, 1 + math.exp(2 * rate) / snr


@st.composite
def problems(draw, rows=(2, 6), columns=(2, 4)):
    """A table of counts, often with zeros, in which X says something about Y."""
    shape = draw(st.integers(*rows)), draw(st.integers(*columns))
    rng = np.random.default_rng(draw(st.integers(0, 2**31)))
    spread, zeros = draw(st.sampled_from([0.3, 1, 5])), draw(st.sampled_from([0, 0.3]))
    while True:
        counts = np.ceil(50 * rng.gamma(spread, size=shape)) * (rng.random(shape) >= zeros)
        if counts.any() and ib.mutual_information(counts) > 1e-3:
            return ib.Problem(counts)


shares = st.integers(2, 98).map(lambda percent: percent / 100)
seeds = st.integers(0, 1000)


def zipf(rows, seed=0):
    """Words with Zipf's frequencies, against 20 topics."""
    topics = np.random.default_rng(seed).dirichlet(np.full(20, 0.3), rows)
    return ib.Problem(topics / np.arange(1, rows + 1)[:, None])
