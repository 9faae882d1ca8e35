"""What lesson 0 says in words."""

import re

import nbformat
import numpy as np
import pytest

import ibteach as ib
from ibteach.course.lessons import find_lesson


def test_the_opening_run_is_as_described():
    run = ib.abp(ib.iris(), relevance=0.8, clusters=3, start="random")
    assert run.problem.table.sum() == 150
    assert run.relevances[0] < 0.1 * run.relevance
    last = run.steps[-1].z
    assert sorted(last.argmax(axis=1)) == [0, 1, 2]
    assert last.max(axis=1).min() > 0.7
    aimed = run.phases.index("root")
    assert aimed > 1
    assert (np.diff(run.rates[:aimed]) > 0).all()
    assert (np.diff(run.rates[aimed:]) < 0).all()
    assert f"{ib.certify(run).lower_bound:.4f}" == f"{run.rate:.4f}"


def test_twice_the_relevance_costs_more_than_twice_the_rate():
    explorer = ib.explore(panels="plane")
    assert explorer.run.relevance == pytest.approx(ib.bernoulli().mutual_information / 2)
    assert "rate 0.29" in explorer.caption.value
    explorer.settings["target"].value = 1
    assert "rate 0.69" in explorer.caption.value
    explorer.close()


def test_the_map_has_a_row_for_every_other_lesson():
    path = find_lesson("00")
    text = "\n".join(cell.source for cell in nbformat.read(path, 4).cells)
    rows = re.findall(r"^\| \[(\d+) · .*?\]\((.*?)\)", text, re.MULTILINE)
    lessons = sorted(lesson.name for lesson in path.parent.glob("[0-9][0-9]-*.ipynb"))[1:]
    assert rows == [(str(int(name[:2])), name) for name in lessons]
