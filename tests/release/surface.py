"""Record what a release offers: `python -m tests.release.surface COMMIT` writes COMMIT.json here.

The record has the signatures of all that the release exports or imports in its notebooks and its
manual, the attributes of its results that the manual names, and the options of its commands.
"""

import ast
import inspect
import json
import re
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

RESULTS = [
    "problem",
    "problem.reference",
    "run",
    "run.steps[1]",
    "ib.verify(run)",
    "ib.certify(run)",
    "ib.curve(problem, points=3)",
    "ib.stability(run)",
    "ib.slack(run, lambda old, new: (new.rate, '<=', old.rate))",
    "ib.falsify(lambda run: False, trials=1)",
    "ib.replay(run, steps=2)",
    "ib.partition(problem, 2)",
    "ib.agglomerate(problem)",
    "ib.check('1.1')",
    "ib.progress()",
    "ib.play(run, 'r')",
    "ib.play(run, 'r').scene",
    "state",
]


def result(expression):
    """Return one of `RESULTS`."""
    import ibteach as ib

    problem, states = ib.bernoulli(), []
    run = ib.abp(problem, 0.1)
    ib.slack(run, lambda old, new: states.append(new) or (0, "==", 0))
    return eval(expression, {"ib": ib, "problem": problem, "run": run, "state": states[-1]})


def signature(function):
    """Return the parameters without their types, or None if Python cannot tell them."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    text = str(inspect.Signature([p.replace(annotation=p.empty) for p in parameters]))
    return re.sub(r"=<[^>]*>", "=OBJECT", text)


def record():
    """Return the surface of the release in the working folder."""
    import ibteach as ib

    manual = "\n".join(path.read_text("utf-8") for path in Path("docs").glob("*.md"))
    named = set(re.findall(r"\w+", " ".join(re.findall(r"`+[^`]+`+", manual))))
    code = re.findall(r"^from ibteach\S* import .*", manual, re.M)
    for path in Path("notebooks").rglob("*.ipynb"):
        cells = json.loads(path.read_bytes())["cells"]
        code += ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    places = {("ibteach", name) for name in ib.__all__}
    for module in ("ibteach.exercises", "ibteach.lessons"):
        places |= {(module, name) for name in import_module(module).__all__}
    for node in ast.walk(ast.parse("\n".join(code))):
        ours = isinstance(node, ast.ImportFrom) and node.module.startswith("ibteach")
        if ours and "coins" not in node.module:  # the manual's recipe for a lesson
            places |= {(node.module, alias.name) for alias in node.names}
    calls = {}
    for module, name in sorted(places):
        found = getattr(import_module(module), name)
        calls[f"{module}:{name}"] = signature(found)
        for method in sorted(named & set(vars(found))) if isinstance(found, type) else []:
            if method[0] != "_" and callable(getattr(found, method)):
                calls[f"{module}:{name}.{method}"] = signature(getattr(found, method))

    def usage(*command):
        arguments = [sys.executable, "-m", "ibteach", *command, "--help"]
        return subprocess.check_output(arguments, encoding="utf-8")

    def attributes(found):  # those of ipywidgets are not ours to keep
        theirs = [k for k in type(found).__mro__ if not k.__module__.startswith("ibteach")]
        return " ".join(sorted(named.intersection(dir(found)).difference(*map(dir, theirs))))

    return {
        "calls": calls,
        "attributes": {expression: attributes(result(expression)) for expression in RESULTS},
        "options": {
            command: list(dict.fromkeys(re.findall(r"(?:^  |, )(--?[\w-]+)", usage(command), re.M)))
            for command in re.findall(r"^    (\w+)", usage(), re.M)
        },
    }


if __name__ == "__main__":
    if sys.argv[1] == "--here":
        print(json.dumps(record(), indent=1, ensure_ascii=False))
    else:
        from tests.release.releases import HERE, run_on, unpack

        with tempfile.TemporaryDirectory() as folder:
            text = run_on(unpack(sys.argv[1], folder), __file__, "--here", cwd=folder)
        (HERE / f"{sys.argv[1]}.json").write_text(text, encoding="utf-8", newline="\n")
