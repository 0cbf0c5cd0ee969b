"""Exodus files, written and judged through netCDF4."""

import unittest

import netCDF4
import numpy as np

import rbfmesh
from binary_files import exodus, exodus_bar
from blocks import bar, bent, between, cells_of, lattice
from checks import FileTest


def variables(path):
    with netCDF4.Dataset(path) as file:
        return {name: np.array(values[:]) for name, values in file.variables.items()}


class Files(FileTest):
    def test_each_storage(self):
        for form in "NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4":
            with self.subTest(form):
                path = exodus_bar(self.folder / "a.exo", form=form)
                mesh = rbfmesh.read(path)
                self.has_patch(mesh, "tip", lambda x, y, z: x == 2)
                self.has_patch(mesh, "root", lambda x, y, z: x == 0)
                self.assertEqual((list(mesh.regions), mesh.node_numbers[0]),
                                 (["block_10", "block_20"], 100))
                moved = dict(zip(("coordx", "coordy", "coordz"), bent(bar()[0]).T))
                np.testing.assert_equal(variables(self.round_trip(path)), variables(path) | moved)

    def test_validity_is_judged_on_the_digits_as_written(self):
        path = exodus_bar(self.folder / "a.exo", real="f4")
        self.round_trip(path, 2e-7)
        mesh = rbfmesh.read(path)
        thin = mesh.points * [1, 1, 1e-9] + [0, 0, 1]
        self.assertEqual(rbfmesh.check(rbfmesh.Mesh(thin, mesh.cells)).status, "Valid")
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "After rounding"):
            self.assertEqual(mesh.write(self.folder / "b.exo", thin).status, "Inverted")
        self.not_written("single precision", mesh, self.folder / "c.exo", mesh.points * 1e39)

    def test_node_orders_and_sides(self):
        for kind, shape, nodes, sides in (
            ("TETRA10", "tetra", "12 23 31 14 24 34", "124 234 143 132"),
            ("PYRAMID14", "pyramid", "12 23 34 41 15 25 35 45 13", "125 235 345 415 143"),
            ("WEDGE18", "wedge", "12 23 31 14 25 36 45 56 64 1254 2365 3146",
             "125 236 146 132 456"),
            ("HEX27", "hexahedron", "12 23 34 41 15 26 37 48 56 67 78 85 17 1234 5678 1485 2376 "
             "1265 3487", "126 237 348 158 143 567"),
        ):
            with self.subTest(kind):
                points = between(shape, nodes)
                sets = {face: [(1, k)] for k, face in enumerate(sides.split(), 1)}
                mesh = rbfmesh.read(exodus(self.folder / "a.e", points,
                                           [(kind, [range(len(points))])], sets))
                self.is_straight(mesh)
                for face in sets:
                    a, b, c = points[[int(corner) - 1 for corner in face]]
                    self.has_patch(mesh, face, lambda *p: (np.transpose(p) - a) @ np.cross(
                        b - a, c - a) == 0)

    def test_planar_cells_and_shells_number_their_sides_differently(self):
        points, n = lattice([0, 1], [0, 1])
        for axes, kind, side in (2, "QUAD4", 2), (3, "SHELL4", 4):
            path = exodus(self.folder / "a.g", points[:, :axes], [(kind, cells_of(n))],
                          {"": [(1, side)]})
            self.has_patch(rbfmesh.read(path), "surface_10", lambda x, y, z: x == 1)
            self.round_trip(path)

    def test_a_file_can_be_replaced_twice_but_not_changed_meanwhile(self):
        path = exodus_bar(self.folder / "a.exo")
        mesh = rbfmesh.read(path)
        for scale in 2, 3:
            mesh.write(path, scale * mesh.points)
            self.close(rbfmesh.read(path).points, scale * mesh.points, 0)
        mesh = rbfmesh.read(path)
        with path.open("ab") as file:
            file.write(b"more")
        self.not_written("has changed since it was read", mesh, self.folder / "b.exo", mesh.points)

    def test_damage_is_named(self):
        points, _, cells = bar()
        self.refused("b.exo", exodus_bar(self.folder / "a.exo").read_bytes()[:-120], "cut short")
        self.refused("b.exo", b"not netCDF at all", "b.exo: the netCDF library says")
        for blocks, cause in ([("HEX8", cells + 1)], "'connect1' has the number 37"), (
                [("HEX9", np.c_[cells, cells[:, 0]])], "'HEX9' with 9 nodes"):
            self.refused("b.exo", exodus(self.folder / "a.exo", points, blocks).read_bytes(), cause)
        with netCDF4.Dataset(self.folder / "huge.exo", "w") as file:
            file.createDimension("num_nodes", 10**11)
            file.createVariable("coordx", "f8", ["num_nodes"], zlib=True)
        self.refused("b.exo", (self.folder / "huge.exo").read_bytes(), "declares 1e+11 values")


unittest.main()
