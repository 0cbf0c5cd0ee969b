"""CGNS files, written through h5py and judged by the CGNS tools."""

import subprocess
import unittest

import h5py
import numpy as np

import rbfmesh
from binary_files import cgns, cgns_bar, node, section, structured, unstructured
from blocks import CUBE, bent, between, lattice
from checks import FileTest


def box(start, *children):
    points, _ = lattice(np.linspace(start, start + 1, 4), [0, 0.5, 1], [0, 1])
    return structured(f"from {start}", points.reshape(2, 3, 4, 3), *children)


def periodic(name, own, shift):
    motion = [node(key, "DataArray", np.float32(value)) for key, value in (
        ("RotationCenter", [0, 0, 0]), ("RotationAngle", [0, 0, 0]), ("Translation", shift))]
    return node("ZoneGridConnectivity", "ZoneGridConnectivity", None, node(
        name, "GridConnectivity1to1", "other", node("PointRange", "IndexRange", own),
        node("GridConnectivityProperty", "GridConnectivityProperty", None,
             node("Periodic", "Periodic", None, *motion))))


class Files(FileTest):
    def test_hdf5_and_adf_in_each_precision(self):
        for adf, real in (False, "f8"), (True, "f8"), (False, "f4"), (True, "f4"):
            with self.subTest(adf=adf, real=real):
                path = cgns_bar(self.folder / "a.cgns", real, adf=adf)
                self.assertEqual(b"ADF" in path.read_bytes()[:8], adf)
                mesh = rbfmesh.read(path)
                self.has_patch(mesh, "tip", lambda x, y, z: x == 2, "wall")
                self.has_patch(mesh, "end", lambda x, y, z: x == 2)
                for name in "root", "mirror":
                    self.has_patch(mesh, name, lambda x, y, z: x == 0, "symmetry")
                moved = self.round_trip(path)
                changes = subprocess.run(["cgnsdiff", "-d", path, moved], capture_output=True,
                                         text=True, check=True).stdout.splitlines()
                self.assertEqual([line.split()[0] for line in changes],
                                 [f"/Base/bar/GridCoordinates/Coordinate{axis}" for axis in "XYZ"])
                if not adf:
                    with h5py.File(moved) as file:
                        self.close(file["Base/bar/GridCoordinates/CoordinateY/ data"],
                                   bent(mesh.points)[:, 1], 0)

    def test_structured_zones_are_joined_and_paired(self):
        walls = [node("ZoneBC", "ZoneBC", None, node(
            "floor", "BC", "BCWall", node("GridLocation", "GridLocation", location),
            node("PointRange", "IndexRange", [[1, 1, 1], last])))
            for location, last in (("Vertex", [4, 1, 2]), ("JFaceCenter", [3, 1, 1]))]
        path = cgns(self.folder / "a.cgns",
                    box(0, walls[0], periodic("in", [[1, 1, 1], [1, 3, 2]], [2, 0, 0])),
                    box(1, walls[1], periodic("out", [[4, 1, 1], [4, 3, 2]], [-2, 0, 0])))
        mesh = rbfmesh.read(path)
        self.has_patch(mesh, "floor", lambda x, y, z: y == 0, "wall")
        self.has_patch(mesh, "from 1/out", lambda x, y, z: x == 2, "periodic")
        self.assertEqual(rbfmesh.check(mesh).report["mesh"]["points"], 42)
        (pair,) = mesh.periodic
        self.assertEqual((pair.first, pair.second, len(pair.points)),
                         ("from 0/in", "from 1/out", 6))
        self.round_trip(path, points=np.c_[mesh.points[:, 0], np.sqrt(1 + mesh.points[:, 1:])])

    def test_the_seam_of_an_o_grid_stays_shut(self):
        polar, n = lattice(np.geomspace(1, 3, 6), np.linspace(0, 2 * np.pi, 25))
        points = polar[:, :1] * np.c_[np.cos(polar[:, 1]), np.sin(polar[:, 1])]
        path = cgns(self.folder / "a.cgns", structured("ring", points.reshape(25, 6, 2)),
                    dimension=2)
        mesh = rbfmesh.read(path)
        result = rbfmesh.Morph(mesh, n[0])(points[n[0]] + [0, 0.4])
        self.close(result.points[n[:, 0]], result.points[n[:, -1]])
        self.assertGreater(result.points[n[2, 0], 1], 0.1)
        self.round_trip(path, points=result.points)

    def test_node_orders(self):
        for code, shape, nodes in (
            (11, "tetra", "12 23 31 14 24 34"), (21, "pyramid", "12 23 34 41 15 25 35 45"),
            (16, "wedge", "12 23 31 14 25 36 45 56 64 1254 2365 3146"),
            (19, "hexahedron", "12 23 34 41 15 26 37 48 56 67 78 85 "
             "1234 1265 2376 3487 4158 5678 17"),
        ):
            points = between(shape, nodes)
            cells = section("cells", code, 1, 1, range(1, len(points) + 1))
            self.is_straight(rbfmesh.read(cgns(self.folder / "a.cgns",
                                               unstructured("one", points, 1, cells))))

    def test_polyhedra_in_the_old_layout_and_the_new(self):
        loops = [[int(c) for c in face] for face in "1432 5678 1265 2376 3487 4158".split()]
        faces = [1, -2, 3, 4, 5, 6]
        old = (section("faces", 22, 1, 6, np.c_[[4] * 6, loops]),
               section("cells", 23, 7, 1, [6, *faces]))
        new = [(*part[:3], (*part[3], node("ElementStartOffset", "DataArray", offsets)))
               for part, offsets in ((section("faces", 22, 1, 6, loops), range(0, 25, 4)),
                                     (section("cells", 23, 7, 1, faces), [0, 6]))]
        for sections in old, new:
            path = cgns(self.folder / "a.cgns", unstructured("one", 1.0 * CUBE, 1, *sections))
            self.assertEqual(rbfmesh.read(path).info["cell_types"], {"polyhedron": 1})
            self.round_trip(path)

    def test_damage_is_named(self):
        for cells, cause in ((section("cells", 17, 1, 1, range(2, 10)), "uses vertex 9"),
                             (section("cells", 17, 1, 2, range(1, 9)), "broken at element 2"),
                             (section("cells", 39, 1, 1, range(1, 9)), "above order 2")):
            path = cgns(self.folder / "a.cgns", unstructured("one", 1.0 * CUBE, 1, cells))
            self.refused("b.cgns", path.read_bytes(), "b.cgns: in the zone 'one'", cause)
        self.refused("b.cgns", path.read_bytes()[:3000], "b.cgns: the CGNS library says")


unittest.main()
