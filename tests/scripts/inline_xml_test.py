"""A copy with its arrays inline holds what VTK's writer was given, however that appended them."""

import itertools
import unittest

import numpy as np
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader, vtkXMLUnstructuredGridWriter

from commands import ROOT, InScratchFolder, attempt, run
from toolkit import data, inline_xml, meshes

MESH = meshes.annulus(120, 16, 40)


class InlineXml(InScratchFolder):
    def setUp(self):
        super().setUp()
        self.source, self.copy = self.folder / "source.vtu", self.folder / "copy.vtu"

    def write(self, encode=False, compressor=0, header=32, byte_order=1):
        grid, names = data.simplex_grid(MESH), vtkStringArray()
        names.SetName("Names")
        names.InsertNextValue("wall <1>")
        grid.GetFieldData().AddArray(names)
        grid.GetPoints().GetData().GetRange(-1)  # the writer keeps this inside the array's element
        writer = vtkXMLUnstructuredGridWriter()
        writer.SetInputData(grid)
        writer.SetFileName(str(self.source))
        writer.SetDataModeToAppended()
        writer.SetEncodeAppendedData(encode)
        writer.SetCompressorType(compressor)
        writer.SetBlockSize(1024)
        writer.SetHeaderType(header)
        writer.SetByteOrder(byte_order)
        writer.Write()

    def assert_copied(self):
        self.assertNotIn(b"ppended", self.copy.read_bytes())
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(self.copy))
        reader.Update()
        grid = reader.GetOutput()
        np.testing.assert_array_equal(data.points(grid), MESH.points)
        np.testing.assert_array_equal(grid.GetCells().GetConnectivityArray(), MESH.cells.ravel())
        self.assertEqual(grid.GetFieldData().GetAbstractArray("Names").GetValue(0), "wall <1>")

    def test_every_encoding_compression_header_and_byte_order(self):
        for form in itertools.product((False, True), (0, 1, 2), (32, 64), (0, 1)):
            with self.subTest(form):
                self.write(*form)
                self.assertTrue(inline_xml.rewrite(self.source, self.copy))
                self.assert_copied()

    def test_a_file_that_is_cut_short_is_refused(self):
        self.write()
        whole = self.source.read_bytes()
        for content in (whole[:-100], whole[:-100] + whole[-40:]):
            self.source.write_bytes(content)
            with self.assertRaisesRegex(ValueError, "cut short"):
                inline_xml.rewrite(self.source, self.copy)

    def test_the_script_copies_and_overwrites_nothing(self):
        self.write()
        run(ROOT / "scripts/inline-xml", self.source, self.copy)
        self.assert_copied()
        self.assertIn("exists", attempt(ROOT / "scripts/inline-xml", self.copy, self.source).stdout)


unittest.main()
