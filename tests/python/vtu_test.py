"""VTK's XML files, made and judged by VTK and meshio."""

import itertools
import re
import unittest

import meshio
import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader, vtkXMLUnstructuredGridWriter

import decks
import foam_cases as foam
import rbfmesh
from binary_files import gmsh_block
from blocks import bar, bent
from checks import FileTest, command
from toolkit import inline_xml


def opened(path):
    """With some versions of Expat, VTK reads no appended data."""
    reader, copy = vtkXMLUnstructuredGridReader(), path.parent / "inline.vtu"
    reader.SetFileName(str(copy if inline_xml.rewrite(path, copy) else path))
    reader.Update()
    return reader.GetOutput()


def arrays(data):
    return {data.GetArrayName(k): vtk_to_numpy(data.GetArray(k))
            for k in range(data.GetNumberOfArrays())}


def saved(grid, path, mode="Appended", compressor="ZLib", base64=True, header=32, order="Little"):
    writer = vtkXMLUnstructuredGridWriter()
    for call in (f"SetDataModeTo{mode}", f"SetCompressorTypeTo{compressor}",
                 f"SetHeaderTypeToUInt{header}", f"SetByteOrderTo{order}Endian"):
        getattr(writer, call)()
    writer.SetEncodeAppendedData(base64)
    writer.SetBlockSize(256)
    writer.SetInputData(grid)
    writer.SetFileName(str(path))
    writer.Write()
    return path


class Files(FileTest):
    def setUp(self):
        super().setUp()
        points, index, cells = bar()
        self.mesh = rbfmesh.Mesh(points, {"hexahedron": cells}, {"tip": index[-1].ravel()},
                                 regions={"some": [0, 3]})
        self.grid = self.mesh.to_vtk()
        speed = numpy_to_vtk(np.sqrt(np.arange(len(cells))), deep=True)
        speed.SetName("Quality")
        self.grid.GetCellData().AddArray(speed)

    def test_each_encoding_keeps_its_arrays(self):
        for options in [("Ascii", "None"), *itertools.product(
                ("Binary", "Appended"), ("None", "ZLib", "LZ4", "LZMA"), (True, False), (32, 64),
                ("Little", "Big"))]:
            with self.subTest(options):
                path = saved(self.grid, self.folder / "a.vtu", *options)
                self.same_mesh(rbfmesh.read(path), self.mesh)
                grid = opened(self.round_trip(path))
                self.close(vtk_to_numpy(grid.GetPoints().GetData()), bent(self.mesh.points), 0)
                np.testing.assert_equal(arrays(grid.GetCellData()), arrays(self.grid.GetCellData()))
                self.same_but_for_points(rbfmesh.Mesh.from_vtk(grid), self.mesh)

    def test_single_precision_stays_so(self):
        self.grid.GetPoints().SetData(numpy_to_vtk(self.mesh.points.astype("f4"), deep=True))
        for mode in "Ascii", "Appended":
            moved = self.round_trip(saved(self.grid, self.folder / "a.vtu", mode), 2e-7)
            self.assertEqual(opened(moved).GetPoints().GetData().GetDataTypeAsString(), "float")

    def test_each_shape_and_order_is_vtks(self):
        for cells, order in itertools.product(("tetra", "wedge", "hexahedron"), range(1, 7)):
            solid = rbfmesh.read(gmsh_block(self.folder / "a.msh", cells, order))
            flat = rbfmesh.curve(self.read("a.su2", decks.su2_channel(nx=2, ny=1)),
                                 ([[0, 0], [1, 0]], [[0, 1]]), order=order).mesh
            for mesh in solid, flat:
                with self.subTest(mesh.info["cell_types"]):
                    mesh.write(ours := self.folder / "ours.vtu")
                    np.testing.assert_equal(rbfmesh.Mesh.from_vtk(opened(ours)).cells, mesh.cells)
                    np.testing.assert_equal(rbfmesh.read(ours).cells, mesh.cells)
                    theirs = saved(mesh.to_vtk(), self.folder / "theirs.vtu")
                    np.testing.assert_equal(rbfmesh.read(theirs).cells, mesh.cells)

    def test_polyhedra(self):
        mesh = rbfmesh.read(foam.make(self.folder / "case", polyhedra=True))
        mesh.write(path := self.folder / "a.vtu")
        for file in path, saved(opened(path), self.folder / "b.vtu"):
            again = rbfmesh.read(file)
            np.testing.assert_equal((again.cells, again.patches), (mesh.cells, mesh.patches))

    def test_pieces_are_joined_and_later_polyhedra_read(self):
        def array(name, values, more=""):
            text = " ".join(map(str, values))
            return f'<DataArray type="Int64" Name="{name}" format="ascii"{more}>{text}</DataArray>'

        def piece(apex):
            points = array("p", [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, apex], ' NumberOfComponents="3"')
            cells = map(array, ["connectivity", "offsets", "types", "face_connectivity",
                                "face_offsets", "polyhedron_to_faces", "polyhedron_offsets"],
                        [range(4), [4], [42], "021013123203", [3, 6, 9, 12], range(4), [4]])
            return (f'<Piece NumberOfPoints="4" NumberOfCells="1"><CellData/><Points>{points}'
                    f"</Points><Cells>{''.join(cells)}</Cells></Piece>")

        mesh = self.read("a.vtu", '<VTKFile type="UnstructuredGrid" version="2.3">'
                         f"<UnstructuredGrid>{piece(1)}{piece(-2)}</UnstructuredGrid></VTKFile>")
        result = rbfmesh.check(mesh)
        self.assertEqual(result.report["mesh"]["points"], 5)
        self.round_trip(self.folder / "a.vtu")
        result.write(self.folder / "b.vtu")
        self.assertEqual((self.folder / "b.vtu").read_text().count('Name="Valid"'), 2)

    def test_a_job_adds_its_arrays_and_replaces_only_a_jobs(self):
        path = saved(self.grid, self.folder / "a.vtu", base64=False)
        for shift in 0.2, 0.6:
            mesh = rbfmesh.read(path)
            tip = mesh.patches["tip"]
            result = rbfmesh.Morph(mesh, tip)(mesh.points[tip] + [0, shift, 0])
            result.write(path)
            found = arrays(opened(path).GetCellData())
            self.close(found["ShapePreservation"], result.shape_preservation, 0)
            self.close(found["RBFMesh Quality"], result.quality, 0)
            self.close(found["Quality"], np.sqrt(np.arange(12)), 0)
            self.assertEqual(path.read_bytes().count(b'"ShapePreservation"'), 1)

    def test_any_job_writes_one_that_meshio_reads(self):
        name = 'a<b>&"c'
        path = self.file("a.su2", decks.su2_zones().replace("floor", name))
        for job in ["check"], ["repair"], ["morph", "--patch", name, "--translate", 0, -0.1, 0]:
            done = command(job[0], path, "-o", self.folder / "look.vtu", *job[1:])
            self.assertEqual((done.returncode, done.stderr), (0, ""))
            theirs = meshio.read(self.folder / "look.vtu")
            self.assertTrue(all(block.all() for block in theirs.cell_data["Valid"]))
            floor = theirs.points[theirs.point_data[f"Patch {name}"] == 1, 1]
            self.close(floor, -0.1 * (job[0] == "morph"))

    def test_files_of_meshio(self):
        for binary, compression in (False, None), (True, None), (True, "zlib"), (True, "lzma"):
            meshio.vtu.write(self.folder / "a.vtu", meshio.Mesh(self.mesh.points, self.mesh.cells),
                             binary, compression)
            self.close(meshio.read(self.round_trip(self.folder / "a.vtu")).points,
                       bent(meshio.read(self.folder / "a.vtu").points), 0)

    def test_damage_is_named(self):
        text = saved(self.grid, self.folder / "a.vtu", "Ascii").read_text()
        self.refused("a.vtu", text[:900], "a.vtu, line ", "cut short")
        self.refused("a.vtu", text.replace('Points="36"', 'Points="37"'), "108 of 111 values")
        self.refused("a.vtu", text.replace("12 12 12", "12 79 12", 1), "type 79", "ParaView")
        self.refused("a.vtu", re.sub("UnstructuredGrid", "PolyData", text), "Merge Blocks")
        packed = saved(self.grid, self.folder / "a.vtu", base64=False).read_bytes()
        self.refused("a.vtu", re.sub(rb'offset="\d+"', b'offset="0"', packed), "another array")
        self.refused("a.vtu", packed[:-200], "cut short")
        self.refused("a.vtu", packed.replace(b"x^", b"xx"), "compressed data is damaged")

    def test_a_file_that_is_not_read_gets_a_route(self):
        for name, route in (("a.vtk", "save that as .vtu"), ("a.unv", "gmsh FILE -save"),
                            ("a.cdb", "export a deck"), ("a.stl", "target of fit"),
                            ("a.frd", "solver's input")):
            self.refused(name, "something\n", route)
        self.refused("points", "FoamFile {}\n1\n(\n(0 0 0)\n)", "the case's folder")


unittest.main()
