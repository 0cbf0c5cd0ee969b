"""Small CAD files that Gmsh cannot write, and Gmsh as the judge of which face a node is on."""

import gmsh
import numpy as np
from scipy.spatial import cKDTree

from toolkit import cad_parts


def iges(patches, unit=(2, "MM")):
    """Bezier patches, each a grid of control points, as surfaces that are not joined."""
    def records(text, width):
        lines, line = [], ""
        for word in text.replace(",", ",\0").split("\0"):
            if len(line + word) > width:
                lines, line = [*lines, line], ""
            line += word
        return [line.ljust(width) for line in (*lines, line)]

    head = (f"1H,,1H;,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,{unit[0]},{len(unit[1])}H{unit[1]},1,"
            "0.01,15H20200101.000000,1E-07,1000.,1Ha,1Ha,11,0;")
    sections = {"S": [" " * 72], "G": records(head, 72), "D": [], "P": []}
    for grid in patches:
        sizes = [n - 1 for n in grid.shape[1::-1]]
        knots = [float(k > n) for n in sizes for k in range(2 * n + 2)]
        numbers = [128, *sizes, *sizes, 0, 0, 1, 0, 0, *knots, *[1.0] * (grid.size // 3),
                   *map(float, grid.ravel()), 0.0, 1.0, 0.0, 1.0]
        lines = records(",".join(map(repr, numbers)) + ";", 64)
        entry, start = len(sections["D"]) + 1, len(sections["P"]) + 1
        sections["D"] += [f"{128:8}{start:8}" + f"{0:8}" * 6 + "0" * 8,
                          f"{128:8}{0:8}{0:8}{len(lines):8}{0:8}" + " " * 24 + f"{0:8}"]
        sections["P"] += [f"{line}{entry:8}" for line in lines]
    sections["T"] = ["".join(f"{key}{len(lines):7}" for key, lines in sections.items()).ljust(72)]
    return "".join(f"{line}{key}{k + 1:7}\n" for key, lines in sections.items()
                   for k, line in enumerate(lines))


def vaulted_box(rise):
    """The unit cube, whose roof is z = 1 + 4 rise x (1 - x)."""
    grid = np.stack(np.meshgrid(*[[0, 0.5, 1]] * 3, indexing="ij"), -1)
    grid[1, :, :, 2] *= 1 + 2 * rise
    return [np.take(grid, end, axis) for axis in range(3) for end in (0, -1)]


class Meshed:
    """A part's mesh, with the nodes of each face; for a sheet, of each edge."""

    def __init__(self, path, part, size, order=2, round_circle=12, **parameters):
        with cad_parts.opened(part, **parameters) as dimension:
            cad_parts.generate(dimension, size, order, round_circle)
            gmsh.write(str(path))
            self.nodes = [gmsh.model.mesh.getNodes(*entity, True)[1].reshape(-1, 3)
                          for entity in gmsh.model.getEntities(dimension - 1)]
        self.path, self.part, self.parameters = path, part, parameters

    def off_their_faces(self, rest, points, **change):
        """The greatest, over the faces, of how far its nodes are from being on one new face."""
        tree, worst = cKDTree(rest), 0
        with cad_parts.opened(self.part, **self.parameters | change) as dimension:
            faces = gmsh.model.getEntities(dimension - 1)
            for own, nodes in zip(faces, self.nodes):
                at = points[tree.query(nodes[::1 + len(nodes) // 40])[1]]
                least = np.inf
                for face in sorted(faces, key=lambda face: face != own):
                    feet = gmsh.model.getClosestPoint(*face, at.ravel())[0].reshape(-1, 3)
                    least = min(least, np.linalg.norm(feet - at, axis=1).max())
                    if least < 1e-5:
                        break
                worst = max(worst, least)
        return worst
