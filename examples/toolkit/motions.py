"""The boundary maps of the paper's experiments. Each takes and returns points x 3."""

from __future__ import annotations

import numpy as np

from .meshes import INNER_RADIUS


def round_off(points: np.ndarray) -> np.ndarray:
    """Takes the cube [-1, 1]^3 to the unit ball, and so the square in z = 0 to the unit disk."""
    x2, y2, z2 = (points**2).T
    others = ((y2, z2), (z2, x2), (x2, y2))
    return points * np.sqrt([1 - (a + b) / 2 + a * b / 3 for a, b in others]).T


def airfoil_in_square(points: np.ndarray) -> np.ndarray:
    """Takes the annulus's inner circle to a Joukowsky airfoil, and its outer one to a square."""
    radius = np.hypot(points[:, 0], points[:, 1])
    direction = (points[:, 0] + 1j * points[:, 1]) / radius
    centre = -0.12 + 0.06j  # of a circle through 1; the two parts set thickness and camber
    on_circle = centre + (1 - centre) * direction
    airfoil = 0.21 * (on_circle + 1 / on_circle)
    outline = direction * radius / abs(points[:, :2]).max(axis=1)
    moved = np.where(radius < (INNER_RADIUS + 1) / 2, airfoil, outline)
    return np.c_[moved.real, moved.imag, points[:, 2]]
