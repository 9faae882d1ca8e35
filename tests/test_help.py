"""The docstrings of the public names, and the reference that is made from them."""

import doctest
import inspect
import re
from collections import Counter
from functools import cache

import ipywidgets as widgets
import pytest
from bs4 import BeautifulSoup
from matplotlib import pyplot
from numpydoc.docscrape import get_doc_object
from numpydoc.validate import validate

import ibteach as ib
from ibteach import exercises
from ibteach.course.markup import markdown_html
from ibteach.reading import observations, samples, table_file
from tests import api_reference
from tests.api_reference import HOMES, NAMES, NEVER_IMPORTED, find, is_called, listed, parsed

CALLED = list(filter(is_called, NAMES))
CLASSES = [name for name in NAMES if inspect.isclass(find(name))]
LONGEST_ANNOTATION = 80

INTERNAL = {
    "Live": "caption hold inputs picture rebuild redraw transport",
    "Moment": "step_of",
    "NoRoot": "constraint trial",
    "Panel": "fitted letters notice small timeline",
    "Problem": "as_encoder",
    "Goal": "choose end miss objective",
    "Report": "missed_by own_step worded",
    "Run": "append fall_short is_still iterate last_decrease own_step",
    "Scene": "after_layout grabs hovers image jpeg panels pieces pixels region to_html "
    "true_regions",
    "State": "as_step placed",
    "Verdict": "choices headline on_click",
}
"""Attributes with no underscore that are for the package's own use, and not in the reference."""


@cache
def instances():
    """One of each class, got as a user would get it."""
    problem = ib.bernoulli()
    run, panels, moments, states = ib.abp(problem, 0.12, start="random"), [], [], []
    player = ib.play(run, lambda panel: panels.append(panel) or moments.append)
    live = ib.Live(lambda: ib.Scene("Nothing."), widgets.IntSlider())
    slack = ib.slack(run, lambda old, new: states.append(old))
    report = ib.verify(ib.Run.from_steps(problem, run.steps, relevance=0.13))
    number, prediction = exercises.Number("A.1", 2), exercises.Prediction("a", ["x", "y"], 0)
    with pytest.raises(ib.NoRoot) as no_root:
        states[0].root()
    live.scene.drag.path.append((0, 0))
    made = [
        *(problem, problem.reference, run, run.goal, run.steps[0], states[1], no_root.value),
        *(report, report.first_failure, ib.verify(run).rises[0], ib.stability(run), slack),
        *(ib.falsify(lambda run: True, trials=1), ib.replay(ib.abp(problem, 0.12), steps=2)),
        *(ib.certify(run), ib.curve(problem, points=3), ib.partition(problem, 2)),
        *(ib.agglomerate(problem), live, player, live.scene, live.scene.drag, panels[0]),
        *(moments[0], ib.progress(), number, number.mark(2), prediction, ib.predict(prediction)),
        *(exercises.Choice("A.1", "a", {"a": ""}), exercises.Code("A.1", abs, list)),
        *(exercises.Expression("A.1", "x", {"x": (0, 1)}), exercises.Order("A.1", "ab")),
        *(exercises.Judged("A.1", str), ib.DataWarning(), ib.ConvergenceWarning()),
        ib.GaussianPair(1, 0.5, 1),
    ]
    return {name: next(one for one in made if isinstance(one, find(name))) for name in CLASSES}


def own_attributes(name):
    """The names with no underscore that a class adds to those of the class that it extends."""
    kind, names = find(name), set(dir(instances()[name]))
    if inspect.isabstract(kind):  # the instance is of a subclass
        names = set(dir(kind))
    for base in kind.__mro__[1:]:
        names -= set(dir(base))
    if issubclass(kind, ib.Live):  # the attributes that a base class sets on each instance
        names -= set(dir(widgets.VBox() if kind is ib.Live else instances()["Live"]))
    return {name for name in names if not name.startswith("_")}


def test_every_public_name_has_one_place_in_the_reference():
    placed = Counter(name for name in NAMES if "." not in name)
    assert placed == Counter([*HOMES, *NEVER_IMPORTED])
    assert set(ib.__all__) | set(exercises.__all__) | {"grade"} <= set(HOMES)


def test_the_reference_is_current():
    current = api_reference.PAGE.read_text(encoding="utf-8") == api_reference.page()
    assert current, "run `make api`"


@pytest.mark.parametrize("name", NAMES)
def test_the_docstring_is_complete_and_in_numpy_style(name):
    # An extended summary and See Also are optional. A description may start with a symbol.
    optional = {"ES01", "SA01", "PR08"} | (set() if is_called(name) else {"PR01"})
    errors = validate(get_doc_object(find(name), config={"show_class_members": False}))["errors"]
    assert [error for error in errors if error[0] not in optional] == []


@pytest.mark.parametrize("name", CALLED)
def test_the_documented_defaults_are_the_true_ones(name):
    arguments = inspect.signature(find(name)).parameters
    for field in parsed(name)["Parameters"]:
        _, _, said = field.type.partition(", default ")
        for each in field.name.split(", "):
            default = arguments[each.lstrip("*")].default
            if said:
                assert said == api_reference.written(default), each
            else:
                required = default is inspect.Parameter.empty
                assert field.type.endswith(", optional") != required, each
                assert required or not isinstance(default, int | float), each


@pytest.fixture
def sandbox(tmp_path, monkeypatch):
    """An example may write files, record marks, change a setting or open a pyplot figure."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("IBTEACH_PROGRESS", str(tmp_path / "progress.jsonl"))
    monkeypatch.setattr("ibteach.figures.style._presenting", False)  # restored afterwards
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


@pytest.mark.usefixtures("sandbox")
@pytest.mark.parametrize("name", NAMES)
def test_the_example_gives_the_output_that_it_shows(name):
    test = doctest.DocTestParser().get_doctest(inspect.getdoc(find(name)), {}, name, None, 0)
    assert "import ibteach as ib\n" in [example.source for example in test.examples]
    said = []
    assert not doctest.DocTestRunner(verbose=False).run(test, out=said.append).failed, "".join(said)


@pytest.mark.parametrize("name", CLASSES)
def test_the_listed_attributes_exist_and_the_others_are_known_to_be_internal(name):
    thing, internal = instances()[name], set(INTERNAL.get(name, "").split())
    members = listed(name, "Attributes", "Methods")
    assert [member for member in [*members, *internal] if not hasattr(thing, member)] == []
    documented = {*members, *listed(name, "Parameters")}
    assert own_attributes(name) - documented == internal


@pytest.mark.parametrize("name", [name for name in NAMES if "Warning" not in name])
def test_help_prints_a_short_signature(name):
    signature = inspect.signature(find(name))
    annotations = [argument.annotation for argument in signature.parameters.values()]
    for annotation in [*annotations, signature.return_annotation]:
        shown = inspect.formatannotation(annotation)
        assert len(shown) <= LONGEST_ANNOTATION and "numpy." not in shown


@pytest.mark.parametrize(
    ("public", "inner"),
    [
        (ib.read_table, table_file.read_table),
        (ib.read_samples, observations.read_samples),
        (ib.Problem.from_samples, samples.from_samples),
    ],
)
def test_a_reader_shows_every_keyword_of_the_function_behind_it(public, inner):
    def arguments(function):
        every = inspect.signature(function).parameters.values()
        return [(a.name, a.kind, a.default) for a in every]

    assert arguments(public) == arguments(inner)


def test_a_signature_is_shown_as_it_is_called():
    assert api_reference.signature("mutual_information") == "ib.mutual_information(joint)"
    assert api_reference.signature("slack") == "ib.slack(run, claim, *, tol=None)"
    assert api_reference.signature("Live.drag") == "live.drag(*points, ax=None)"


def test_the_page_renders_as_it_was_written_and_its_links_lead_to_headings():
    soup = BeautifulSoup(markdown_html(api_reference.page()), "html.parser")
    headings = [heading.get_text() for heading in soup.select("h1, h2, h3, h4")]
    anchors = [re.sub(r"[^\w\- ]", "", words.lower()).replace(" ", "-") for words in headings]
    assert len(set(anchors)) == len(anchors) == 1 + len(api_reference.TOPICS) + len(NAMES)
    assert {a["href"][1:] for a in soup.select('a[href^="#"]')} <= set(anchors)
    assert soup.select("em, math, del, blockquote") == []  # as a stray *, _, $, ~ or > would give
