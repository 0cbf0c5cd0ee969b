#include "Formats/io/numbers.h"
#include "Formats/vtu/data_arrays.h"
#include "Formats/vtu/vtk_cells.h"
#include "Formats/vtu/vtu.h"

namespace rbfmesh::formats {
namespace {

using Values = std::vector<double>;

/// The arrays of the Cells element.
struct CellArrays {
  Values ids, ends, codes, faces, face_ends;

  void end_cell(int code) {
    ends.push_back(static_cast<double>(ids.size()));
    codes.push_back(code);
    face_ends.push_back(code == kVtkPolyhedron ? static_cast<double>(faces.size()) : -1);
  }

  void add(const Mesh& mesh, const fs::path& output) {
    std::vector<VtkElement> kinds;
    for (const Element::Pointer& element : mesh.elements) {
      const Shape shape = element->shape();
      const auto kind = is_polytope(shape)
                            ? VtkElement{shape == Shape::Polygon ? kVtkPolygon : kVtkPolyhedron, {}}
                            : as_vtk(*element);
      if (!kind)
        cannot_write(output,
                     text("VTK has no cell like those with ", element->nodes().size(), " nodes."));
      kinds.push_back(*kind);
    }
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      const auto& [code, order] = kinds[mesh.kinds[cell]];
      const Span<Index> nodes = mesh.cells[cell];
      if (order.empty()) ids.insert(ids.end(), nodes.begin(), nodes.end());
      for (const int node : order) ids.push_back(nodes[node]);
      if (code == kVtkPolyhedron) faces.push_back(count(mesh.cell_faces[cell]));
      for (const Index face : code == kVtkPolyhedron ? mesh.cell_faces[cell] : Span<Index>()) {
        faces.push_back(count(mesh.faces[face]));
        faces.insert(faces.end(), mesh.faces[face].begin(), mesh.faces[face].end());
      }
      end_cell(code);
    }
  }

  void add_lines(const Lists& lines) {
    for (Index line = 0; line < lines.size(); ++line) {
      const Span<Index> nodes = lines[line];
      ids.push_back(nodes[0]);
      ids.push_back(nodes[nodes.size() - 1]);
      ids.insert(ids.end(), nodes.begin() + 1, nodes.end() - 1);
      end_cell(nodes.size() == 2 ? kVtkLine : kVtkLagrangeCurve);
    }
  }
};

Values marks(const std::vector<Index>& members, std::size_t size) {
  Values values(size, 0);
  for (const Index member : members) values[member] = 1;
  return values;
}

}  // namespace

Written write_vtu(const SolverMesh& mesh, const Points& points, const Orientation& /*orientation*/,
                  const Output& output) {
  CellArrays cells;
  cells.add(mesh.mesh, output.path);
  cells.add(mesh.shells, output.path);
  cells.add_lines(mesh.beams);
  const ByteCoding coding{ByteCoding::Compressor::Zlib, 8, is_big_endian()};
  // meshio reads no later version.
  std::string out = text(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
      "byte_order=\"LittleEndian\" "
      "header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n<UnstructuredGrid>\n<Piece "
      "NumberOfPoints=\"",
      points.size(), "\" NumberOfCells=\"", cells.codes.size(), "\">\n<PointData>\n");
  const auto add = [&](std::string_view name, const char* type, const Values& values,
                       const char* more = "") {
    out += array_element(name, type, values, coding, more) + '\n';
  };
  const auto add_results = [&](const std::vector<NamedArray>& arrays, Index size) {
    for (const NamedArray& array : arrays)
      out += result_element(
                 array.name, array, size, [](Index k) { return k; }, coding) +
             '\n';
  };
  for (const Patch& patch : mesh.patches)
    add(text(kPatchArray, patch.name), "UInt8", marks(patch.points, points.size()));
  add_results(output.options.point_arrays, count(points));
  out += "</PointData>\n<CellData>\n";
  for (const Region& region : mesh.regions)
    add(text(kRegionArray, region.name), "UInt8", marks(region.cells, cells.codes.size()));
  add_results(output.options.cell_arrays, count(cells.codes));
  out += "</CellData>\n<Points>\n";
  add("Points", "Float64", {points[0].data(), points[0].data() + 3 * points.size()},
      " NumberOfComponents=\"3\"");
  out += "</Points>\n<Cells>\n";
  add("connectivity", "Int32", cells.ids);
  add("offsets", "Int64", cells.ends);
  add("types", "UInt8", cells.codes);
  if (!cells.faces.empty()) {
    add("faces", "Int32", cells.faces);
    add("faceoffsets", "Int64", cells.face_ends);
  }
  out += "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  output.transaction.write(output.path, is_gzip_name(output.path) ? gzip(out) : out);
  return {points};
}

}  // namespace rbfmesh::formats
