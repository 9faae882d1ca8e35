"""Move every control of every open widget, as a reader would. Runs inside a lesson's kernel."""

import datetime

import ipywidgets as widgets

from ibteach.widgets.registry import live_widgets
from ibteach.widgets.transport import positions

SLIDERS = (widgets.IntSlider, widgets.FloatSlider, widgets.FloatLogSlider, widgets.SelectionSlider)
DISPLAYS = (widgets.HTML, widgets.HTMLMath, widgets.Label, widgets.Image, widgets.Output)
DISPLAYS += (widgets.IntProgress, widgets.FloatProgress, widgets.Box)
SAMPLES = (
    "sky,umbrella\n" + "sun,no\n" * 40 + "rain,yes\n" * 40 + "sun,yes\nrain,no\n" * 9
).encode()


def descendants(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from descendants(child)


def upload():
    moment = datetime.datetime(2024, 1, 1, tzinfo=datetime.UTC)
    file = {"name": "weather.csv", "type": "text/csv", "size": len(SAMPLES)}
    return (file | {"content": memoryview(SAMPLES), "last_modified": moment},)


def values_to_try(control):
    """Return both ends of a range, and every choice of a list."""
    if isinstance(control, SLIDERS):
        notches = positions(control)
        return [notches[0], notches[-1]]
    if isinstance(control, widgets.Play | widgets.BoundedIntText | widgets.BoundedFloatText):
        return [control.min, control.max]
    if isinstance(control, widgets.IntText | widgets.FloatText):
        return [control.value + (control.step or 1)]
    if isinstance(control, widgets.SelectMultiple):
        return [(option,) for option in control._options_values]
    if hasattr(control, "_options_values"):
        return list(control._options_values)
    if isinstance(control, widgets.Checkbox | widgets.ToggleButton):
        return [not control.value]
    if isinstance(control, widgets.Text | widgets.Textarea):
        return [control.value + " "]
    if isinstance(control, widgets.FileUpload):
        return [upload()]
    raise TypeError(f"Teach values_to_try how to move a {type(control).__name__}")


def exercise(live):
    """Move all of one widget's controls; return the number of moves and what went wrong."""
    faults, moves = [], 0

    def scrub(what):
        """Take the main slider to both ends and the middle; return the distinct pictures."""
        nonlocal moves
        moves += 1
        seen, errors, notches = (
            set(),
            {str(live.error)} if live.error else set(),
            positions(live.slider),
        )
        start = live.slider.value
        for value in (notches[0], notches[len(notches) // 2], notches[-1], start):
            live.slider.value = value
            seen.add(bytes(live.picture.value))
            if live.error:
                errors.add(repr(live.error))
        faults.extend(f"{what}: {error}" for error in sorted(errors)[:1])
        return seen

    if len(scrub("the main slider")) < 2:
        faults.append("the main slider does not change the picture")
    controls = [
        c for c in descendants(live) if not isinstance(c, DISPLAYS) and c is not live.slider
    ]
    # Buttons and uploads may replace the data, so they come last.
    controls.sort(key=lambda control: isinstance(control, widgets.Button | widgets.FileUpload))
    for control in controls:
        name = f"{type(control).__name__} {control.description!r}"
        if isinstance(control, widgets.Button):
            control.click()
            scrub(name)
            continue
        start = control.value
        for value in values_to_try(control):
            if value != start:
                control.value = value
                scrub(f"{name} = {value!r}"[:100])
        if not isinstance(control, widgets.FileUpload):
            control.value = start
    return {"widget": live.scene.alt[:60], "moves": moves, "faults": faults}


def exercise_all():
    return [exercise(live) for live in live_widgets()]
