"""Write docs/api.md from the docstrings: `make api`.

The docstrings are in NumPy's style, and their prose is Markdown: backticks enclose code, a dash
starts an item of a list, and a formula is indented. A class shows only the members that it lists.
"""

import inspect
import pkgutil
import re
from pathlib import Path

from numpydoc.docscrape import NumpyDocString

PAGE = Path(__file__).parents[1] / "docs" / "api.md"

TOPICS = {
    "Problems and data": "Problem read_table read_samples DataWarning",
    "Example problems": "bernoulli gaussian iris iris_flowers penguins anes Reference GaussianPair",
    "Information measures": "entropy kl mutual_information",
    "The best encoder": "solve curve Curve certify Certificate",
    "Solvers": "abp blahut_arimoto gas admm Run Step Goal ConvergenceWarning",
    "Checking a run": "verify Report Failure Rise stability Stability",
    "Your own steps and lemmas": "iterate State NoRoot slack Slack falsify Finding replay Replay",
    "Hard clusters": "partition deterministic Partition agglomerate Tree dendrogram",
    "Showing": "plot play explore Player presentation",
    "Saving": "save_frame save_gif save_html save_csv",
    "Your own figures": "Scene Drag Live Panel Moment",
    "Marks and predictions": "check Verdict predict Poll progress Progress grade",
    "Your own exercises": "Exercise Choice Number Code Expression Order Judged Prediction",
}

IMPORTED_FROM = ["ibteach.exercises", "ibteach.lessons"]
"""Beside `ibteach`, the modules whose `__all__` is public."""

NEVER_IMPORTED = {
    "Drag": "ibteach.figures.pointer",
    "Failure": "ibteach.checks.report",
    "Goal": "ibteach.solvers.goal",
    "Moment": "ibteach.figures.timeline",
    "Panel": "ibteach.figures.panels.panel",
    "Poll": "ibteach.exercises.prediction",
    "Rise": "ibteach.checks.report",
}
"""Types that a user is handed, and has no need to name. Their modules are not public."""

INTRODUCTION = """\
<!-- `make api` writes this page from the docstrings. Edit those. -->

# API reference

Every public name, with its arguments and an example. `help(ib.solve)`, or `ib.solve?` in a
notebook, shows the same text. Information is in nats, and a conditional distribution has one
distribution in each row; the [notation page](notation.md) has the symbols.

Bad input raises `ValueError`. No function changes its arguments. In a signature, the arguments
after `*` must be given by name. A class that shows no arguments is one that the package makes.
"""


def public_modules():
    """Return, for each name that a user imports, the module to import it from."""
    homes = {}
    for module in ["ibteach", *IMPORTED_FROM]:
        homes = dict.fromkeys(pkgutil.resolve_name(module).__all__, module) | homes
    return homes


HOMES = public_modules()


def find(name):
    """Return the object for a name such as "solve" or "Tree.cut"."""
    return pkgutil.resolve_name(f"{(HOMES | NEVER_IMPORTED)[name.split('.')[0]]}:{name}")


def parsed(name):
    return NumpyDocString(inspect.getdoc(find(name)))


def with_methods(names):
    return [
        each
        for name in names
        for each in [name, *(f"{name}.{method.name}" for method in parsed(name)["Methods"])]
    ]


NAMES = with_methods(" ".join(TOPICS.values()).split())


def listed(name, *sections):
    """Return the names that these sections of a docstring describe."""
    items = (item for section in sections for item in parsed(name)[section])
    return [each for item in items for each in item.name.split(", ")]


def is_called(name):
    """Whether a user calls it. A class that lists no parameters is made only by the package."""
    return not inspect.isclass(find(name)) or bool(parsed(name)["Parameters"])


def heading(name):
    """Anchors ignore case, so where a function and a class share a word, the class gives way."""
    return f"{name} (class)" if name != name.lower() and name.lower() in NAMES else name


def link(name):
    anchor = re.sub(r"[^\w ]", "", heading(name).lower()).replace(" ", "-")
    return f"[`{name}`](#{anchor})"


def written(default):
    """Return a default as a user would write it."""
    if inspect.isfunction(default):
        return default.__name__
    text = {"Ellipsis": "...", "<factory>": "{}"}.get(repr(default), repr(default))
    return text.replace("'", '"').replace("e-0", "e-")


def signature(name):
    """Return the call without annotations, on as few lines as hold it."""
    parts = []
    for argument in inspect.signature(find(name)).parameters.values():
        if argument.kind == argument.KEYWORD_ONLY and not any(p[0] == "*" for p in parts):
            parts.append("*")
        bare = str(argument.replace(annotation=argument.empty, default=argument.empty))
        if argument.default is not argument.empty:
            bare += f"={written(argument.default)}"
        parts += [bare] * (bare != "self")
    owner, _, method = name.partition(".")
    if method and not inspect.ismethod(find(name)):  # it is called on an instance
        name = f"{owner.lower()}.{method}"
    elif HOMES.get(owner) == "ibteach":
        name = f"ib.{name}"
    lines = [f"{name}("]
    indent = " " * len(lines[0])
    for part in parts:
        if len(lines[-1] + part) > 78:
            lines[-1:] = [lines[-1].rstrip(), indent]
        lines[-1] += f"{part}, "
    return "\n".join(lines).removesuffix(", ") + ")"


class Entry:
    """The Markdown for one name."""

    def __init__(self, name):
        self.name, self.doc = name, parsed(name)
        # In `Live`, the word `play` is an argument, and must not lead to the function.
        owner = name.split(".")[0]
        members = listed(owner, "Attributes", "Methods") + listed(name, "Parameters")
        self.linked = set(NAMES) - {name, *members}

    def prose(self, lines):
        def linked(match):
            return link(match[1]) if match[1] in self.linked else match[0]

        return re.sub(r"`([^`]+)`", linked, "\n".join(lines))

    def kind(self, text):
        """Return a type, with our own classes as links and its default as code."""
        kind, _, default = text.partition(", default ")
        kind = re.sub(r"\b[A-Z]\w+", lambda m: link(m[0]) if m[0] in NAMES else m[0], kind)
        return f"{kind}, default `{default}`" if default else kind

    def item(self, head, lines):
        return f"- {head}: " + re.sub(r"\n(?=.)", "\n  ", self.prose(lines))

    def field(self, section, field):
        if section == "Methods":
            return self.item(link(f"{self.name}.{field.name}"), field.desc)
        if not field.name:
            return self.item(self.kind(field.type), field.desc)
        names = ", ".join(f"**`{name}`**" for name in field.name.split(", "))
        return self.item(f"{names} ({self.kind(field.type)})", field.desc)

    def section(self, section):
        content = self.doc[section]
        if section == "Notes":
            return self.prose(content)
        if section == "References":
            return re.sub(r"\.\. \[(\d)\]", r"\1.", "\n".join(content))
        if section == "See Also":
            return "\n".join(
                self.item(", ".join(link(name) for name, _ in names), lines)
                for names, lines in content
            )
        if section == "Examples":
            return "\n\n".join(
                f"```pycon\n{part}\n```" if part.startswith(">>>") else self.prose([part])
                for part in "\n".join(content).split("\n\n")
            )
        return "\n".join(self.field(section, field) for field in content)

    def blocks(self):
        name, home = self.name, HOMES.get(self.name)
        yield f"{'####' if '.' in name else '###'} {heading(name)}"
        code = [f"from {home} import {name}"] * (home in IMPORTED_FROM)
        if is_called(name):
            code.append(signature(name))
        elif home == "ibteach":
            code.append(f"ib.{name}")
        if code:
            yield "\n".join(["```text", *code, "```"])
        yield self.prose(self.doc["Summary"])
        yield self.prose(self.doc["Extended Summary"])
        for section in self.doc:
            if section not in ("Signature", "Summary", "Extended Summary") and self.doc[section]:
                yield f"**{section.capitalize()}**"
                yield self.section(section)


def page():
    contents, entries = ["| topic | names |", "|---|---|"], []
    for topic, names in TOPICS.items():
        contents.append(f"| {topic} | {', '.join(map(link, names.split()))} |")
        entries.append(f"## {topic}")
        for name in with_methods(names.split()):
            entries += filter(None, Entry(name).blocks())
    return "\n\n".join([INTRODUCTION.rstrip(), "\n".join(contents), *entries]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
