"""Simplex meshes with exact point counts. The default sizes are those of the paper's Table 1.

As in the paper, points are spread by repulsion and joined by Delaunay's rule. All are seeded.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.spatial import Delaunay, cKDTree

INNER_RADIUS = 0.3


@dataclass(frozen=True)
class SimplexMesh:
    """Positively oriented triangles in z = 0, or tetrahedra. Boundary points come first."""

    points: np.ndarray  # points x 3
    cells: np.ndarray  # cells x 3, or cells x 4
    boundary_count: int

    @property
    def boundary_points(self) -> np.ndarray:
        return self.points[: self.boundary_count]


def _spacing(measure: float, count: float, dimension: int) -> float:
    """The distance between `count` closely packed points that fill an area or a volume."""
    return (measure / count / (3**0.5 / 2 if dimension == 2 else 0.5**0.5)) ** (1 / dimension)


def _repel(
    fixed: np.ndarray, free: np.ndarray, spacing: float, confine: Callable[[np.ndarray], np.ndarray]
) -> np.ndarray:
    """Pushes the free points away from all that are too close, and returns them."""
    reach, points = 1.25 * spacing, np.r_[fixed, confine(free)]
    for _ in range(150 if points.shape[1] == 2 else 40):
        a, b = cKDTree(points).query_pairs(reach, output_type="ndarray").T
        apart = points[a] - points[b]
        length = np.maximum(np.linalg.norm(apart, axis=1, keepdims=True), 1e-12)
        for axis, push in enumerate((0.3 * apart * (reach / length - 1)).T):
            points[:, axis] += np.bincount(np.r_[a, b], np.r_[push, -push], len(points))
        points = np.r_[fixed, confine(points[len(fixed):])]
    return points[len(fixed):]


def _scatter(count: int, dimension: int) -> np.ndarray:
    """Evenly scattered points of the unit cube: multiples of powers of an irrational number."""
    root = 2.0
    for _ in range(60):
        root = (1 + root) ** (1 / (dimension + 1))
    return (0.5 + np.outer(np.arange(1, count + 1), root ** -np.arange(1.0, dimension + 1))) % 1


def _fill_box(boundary: np.ndarray, count: int) -> np.ndarray:
    """`count` points inside [-1, 1]^d, given those on its boundary."""
    dimension = boundary.shape[1]
    spacing = _spacing(2**dimension, count + len(boundary) / 2, dimension)
    limit = 1 - 0.65 * spacing
    start = limit * (2 * _scatter(count, dimension) - 1)
    return _repel(boundary, start, spacing, lambda points: points.clip(-limit, limit))


def _within_radii(low: float, high: float) -> Callable[[np.ndarray], np.ndarray]:
    def confine(points: np.ndarray) -> np.ndarray:
        radius = np.linalg.norm(points, axis=1, keepdims=True)
        return points * radius.clip(low, high) / radius

    return confine


def _tessellate(boundary: np.ndarray, interior: np.ndarray, hole: float = 0) -> SimplexMesh:
    """Joins the points, leaving out cells whose centres are within `hole` of the origin."""
    points = np.r_[boundary, interior]
    cells = Delaunay(points).simplices
    size = np.linalg.det(points[cells[:, 1:]] - points[cells[:, :1]])
    cells[size < 0, :2] = cells[size < 0, 1::-1]
    # Four points of one circle on a flat face can give a tetrahedron with no volume.
    keep = (abs(size) > 1e-13) & (np.linalg.norm(points[cells].mean(axis=1), axis=1) >= hole)
    in_space = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
    return SimplexMesh(in_space, cells[keep], len(boundary))


def _circle(radius: float, count: int) -> np.ndarray:
    angle = 2 * np.pi * np.arange(count) / count
    return radius * np.c_[np.cos(angle), np.sin(angle)]


def _square_outline(per_side: int) -> np.ndarray:
    side = np.linspace(-1, 1, per_side, endpoint=False) - 1j
    outline = np.concatenate([side * turn for turn in (1, 1j, -1, -1j)])
    return np.c_[outline.real, outline.imag]


def square(interior: int = 1906, per_side: int = 50) -> SimplexMesh:
    """The square [-1, 1]^2."""
    outline = _square_outline(per_side)
    return _tessellate(outline, _fill_box(outline, interior))


def annulus(interior: int = 1220, inner: int = 48, outer: int = 152) -> SimplexMesh:
    """The ring between radii INNER_RADIUS and 1. The inner circle's points come first."""
    boundary = np.r_[_circle(INNER_RADIUS, inner), _circle(1, outer)]
    spacing = _spacing(np.pi * (1 - INNER_RADIUS**2), interior + len(boundary) / 2, 2)
    low, high = INNER_RADIUS + 0.65 * spacing, 1 - 0.65 * spacing
    area, turn = _scatter(interior, 2).T
    start = np.sqrt(low**2 + area * (high**2 - low**2)) * np.exp(2j * np.pi * turn)
    inside = _repel(boundary, np.c_[start.real, start.imag], spacing, _within_radii(low, high))
    return _tessellate(boundary, inside, hole=INNER_RADIUS)


def cube(interior: int = 18563, boundary: int = 1500) -> SimplexMesh:
    """The cube [-1, 1]^3."""
    per_edge = round((boundary / 6) ** 0.5)
    ticks = np.linspace(-1, 1, per_edge + 1)
    frame = np.array([p for p in itertools.product(ticks, repeat=3) if (np.abs(p) == 1).sum() > 1])
    parts = [frame]
    for face, share in enumerate(np.array_split(np.arange(boundary - len(frame)), 6)):
        in_face = _fill_box(_square_outline(per_edge), len(share))
        parts.append(np.insert(in_face, face // 2, (-1) ** face, axis=1))
    surface = np.concatenate(parts)
    return _tessellate(surface, _fill_box(surface, interior))


def ball(interior: int = 150, boundary: int = 150) -> SimplexMesh:
    """The unit ball."""

    def directions(height: np.ndarray, turn: np.ndarray) -> np.ndarray:
        around = np.sqrt(1 - height**2) * np.exp(2j * np.pi * turn)
        return np.c_[around.real, around.imag, height]

    k = np.arange(boundary)
    surface = directions((2 * k + 1) / boundary - 1, k * (5**0.5 - 1) / 2)
    spacing = _spacing(4 * np.pi / 3, interior + boundary / 2, 3)
    limit = 1 - 0.65 * spacing
    volume, height, turn = _scatter(interior, 3).T
    start = limit * np.cbrt(volume)[:, None] * directions(2 * height - 1, turn)
    return _tessellate(surface, _repel(surface, start, spacing, _within_radii(0, limit)))
