"""Studies: a case for each row of a table."""

import csv
import unittest
from xml.etree import ElementTree

import rbfmesh
from blocks import bar
from checks import FileTest, command, snapshot


class Study(FileTest):
    def setUp(self):
        super().setUp()
        points, n, cells = bar(4, 2, 2)
        self.path, self.runs = self.folder / "bar.msh", self.folder / "deep/runs"
        rbfmesh.Mesh(points, {"hexahedron": cells},
                     {"lid": n[:, :, -1].ravel(), "floor": n[:, :, 0].ravel()}).write(self.path)
        self.design = rbfmesh.Design(rbfmesh.read(self.path), {
            "lift": rbfmesh.Offset("lid"), "box": rbfmesh.Lattice("floor", (3, 1, 1))})
        self.design.save(self.folder / "design.json")

    def run_command(self, table):
        return command("study", self.path, self.folder / "design.json",
                       self.file("rows.csv", table),
                       "-o", self.runs)

    def summary(self):
        with open(self.runs / "summary.csv", encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def rows_done(self, table, stop_at=None):
        names = []

        def progress(stage, _):
            if stage.partition(":")[0] == stop_at:
                raise KeyboardInterrupt
            names.append(stage.partition(":")[0])
        rbfmesh.study(self.design, self.file("rows.csv", table), self.runs, progress=progress)
        return sorted(set(names))

    def test_another_format_and_a_table_that_the_summary_would_replace(self):
        table = self.file("deep/runs/summary.csv", "name,lift\na,0.25\n")
        with self.assertRaisesRegex(rbfmesh.WriteError, "own table"):
            rbfmesh.study(self.design, table, self.runs)
        rbfmesh.study(self.design, table, self.runs, format="vtu", overwrite=True)
        self.assertEqual(rbfmesh.read(self.runs / "a/bar.vtu").points[:, 2].max(), 1.25)

    def test_each_row_gets_the_designs_mesh_and_a_bad_one_stops_no_other(self):
        done = self.run_command(
            "name,lift,box.1.0.0.z\na,0.1,0.2\nflat,-1,0\nword,x,0\nlast,,-0.1\n")
        self.assertEqual(done.returncode, 2)
        rows = self.summary()
        self.assertEqual([row["status"] for row in rows], ["Valid", "Inverted", "Error", "Valid"])
        self.assertIn("line 4, column lift", rows[2]["message"])
        self.assertEqual(float(rows[3]["box.1.0.0.z"]), -0.1)
        for name, values in (("a", {"lift": 0.1, "box.1.0.0.z": 0.2}),
                             ("last", {"box.1.0.0.z": -0.1})):
            self.close(rbfmesh.read(self.runs / name / "bar.msh").points,
                       self.design(values).points, 0)
        self.assertEqual(self.run_command("lift\n0.1\n-1").returncode, 1)
        self.assertEqual(self.run_command("lift\n0.1").returncode, 0)

    def test_a_table_reads_as_a_spreadsheet_saves_it(self):
        for table in ('\ufeff# designs\r\nName;lift\r\n"ä; b";0,5\r\n'.encode(),
                      "name\tlift\nä; b\t0.5\n\n".encode("utf-16")):
            self.assertEqual(self.run_command(table).returncode, 0)
            self.assertEqual([(row["name"], row["lift"]) for row in self.summary()],
                             [("ä; b", "0.5")])

    def test_letter_case_units_and_remarks_do_not_count(self):
        self.run_command("Designs of May\nNAME,Lift (mm),Remarks\na,0.5,try 2\n")
        self.assertEqual([(row["status"], row["Lift (mm)"]) for row in self.summary()],
                         [("Valid", "0.5")])

    def test_no_row_replaces_the_input(self):
        table, inner = self.file("rows.csv", "name,lift\na,0.1\n"), self.folder / "inner/a/bar.msh"
        self.design.mesh.write(inner)
        before, design = snapshot(inner), rbfmesh.Design(rbfmesh.read(inner), self.design.motions)
        (row,) = rbfmesh.study(design, table, self.folder / "inner")
        self.assertEqual((row["status"], snapshot(inner)), ("Error", before))

    def test_a_table_that_is_wrong_as_a_whole_writes_nothing(self):
        for table, cause in (("name,rise\na,1", "no value 'rise'"),
                             ("lift,lift\n1,1", "two columns"),
                             ("lift\n", "no rows"), ("name;lift\na;1,250", "thousands")):
            done = self.run_command(table)
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.stderr)
            self.assertFalse(self.runs.exists())

    def test_a_name_stays_text_and_inside_the_folder(self):
        outside = self.folder / "outside"
        outside.mkdir()
        self.runs.mkdir(parents=True)
        (self.runs / "link").symlink_to(outside)
        names = ["../up", str(outside / "a"), "..", "summary.csv", "link", "=1+1", "<b>&", "A", "a"]
        self.run_command("name,lift\n" + "".join(f"{name},0.1\n" for name in names))
        rows = self.summary()
        self.assertEqual([row["name"] for row in rows if row["status"] == "Valid"],
                         ["'=1+1", "<b>&", "A"])
        self.assertEqual((snapshot(outside), list(self.runs.parent.iterdir())), ({}, [self.runs]))
        picture = ElementTree.parse(self.runs / "designs.svg")
        self.assertIn("<b>&", [label.text for label in picture.iterfind(".//{*}text")])

    def test_a_stopped_study_goes_on_and_redoes_what_has_changed(self):
        table = "name,lift\na,0.1\nb,0.2\nc,0.3\n"
        with self.assertRaises(KeyboardInterrupt):
            self.rows_done(table, stop_at="b")
        self.assertEqual([row["name"] for row in self.summary()], ["a"])
        self.assertEqual(self.rows_done(table), ["b", "c"])
        whole = self.summary()
        self.assertEqual(self.run_command(table).returncode, 0)
        self.assertEqual(self.summary(), whole)
        (self.runs / "c/bar.msh").unlink()
        self.assertEqual(self.rows_done(table.replace("0.1", "0.15")), ["a", "c"])
        self.design = rbfmesh.Design(self.design.mesh, self.design.motions, optimization="Off")
        self.assertEqual(self.rows_done(table), ["a", "b", "c"])


if __name__ == "__main__":
    unittest.main()
