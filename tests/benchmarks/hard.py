"""Hard clusters, against other packages.

The sparse tables are word counts of made-up documents, each a mixture of topics with Zipf's law for
their words. In the one marked *weighted*, every cell is multiplied by a random factor, so that no
two are equal and `ib.partition` must take a logarithm for each.
[sib-clustering](https://pypi.org/project/sib-clustering/) runs with its defaults (ten starts), but
in one process and with `uniform_prior=False`, so that it weighs the rows as we do.

The small tables are random counts. [dit](https://pypi.org/project/dit/)'s `sequential_ib` runs with
its defaults (25 starts) and β = 10⁶, which leaves only the relevance to decide; its
`agglomerative_ib` likewise. The last table compares `ib.deterministic` with each point of
[embo](https://pypi.org/project/embo/)'s curve for α = 0, at 12 values of β from 2 to 24, by
H(T) − λ I(T;Y). embo's β acts as λ = β / log 2, so that is the multiplier that we are given.

Every relevance is recomputed from the labels, in nats. Time is CPU time without imports, and
includes reading the table. Each package runs once, with seed 0.
"""

import math
import warnings
from functools import partial
from importlib.util import find_spec

import numpy as np
from scipy import sparse

import ibteach as ib
from tests.benchmarks.measure import cpu_time, duration, figure, table

SMALL = [((12, 5), 3), ((15, 3), 3), ((20, 5), 2), ((30, 2), 4), ((40, 8), 4)]
HEADER = ["table", "clusters", "relevance", "the peer's", "time", "the peer's", "theirs / ours"]


def documents(rows, columns, topics, length, weighted=False):
    rng = np.random.default_rng(0)
    words = (rng.gamma(0.5, size=(topics, columns)) / np.arange(1, columns + 1)).cumsum(axis=1)
    mixture = rng.dirichlet(np.full(topics, 0.1), rows).cumsum(axis=1)
    x = np.repeat(np.arange(rows), 1 + rng.poisson(length, rows))
    topic, y = (rng.random((len(x), 1)) > mixture[x, :-1]).sum(axis=1), np.empty_like(x)
    for number, below in enumerate(words):
        y[topic == number] = below.searchsorted(below[-1] * rng.random(np.sum(topic == number)))
    counts = sparse.csr_matrix((np.ones(len(x), dtype=int), (x, y)), shape=(rows, columns))
    if weighted:
        counts = counts.astype(float)
        counts.data *= rng.uniform(0.5, 1.5, counts.nnz)
    return counts


def counts(rows, columns):
    return np.ceil(20 * np.random.default_rng(0).gamma(0.5, size=(rows, columns)))


def compare(name, source, clusters, ours, theirs):
    """Return a row of the table. Both functions return labels."""
    times, found = zip(*(cpu_time(work, repeats=1) for work in (ours, theirs)), strict=True)
    kept = [ib.mutual_information(np.eye(clusters)[labels].T @ source) for labels in found]
    size = f"{source.shape[0]:,} × {source.shape[1]:,}{name}"
    relevances = [f"{value:.6f}" for value in kept]
    return [size, clusters, *relevances, *map(duration, times), figure(times[1] / times[0])]


def beside_sib(source, clusters):
    from sib import SIB

    peer = SIB(clusters, random_state=0, n_jobs=1, uniform_prior=False)
    return compare(
        ", weighted" * (source.dtype == float),
        source,
        clusters,
        lambda: ib.partition(source, clusters).labels,
        lambda: peer.fit(source).labels_,
    )


def beside_dit(source, clusters, tree=False):
    from dit.rate_distortion.bottleneck_algorithms import agglomerative_ib, sequential_ib

    peer = agglomerative_ib if tree else partial(sequential_ib, random_state=0)
    ours = (lambda source, n: ib.agglomerate(source).cut(n)) if tree else ib.partition
    return compare(
        ", the tree's cut" * tree,
        source,
        clusters,
        lambda: ours(source, clusters).labels,
        lambda: peer(source / source.sum(), 1e6, clusters).assignments,
    )


def beside_embo(source):
    from embo import InformationBottleneck

    np.random.seed(0)  # noqa: NPY002 (embo draws from NumPy's global generator)
    options = {"minbeta": 2, "maxbeta": 24, "numbeta": 12, "ensure_monotonic_bound": False}
    peer = InformationBottleneck(pxy=source / source.sum(), alpha=0, **options)
    _, relevances, rates, multipliers = map(np.array, peer.get_bottleneck())
    multipliers = multipliers / math.log(2)
    found = [ib.deterministic(source, multiplier) for multiplier in multipliers]
    ours = np.array([[best.rate, best.relevance] for best in found])
    lead = rates * math.log(2) - ours[:, 0] - multipliers * (relevances * math.log(2) - ours[:, 1])
    outcomes = [np.sum(lead > 1e-9), np.sum(abs(lead) <= 1e-9), np.sum(lead < -1e-9)]
    return [f"{len(source)} × {source.shape[1]}", *outcomes, sum(best.optimal for best in found)]


def sib_table():
    cases = [
        (documents(3_000, 2_000, 8, 40), 4),
        (documents(4_000, 3_000, 20, 80), 20),
        (documents(3_000, 2_000, 10, 60, weighted=True), 10),
        (documents(20_000, 10_000, 10, 60), 10),
    ]
    return table(HEADER, [beside_sib(*case) for case in cases])


def dit_table():
    rows = [beside_dit(counts(*shape), n) for shape, n in SMALL]
    return table(HEADER, [*rows, beside_dit(counts(40, 8), 4, tree=True)])


def embo_table():
    header = ["table", "ours lower", "equal", "ours higher", "ours proved best"]
    return table(header, [beside_embo(counts(*shape)) for shape in [(10, 4), (30, 2), (40, 8)]])


def report():
    ib.partition(counts(20, 3), 3)  # the imports
    parts = []
    for module, name, measure in [
        ("sib", "sib-clustering", sib_table),
        ("dit", "dit", dit_table),
        ("embo", "embo", embo_table),
    ]:
        with warnings.catch_warnings(action="ignore"):
            result = measure() if find_spec(module) else "Not installed. Use `make bench`."
        parts.append(f"Beside {name}:\n\n{result}")
    return "\n\n".join(parts)
