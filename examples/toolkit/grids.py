"""Meshes of quads and hexahedra, from formulas."""

from __future__ import annotations

import itertools

import numpy as np

TRAILING_EDGE = 1.92  # the exponent that gives it an angle of 14 degrees


def cells_of(numbers: np.ndarray) -> np.ndarray:
    """The quads or hexahedra of an array of point numbers."""
    steps: list[tuple[int, ...]] = [(0, 0), (1, 0), (1, 1), (0, 1)]
    if numbers.ndim == 3:
        steps = [(*step, k) for k, step in itertools.product((0, 1), steps)]
    corners = [numbers[tuple(slice(k, size - 1 + k) for k, size in zip(step, numbers.shape))]
               for step in steps]
    return np.stack([corner.ravel(order="F") for corner in corners], axis=1)


def unit_box(*divisions: int) -> tuple[np.ndarray, np.ndarray]:
    """The points and cells of the unit square or cube, numbered as a structured grid."""
    axes = np.meshgrid(*(np.linspace(0, 1, n + 1) for n in divisions), indexing="ij")
    points = np.stack([axis.ravel(order="F") for axis in axes], axis=1)
    return points, cells_of(np.arange(len(points)).reshape(axes[0].shape, order="F"))


def ring_cells(rings: int, count: int) -> np.ndarray:
    """The quads between closed rings of `count` points each."""
    numbers = np.arange(rings * count).reshape(rings, count)
    return cells_of(np.append(numbers, numbers[:, :1], axis=1))


def around_airfoil(centre: complex, heights: np.ndarray, count: int) -> np.ndarray:
    """Rings of points by the Karman-Trefftz map. Height 0 is an airfoil with a chord of about 1.

    `centre` is that of a circle through 1, and its two parts set the thickness and the camber.
    """
    turns = np.exp(2j * np.pi * np.arange(count) / count)
    radii = 1 + np.tile(heights[:, None], count)
    radii[:, 0] = 1 + np.maximum(heights, heights ** (1 / TRAILING_EDGE))  # the wake shrinks
    circles = (centre + (1 - centre) * radii * turns).ravel()
    ratio = ((circles - 1) / (circles + 1)) ** TRAILING_EDGE
    mapped = TRAILING_EDGE * (1 + ratio) / (1 - ratio) / 4
    return np.c_[mapped.real, mapped.imag, np.zeros(len(mapped))]


def half_wing(
    side: int, layers: int, first: float, far: float
) -> tuple[np.ndarray, np.ndarray, int]:
    """Hexahedra round half a wing of chord 1 and span 3, on the symmetry plane y = 0.

    The wall is an ellipsoid, meshed as half a cube with `side` cells along an edge, and the layers
    have its foci. Returns the points, the cells, and how many points each layer has, from the wall
    outwards.
    """
    corners, cubes = unit_box(side, side // 2, side)
    sides = {(2, 0): [0, 3, 2, 1], (2, 1): [4, 5, 6, 7], (0, 0): [0, 4, 7, 3], (0, 1): [1, 2, 6, 5],
             (1, 1): [2, 3, 7, 6]}
    skin = [cubes[corners[cubes[:, face[0]], axis] == end][:, face]
            for (axis, end), face in sides.items()]
    numbers, faces = np.unique(np.concatenate(skin), return_inverse=True)
    rays = np.tan(np.pi / 4 * (corners[numbers] * [2, 1, 2] - [1, 0, 1]))
    rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    thickness = 0.06 + np.append(0, np.geomspace(first, far, layers))
    radii = np.sqrt(np.array([0.5, 3, 0.06]) ** 2 - 0.06**2 + thickness[:, None] ** 2)
    below = faces.reshape(-1, 4) + len(rays) * np.arange(layers)[:, None, None]
    cells = np.concatenate([below, below + len(rays)], axis=2).reshape(-1, 8)
    return (radii[:, None] * rays).reshape(-1, 3), cells, len(rays)
