"""A CSV boundary gives the clean result or a message that names the cause."""

import sys
import tempfile
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "examples"))
from toolkit import boundary_table  # noqa: E402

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


def read(content):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "boundary.csv")
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return boundary_table.read(path)


class BoundaryTable(unittest.TestCase):
    def test_other_spellings_give_the_same_numbers(self):
        for name, content in SAME.items():
            with self.subTest(name):
                self.assertEqual(read(content), COLUMNS)

    def test_doubtful_files_are_refused_with_the_cause(self):
        for content, cause in REFUSED.items():
            with self.subTest(cause):
                with self.assertRaises(boundary_table.TableError) as caught:
                    read(content)
                self.assertIn(cause, str(caught.exception))

    def test_displacements(self):
        expected = {"x": [1], "y": [2], "dx": [0.5], "dy": [-4]}
        self.assertEqual(read("x,y,dx,dy\n1,2,.5,-4"), expected)

    def test_every_bit_survives(self):
        value = 0.1 + 0.2
        self.assertEqual(read(f"x,y\n{value!r},0")["x"], [value])


unittest.main()
