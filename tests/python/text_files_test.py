"""What holds for every text format: files as people have them, includes, limits and safe writes."""

import gzip
import os
import re
import resource
import signal
import unittest
import zlib

import decks
import rbfmesh
from binary_files import gmsh_block
from blocks import bent
from checks import FileTest, command, snapshot

NUMBER = r"(?<=[ ,])0\.5(?=[ ,\n])"


def in_lower_case(text):
    """Only the keywords, since names keep their case."""
    return re.sub(r"(?m)^(?!Fläche)[*$]?[A-Z]\w*", lambda word: word[0].lower(), text)


VARIANTS = {
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "byte-order mark": lambda text: "\ufeff" + text,
    "lower case": in_lower_case,
    "tabs": lambda text: re.sub(r"(?<=[\d,]) (?=[\d-])", "\t", text),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n \n"),
    "trailing blanks": lambda text: text.replace("\n", "  \n"),
    "no last line end": str.rstrip,
    "Ctrl-Z": lambda text: text + "\x1a",
    "D exponents": lambda text: re.sub(NUMBER, "5.D-1", text),
    "exponents without a letter": lambda text: re.sub(NUMBER, "+5.-1", text),
    "Latin-1": lambda text: text.encode("latin-1"),
    "gzip": lambda text: gzip.compress(text.encode()),
}


class AsPeopleHaveThem(FileTest):
    def samples(self):
        texts = {
            "a.su2": decks.su2_zones(),
            "a.inp": decks.abaqus_assembly().split('*Instance, name="')[0],
            "a.bdf": decks.nastran_bar("free"),
            "a.k": decks.dyna_bar("commas"),
        }
        for version in 2.2, 4.1:
            path = gmsh_block(self.folder / "g.msh", "hexahedron", version=version)
            texts[f"{version}.msh"] = path.read_text()
        return {name: re.sub('Tip|root|(?<=")floor', "Fläche", texts[name]) for name in texts}

    def test_each_variant_reads_the_same_and_stays_as_it_is(self):
        for name, text in self.samples().items():
            clean = self.read(name, text)
            for variant, change in VARIANTS.items():
                with self.subTest(name=name, variant=variant):
                    ending = ".gz" if variant == "gzip" else ""
                    path = self.file(f"Größe 1 {name.upper()}{ending}", change(text))
                    self.same_mesh(rbfmesh.read(path), clean)
                    moved = self.round_trip(path, 1e-13).read_bytes()
                    if variant in ("CRLF", "CR"):
                        self.assertNotRegex(moved, b"[^\r]\n")

    def test_the_format_is_told_by_the_content(self):
        for name, text in self.samples().items():
            self.assertEqual(self.read("mesh.dat", text).format, self.read(name, text).format)
        self.refused("avs.inp", "# AVS UCD\n4 1 0 0 0\n", "not a file of")
        self.refused("a.su2", decks.su2_channel().encode("utf-16"), "UTF-16")

    def test_a_file_that_is_cut_short_names_a_line(self):
        for name, text in self.samples().items():
            end = text.index("*End Part") if name == "a.inp" else len(text) - 20
            for size in range(60, end, 131):
                # A whole deck of these two may end in the same way, so they may only warn.
                with self.assertRaises((rbfmesh.ReadError, rbfmesh.MeshWarning)) as caught:
                    self.read(name, text[:size].rstrip())
                warns = isinstance(caught.exception, Warning) and name in ("a.bdf", "a.k")
                self.assertIn("may be cut short" if warns else f"{name}, line ",
                              str(caught.exception))

    def test_a_whole_deck_may_end_within_a_line(self):
        text = decks.nastran_bar("free")
        with self.assertWarnsRegex(rbfmesh.MeshWarning, "no ENDDATA"):
            mesh = self.read("a.bdf", text[:text.index("ENDDATA")].rstrip())
        self.same_mesh(mesh, self.read("b.bdf", text))


class Limits(FileTest):
    def test_include_cycles(self):
        for name, statement in (("inp", "*INCLUDE, INPUT=%s\n"), ("bdf", "INCLUDE '%s'\n"),
                                ("k", "*INCLUDE\n%s\n")):
            self.file("sub/b", statement % f"../a.{name}")
            self.refused(f"a.{name}", statement % "sub/b", "sub/b, line ", "cycle")
            self.refused(f"a.{name}", statement % "absent", f"a.{name}, line ", "is not there")

    def test_includes_that_multiply(self):
        for level in range(40):
            self.file(f"{level}.inp", f"*INCLUDE, INPUT={level + 1}.inp\n" * 2)
        self.file("40.inp", "")
        self.refused("a.inp", "*INCLUDE, INPUT=0.inp", "200 times its size")

    def test_ranges_and_numbers_beyond_all_memory(self):
        text = decks.abaqus_bar() + "*Node\n9000000000000000000,5,5,5\n"
        mesh = self.read("a.inp", text + "*Nset,nset=Far,generate\n360,9000000000000000000\n")
        self.assertEqual(mesh.patches["Far"].tolist(), [35, 36])

    def test_a_gzip_bomb_is_refused_in_bounded_memory(self):
        packer = zlib.compressobj(9, wbits=31)
        member = packer.compress(b" " * 2**26) + packer.flush()
        before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        self.refused("a.su2.gz", member * 200, "200 times its size plus 64 MB")
        self.assertLess(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before, 400_000)
        self.refused("a.su2.gz", gzip.compress(decks.su2_channel().encode())[:-30], "cut short")

    def test_a_pipe_is_not_waited_for(self):
        os.mkfifo(self.folder / "a.su2")
        with self.assertRaisesRegex(rbfmesh.ReadError, "not a regular file"):
            rbfmesh.read(self.folder / "a.su2")


class Writing(FileTest):
    def setUp(self):
        super().setUp()
        nodes, elements = decks.abaqus_bar().split("*Element")
        self.file("library/nodes.inp", nodes)
        self.file("library/steel.inp", "*Material, name=Steel\n")
        self.file("job/parts/cells.inp", f"*Element{elements}*Include, input=more.inp\n")
        self.file("job/parts/more.inp", "** nothing\n")
        self.deck = self.file("job/a.inp", (
            "*Include, input=../library/nodes.inp\n*Include, input=parts\\cells.inp\n"
            f"*Include, input={self.folder}/library/steel.inp\n"))
        self.mesh = rbfmesh.read(self.deck)
        self.before = snapshot(self.folder)

    def written_to(self, name, points):
        self.mesh.write(self.folder / name, points)
        self.close(rbfmesh.read(self.folder / name).points, points, 1e-15)
        after = snapshot(self.folder)
        return {name for name in after if after[name] != self.before.get(name)}

    def test_includes_go_beside_the_output(self):
        self.assertEqual(self.written_to("x/y/b.inp", bent(self.mesh.points)), {
            f"x/y/{name}.inp" for name in ("b", "nodes", "steel", "parts/cells", "parts/more")})
        moved = (self.folder / "x/y").rename(self.folder / "elsewhere")
        (self.folder / "library").rename(self.folder / "gone")
        self.close(rbfmesh.read(moved / "b.inp").points, bent(self.mesh.points), 1e-15)

    def test_neither_the_input_nor_another_deck_is_overwritten(self):
        self.assertEqual(self.written_to("library/b.inp", 2 * self.mesh.points) - {
            "library/parts/cells.inp", "library/parts/more.inp"},
            {"library/b.inp", "library/b_nodes.inp"})
        self.written_to("out/b.inp", 2 * self.mesh.points)
        self.written_to("out/c.inp", 3 * self.mesh.points)
        self.close(rbfmesh.read(self.folder / "out/b.inp").points, 2 * self.mesh.points, 1e-15)
        self.not_written("the input includes that file", self.mesh,
                         self.folder / "library/nodes.inp", self.mesh.points)

    def test_in_place_nothing_outside_the_folder_changes(self):
        self.assertEqual(self.written_to("job/a.inp", self.mesh.points), set())
        self.assertEqual(self.written_to("job/a.inp", 2 * self.mesh.points),
                         {"job/a.inp", "job/nodes.inp"})

    def test_a_link_does_not_lead_out_of_the_folder(self):
        (self.folder / "out").mkdir()
        (self.folder / "out/parts").symlink_to(self.folder / "library")
        changed = self.written_to("out/b.inp", 2 * self.mesh.points)
        self.assertEqual({name.split("/")[0] for name in changed}, {"out"})

    def test_a_write_that_fails_leaves_nothing(self):
        (self.folder / "out/b.inp").mkdir(parents=True)
        self.not_written("is a folder", self.mesh, self.folder / "out/b.inp", self.mesh.points)
        self.not_written("name of a file of SU2", self.mesh, self.folder / "b.su2",
                         self.mesh.points)

    def test_a_full_disk_leaves_the_old_file(self):
        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        path = self.file("ring.su2", decks.su2_ring())
        before = snapshot(self.folder)
        done = command("morph", path, "-o", path, "--patch", "body", "--rotate", 0, 0, 5,
                       preexec_fn=limit_files)
        self.assertEqual((done.returncode, snapshot(self.folder)), (2, before))
        self.assertIn("File too large", done.stderr)


unittest.main()
