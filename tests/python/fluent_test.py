"""Fluent's files, judged by closed forms and by OpenFOAM's converters."""

import gzip
import itertools
import unittest

import numpy as np

import foam_cases as foam
import rbfmesh
from checks import FileTest, command
from fluent_files import fluent, sector


class Files(FileTest):
    def test_each_encoding_with_polytopes_zones_and_a_periodic_pair(self):
        for axes, precision, order, reverse in itertools.product((2, 3), (0, 2, 3), "<>", (0, 1)):
            with self.subTest(axes=axes, precision=precision, order=order, reverse=reverse):
                points, cells, zones = sector(axes)
                mesh = self.read("a.cas", fluent(points, cells, zones, precision, order, reverse))
                self.close(mesh.points[:, :axes], points, 2e-7 if precision == 2 else 0)
                self.assertEqual(mesh.info["cell_types"], {
                    2: {"quad": 7, "polygon": 1}, 3: {"hexahedron": 16, "polyhedron": 1}}[axes])
                self.assertEqual({name: set(mesh.patches[name]) for _, name in zones},
                                 {name: nodes for (_, name), nodes in zones.items()})
                self.assertEqual([mesh.patch_types[name] for _, name in zones],
                                 ["wall", "symmetry", "periodic", "periodic"])
                self.assertEqual(list(mesh.regions["core"]), [0])
                self.assertGreater(rbfmesh.check(mesh).scaled_jacobian.min(), 0)
                (pair,) = mesh.periodic
                self.assertEqual(len(pair.points), len(zones["periodic", "low"]))
                self.close(pair.transform[1, :2], np.sin(np.radians([40, 50])), 1e-6)
                self.round_trip(self.folder / "a.cas", 2e-7 * (precision == 2),
                                np.pi * mesh.points / 3)

    def test_the_names_that_keep_the_format(self):
        mesh = self.read("a.cas.gz", gzip.compress(fluent(*sector(), 3)))
        self.round_trip(self.folder / "a.cas.gz", points=2 * mesh.points)
        for name in "b.msh", "b.cas", "b.msh.gz":
            mesh.write(self.folder / name)
            self.assertEqual(rbfmesh.read(self.folder / name).format, "Fluent")
        self.file("b.dat.gz", "results")
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "now stale: 'b.dat.gz'"):
            mesh.write(self.folder / "b.cas", 2 * mesh.points)

    def test_a_cell_that_is_turned_over_stays_so(self):
        mesh = self.read("a.msh", fluent(*sector(2)))
        points = mesh.points.copy()
        points[10] += 2 * (points[11] - points[10])
        with self.assertWarns(rbfmesh.MeshWarning):
            mesh.write(self.folder / "b.msh", points)
        self.assertEqual(rbfmesh.check(rbfmesh.read(self.folder / "b.msh")).status, "Inverted")

    def test_openfoam_writes_it_and_takes_it_back(self):
        case = foam.make(self.folder / "case")
        foam.run(case, "foamMeshToFluent")
        done = command("morph", case / "fluentInterface/case.msh", "-o", case / "new.msh",
                       "--patch", "floor", "--translate", 0, -0.25, 0)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        foam.run(case, "fluent3DMeshToFoam", "new.msh")
        self.assertAlmostEqual(foam.check_mesh(case), 2.5, places=9)

    def test_openfoam_takes_the_files_of_these_tests(self):
        points, cells, zones = sector()
        case = foam.make(self.folder / "case")
        text = fluent(points, cells, zones).split(b"\n(18 ")[0]
        for kind in b"periodic", b"shadow", b"symmetry", b"inlet":
            text = text.replace(b" " + kind + b" ", b" wall ")
        self.file("case/a.msh", b"(2 3)\n" + text[text.index(b"(10 (0"):])
        foam.run(case, "fluent3DMeshToFoam", "a.msh")
        self.assertAlmostEqual(foam.check_mesh(case), 4.5 * np.sin(np.radians(40 / 3)), places=9)

    def test_what_is_not_read_is_named(self):
        text = fluent(*sector())
        self.refused("a.msh", text + b"(59 (1 1 2 3)(2 4 5))", "hanging nodes", "polyhedra")
        self.refused("a.msh", text[:text.index(b"(13 (11")], "a.msh, line ", "cut short")
        self.refused("a.msh", text.replace(b"\n4 ", b"\n4 ff", 1), "which is not defined")
        self.refused("a.cas.h5", b"\x89HDF\r\n\x1a\n", "/file/cff-files no")


unittest.main()
