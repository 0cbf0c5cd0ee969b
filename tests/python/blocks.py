"""Small meshes from formulas, from which the tests write solvers' files."""

import itertools

import numpy as np

CUBE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0],
                 [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])
CORNERS = {
    "hexahedron": CUBE,
    "tetra": CUBE[[0, 1, 3, 4]],
    "wedge": CUBE[[0, 1, 3, 4, 5, 7]],
    "pyramid": np.r_[CUBE[:4], [[0.5, 0.5, 1]]],
}


def lattice(*axes):
    """The points of a grid with the first axis running fastest, and their indices by i, j, k."""
    points = np.array([p[::-1] for p in itertools.product(*axes[::-1])], float)
    index = np.arange(len(points)).reshape([len(axis) for axis in axes[::-1]]).T
    return np.pad(points, ((0, 0), (0, 3 - len(axes)))), index


def cells_of(index):
    """The quads or hexahedra of a grid's indices."""
    corners = CUBE[:2 ** index.ndim, :index.ndim]
    parts = [index[tuple(slice(c, n - 1 + c) for c, n in zip(corner, index.shape))].T.ravel()
             for corner in corners]
    return np.stack(parts, axis=1)


def bar(nx=3, ny=2, nz=2):
    """Hexahedra in a box of 2 x 1 x 1: the points, their indices by i, j, k, and the cells."""
    points, index = lattice(np.linspace(0, 2, nx + 1), np.linspace(0, 1, ny + 1),
                            np.linspace(0, 1, nz + 1))
    return points, index, cells_of(index)


def between(shape, nodes):
    """A straight cell's corners, and then the mean of each group of corners in `nodes`.

    The corners count from 1, as in the formats' manuals.
    """
    corners = CORNERS[shape].astype(float)
    more = [corners[[int(c) - 1 for c in group]].mean(axis=0) for group in nodes.split()]
    return np.array([*corners, *more])


def bent(points):
    """A smooth motion that changes every digit of every coordinate."""
    x, y, z = points.T
    return np.c_[x + np.sin(y + 1) / 7, y + np.cos(x) / 9 + z / 11, z * np.sqrt(1.1) + x / 13 + 0.1]


def bent_in_plane(points):
    return bent(points) * [1, 1, 0]
