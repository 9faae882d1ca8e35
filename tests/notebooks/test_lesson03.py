"""What the prose of lesson 3 claims, and the student's own ABP from end to end."""

import ast

import numpy as np
import pytest

import ibteach as ib
from ibteach.figures.root_by_hand import root_scene
from ibteach.figures.run import run_scene
from ibteach.solvers.updates import distortion, update_decoder, update_encoder
from tests.notebooks import solutions
from tests.notebooks.solutions import task, variables

weather, start, run = variables("03", "weather", "start", "run")


def own_run(old="", new=""):
    """The lesson's `mine`, once each exercise is solved and `my_step` is changed."""
    statements, namespace = task("3.9").before, {}
    step = ast.parse(task("3.8").solution.replace(old, new)).body
    watch = next(n for n, s in enumerate(statements) if "my_abp" in solutions.writes(s))
    statements = [*statements[:watch], *step, *statements[watch:]]
    solutions.run(solutions.needed(statements, [ast.Name("mine")]), namespace)
    return namespace["mine"]


def reach(w):
    d = distortion(weather, update_decoder(weather, w))
    return weather.entropy_y - weather.p @ d.min(axis=1)


def test_the_students_abp_is_the_kits_and_can_be_played():
    mine = own_run()
    assert mine.algorithm == "custom"
    assert mine.rates[: len(run.rates)] == pytest.approx(run.rates[: len(mine.rates)], abs=1e-12)
    report = ib.verify(mine)
    assert report.ok
    assert report.converged
    assert "add up to the fall" in run_scene(mine, ["w"]).at(5).caption


@pytest.mark.parametrize(
    ("old", "new", "check"),
    [
        ("my_marginal(p, w)", "r", "marginal"),
        ("my_decoder(p, s, w)", "z", "decoder"),
        ("entropy_y - relevance", "entropy_y - 0.9 * relevance", "constraint"),
    ],
)
def test_a_broken_step_is_run_as_it_is_and_named_by_the_verifier(old, new, check):
    mine = own_run(old, new)
    assert ib.verify(mine).first_failure[:2] == (1, check)
    assert "Broken" in run_scene(mine, ["w"]).at(1).caption


def test_hazy_moves_across_and_the_first_step_overshoots():
    assert (start.argmax(axis=1)[1], run.encoder.argmax(axis=1)[1]) == (1, 0)
    assert run.relevances[1] > 0.22
    assert run.multipliers[1] > 2 * run.multiplier
    assert (np.diff(run.rates[1:]) < 0).all()
    left, right = (ib.abp(weather, 0.2 + h).rate for h in (-1e-3, 1e-3))
    assert run.multiplier == pytest.approx((right - left) / 2e-3, rel=1e-3)


def test_the_distortion_gives_lesson_twos_encoder():
    r, z = run.steps[0].r, run.steps[0].z
    d, misfit = distortion(weather, z), ib.kl(weather.s[:, None], z)
    assert d == pytest.approx(ib.entropy(weather.s)[:, None] + misfit)
    assert update_encoder(r, d, 3) == pytest.approx(update_encoder(r, misfit, 3))


def test_newton_is_thrown_below_zero_from_twelve():
    scene = root_scene(weather, start, 0.2)
    assert "crosses zero at λ = -" in scene.at(12).caption
    assert "crosses zero at λ = 3.56" in scene.at(2).caption


def test_the_reach_lies_between_the_starts_relevance_and_all_there_is():
    assert weather.relevance(start) < reach(start) < weather.mutual_information
    assert "no root" not in root_scene(weather, start, 0.22).at(2).caption
    assert "no root" in root_scene(weather, start, 0.23).at(2).caption
    assert ib.check("3.9", 0.22)
    assert ib.check("3.9", 0.23)


def test_the_approach_aims_halfway_and_rises_and_never_returns():
    [approaching] = variables("03", "from_random")
    last = approaching.phases.count("approach")
    assert last >= 1
    assert set(approaching.phases[last + 1 :]) == {"root"}
    assert (np.diff(approaching.rates[: last + 1]) > 0).all()
    old, new = approaching.steps[:2]
    aim = weather.entropy_y - weather.p @ (new.w * distortion(weather, old.z)).sum(axis=1)
    assert aim == pytest.approx((approaching.relevances[0] + reach(old.w)) / 2)
    assert "approach" not in ib.abp(weather, 0.2).phases
