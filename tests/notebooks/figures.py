"""Read every figure that a lesson shows, in both sizes. Runs inside the lesson's kernel."""

import ast

from IPython.utils.capture import capture_output

from ibteach.figures.scene import Scene
from ibteach.figures.style import presented
from ibteach.widgets.registry import live_widgets
from tests.figures.legibility import faults

_shown, _found = [], []


def watch(shell):
    """From now on, check each still figure, and run its cell once more in the presentation size."""
    bundle = Scene._repr_mimebundle_

    def noted(scene, **options):
        _shown.append(scene)
        return bundle(scene, **options)

    def check(size):
        moving = [live.scene for live in live_widgets()]
        stills = [scene for scene in dict.fromkeys(_shown) if scene not in moving]
        _shown.clear()
        for scene in stills:
            _note(scene, size, faults(scene))
        return stills

    def before(_info):
        nonlocal names
        names = dict(shell.user_ns)

    def after(result):
        if not check("normal"):
            return
        open_widgets = live_widgets()
        tree = ast.parse(shell.transform_cell(result.info.raw_cell))
        if isinstance(tree.body[-1], ast.Expr):
            tree.body[-1:] = ast.parse(f"display({ast.unparse(tree.body[-1])})").body
        with presented(True), capture_output():
            exec(ast.unparse(tree), names)
        check("presentation")
        for live in set(live_widgets()) - set(open_widgets):
            live.close()

    names = {}
    Scene._repr_mimebundle_ = noted
    shell.events.register("pre_run_cell", before)
    shell.events.register("post_run_cell", after)


def _note(scene, size, found):
    _found.extend(f"{scene.alt[:50]}… {size} size, {fault}" for fault in found)


def illegible():
    """Check the widgets too, and return all that is cut off or overlaps."""
    for live in live_widgets():
        for size in ("normal", "presentation"):
            if size == "presentation":
                live._large = True
                live.rebuild()
            _note(live.scene, size, faults(live))
    return _found
