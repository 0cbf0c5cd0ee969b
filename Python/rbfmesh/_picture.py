"""The outline of each of a study's designs, over that at rest, as SVG."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple
from xml.sax.saxutils import escape

import numpy as np

from ._arrays import Floats, Indices

_WIDTH, _MARGIN, _LABEL = 320, 10, 24
_MOST_PANELS = 120
_COLOURS = {"Valid": "#1f6fb2"}
_FAULTY = "#c62828"


class Panel(NamedTuple):
    name: str
    status: str
    values: Floats | None


def _outline(flat: Floats, segments: Indices, triangles: Indices) -> Indices:
    """The segments, and the edges at which the triangles end or turn away from the viewer."""
    a, b = (flat[triangles[:, k]] - flat[triangles[:, 0]] for k in (1, 2))
    area = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
    facing = np.sign(area) * (abs(area) > 1e-6 * (a * a + b * b).sum(axis=1))
    ends = np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
    _, first, edge, uses = np.unique(ends[:, 0] * len(flat) + ends[:, 1], return_index=True,
                                     return_inverse=True, return_counts=True)
    agreed = np.bincount(edge, np.repeat(facing, 3), len(uses)) == uses * facing[first // 3]
    return np.concatenate([segments, ends[first[(uses == 1) | ~agreed]]])


def _path(flat: Floats, simplices: tuple[Indices, Indices]) -> str:
    lines = np.unique(flat[_outline(flat, *simplices)].reshape(-1, 4).round(1), axis=0)
    return "".join("M{:g} {:g}L{:g} {:g}".format(*line) for line in lines)


def draw(
    rest: Floats, simplices: tuple[Indices, Indices], targets_of: Callable[[Floats], Floats],
    panels: list[Panel],
) -> str:
    """All are to one scale, and seen along the axis on which the points move least."""
    panels = panels[:_MOST_PANELS]
    shapes = [rest if panel.values is None else targets_of(panel.values) for panel in panels]
    # A design that has failed may lie far away, and would shrink the rest to nothing.
    sound = [shape for shape, panel in zip(shapes, panels) if panel.status == "Valid"] or shapes
    moved = sum(((shape - rest) ** 2).sum(axis=0) for shape in sound) + np.zeros(3)
    shares = (moved / (moved.max() or 1)).round(3)
    hidden = min(range(3), key=lambda k: (shares[k], np.ptp(rest[:, k]), -k))
    seen = [k for k in range(3) if k != hidden]
    low = np.min([shape[:, seen].min(axis=0) for shape in [rest, *sound]], axis=0)
    high = np.max([shape[:, seen].max(axis=0) for shape in [rest, *sound]], axis=0)
    scale = (_WIDTH - 2 * _MARGIN) / ((high - low).max() or 1)
    height = round(scale * (high - low)[1]) + 2 * _MARGIN + _LABEL

    def path(shape: Floats) -> str:
        flat = (shape[:, seen] - [low[0], high[1]]) * [scale, -scale] + [_MARGIN, _MARGIN + _LABEL]
        return _path(flat, simplices)

    across = math.ceil(math.sqrt(len(panels) * height / _WIDTH))
    size = across * _WIDTH, math.ceil(len(panels) / across) * height
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]}" height="{size[1]}" '
        'font-family="sans-serif" font-size="14" stroke-linecap="round">',
        f'<rect width="{size[0]}" height="{size[1]}" fill="white"/>',
    ]
    at_rest = path(rest)
    for k, (panel, shape) in enumerate(zip(panels, shapes)):
        colour = _COLOURS.get(panel.status, _FAULTY)
        label = panel.name if panel.status == "Valid" else f"{panel.name}: {panel.status}"
        outline = "" if panel.values is None else path(shape)
        lines += [
            f'<svg x="{k % across * _WIDTH}" y="{k // across * height}" width="{_WIDTH}" '
            f'height="{height}">',
            f'<path d="{at_rest}" stroke="#bbb"/>',
            f'<path d="{outline}" stroke="{colour}" stroke-width="1.5"/>',
            f'<text x="{_MARGIN}" y="{_LABEL - 4}" fill="{colour}">{escape(label)}</text></svg>',
        ]
    return "\n".join([*lines, "</svg>\n"])
