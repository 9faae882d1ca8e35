"""Read a scene back as a viewer would: its words, its lines and its pixels."""

import base64
import gzip
import io
import json

import numpy as np
from bs4 import BeautifulSoup
from matplotlib.text import Text
from PIL import Image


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


def opened(picture):
    """Return a picture that is bytes or a `data:` address."""
    if isinstance(picture, str):
        picture = base64.b64decode(picture.split(",")[1])
    return Image.open(io.BytesIO(picture)).convert("RGB")


def assembled(layout, *parts):
    """Put a frame together from pictures and their runs of blocks, as the browser does."""
    side, size = layout["block"], [length * layout["scale"] for length in layout["size"]]
    picture, across = Image.new("RGB", size, "white"), -(-size[0] // side)
    for stored, runs in parts:
        sheet = opened(stored)
        if runs is None:
            picture.paste(sheet)
        for place, count, source in np.reshape(runs or [], (-1, 3)).tolist():
            for n in range(count):
                y, x = (side * k for k in divmod(source + n, sheet.width // side))
                corner = [side * k for k in divmod(place + n, across)][::-1]
                picture.paste(sheet.crop((x, y, x + side, y + side)), corner)
    return picture


def flipbook_in(text):
    """Return the data of the first flipbook in some HTML."""
    data = json.loads(BeautifulSoup(text, "html.parser").find(type="application/json").string)
    return json.loads(gzip.decompress(base64.b64decode(data["book"]))) | {"sheets": data["sheets"]}


def page_picture(book, reel, frame):
    layout = book["layouts"][reel["layout"]]
    parts = [(book["sheets"][n], runs) for n, runs in layout["parts"] + frame["parts"]]
    return assembled(layout, *parts)
