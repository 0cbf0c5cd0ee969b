"""OpenFOAM cases, made and judged by OpenFOAM."""

import os
import re
import shutil
import unittest

import numpy as np
from scipy.spatial.transform import Rotation

import foam_cases as foam
import rbfmesh
from blocks import bent
from checks import FileTest, command, snapshot

STRETCH = np.array([1, 1.5, 2 / 3 + 0.2])


class Cases(FileTest):
    def case(self, name="case", *blocks, **options):
        return foam.make(self.folder / name, *blocks, **options)

    def judge(self, case, volume=2):
        """A stretched copy must have the volume of the closed form."""
        moved = self.round_trip(case, points=rbfmesh.read(case).points * STRETCH)
        self.assertAlmostEqual(foam.check_mesh(moved), volume * STRETCH.prod(), places=12)
        changed = {name for name, content in snapshot(moved).items()
                   if content != snapshot(case)[name]}
        self.assertEqual({name.split("/")[-1].split(".")[0] for name in changed}, {"points"})
        return moved

    def test_each_encoding_of_a_polyhedral_mesh(self):
        for form, compression in ("ascii", "off"), ("binary", "off"), ("ascii", "on"):
            with self.subTest(form=form, compression=compression):
                case = self.case(form + compression, polyhedra=True, form=form,
                                 compression=compression)
                counts = dict(line.strip().split(":") for line in foam.run(case, "checkMesh").split(
                    "each type:\n")[1].splitlines()[:7])
                self.assertEqual(rbfmesh.read(case).info["cell_types"], {
                    "hexahedron": int(counts["hexahedra"]), "polyhedron": int(counts["polyhedra"])})
                self.judge(case)

    def test_other_sizes_and_byte_orders(self):
        plain = rbfmesh.read(self.case(polyhedra=True))
        for label, scalar, order in (64, 64, "<"), (32, 64, ">"), (64, 32, "<"):
            with self.subTest(label=label, scalar=scalar, order=order):
                case = shutil.copytree(self.folder / "case", self.folder / f"{label}{scalar}")
                foam.rewrite_in_binary(case, label, scalar, order)
                self.same_but_for_points(rbfmesh.read(case), plain)
                self.close(rbfmesh.read(case).points, plain.points, 1e-7)
                self.round_trip(case, 0 if scalar == 64 else 2e-7)

    def test_neighbours_as_old_versions_list_them(self):
        case = self.case("case", foam.box((2, 1, 1)))
        plain = rbfmesh.read(case)
        self.file("case/constant/polyMesh/neighbour",
                  f"FoamFile {{format ascii;}} 11(1{' -1' * 10})")
        self.same_mesh(rbfmesh.read(case), plain)

    def test_patch_types_and_periodic_pairs(self):
        mesh = rbfmesh.read(self.case("box", foam.box(ends="cyclic")))
        self.has_patch(mesh, "floor", lambda x, y, z: y == 0, "wall")
        self.has_patch(mesh, "mirror", lambda x, y, z: y == 1, "symmetry")
        self.has_patch(mesh, "right", lambda x, y, z: x == 2, "periodic")
        (pair,) = mesh.periodic
        self.assertEqual((pair.first, pair.second, len(pair.points)), ("left", "right", 20))
        self.close(pair.transform[:3], np.c_[np.eye(3), [2, 0, 0]])

        mesh = rbfmesh.read(self.case("sector", foam.SECTOR))
        self.assertEqual(mesh.patch_types["flat"], "empty")
        self.close(mesh.periodic[0].transform[:2],
                   [[0.5, -0.75**0.5, 0, 0], [0.75**0.5, 0.5, 0, 0]])

        mesh = rbfmesh.read(self.case("wedge", foam.WEDGE))
        self.assertEqual(mesh.patch_types["front"], "wedge")
        self.assertEqual(mesh.info["cell_types"], {"hexahedron": 6, "wedge": 3})
        self.assertEqual(rbfmesh.check(mesh).status, "Valid")

    def test_periodic_sides_whose_faces_need_not_match(self):
        turn = "cyclicAMI; transform rotational; rotationAxis (0 0 -1); rotationCentre (0 0 0);"
        shift = "cyclicAMI; transform translational; separationVector (-2 0 0)"
        for name, blocks, row in (
            ("sector", foam.SECTOR.replace("cyclic;", turn), [0.75**0.5, 0.5, 0, 0]),
            ("box", foam.box(ends=shift), [0, 1, 0, 0]),
        ):
            mesh = rbfmesh.read(self.case(name, blocks))
            (pair,) = mesh.periodic
            self.close(pair.transform[1], row)
            first, second = (mesh.points[mesh.patches[side]] for side in (pair.first, pair.second))
            self.close(pair.transform @ [*first.mean(axis=0), 1], [*second.mean(axis=0), 1])

    def test_a_decomposed_case_in_each_state(self):
        case = self.case("case", foam.box(ends="cyclic"), form="binary")
        whole = rbfmesh.read(case)
        foam.decompose(case)
        moved = self.judge(case)
        shutil.rmtree(moved / "constant/polyMesh")
        self.close(rbfmesh.read(moved).points, whole.points * STRETCH, 0)

        shutil.rmtree(case / "constant/polyMesh")
        for state in "with addressing", "as made in parallel":
            with self.subTest(state):
                shutil.rmtree(self.folder / "same")
                shutil.rmtree(self.folder / "moved")
                mesh = rbfmesh.read(case)
                self.close(np.unique(mesh.points, axis=0), np.unique(whole.points, axis=0), 0)
                self.assertEqual(len(mesh.points), len(whole.points))
                self.assertEqual(set(mesh.patches), set(whole.patches))
                self.has_patch(mesh, "left", lambda x, y, z: x == 0, "periodic")
                self.close(mesh.periodic[0].transform[:3, 3], [2, 0, 0])
                self.assertEqual(len(mesh.periodic[0].points), 20)
                self.judge(case)
                for addressing in case.rglob("pointProcAddressing"):
                    addressing.unlink()

        shutil.rmtree(case / "processor3")
        with self.assertRaisesRegex(rbfmesh.ReadError, "processor folder is missing"):
            rbfmesh.read(case)

    def test_processors_with_another_mesh_than_the_case(self):
        case = foam.decompose(self.case())
        foam.make(case, foam.box((2, 2, 2)))
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "another mesh"):
            self.assertEqual(rbfmesh.read(case).info["cells"], 72)

    def test_the_command_on_a_decomposed_polyhedral_case(self):
        case = foam.decompose(self.case(polyhedra=True), (2, 1, 1))
        done = command("morph", case, "-o", self.folder / "new", "--patch", "floor",
                       "--translate", 0, -0.25, 0)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertAlmostEqual(foam.check_mesh(self.folder / "new"), 2.5, places=9)

    def test_the_mesh_of_the_start_time_is_read(self):
        case = self.case()
        rest = rbfmesh.read(case)
        rest.write(self.folder / "wide", 2 * rest.points)
        self.file("case/5/polyMesh/points", snapshot(self.folder / "wide/constant/polyMesh/points"))
        self.close(rbfmesh.read(case).points, rest.points, 0)
        foam.configure(case, start="latestTime")
        self.close(rbfmesh.read(case).points, 2 * rest.points, 0)

    def test_the_start_time_is_the_one_that_openfoam_takes(self):
        case = self.case()
        rest = rbfmesh.read(case)
        for time in 2, 5, 7:
            rest.write(case, rest.points * [time, 1, 1], time=time)
        control = (case / "system/controlDict").read_text()
        control = re.sub("start(From|Time) .*?;", "", control)
        self.file("case/system/more/start", "startTime 5;")
        self.file("case/constant/five", "first 5;")
        self.addCleanup(os.environ.pop, "RESTART")
        os.environ["RESTART"] = "5"
        for text in (
            "", "startFrom latestTime; startFrom firstTime;", "t 5; startTime $t;",
            '#include "more/start"\n', '#include "$FOAM_CASE/constant/five"\nstartTime ${first};',
            '#include "<constant>/five"\n#includeIfPresent "absent"\nstartTime $first;',
            "startTime 2;/* startTime 7;\nstartTime 7; */ // startTime 7;",
            "a {b {t 5;} startTime 2;} startTime $a.b.t;", "a {t 2;} a {u 7;} startTime $:a.t;",
            "usual {startTime 5;} $usual;", "startTime $RESTART;",
            "startTime 5; #default startTime 2;",
            "startTime 2;\n#inputMode protect\nstartTime 5;", 'note "startTime 2; }"; startTime 5;',
            "code #{ startTime 2; } #}; startTime 5;",
            "startTime 2; startFrom startTime;\n#remove startFrom\n",
        ):
            with self.subTest(text):
                start = "startFrom startTime;\n" * (text != "" and "startFrom" not in text)
                self.file("case/system/controlDict", f"{control}{start}{text}\n")
                log = foam.run(case, "refineMesh", "-all", "-overwrite", "-case", shutil.copytree(
                    case, self.folder / f"copy{len(list(self.folder.iterdir()))}"))
                theirs = float(re.search(r"Create polyMesh for time = (\S+)", log)[1])
                self.assertEqual(rbfmesh.read(case).points[:, 0].max(), 2 * theirs)

        start = f"{control}startFrom startTime; mode b;\n"
        self.file("case/system/controlDict", f"{start}#ifeq $mode a\nstartTime 2;\n#else\n"
                  "#if yes\nstartTime 5;\n#else\nstartTime 7;\n#endif\n#endif")
        self.assertEqual(rbfmesh.read(case).points[:, 0].max(), 10)
        for text, cause in (('startTime #calc "2 + 3";', "cannot be told"),
                            ("startTime $absent;", "cannot be told"),
                            ('#include "controlDict"', "cycle"),
                            ("a 1 1;" + "a $a $a;" * 60, "200 times"),
                            ("".join(f"a{k + 1} {{b $a{k};}}" for k in range(99)), "64 deep")):
            self.file("case/system/controlDict", start + text)
            with self.subTest(text), self.assertRaisesRegex(rbfmesh.ReadError, cause):
                rbfmesh.read(case)

    def test_a_turning_mesh_restarts_with_its_morph(self):
        for split in None, (2, 1, 1):
            case = self.case(f"case{bool(split)}", foam.box().replace("symmetryPlane", "wall"),
                             start="latestTime")
            foam.dictionary(case, "dynamicMeshDict", (
                "dynamicFvMesh dynamicMotionSolverFvMesh; motionSolver solidBody;"
                "solidBodyMotionFunction rotatingMotion; origin (0 0 0); axis (0 0 1); omega 0.7;"))
            (case / "system/dynamicMeshDict").rename(case / "constant/dynamicMeshDict")
            foam.run(case, "moveDynamicMesh")
            if split:
                foam.decompose(case, split)
            mesh = rbfmesh.read(case)
            mesh.write(new := self.folder / f"new{bool(split)}", morphed := bent(mesh.points))
            foam.configure(new, start="latestTime", steps=2)
            solver = "moveDynamicMesh"
            foam.run(new, *(foam.in_parallel(2, solver) if split else [solver]))
            turned = Rotation.from_rotvec([0, 0, 0.7]).apply(morphed)
            if split:
                shutil.rmtree(new / "constant/polyMesh")
                shutil.rmtree(new / "1")
            self.close(rbfmesh.read(new).points, turned, 1e-12)

    def test_the_collated_format(self):
        for form in "ascii", "binary":
            with self.subTest(form):
                case = self.case(form, foam.box(ends="cyclic"), form=form)
                whole = rbfmesh.read(case)
                foam.decompose(case, (2, 2, 1), "-fileHandler", "collated")
                self.judge(case)
                shutil.rmtree(case / "constant/polyMesh")
                mesh = rbfmesh.read(case)
                self.close(mesh.points, whole.points, 0)
                self.assertEqual(len(mesh.periodic[0].points), 20)
                for folder in "same", "moved":
                    shutil.rmtree(self.folder / folder)
                self.judge(case)

    def test_non_conformal_cyclic_patches_are_periodic(self):
        boundary = self.case() / "constant/polyMesh/boundary"
        text = boundary.read_text()
        faces = sum(map(int, re.findall(r"(?:nFaces|startFace) +(\d+)", text)[-2:]))
        more = "".join(
            f"on_{a} {{type nonConformalCyclic; nFaces 0; startFace {faces}; neighbourPatch on_{b};"
            f" originalPatch {a}; transformType translational; separation ({shift} 0 0);}}\n"
            for a, b, shift in (("left", "right", -2), ("right", "left", 2)))
        boundary.write_text(text.replace("\n5\n(", "\n7\n(").replace("\n)\n", f"\n{more})\n"))
        (pair,) = rbfmesh.read(self.folder / "case").periodic
        self.assertEqual((pair.first, pair.second), ("left", "right"))
        self.close(pair.transform[:3, 3], [2, 0, 0])

    def test_regions_are_joined(self):
        case = self.case()
        rest = rbfmesh.read(case)
        rest.write(self.folder / "next", rest.points + [2, 0, 0])
        for region, source in ("air", case), ("steel", self.folder / "next"):
            (case / "constant" / region).mkdir()
            shutil.move(source / "constant/polyMesh", case / "constant" / region)
        mesh = rbfmesh.read(case)
        self.has_patch(mesh, "steel/right", lambda x, y, z: x == 4)
        self.assertEqual(rbfmesh.check(mesh).report["mesh"]["points"], 2 * 140 - 20)
        self.round_trip(case)

    def test_where_the_output_goes(self):
        case = self.case()
        mesh, before = rbfmesh.read(case), snapshot(case)
        self.file("notes/a.txt", "mine")
        self.not_written("not an OpenFOAM case", mesh, self.folder / "notes", mesh.points)
        mesh.write(case / "new.foam", 2 * mesh.points)
        self.close(rbfmesh.read(case / "new/new.foam").points, 2 * mesh.points, 0)
        shutil.rmtree(case / "new")
        self.assertEqual(snapshot(case), before)

        packed = self.case("packed", compression="on")
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "kept: 'system/controlDict'"):
            mesh.write(packed, 4 * mesh.points)
        self.assertAlmostEqual(foam.check_mesh(packed), 128)
        mesh.write(packed, 2 * mesh.points, overwrite=True)
        self.assertAlmostEqual(foam.check_mesh(packed), 16)
        self.assertEqual(list(packed.rglob("*.gz")), [])
        mesh.write(case, 3 * mesh.points)
        self.assertAlmostEqual(foam.check_mesh(case), 54)

    def test_a_linked_mesh_is_not_written_through(self):
        base = self.case("base")
        linked = self.folder / "linked"
        shutil.copytree(base / "system", linked / "system")
        (linked / "constant").mkdir()
        (linked / "constant/polyMesh").symlink_to("../../base/constant/polyMesh")
        mesh, before = rbfmesh.read(linked), snapshot(base)
        mesh.write(self.folder / "new", 2 * mesh.points)
        self.assertAlmostEqual(foam.check_mesh(self.folder / "new"), 16)
        self.not_written("a link leads", rbfmesh.read(base), linked, 2 * mesh.points)
        self.assertEqual(snapshot(base), before)

    def test_damage_is_named(self):
        points = self.case("binary", form="binary") / "constant/polyMesh/points"
        points.write_bytes(points.read_bytes().replace(b"(" + bytes(8), b"(" + b"\xff" * 8, 1))
        with self.assertRaisesRegex(rbfmesh.ReadError, "node 0 is not at a usable position"):
            rbfmesh.read(self.folder / "binary")
        case = self.case()
        for name, old, new, cause in (
            ("points", b"\n140\n", b"\n2000000000\n", r"points, line \d+: the file declares 2000"),
            ("faces", b"4(1 8 ", b"4(1 140 ", r"faces, line \d+: 140 is out of range"),
            ("faces", b"4(1 8 ", b"4(1 9 ", "the faces of cell 0 do not close"),
            ("boundary", b"nFaces          18;", b"nFaces 9999;", r"boundary, line \d+: startFace"),
        ):
            path = case / "constant/polyMesh" / name
            sound = path.read_bytes()
            path.write_bytes(sound.replace(old, new, 1))
            with self.subTest(cause), self.assertRaisesRegex(rbfmesh.ReadError, cause):
                rbfmesh.read(case)
            path.write_bytes(sound)


unittest.main()
