"""Move every control of every open widget, as a reader would. Runs inside a lesson's kernel."""

import datetime
from itertools import product

import ipywidgets as widgets

from ibteach.figures.pointer import data_point
from ibteach.widgets.notches import positions
from ibteach.widgets.registry import descendants, live_widgets
from ibteach.widgets.view import View

SLIDERS = (widgets.IntSlider, widgets.FloatSlider, widgets.FloatLogSlider, widgets.SelectionSlider)
DISPLAYS = (widgets.HTML, widgets.HTMLMath, widgets.Label, widgets.Image, widgets.Output)
DISPLAYS += (widgets.IntProgress, widgets.FloatProgress, widgets.Box, View)
PLACES = [(0.5, 0.5), (0, 0), (1, 0), (1, 1), (0, 1)]  # the middle and the corners of axes
SAMPLES = (
    "sky,umbrella\n" + "sun,no\n" * 40 + "rain,yes\n" * 40 + "sun,yes\nrain,no\n" * 9
).encode()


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
        return [(option,) for option in positions(control)]
    if hasattr(control, "options"):
        return list(positions(control))
    if isinstance(control, widgets.Checkbox | widgets.ToggleButton):
        return [not control.value]
    if isinstance(control, widgets.Text | widgets.Textarea):
        return [control.value + " "]
    if isinstance(control, widgets.FileUpload):
        return [upload()]
    raise TypeError(f"Teach values_to_try how to move a {type(control).__name__}")


def exercise(live):
    """Move all of one widget's controls; return what went wrong."""
    faults = []

    def scrub(what):
        """Take the main slider to both ends and the middle; return the distinct pictures."""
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
    for number, grab in enumerate(live.scene.grabs):
        opening = {name: control.value for name, control in live.inputs.items()}
        points = [data_point(grab.ax, *place) for place in PLACES]
        try:
            for first in range(len(points)):
                live.drag(*points[first : first + 2], ax=live.scene.grabs[number].ax)
        except Exception as error:
            faults.append(f"grab {number}: {error!r}")
        with live.hold():
            for name, value in opening.items():
                live.inputs[name].value = value
    for (ax, handler), place in product(live.scene.hovers, PLACES):
        handler(*data_point(ax, *place))
    controls = [c for c in descendants(live) if not isinstance(c, DISPLAYS)]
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
    return {"widget": live.scene.alt[:60], "grabs": len(live.scene.grabs), "faults": faults}


def exercise_all():
    return [exercise(live) for live in live_widgets()]
