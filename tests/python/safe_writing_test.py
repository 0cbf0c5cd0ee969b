"""A write changes only what belongs to its output, and no other deck or case reads differently."""

import json
import multiprocessing
import os
import random
import shutil
import signal
import subprocess
import time
import unittest

import numpy as np

import decks
import foam_cases as foam
import rbfmesh
from checks import COMMAND, FileTest, command, quietly, snapshot

PROCESSES = multiprocessing.get_context("spawn")


def write_at_once(source, output, scale, barrier):
    mesh = rbfmesh.read(source)
    barrier.wait()
    with quietly():
        mesh.write(output, scale * mesh.points)


class Inputs(FileTest):
    def abaqus(self, folder="job"):
        nodes, elements = decks.abaqus_bar().split("*Element")
        self.file(f"{folder}/parts/nodes.inp", nodes)
        self.file(f"{folder}/parts/mesh.inp", f"*Include, input=nodes.inp\n*Element{elements}")
        self.file(f"{folder}/steel.inp", "*Material, name=Steel\n")
        return self.file(f"{folder}/a.inp",
                         "*Include, input=parts/mesh.inp\n*Include, input=steel.inp\n")

    def dyna(self):
        self.file("job/parts/bar.k", decks.dyna_bar())
        return self.file("job/a.k", "*KEYWORD\n*INCLUDE_PATH\nparts\n*INCLUDE\nbar.k\n*END\n")

    def nastran(self):
        name = "a" * 60 + ".blk"
        self.file(f"library/{name}", decks.nastran_bar("free"))
        return self.file("job/a.bdf", f"INCLUDE '../library/{name[:30]}\n{name[30:]}'\n")

    def case(self, name="job/a"):
        return foam.decompose(foam.make(self.folder / name, foam.box((2, 2, 1))), (2, 1, 1))

    def hidden(self):
        return list(self.folder.rglob(".rbfmesh*"))


class Sequences(Inputs):
    def play(self, first, seed, outputs, writes):
        """Each write is of any earlier output, to any name, and is unmoved one time in four."""
        chance, rest = random.Random(seed), rbfmesh.read(first).points
        scales = {first: 1}
        for _ in range(writes):
            source, output = chance.choice(list(scales)), chance.choice([first, *outputs])
            scale = scales[source] if chance.random() < 0.25 else chance.randrange(2, 99)
            with quietly():
                rbfmesh.read(source).write(output, scale * rest)
            scales[output] = scale
            for path, expected in scales.items():
                self.close(rbfmesh.read(path).points, expected * rest, 1e-9)
        self.assertEqual(self.hidden(), [])

    def test_decks(self):
        for make in self.abaqus, self.dyna, self.nastran:
            for seed in range(8):
                with self.subTest(make.__name__, seed=seed):
                    for folder in self.folder.iterdir():
                        shutil.rmtree(folder)
                    first = make()
                    self.play(first, seed, [
                        self.folder / folder / (name + first.suffix)
                        for folder in ("job", "job/parts", "out", "out/parts", "library")
                        for name in "ab"], 25)

    def test_cases(self):
        first = self.case()
        rbfmesh.read(first).write(first / "b")
        self.play(first, 0, [first / "b", first / "b/c", self.folder / "job/b"], 25)
        self.assertEqual(len(list(self.folder.rglob("points"))), 3 * 4)
        for case in first / "b/c", first:
            whole = rbfmesh.read(case).points
            shutil.rmtree(case / "constant/polyMesh")
            self.close(rbfmesh.read(case).points, whole, 0)

    def test_designs_that_are_written_again_make_no_more_files(self):
        mesh = rbfmesh.read(self.abaqus())
        counts = []
        for scale in 2, 3:
            for name in "job/b.inp", "out/b.inp", "out/c.inp", "job/a.inp":
                mesh.write(self.folder / name, scale * mesh.points)
            counts.append(set(snapshot(self.folder)))
        self.assertEqual(*counts)


class Together(Inputs):
    def test_writers_in_one_folder_each_get_their_own_points(self):
        for source, ending in (self.abaqus(), ".inp"), (self.case(), ".foam"):
            rest = rbfmesh.read(source).points
            for trial in range(3):
                outputs = {scale: self.folder / f"{ending}{trial}/d{scale}{ending}"
                           for scale in (2, 3, 4)}
                barrier = PROCESSES.Barrier(len(outputs))
                writers = [PROCESSES.Process(target=write_at_once,
                                             args=(source, path, scale, barrier))
                           for scale, path in outputs.items()]
                [writer.start() for writer in writers]
                [writer.join() for writer in writers]
                self.assertEqual([writer.exitcode for writer in writers], [0, 0, 0])
                for scale, path in outputs.items():
                    (found,) = path.parent.rglob(path.name)
                    self.close(rbfmesh.read(found).points, scale * rest, 1e-9)
        self.assertEqual(self.hidden(), [])

    def test_a_killed_writer_does_not_keep_the_next_out(self):
        case, output = self.case(), self.folder / "new"
        for k in range(2000):
            self.file(f"job/a/notes/{k}", "x")
        words = ["morph", case, "-o", output, "--patch", "floor", "--translate", 0, -0.25, 0]
        for number in signal.SIGTERM, signal.SIGKILL:
            with subprocess.Popen([COMMAND, *map(str, words)], stderr=subprocess.DEVNULL) as job:
                while job.poll() is None and not any(output.glob(".rbfmesh*/new")):
                    time.sleep(0.001)
                job.send_signal(number)
            if number == signal.SIGTERM:
                self.assertEqual((job.returncode, self.hidden()), (128 + number, []))
            self.assertEqual((command(*words).returncode, self.hidden()), (0, []))
            self.assertEqual(rbfmesh.read(output).points[:, 1].min(), -0.25)
            self.assertEqual(set(snapshot(output)), set(snapshot(case)))
            shutil.rmtree(output)


class Neighbours(Inputs):
    def test_an_include_that_another_deck_reads_stays(self):
        mesh = rbfmesh.read(path := self.abaqus())
        other = self.file("job/modal.inp", "*Include, input=parts/mesh.inp\n")
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "modal.inp includes it too"):
            mesh.write(path, 2 * mesh.points)
        self.close(rbfmesh.read(other).points, mesh.points, 0)
        self.close(rbfmesh.read(path).points, 2 * mesh.points)
        mesh = rbfmesh.read(self.abaqus())
        mesh.write(path, 3 * mesh.points, overwrite=True)
        self.close(rbfmesh.read(other).points, 3 * mesh.points)

    def test_an_include_that_its_owner_has_edited_is_kept(self):
        mesh = rbfmesh.read(self.abaqus())
        mesh.write(output := self.folder / "out/b.inp")
        steel = self.file("out/steel.inp", "*Material, name=Mine\n")
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "steel.inp stays as it is"):
            mesh.write(output, 2 * mesh.points)
        self.assertIn("Mine", steel.read_text())

    def test_an_include_may_be_named_only_if_it_is_a_whole_mesh(self):
        self.abaqus()
        mesh = self.read("bar.inp", decks.abaqus_bar())
        self.not_written("a.inp includes it", mesh, self.folder / "job/steel.inp", mesh.points)
        job = self.file("run.inp", "*Include, input=design.inp\n")
        for scale in 2, 3:
            mesh.write(self.folder / "design.inp", scale * mesh.points)
            self.close(rbfmesh.read(job).points, scale * mesh.points)

    def test_includes_of_one_name_in_two_folders_keep_their_statements(self):
        nodes, elements = decks.abaqus_bar().split("*Element")
        for folder, text in ("one", nodes), ("two", f"*Element{elements}"):
            self.file(f"job/{folder}/part.inp", "*Include, input=data.inp\n")
            self.file(f"job/{folder}/data.inp", text)
        deck = self.file("job/a.inp",
                         "*Include, input=one/part.inp\n*Include, input=two/part.inp\n")
        rbfmesh.read(deck).write(self.folder / "out/a.inp")
        self.assertEqual(snapshot(self.folder / "out"), snapshot(self.folder / "job"))

    def test_a_link_to_the_input_is_replaced_and_not_written_through(self):
        mesh = rbfmesh.read(path := self.abaqus())
        (link := self.folder / "job/b.inp").symlink_to(path)
        for source in mesh, rbfmesh.read(link):
            link.unlink()
            link.symlink_to(path)
            source.write(link, 2 * mesh.points)
            self.close(rbfmesh.read(path).points, mesh.points, 0)
            self.close(rbfmesh.read(link).points, 2 * mesh.points)

    def test_a_jobs_inputs_and_read_only_files_need_overwrite(self):
        path = self.file("a.su2", decks.su2_channel())
        table = self.file("wall.csv", "index,x,y\n0,-0.01,-0.01\n")
        moved = self.file("moved.su2", decks.su2_channel())
        locked = self.file("locked.su2", "old")
        locked.chmod(0o444)
        for boundary, output, cause in (
            (moved, moved, "as an input"), (table, locked, "read-only"),
            (moved, table, "is no mesh"), (table, table, "as an input"),
        ):
            before = snapshot(self.folder)
            words = "morph", path, "-o", output, "--boundary", boundary
            done = command(*words)
            self.assertEqual((done.returncode, snapshot(self.folder)), (2, before))
            self.assertIn(cause, done.stderr)
        self.assertEqual(command(*words, "--overwrite").returncode, 0)
        self.assertEqual(rbfmesh.read(table).format, "SU2")


class Cases(Inputs):
    def test_a_new_design_keeps_edits_and_updates_each_copy_of_the_mesh(self):
        base = foam.make(self.folder / "base")
        self.file("base/0/U", "theirs")
        self.file("base/constant/meshes/1/polyMesh/points", "a later mesh, and no other case")
        mesh, run = rbfmesh.read(base), self.folder / "run"
        mesh.write(run, 2 * mesh.points)
        self.assertEqual(set(snapshot(run)), set(snapshot(base)))
        shutil.rmtree(run / "0")
        foam.decompose(run)
        self.file("run/0/U", "mine")
        self.file("run/processor0/7/U", "a result")
        self.file("base/system/added", "later")
        with self.assertWarns(rbfmesh.MeshWarning) as caught:
            mesh.write(run, 3 * mesh.points)
        self.assertEqual([str(each.message).split(": ")[1] for each in caught.warnings],
                         ["'7'.", "'0/U'."])
        self.assertEqual([(run / name).read_text() for name in ("0/U", "system/added")],
                         ["mine", "later"])
        shutil.rmtree(run / "processor0/7")
        self.assertAlmostEqual(foam.check_mesh(run), 2 * 27)
        self.close(rbfmesh.read(run).points, 3 * mesh.points, 0)

    def test_another_case_is_replaced_only_on_request(self):
        base, other = foam.make(self.folder / "base"), self.case("other")
        self.file("other/9/U", "a result")
        self.file("other/notes", "mine")
        self.file("other/constant/polyMesh/cellLevel", "of the old mesh")
        mesh = rbfmesh.read(base)
        self.not_written("a case with another mesh", mesh, other, mesh.points)
        mesh.write(other, overwrite=True)
        self.assertEqual(set(snapshot(other)) - set(snapshot(base)),
                         {"notes", "system/decomposeParDict"})
        self.assertAlmostEqual(foam.check_mesh(other), 2)

    def test_the_input_is_not_reached_by_another_name(self):
        case = self.case()
        mesh = rbfmesh.read(self.file("job/a/a.foam", ""))
        self.not_written("only another name", mesh, self.file("job/a/b.foam", ""), 2 * mesh.points)
        for name in "5", "processor2", "constant/x", "processor0":
            self.not_written("a part of itself", mesh, case / name, 2 * mesh.points)
        mesh.write(case / "a.foam", 2 * mesh.points)
        self.close(rbfmesh.read(case).points, 2 * mesh.points, 0)


class Series(Inputs):
    def test_time_folders_hold_only_points(self):
        mesh, output = rbfmesh.read(case := self.case()), self.folder / "moving"
        for step in 1, 2, 3, 3:
            mesh.write(output, mesh.points * [step, 1, 1], time=step * 0.1, overwrite=step == 2)
        before, after = snapshot(case), snapshot(output)
        self.assertEqual({name: after[name] for name in before}, before)
        self.assertEqual(set(after) - set(before), {
            f"{home}0.{step}/polyMesh/points"
            for home in ("", "processor0/", "processor1/") for step in (1, 2, 3)})
        volumes = [line.split("Total volume = ")[1].split()[0] for line in
                   foam.run(output, "checkMesh").splitlines() if "Total volume" in line]
        np.testing.assert_allclose([float(text.rstrip(".")) for text in volumes][-3:], [2, 4, 6])

    def test_numbered_files_have_an_index(self):
        mesh = rbfmesh.read(self.abaqus())
        self.file("out/b_00001.inp", "someone else's")
        for step, scale in (0.5, 2), (1, 3), (0.5, 4):
            mesh.write(self.folder / "out/b.inp", scale * mesh.points, time=step)
        files = json.loads((self.folder / "out/b.inp.series").read_text())["files"]
        self.assertEqual(files, [{"name": "b_00000.inp", "time": 0.5},
                                 {"name": "b_00002.inp", "time": 1}])
        for entry, scale in zip(files, (4, 3)):
            step = rbfmesh.read(self.folder / "out" / entry["name"])
            self.close(step.points, scale * mesh.points)
        with self.assertRaisesRegex(rbfmesh.InvalidInput, "finite"):
            mesh.write(os.devnull, time=np.nan)


if __name__ == "__main__":
    unittest.main()
