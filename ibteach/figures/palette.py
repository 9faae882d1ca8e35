"""Pictures in few colours, for GIFs and for the small PNGs that a notebook keeps."""

from __future__ import annotations

import io

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Palette = NDArray[np.uint8]  # one colour a row

_SIZE = 192
_MOST_FLAT = 64
_FLAT_AREA = 600  # pixels


def palette_of(image: Image.Image) -> Palette:
    """Return the colours of the large flat areas exactly, and others that cover the rest evenly.

    Choosing by area alone would lose the colours of thin lines.
    """
    codes, counts = np.unique(_codes(image), return_counts=True)
    commonest = np.argsort(-counts, kind="stable")[:_MOST_FLAT]
    flat = _colours(codes[commonest[counts[commonest] >= _FLAT_AREA]])
    distinct = Image.fromarray(_colours(codes)[None])
    rest = distinct.quantize(_SIZE - len(flat), Image.Quantize.MAXCOVERAGE).getpalette()
    return np.vstack([flat, np.array(rest, np.uint8).reshape(-1, 3)])


def few_colours(image: Image.Image, palette: Palette | None = None) -> Image.Image:
    """Return the image with each pixel in the nearest colour of `palette`, or of its own."""
    palette = palette_of(image) if palette is None else palette
    pixels = _codes(image)
    codes, choices = np.unique(pixels), palette.astype(np.float32)
    # Pillow's own search drops the low bits, which turns white to grey. These sums are exact.
    nearest, lengths = np.zeros(1 << 24, np.uint8), (choices**2).sum(axis=1)
    for some in np.array_split(codes, len(codes) // 4096 + 1):
        nearest[some] = (lengths - 2 * _colours(some).astype(np.float32) @ choices.T).argmin(axis=1)
    result = Image.fromarray(nearest[pixels])
    result.putpalette(palette.tobytes())
    return result


def small_png(image: Image.Image) -> bytes:
    """Return the image as an opaque PNG of few colours, about a third of the size."""
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    buffer = io.BytesIO()
    few_colours(image).save(buffer, "PNG")
    return buffer.getvalue()


def _codes(image: Image.Image) -> NDArray[np.uint32]:
    return np.asarray(image.convert("RGBA")).view("<u4")[..., 0] & np.uint32(0xFFFFFF)


def _colours(codes: NDArray[np.uint32]) -> Palette:
    return np.ascontiguousarray(codes.astype("<u4").view(np.uint8).reshape(-1, 4)[:, :3])
