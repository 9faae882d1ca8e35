"""What the upload widget says in words. The reader's labels are escaped here."""

from collections.abc import Collection, Iterable
from html import escape

import numpy as np

from ibteach.lessons.l11_your_own_data.clusters import clusters_at
from ibteach.lessons.l11_your_own_data.upload_file import SAMPLES
from ibteach.optimum.curve import Curve
from ibteach.reading.notes import listed

MOST_LISTED = 30
PROVED = 1e-5  # nats between a rate and its lower bound


def in_own_terms(message: str) -> str:
    """Point a reader's advice to the widget's menu, and not to another function."""
    return message.replace("use read_samples", f"set the menu “read as” to “{SAMPLES}”")


def notes_html(result: Curve, kind: str, warned: Collection[str]) -> str:
    """Say how the file was read, with the warnings in bold."""
    rows, columns = result.problem.shape
    lines = [f"Read as {kind}. X has {rows:,} values and Y has {columns:,}."]
    lines += [*result.problem.notes, *result.notes]
    if (result.rate - result.lower_bound > PROVED).any():
        lines.append(
            "This widget spends only a little time on proof. To spend more, run "
            "ib.curve(explorer.problem, budget=...) in a cell, with a larger budget."
        )
    shown = ((escape(in_own_terms(line)), line in warned) for line in lines)
    marked = (f"<b>{text}</b>" if serious else text for text, serious in shown)
    style = "line-height:1.4;margin:0 0 6px"
    return f"<p class='mathjax_ignore' style='{style}'>{' '.join(marked)}</p>"


def members_html(result: Curve, index: int) -> str:
    """List the clusters at a point: their size, their best guess, and who mostly goes there."""
    problem, (w, r, z) = result.problem, clusters_at(result, index)
    heads = "cluster", "share", f"likeliest {problem.y_name}", f"mostly here: {problem.x_name}"
    rows = [_row("th", heads)]
    home, by_size = w.argmax(axis=1), np.argsort(-problem.p, kind="stable")
    for j in np.sort(np.argsort(-r)[:MOST_LISTED]):
        members = [problem.x_labels[i] for i in by_size[home[by_size] == j] if problem.p[i]]
        guess = f"{problem.y_labels[z[j].argmax()]} ({z[j].max():.0%})"
        rows.append(_row("td", (str(j + 1), f"{r[j]:.1%}", guess, listed(members, 8) or "none")))
    more = f"<p>These are the {MOST_LISTED} largest of {len(r):,}.</p>" * (len(r) > MOST_LISTED)
    return f"<table class='mathjax_ignore' style='line-height:1.4'>{''.join(rows)}</table>{more}"


def _row(tag: str, texts: Iterable[str]) -> str:
    style = "text-align:left;vertical-align:top;padding:2px 10px"
    cells = (f"<{tag} style='{style}'>{escape(text)}</{tag}>" for text in texts)
    return f"<tr>{''.join(cells)}</tr>"
