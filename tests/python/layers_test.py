"""Respacing the layers on a wall, against grids made anew and with checkMesh as the judge."""

import json
import unittest

import gmsh
import numpy as np
from scipy.optimize import brentq

import foam_cases as foam
import rbfmesh
from blocks import cells_of, lattice
from checks import FileTest, command


def geometric(first, length, cells):
    """The places of the points along a line whose cells grow by one ratio."""
    powers = np.arange(cells)
    ratio = brentq(lambda r: first * (r ** powers).sum() - length, 0.1, 10, xtol=1e-15)
    return np.r_[0, np.cumsum(first * ratio ** powers)]


def heights(points, lines):
    return np.linalg.norm(np.diff(points[lines], axis=-2), axis=-1)


def growth(points, lines):
    found = heights(points, lines)
    return found[..., 1:] / found[..., :-1]


def ring(first=1e-3):
    """An O-grid round the unit circle, and its points by angle and layer."""
    polar, index = lattice(np.arange(48) * np.pi / 24, 1 + geometric(first, 9, 30))
    angle, radius, _ = polar.T
    points = np.c_[radius * np.cos(angle), radius * np.sin(angle)]
    return rbfmesh.Mesh(points, {"quad": cells_of(np.r_[index, index[:1]])},
                        {"wall": index[:, 0]}), index


def c_grid():
    """Round a thin parabolic plate from x = 0 to 1, with a wake to x = 4."""
    along = np.r_[np.linspace(0, 1, 21), np.linspace(1, 2, 13)[1:]]
    plane, index = lattice(np.r_[-along[:0:-1], along], geometric(1e-4, 1.5, 28))
    s, t, _ = plane.T
    z = (s + 1j * (t + 0.08 * np.maximum(1 - s * s, 0) * np.exp(-t))) ** 2
    index[-13:, 0] = index[12::-1, 0]
    used, index = np.unique(index, return_inverse=True)
    index = index.reshape(65, -1)
    return rbfmesh.Mesh(np.c_[z.real, z.imag][used], {"quad": cells_of(index)},
                        {"wall": np.unique(index[12:-12, 0])}), index


def ball_in_prisms(path):
    """Six layers of prisms on the unit ball, in a ball of tetrahedra."""
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    geo = gmsh.model.geo

    def sphere(radius, size):
        centre = geo.addPoint(0, 0, 0, size)
        tips = {(k, s): geo.addPoint(*(s * radius * np.eye(3)[k]), size)
                for k in range(3) for s in (1, -1)}
        arcs = {(a, b): geo.addCircleArc(tips[a], centre, tips[b])
                for a in tips for b in tips if a[0] < b[0]}
        faces = []
        for x, y, z in ((x, y, z) for x in (1, -1) for y in (1, -1) for z in (1, -1)):
            loop = [arcs[(0, x), (1, y)], arcs[(1, y), (2, z)], -arcs[(0, x), (2, z)]]
            loop = loop if x * y * z > 0 else [-arc for arc in loop[::-1]]
            faces.append(geo.addSurfaceFilling([geo.addCurveLoop(loop)], sphereCenterTag=centre))
        return faces

    wall, far = sphere(1, 0.3), sphere(3, 0.9)
    made = geo.extrudeBoundaryLayer([(2, face) for face in wall], [1] * 6,
                                    list(geometric(0.01, 0.2, 6)[1:]), True)
    tops = [made[k - 1][1] for k, (dimension, _) in enumerate(made) if dimension == 3]
    geo.addVolume([geo.addSurfaceLoop(far), geo.addSurfaceLoop(tops)])
    geo.synchronize()
    for dimension, tags, name in ((2, wall, "wall"), (2, far, "far"),
                                  (3, [tag for _, tag in gmsh.model.getEntities(3)], "fluid")):
        gmsh.model.setPhysicalName(dimension, gmsh.model.addPhysicalGroup(dimension, tags), name)
    gmsh.model.mesh.generate(3)
    gmsh.write(str(path))
    gmsh.finalize()
    return rbfmesh.read(path)


class Structured(FileTest):
    def respaced(self, mesh, patches, first, **properties):
        result = rbfmesh.respace_layers(mesh, patches, first, **properties)
        self.assertEqual((result.status, result.report["warnings"]), ("Valid", []))
        return result

    def test_an_o_grid_is_the_one_that_would_be_made_anew(self):
        mesh, index = ring()
        for first in 1e-6, 1e-4, 2e-2:
            with self.subTest(first):
                result = self.respaced(mesh, ["wall"], first)
                self.close(heights(result.points, index)[:, 0] / first, 1, 1e-8)
                self.close(result.points[index[:, [0, -1]]], mesh.points[index[:, [0, -1]]], 0)
                self.close(result.points, ring(first)[0].points, 1e-8)
                self.close(result.report["layers"]["after"]["growth"],
                           growth(result.points, index).max(), 1e-9)

    def test_the_same_height_changes_nothing(self):
        mesh, _ = ring()
        self.close(self.respaced(mesh, "wall", 1e-3).points, mesh.points, 1e-10)

    def test_each_point_may_have_its_own_height(self):
        mesh, index = ring()
        wall = mesh.patch_points("wall")
        wanted = 1e-4 * (2 + mesh.points[:, 0] / 2)
        table = self.folder / "heights.csv"
        np.savetxt(table, np.c_[mesh.points[wall, :2], wanted[wall]][::-1], delimiter=",",
                   header="x,y,height", comments="")
        for given in wanted[wall], wanted, table:
            found = heights(self.respaced(mesh, "wall", given).points, index)[:, 0]
            self.close(found / wanted[index[:, 0]], 1, 1e-8)

    def test_a_wake_follows_its_wall(self):
        mesh, index = c_grid()
        result = rbfmesh.respace_layers(mesh, "wall", 2e-5, criterion="Finite Volume")
        self.assertEqual((result.status, [*result.report["failed_checks"]]),
                         ("Valid", ["aspect_ratio"]))
        first = heights(result.points, index)[:, 0]
        self.close(first[12:-12] / 2e-5, 1, 1e-6)
        self.assertLess(abs(np.diff(np.log(first))).max(), 0.3)
        self.close(result.points[index[:, 0]], mesh.points[index[:, 0]], 0)
        in_wake = mesh.points[mesh.cells["quad"], 0].min(axis=1) > 1.2
        self.assertLess(result.non_orthogonality[in_wake].max(), 10)

    def channel(self, **regions):
        half = geometric(0.01, 1, 16)
        both = np.r_[half, 2 - half[-2::-1]]
        points, index = lattice(both, both)
        patches = dict(floor=index[:, 0], roof=index[:, -1], left=index[0], right=index[-1])
        return rbfmesh.Mesh(points, {"quad": cells_of(index)}, patches, regions=regions), index

    def test_the_far_wall_keeps_its_height(self):
        mesh, index = self.channel()
        result = self.respaced(mesh, "floor", 1e-3)
        self.close(heights(result.points, index)[:, [0, -1]] - [1e-3, 0.01], 0, 1e-10)
        self.assertLess(abs(np.log(growth(result.points, index))).max(), np.log(1.5))

    def test_four_walls_give_a_symmetric_grid(self):
        mesh, index = self.channel()
        points = self.respaced(mesh, ["floor", "roof", "left", "right"], 1e-3).points[index]
        line = points[0, :, 1]
        self.close([line[1], *(line + line[::-1])], [1e-3, *[2] * 33], 1e-9)
        self.close(points[..., :2], np.stack(np.meshgrid(line, line, indexing="ij"), -1), 1e-9)

    def test_a_backward_step_keeps_its_angles_and_its_corners(self):
        points, index = lattice(np.linspace(-1, 4, 51), np.linspace(-1, 1, 21))
        quads = cells_of(index)
        used, quads = np.unique(quads[points[quads].mean(axis=1)[:, :2].max(axis=1) > 0],
                                return_inverse=True)
        x, y, _ = points[used].round(12).T
        wall = np.flatnonzero((y == -1) | (np.maximum(x, y) == 0))
        points = np.c_[x, y * (1 - np.maximum(x - 3, 0) / 10)]
        mesh = rbfmesh.Mesh(points, {"quad": quads.reshape(-1, 4)}, {"wall": wall})
        result = self.respaced(mesh, "wall", 0.02, criterion="Finite Volume")
        self.assertLess(result.report["non_orthogonality"], 10)
        kinks = (x == 3) & (abs(y) == 1)
        self.close(result.points[kinks], mesh.points[kinks], 0)

    def test_an_interface_between_regions_stays(self):
        mesh, index = self.channel(low=np.arange(32 * 10))
        result = self.respaced(mesh, "floor", 2e-3)
        self.close(result.points[index[:, 10:]], mesh.points[index[:, 10:]], 0)
        self.close(heights(result.points, index)[:, 0], 2e-3, 1e-10)

    def test_a_region_that_stands_on_the_wall_keeps_its_corners(self):
        mesh, index = self.channel(post=(32 * np.arange(20)[:, None] + [15, 16]).ravel())
        result = self.respaced(mesh, "floor", 2e-3)
        self.close(result.points[index[:, 20:]], mesh.points[index[:, 20:]], 0)
        self.close(np.ptp(result.points[index, 1], axis=0), 0, 1e-12)

    def test_a_height_with_no_room_is_told(self):
        result = rbfmesh.respace_layers(ring()[0], "wall", 5)
        self.assertEqual((result.status, result.report["layers"]["missed_points"]), ("Valid", 48))
        self.assertIn("no room", result.report["warnings"][0])

    def test_bad_input_is_refused(self):
        mesh, index = ring()
        curved = rbfmesh.curve(mesh, (mesh.points[index[:, 0]], np.c_[:48, 1:49] % 48)).mesh
        points, corners = lattice([0, 1, 2], [0, 1, 2])
        quads = cells_of(corners)
        plain = rbfmesh.Mesh(points, {"triangle": np.r_[quads[:, :3], quads[:, [0, 2, 3]]]},
                             {"wall": corners[:, 0]})
        for phrase, *arguments in (
            ("positive length", mesh, "wall", 0), ("positive length", mesh, "wall", np.nan),
            ("wall's 48 points", mesh, "wall", [1, 2]), ("No patch", mesh, [], 1),
            ("'wall'", mesh, "wing", 1), ("curved cells", curved, "wall", 1e-4),
            ("no layers", plain, "wall", 0.1),
        ):
            with self.subTest(phrase), self.assertRaisesRegex(rbfmesh.InvalidInput, phrase):
                rbfmesh.respace_layers(*arguments)


class Unstructured(FileTest):
    def test_prisms_grow_evenly_into_the_tetrahedra(self):
        mesh = ball_in_prisms(self.folder / "ball.msh")
        above = dict(mesh.cells["wedge"].reshape(-1, 2, 3).transpose(0, 2, 1).reshape(-1, 2))
        lines = [mesh.patches["wall"]]
        for _ in range(6):
            lines.append([above[point] for point in lines[-1]])
        lines, fixed = np.array(lines).T, mesh.patch_points("wall", "far")
        for first in 1e-3, 0.05:
            with self.subTest(first):
                result = rbfmesh.respace_layers(mesh, "wall", first)
                self.assertEqual((result.status, result.report["warnings"]), ("Valid", []))
                self.close(result.points[fixed], mesh.points[fixed], 0)
                self.close(heights(result.points, lines)[:, 0] / first, 1, 1e-8)
                ratios = growth(result.points, lines)
                self.assertLess((ratios.max(axis=1) / ratios.min(axis=1)).max(), 1.15)
                # Six equal steps lead to cells of about the faces' width.
                self.close(np.median(ratios) / (0.25 / first) ** (1 / 6), 1, 0.15)

    def test_partial_layers_of_snappyhexmesh_pass_checkmesh(self):
        case = foam.snapped(self.folder / "case", level=3)
        mesh, rest = rbfmesh.read(case), foam.findings(case)
        for first in 0.006, 0.025:
            with self.subTest(first):
                done = command("layers", case, "-o", self.folder / "new", "--patch", "body",
                               "--first-height", first, "--json", "--strict")
                report, found = json.loads(done.stdout), foam.findings(self.folder / "new")
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertLessEqual(found["failed"], rest["failed"])
                self.assertLess(found["non_orthogonality"], rest["non_orthogonality"] + 10)
                layers = report["layers"]
                self.assertLess(layers["points_without_layers"], layers["wall_points"] / 4)
                self.close([layers["after"]["least_height"], layers["after"]["greatest_height"]],
                           first, 1e-9)
                walls = mesh.patch_points("body", "far")
                self.close(rbfmesh.read(self.folder / "new").points[walls], mesh.points[walls], 0)

    def test_periodic_sides_stay_matched(self):
        blocks = foam.box((6, 12, 3), "cyclic").replace("simpleGrading (1 1 1)",
                                                        "simpleGrading (1 20 1)")
        mesh = rbfmesh.read(foam.make(self.folder / "case", blocks))
        result = rbfmesh.respace_layers(mesh, "floor", 4e-3 + 1e-5 * mesh.points[:, 0])
        result.write(self.folder / "new")
        self.close(foam.check_mesh(self.folder / "new"), 2, 1e-12)
        self.assertEqual(result.report["layers"]["missed_points"], 0)


if __name__ == "__main__":
    unittest.main()
