"""Read a scene back as a viewer would: its words, its lines and its pixels."""

import numpy as np
from matplotlib.text import Text


def words(artist):
    """Return every text on show in a figure or an axes."""
    return [
        text.get_text() for text in artist.findobj(Text) if text.get_visible() and text.get_text()
    ]


def panel(scene, title):
    [ax] = [ax for ax in scene.axes if ax.get_title("left").startswith(title)]
    return ax


def line(ax, label):
    [found] = [line for line in ax.lines if line.get_label() == label]
    return np.array(found.get_xydata())


def pixels(scene):
    return np.asarray(scene.image(), dtype=int)


def colour_at(scene, ax, x, y):
    """Return the colour on screen at a point in the data's coordinates."""
    picture = pixels(scene)
    across, up = ax.transData.transform((x, y))
    return picture[int(len(picture) - up), int(across)]
