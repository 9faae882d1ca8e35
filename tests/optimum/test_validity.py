"""No bound lies above a rate that an encoder achieves, to 60 digits and with no allowance."""

import numpy as np
import pytest

import ibteach as ib
from ibteach.optimum.boxes import FAR_FROM_BOX, Boxes
from ibteach.optimum.branch_and_bound import find_ceiling
from ibteach.optimum.climbs import peaks
from ibteach.optimum.phi import Phi
from ibteach.optimum.simplices import Simplices
from tests.optimum import exact

pytestmark = pytest.mark.filterwarnings("ignore::ibteach.ConvergenceWarning")
kinds = pytest.mark.parametrize("kind", exact.KINDS, ids=lambda kind: kind.__name__)
covers = pytest.mark.parametrize("cover", [Boxes, Simplices], ids=["boxes", "simplices"])
seeds = pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 8))]
)


def drawn(kind, seed):
    """Return a table. Those with eight columns go to simplices, and the others to boxes."""
    rng = np.random.default_rng([seed, exact.KINDS.index(kind)])
    shape = [(3, 3), (3, 8), (4, 2), (4, 5)][seed % 4]
    return ib.Problem(kind(rng, shape)), rng


def points_of(problem, *encoders):
    return [exact.point(problem, w) for w in (*encoders, *exact.partitions(problem))]


def test_a_row_that_counts_as_a_duplicate_is_still_covered():
    problem = ib.Problem([[0.5, 0.5, 0], [0.5, 0.5, 9e-13], [0.501, 0.499, 0]])
    run = ib.solve(problem, target := problem.mutual_information / 2)
    feasible = exact.feasible_rate(points_of(problem, run.encoder), target)
    assert run.rate == pytest.approx(0.255250, abs=1e-6)
    for bound in (run.lower_bound, ib.certify(run).lower_bound):
        assert feasible - 1e-6 < bound <= feasible


def test_a_target_next_to_the_end_is_not_given_the_bound_of_the_end():
    problem = ib.Problem([[0.9, 0.1], [0.9 + 1e-8, 0.1 - 1e-8], [0.1, 0.9]])
    target = problem.mutual_information - 5e-15
    feasible = exact.feasible_rate(points_of(problem), target)
    run, curve = ib.solve(problem, target), ib.curve(problem, [target])
    assert (feasible, run.rate, curve.rate[0]) == pytest.approx([0.636514] * 3, abs=1e-6)
    certificates = [ib.certify(run), ib.certify(ib.abp(problem, target))]
    for bound in (run.lower_bound, curve.lower_bound[0], *(c.lower_bound for c in certificates)):
        assert feasible - 1e-6 < bound <= feasible


@covers
@kinds
@seeds
def test_a_ceiling_lies_over_phi_and_its_line_under_every_encoder(cover, kind, seed):
    problem, rng = drawn(kind, seed)
    run = ib.solve(problem, rng.uniform(0.1, 0.9) * problem.mutual_information, budget=0)
    last, points = run.steps[-1], points_of(problem, run.encoder)
    settled = Phi(problem, last.r, last.z, float(np.clip(run.multiplier, 1, 1e12)))
    z = rng.dirichlet(np.ones(len(problem.s)), 2) @ problem.s
    for phi in (settled, Phi(problem, np.array([0.3, 0.7]), z, 10 ** rng.uniform(0, 4))):
        ceilings = [find_ceiling(cover(phi), budget, tol=0.0) for budget in (1, 40, 3000)]
        tried = np.vstack([phi.s, phi.z, peaks(phi, 4, 200)[1], ceilings[-1].decoder])
        highest = max(exact.log_phi(phi, tried))
        for ceiling in ceilings:
            assert highest <= ceiling.upper
            assert all(phi.line(ceiling.upper).at(kept) <= rate for kept, rate in points)


@pytest.mark.parametrize("multiplier", [1.0, 1.7, 6.0, 80.0])
@pytest.mark.parametrize("far", [FAR_FROM_BOX, -1], ids=["as usual", "always by Newton"])
@kinds
def test_each_box_has_a_ceiling_over_the_gibbs_bracket_in_it(kind, far, multiplier, monkeypatch):
    """A search for the highest peak would hide a wrong ceiling on any box but one."""
    monkeypatch.setattr("ibteach.optimum.boxes.FAR_FROM_BOX", far)
    rng = np.random.default_rng(exact.KINDS.index(kind))
    problem = ib.Problem(kind(rng, (7, 5)))
    phi = Phi(problem, np.full(3, 1 / 3), problem.s[:3] * 0.9 + 0.1 * problem.q, multiplier)
    a, boxes = phi.log_weights + multiplier * phi.entropies, Boxes(phi)
    u = rng.dirichlet(np.full(len(a), 0.5), 60)
    for _ in range(2):  # the bracket is near its ceiling only for a u of this form
        terms = phi.log_terms(u @ phi.s)
        u = np.exp(terms - terms.max(axis=1, keepdims=True))
        u /= u.sum(axis=1, keepdims=True)
    y = u @ phi.s
    bracket = ib.entropy(u) + u @ a - multiplier * ib.entropy(y)
    y, regions = y[:, phi.s.any(axis=0)], np.repeat(boxes.first[None], len(u), axis=0)
    for _ in range(50):
        found = boxes.examine(regions)
        assert (found.uppers >= bracket).all()
        left, right = np.split(boxes.halve(found.regions), 2)
        regions = np.where((y <= left[:, 1]).all(axis=1)[:, None, None], left, right)
    assert np.median(found.uppers - bracket) < 0.02 * multiplier


@pytest.mark.parametrize("direction", ["relevance", "rate"])
@kinds
@seeds
def test_solve_and_certify_never_bound_above_a_feasible_rate(direction, kind, seed):
    problem, rng = drawn(kind, seed)
    top = problem.mutual_information if direction == "relevance" else problem.max_rate
    for share in (rng.random(), 1 - 10 ** -rng.uniform(3, 14), 10 ** -rng.uniform(2, 9)):
        goal = {direction: share * top}
        run = ib.solve(problem, **goal, budget=5000)
        rough = ib.abp(problem, **goal, max_iter=3)
        points = points_of(problem, run.encoder, rough.encoder)
        proved = [(c.relevance, c.lower_bound) for c in (ib.certify(r, 2000) for r in (run, rough))]
        for relevance, bound in [(goal.get("relevance", run.relevance), run.lower_bound), *proved]:
            if relevance < problem.mutual_information:  # which stands for I(X;Y) itself
                assert bound <= exact.feasible_rate(points, relevance)
        assert run.lower_bound <= run.rate


@kinds
@seeds
def test_a_curve_never_bounds_above_a_feasible_rate(kind, seed):
    problem, _ = drawn(kind, seed)
    top = problem.mutual_information
    curve = ib.curve(problem, [0.3 * top, 0.8 * top, max(top - 1e-13, 0), max(top - 3e-15, 0)])
    points = points_of(problem, *map(curve.encoder, range(len(curve))))
    for relevance, bound in zip(curve.relevance, curve.lower_bound, strict=True):
        assert bound <= exact.feasible_rate(points, relevance)
    assert (curve.gap >= 0).all()


@pytest.mark.parametrize("difference", [0, 1e-15, 1e-13, 1e-9])
def test_merging_equal_rows_does_not_lift_the_bound(difference):
    rng = np.random.default_rng(0)
    rows = np.array([[0.5, 0.5, 0], [0.501, 0.499, 0], [0.5005, 0.4995, 0]])[np.arange(90) % 3]
    rows[:9, 2] = difference
    problem = ib.Problem(rows * rng.random((90, 1)))
    run = ib.solve(problem, target := problem.mutual_information / 2)
    points = [exact.point(problem, w) for w in (run.encoder, np.eye(90), np.ones((90, 1)))]
    feasible = exact.feasible_rate(points, target)
    assert feasible - 1e-4 < run.lower_bound <= feasible
