"""`play`, `explore` and the presentation setting."""

import pytest

import ibteach as ib
from ibteach.widgets.registry import live_widgets
from tests.figures.reading import words

RUN = ib.abp(ib.bernoulli(), 0.12, start="random")


@pytest.fixture(autouse=True)
def _tidy():
    before = live_widgets()
    yield
    ib.presentation(False)
    for widget in set(live_widgets()) - set(before):
        widget.close()


def choose(explorer, **values):
    with explorer.hold():
        for name, value in values.items():
            explorer.settings[name].value = value


def test_the_slider_covers_the_run_and_changes_the_picture_but_not_its_size():
    player, other = ib.play(RUN, "w", step=-1), ib.play(RUN, "w")
    assert player.slider.value == player.slider.max == RUN.iterations
    assert "has converged" in player.caption.value
    last, first = bytes(player.picture.value), bytes(other.picture.value)
    player.slider.value = 0
    assert bytes(player.picture.value) == first != last
    player.transport.forward.click()
    assert player.caption.value.startswith("Step 1:")
    assert (bytes(other.picture.value), other.picture.height) == (first, player.picture.height)


def test_substeps_switch_on_and_off_at_the_same_step():
    player = ib.play(RUN, "r", step=4)
    player.settings["substeps"].value = True
    assert (player.slider.value, player.slider.max) == (20, 5 * RUN.iterations)
    player.transport.forward.click()
    assert player.caption.value.startswith("Step 5: λ =")
    player.settings["substeps"].value = False
    assert (player.slider.value, player.slider.max) == (5, RUN.iterations)
    assert player.caption.value.startswith("Step 5: rate")


def test_an_algorithm_with_other_updates_offers_no_substeps():
    run = ib.gas(ib.bernoulli(), relevance=0.12)
    assert "substeps" not in ib.play(run, "w").settings
    with pytest.raises(ValueError, match="substeps=False"):
        ib.play(run, substeps=True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ib.play(ib.bernoulli()), "expected a run"),
        (lambda: ib.play(RUN, ["w", "encoder"]), "'encoder' does not exist; choose from"),
        (lambda: ib.play(RUN, []), "panels must be"),
        (lambda: ib.play(RUN, [["w"]]), "does not exist"),
        (lambda: ib.play(RUN, step=RUN.iterations + 1), "step"),
        (lambda: ib.play(RUN, step=1.5), "step"),
        (lambda: ib.explore([[1, 2], [3, 4]]), "must be a Problem"),
        (lambda: ib.presentation("off"), "True or False"),
    ],
)
def test_bad_arguments_are_named_and_leave_no_widget(call, message):
    before = live_widgets()
    with pytest.raises(ValueError, match=message):
        call()
    assert live_widgets() == before


def test_each_control_of_the_explorer_reaches_the_solver():
    explorer = ib.explore(panels="r")
    choose(explorer, flip=0.3, target=0.25, clusters=3, seed=4)
    problem = ib.bernoulli(0.3)
    same = ib.abp(problem, problem.mutual_information / 4, clusters=3, start="random", seed=4)
    assert explorer.run.rates[:3].tolist() == same.rates[:3].tolist()
    assert explorer.slider.value == explorer.run.iterations

    choose(explorer, example="Gaussian", snr=2, points=20, direction="rate", start="identity")
    problem = ib.gaussian(snr=2, points=20)
    same = ib.abp(problem, rate=problem.max_rate / 4, clusters=3, seed=4)
    assert explorer.run.rates[:3].tolist() == same.rates[:3].tolist()
    hidden = {name for name, box in explorer.settings.items() if box.layout.display == "none"}
    assert hidden == {"flip", "width"}

    choose(explorer, example="Iris", width=2)
    assert explorer.run.problem.shape == ib.iris(2).shape != ib.iris().shape


def test_an_impossible_choice_is_explained_and_keeps_the_last_run():
    problem = ib.Problem([[5, 0, 0], [0, 5, 0], [0, 0, 5]])
    explorer = ib.explore(problem, "r")
    run = explorer.run
    assert run.problem is problem
    choose(explorer, clusters=2, target=1)
    assert "more clusters" in explorer.message.value
    assert explorer.run is run
    choose(explorer, clusters=3)
    assert (explorer.error, explorer.run.relevance) == (None, pytest.approx(problem.entropy_y))


def test_a_run_that_is_cut_short_says_so_in_the_widget_and_not_in_the_cell(monkeypatch):
    monkeypatch.setattr("ibteach.widgets.explorer.MAX_ITER", 9)
    explorer = ib.explore(panels="r")
    for substeps in (False, True):
        choose(explorer, substeps=substeps)
        assert "stops after 9 steps" in explorer.message.value
        assert "max_iter" not in explorer.message.value
    choose(explorer, target=0)
    assert explorer.message.value == ""


@pytest.mark.slow
def test_presentation_gives_larger_type_and_fewer_panels_to_new_widgets_only():
    def type_size(player):
        return player.scene.figure.texts[0].get_fontsize()

    ordinary = ib.play(RUN)
    size = type_size(ordinary)
    ib.presentation()
    large = ib.play(RUN)
    assert type_size(large) > 1.25 * size
    assert (len(large.scene.axes), len(ordinary.scene.axes)) == (2, 6)
    assert "Information plane" in words(large.scene.figure)
    ordinary.settings["substeps"].value = True
    assert (type_size(ordinary), len(ordinary.scene.axes)) == (size, 6)
    assert type_size(ib.play(RUN, "r")) == type_size(large)
    ib.presentation(False)
    assert type_size(ib.play(RUN, "r")) == size


def test_the_default_number_of_clusters_can_be_chosen_again_and_shows():
    explorer = ib.explore(panels="w")
    clusters = explorer.settings["clusters"]
    for label, count in [("3", 3), ("default", 2)]:
        clusters.index = list(clusters.options).index(label)
        assert (clusters.label, explorer.run.clusters) == (label, count)
