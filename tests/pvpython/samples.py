"""Small meshes and motions whose boundaries and measures are known without the plugin."""

from dataclasses import dataclass, replace

import numpy as np
from vtkmodules import vtkCommonDataModel as model
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkAppendFilter

from toolkit import data, grids

GHOSTS = "vtkGhostType"

# For each corner of a cell: itself, then the ends of its edges in right-handed order.
CORNERS = {
    model.VTK_TRIANGLE: [[0, 1, 2]],
    model.VTK_QUAD: [[0, 1, 3], [1, 2, 0], [2, 3, 1], [3, 0, 2]],
    model.VTK_TETRA: [[0, 1, 2, 3]],
    model.VTK_WEDGE: [[0, 2, 1, 3], [1, 0, 2, 4], [2, 1, 0, 5],
                      [3, 4, 5, 0], [4, 5, 3, 1], [5, 3, 4, 2]],
    model.VTK_HEXAHEDRON: [[0, 1, 3, 4], [1, 2, 0, 5], [2, 3, 1, 6], [3, 0, 2, 7],
                           [4, 7, 5, 0], [5, 4, 6, 1], [6, 5, 7, 2], [7, 6, 4, 3]],
}
SIMPLICES = {
    model.VTK_QUAD: (model.VTK_TRIANGLE, [[0, 1, 2], [0, 2, 3]]),
    model.VTK_HEXAHEDRON: (model.VTK_TETRA, [[0, 1, 2, 6], [0, 2, 3, 6], [0, 3, 7, 6],
                                             [0, 7, 4, 6], [0, 4, 5, 6], [0, 5, 1, 6]]),
}


@dataclass(frozen=True)
class Sample:
    points: np.ndarray
    cell_type: int
    cells: np.ndarray
    rim: np.ndarray  # the numbers of the points on the boundary

    @property
    def size(self):
        return np.linalg.norm(np.ptp(self.points, axis=0))

    @property
    def centres(self):
        return self.points[self.cells].mean(axis=1)

    def simplices(self):
        cell_type, parts = SIMPLICES[self.cell_type]
        return replace(self, cell_type=cell_type,
                       cells=self.cells[:, parts].reshape(-1, len(parts[0])))

    def moved(self, motion):
        return replace(self, points=motion(self.points))

    def grid(self, **arrays):
        return with_arrays(data.grid(self.points, self.cell_type, self.cells), **arrays)

    def part(self, chosen):
        """A grid of some cells, and the numbers that its points have in the whole."""
        numbers, cells = np.unique(self.cells[chosen], return_inverse=True)
        if len(numbers) == 0:
            return model.vtkUnstructuredGrid(), numbers
        cells = cells.reshape(-1, self.cells.shape[1])
        return data.grid(self.points[numbers], self.cell_type, cells), numbers

    def boundary(self, motion, ids=None, name="vtkOriginalPointIds"):
        """Some points, by default the whole rim, where a motion takes them."""
        ids = self.rim if ids is None else np.asarray(ids)
        return data.point_cloud(motion(self.points[ids]), **{name: ids})

    def jacobians(self, points):
        """cells x corners x d x d, with the mesh at `points`. A planar mesh lies in z = 0."""
        corners = points[self.cells[:, CORNERS[self.cell_type]]]
        edges = corners[:, :, 1:] - corners[:, :, :1]
        return edges[..., :edges.shape[2]].swapaxes(2, 3)

    def shapes(self, points):
        """For each cell, the worst signed mean ratio of the map from rest at a corner."""
        maps = self.jacobians(points) @ np.linalg.inv(self.jacobians(self.points))
        d, determinants = maps.shape[2], np.linalg.det(maps)
        ratios = d * np.abs(determinants) ** (2 / d) / (maps**2).sum(axis=(2, 3))
        return (np.sign(determinants) * ratios).min(axis=1)


def box(*divisions):
    """The unit square in quads or the unit cube in hexahedra, numbered as a structured grid."""
    points, cells = grids.unit_box(*divisions)
    return Sample(np.pad(points, ((0, 0), (0, 3 - len(divisions)))),
                  model.VTK_QUAD if len(divisions) == 2 else model.VTK_HEXAHEDRON,
                  cells, np.flatnonzero(np.isin(points, (0, 1)).any(axis=1)))


def slit_square():
    """8 x 4 quads, cut along y = 0.5 but for the two ends. Points from 45 on are the upper side."""
    sample, slit = box(8, 4), np.arange(19, 26)
    cells = sample.cells.copy()
    cells[(sample.centres[:, 1] > 0.5)[:, None] & np.isin(cells, slit)] += 26
    return replace(sample, points=np.vstack([sample.points, sample.points[slit]]), cells=cells,
                   rim=np.concatenate([sample.rim, slit, slit + 26]))


def ring(around, layers, first=None, outer=4.0):
    """Quads between the unit circle and a wider one. The first layer may be given a height."""
    heights = (np.linspace(0, outer - 1, layers + 1) if first is None
               else np.append(0, np.geomspace(first, outer - 1, layers)))
    angles, radii = np.meshgrid(2 * np.pi * np.arange(around) / around, 1 + heights)
    points = np.stack([radii * np.cos(angles), radii * np.sin(angles), 0 * radii], axis=2)
    numbers = np.arange(radii.size).reshape(radii.shape)
    return Sample(points.reshape(-1, 3), model.VTK_QUAD,
                  grids.cells_of(np.append(numbers, numbers[:, :1], axis=1)),
                  np.append(numbers[0], numbers[-1]))


def ball(divisions):
    """Tetrahedra whose boundary points lie on the unit sphere."""
    def inflate(points):
        cube = 2 * points - 1
        reach = np.abs(cube).max(axis=1, keepdims=True)
        length = np.maximum(np.linalg.norm(cube, axis=1, keepdims=True), 1e-300)
        return cube * (1 - reach + reach**2 / length)

    # Mirrored in each octant, so that no tetrahedron has all four corners on the sphere.
    cubes = box(divisions, divisions, divisions)
    mirrors = [[1, 0, 3, 2, 5, 4, 7, 6], [3, 2, 1, 0, 7, 6, 5, 4], [4, 5, 6, 7, 0, 1, 2, 3]]
    cells = cubes.cells.copy()
    for axis, mirror in enumerate(mirrors):
        low = cubes.centres[:, axis] < 0.5
        cells[low] = cells[low][:, mirror]
    mesh = replace(cubes, cells=cells).simplices().moved(inflate)
    backwards = np.linalg.det(mesh.jacobians(mesh.points))[:, 0] < 0
    mesh.cells[backwards] = mesh.cells[backwards][:, [1, 0, 2, 3]]
    return mesh


def wing(side, layers, first=1e-6, far=40.0):
    """That of grids.half_wing. `rim` is the wall and the far field."""
    points, cells, wall = grids.half_wing(side, layers, first, far)
    return Sample(points, model.VTK_HEXAHEDRON, cells, np.r_[:wall, layers * wall:len(points)])


def flex(amount=1.0):
    """Bends a wing's span into an arc of 0.6 radians, and twists its tip by 10 degrees."""
    def motion(points):
        x, y, z = points.T
        twist, slope = np.radians(10) * amount * y / 3, 0.2 * amount * y
        x, z = x * np.cos(twist) - z * np.sin(twist), x * np.sin(twist) + z * np.cos(twist)
        arm = 5 / amount - z
        return np.stack([x, arm * np.sin(slope), 5 / amount - arm * np.cos(slope)], axis=1)
    return motion


def circle(segments=2000):
    angles = 2 * np.pi * np.arange(segments) / segments
    ends = np.stack([np.arange(segments), np.roll(np.arange(segments), -1)], axis=1)
    return Sample(np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=1),
                  model.VTK_LINE, ends, np.arange(0))


def bend(points):
    """A mild motion that is not affine, and keeps the plane z = 0."""
    x, y, z = points.T
    return points + 0.06 * np.stack([np.sin(2 * y + z), np.cos(3 * x), z * x], axis=1)


def turn_body(degrees, shift=0.0):
    """Turns and shifts the inner circle of a ring, and leaves the outer."""
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return lambda points: np.where(
        np.linalg.norm(points, axis=1, keepdims=True) < 1.5,
        points @ np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]]) + [shift, 0, 0], points)


def add_array(attributes, name, values):
    array = numpy_to_vtk(np.ascontiguousarray(values), deep=True)
    array.SetName(name)
    attributes.AddArray(array)
    return array


def with_arrays(data_set, **point_arrays):
    for name, values in point_arrays.items():
        add_array(data_set.GetPointData(), name, values)
    return data_set


def with_global_ids(data_set, ids, name="NodeIds"):
    data_set.GetPointData().SetGlobalIds(add_array(data_set.GetPointData(), name, ids))
    return data_set


def in_single_precision(data_set):
    data_set.GetPoints().SetData(numpy_to_vtk(data.points(data_set).astype(np.float32), deep=True))
    return data_set


def multiblock(**blocks):
    tree = model.vtkMultiBlockDataSet()
    for index, (name, block) in enumerate(blocks.items()):
        tree.SetBlock(index, block)
        tree.GetMetaData(index).Set(tree.NAME(), name)
    return tree


def mixed(points, *blocks):
    """One grid from (cell type, cells) pairs."""
    grid = data.grid(points, model.VTK_VERTEX, np.zeros((0, 1), int))
    for cell_type, cells in blocks:
        for cell in np.asarray(cells).tolist():
            grid.InsertNextCell(cell_type, len(cell), cell)
    return grid


def flange():
    """A block of hexahedra with a plate of quads at x >= 1, in z = 0.5: their points and cells."""
    block, plate = box(4, 8, 2), box(16, 8).moved(lambda p: p * [2, 1, 1] + [1, 0, 0.5])
    points, numbers = np.unique(np.vstack([block.points, plate.points]).round(12), axis=0,
                                return_inverse=True)
    of_plate = numbers[len(block.points):]
    return (replace(block, points=points, cells=numbers[block.cells], rim=numbers[block.rim]),
            replace(plate, points=points, cells=of_plate[plate.cells], rim=of_plate[plate.rim]))


def notch(points):
    """Cuts deep into the far edge of a flange's plate."""
    x, y, z = points.T
    return np.c_[x, y * (1 - 0.75 * np.exp(-((x - 2) / 0.25) ** 2) * (x > 1)), z]


def appended(*grids):
    """One grid with no point merged, as a reader makes of a file's pieces."""
    append = vtkAppendFilter()
    for grid in grids:
        append.AddInputData(grid)
    append.Update()
    return append.GetOutput()


def leaves(tree):
    if tree.IsA("vtkDataSet"):
        return [tree]
    found, iterator = [], tree.NewIterator()
    iterator.InitTraversal()
    while not iterator.IsDoneWithTraversal():
        found.append(iterator.GetCurrentDataObject())
        iterator.GoToNextItem()
    return found


def connectivity(grid):
    """cells x nodes, for a grid whose cells have one size."""
    return vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(grid.GetNumberOfCells(), -1)
