"""A CSV boundary gives the clean result or a message that names the cause."""

import unittest

import numpy as np

import decks
import rbfmesh
from blocks import bar
from checks import FileTest

CLEAN = "id,x,y,z\n0,1.5,0.25,0\n1,-0.125,2.5,0\n1200,0.001,3.75,-2\n"
SEMICOLONS = CLEAN.replace(",", ";")
HEADER, *ROWS = CLEAN.splitlines()
COLUMNS = {"id": [0, 1, 1200], "x": [1.5, -0.125, 0.001], "y": [0.25, 2.5, 3.75], "z": [0, 0, -2]}


def lines(*rows):
    return "\n".join(rows)


SAME = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-32": CLEAN.encode("utf-32"),
    "title in a code page": ("Fl\xfcgel, 5\xb0\n\n" + CLEAN).encode("cp1252"),
    "title with a stray quote": '"12 inch wing\n' + CLEAN,
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons": SEMICOLONS,
    "decimal commas": SEMICOLONS.replace(".", ","),
    "quoted decimal commas": lines(
        *('"' + row.replace(";", '","') + '"' for row in SEMICOLONS.replace(".", ",").split())
    ),
    "separator line": "sep=;\n" + SEMICOLONS,
    "aligned with spaces": "  " + CLEAN.replace(",", "   "),
    "spaces after separators": CLEAN.replace(",", ", "),
    "empty rows": lines(HEADER, "", ROWS[0], "  ", ROWS[1], ",,,", ROWS[2], "", ""),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "NumPy's header": "# " + CLEAN,
    "comment": lines(HEADER, "# wall 1", *ROWS),
    "capitals and units": lines("ID,X (m),Y [m],Z", *ROWS),
    "ParaView's headings": lines('"vtkOriginalPointIds","Points:0","Points:1","Points:2"', *ROWS),
    "columns reversed": lines(*(",".join(row.split(",")[::-1]) for row in CLEAN.split())),
    "another column": lines("note," + HEADER, *('"a, b",' + row for row in ROWS)),
    "remark that starts with a hash": lines("note," + HEADER, *("#3," + row for row in ROWS)),
    "exponents": CLEAN.replace("1200", "1.2E+03").replace("0.001", "1e-3"),
    "typographic minus": CLEAN.replace("-", "\u2212"),
}

REFUSED = {
    "": "empty",
    HEADER: "no rows",
    lines(*ROWS): "no line names the columns",
    CLEAN.replace("2.5", "NaN"): "line 3, column y: 'NaN'",
    CLEAN.replace("2.5", "1e999"): "line 3, column y: '1e999'",
    CLEAN.replace("2.5", "2_5"): "line 3, column y: '2_5'",
    CLEAN.replace("2.5", "10\u00b2"): "line 3, column y",
    CLEAN.replace("2.5", ""): "line 3, column y is empty",
    CLEAN.replace(",-2", ""): "line 4 has 3 fields",
    CLEAN.replace("1200", "#REF!"): "line 4, column id: '#REF!'",
    CLEAN.replace("1200", "7.5"): "'7.5' is not a point id",
    CLEAN.replace("1200", "-1"): "'-1' is not a point id",
    CLEAN.replace(".", ","): "line 2 has 6 fields",
    lines("id,x,y,z,note", "0,1,5,2,0", "1,1,2,0"): "line 3 has 4 fields",
    CLEAN + "Total,1,2,3": "line 5, column id: 'Total'",
    lines(HEADER, ",m,m,m", *ROWS): "line 2 has no numbers",
    CLEAN.replace("2.5", '"2.5'): "check the quotes",
    SEMICOLONS.replace("2.5", "2,5"): "one decimal mark",
    SEMICOLONS.replace("1200", "1.000"): "'1.000' may be a decimal or in thousands",
    "id;x;y\n0;1,250;3": "'1,250' may be a decimal or in thousands",
    'id,x,y\n0,"1,220.50",3': "'1,220.50' has a mark for thousands",
    "id;x;y\n0;1\u00a0220,5;3": "220,5' has a mark for thousands",
    "id,x,y,X\n0,1,2,3": "two columns stand for x",
    "x,y,z,dx,dy\n0,1,2,3,4": "column dz is missing",
    "id,x,y,dx,dy\n0,1,2,3,4": "both ids and displacements",
    "PK\0\0": "not a text file",
}


class Tables(FileTest):
    def boundary(self, content, mesh=None):
        points, _, cells = bar(12, 9, 9)
        mesh = mesh or rbfmesh.Mesh(points, {"hexahedron": cells})
        return rbfmesh.read_boundary(mesh, self.file("boundary.csv", content))

    def test_other_spellings_give_the_same_numbers(self):
        for name, content in SAME.items():
            with self.subTest(name):
                found = self.boundary(content)
                self.assertEqual(
                    dict(zip(COLUMNS, [found.ids.tolist(), *found.targets.T.tolist()])), COLUMNS)

    def test_doubtful_files_are_refused_with_the_cause(self):
        for content, cause in REFUSED.items():
            with self.subTest(cause):
                with self.assertRaises(rbfmesh.ReadError) as caught:
                    self.boundary(content)
                self.assertIn(cause, str(caught.exception))

    def test_displacements(self):
        mesh = self.read("a.su2", decks.su2_channel())
        for table in "x,y,dx,dy\n0.333333,0,.5,-4", "node,dx,dy\n1,.5,-4":
            found = self.boundary(table, mesh)
            self.assertEqual((found.ids.tolist(), found.targets.tolist()),
                             ([1], [[1 / 3 + 0.5, -4, 0]]))
        with self.assertRaisesRegex(rbfmesh.ReadError, "line 2: .* does not single out a point"):
            self.boundary("x,y,dx,dy\n0.3,0,.5,-4", mesh)

    def test_every_bit_survives(self):
        value = 0.1 + 0.2
        self.assertEqual(self.boundary(f"id,x,y,z\n0,{value!r},0,0").targets[0, 0], value)

    def test_ids_are_node_numbers_where_those_fit(self):
        mesh = self.read("a.bdf", decks.nastran_bar())  # its grids count from 1

        def points(heading, *ids):
            found = self.boundary(f"{heading},x,y,z\n" + decks.rows([i, 0, 0, 0] for i in ids),
                                  mesh)
            return found.ids.tolist(), "node numbers" in found.description

        self.assertEqual(points("id", 1, 2), ([0, 1], True))
        self.assertEqual(points("id", 0, 1), ([0, 1], False))
        self.assertEqual(points("id", 24), ([24], False))  # grid 24 lies inside
        self.assertEqual(points("Node ID", 24), ([23], True))
        self.assertEqual(points("index", 1, 2), ([1, 2], False))
        with self.assertRaisesRegex(rbfmesh.ReadError, "line 3: the mesh has no node 46"):
            points("id", 1, 46)

    def test_numbers_that_instances_repeat_are_refused(self):
        mesh = self.read("a.inp", decks.abaqus_assembly())
        with self.assertRaisesRegex(rbfmesh.ReadError, "several zones or instances have a node 10"):
            self.boundary("node,x,y,z\n10,0,0,0", mesh)

    def test_a_row_for_every_point_gives_the_boundary(self):
        mesh = self.read("a.su2", decks.su2_channel())
        found = self.boundary("x,y\n" + decks.rows(2 * mesh.points[:, :2]), mesh)
        self.assertEqual(len(found.ids), 20)
        np.testing.assert_array_equal(found.targets, 2 * mesh.points[found.ids])


unittest.main()
