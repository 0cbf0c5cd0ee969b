#include "Jobs/inputs/surfaces.h"

#include "Core/mesh/boundary.h"
#include "Core/mesh/plane.h"
#include "Core/support/select.h"
#include "Formats/cad/cad.h"
#include "Formats/formats.h"
#include "Formats/io/scanner.h"
#include "Formats/mesh/joining.h"
#include "Jobs/inputs/boundary_table.h"
#include "Jobs/inputs/curved_cells.h"

namespace rbfmesh::jobs {

using namespace formats;

namespace {

void add_line(Span<Index> points, Surface& surface) {
  for (std::size_t k = 1; k < points.size(); ++k)
    surface.simplices.push_back({points[k - 1], points[k]});
}

void add_fan(Span<Index> points, Surface& surface) {
  for (std::size_t k = 2; k < points.size(); ++k)
    surface.simplices.push_back({points[0], points[k - 1], points[k]});
}

Vec3 read_point(Scanner& in) {
  Vec3 point;
  for (double& x : point) x = in.real("a coordinate");
  return point;
}

Surface read_stl(const InputFile& file) {
  constexpr std::size_t kHeader = 80, kFacet = 50;
  Scanner in(file);
  Surface surface;
  // Binary files may begin with "solid" too, but text has no zero bytes.
  if (file.content().find('\0') != std::string_view::npos) {
    in.seek(0);
    in.bytes(kHeader);
    for (Index left = in.checked_count(in.binary<std::uint32_t>(false), kFacet, "facets"); left > 0;
         --left) {
      in.bytes(3 * sizeof(float));
      for (int corner = 0; corner < 3; ++corner) {
        for (double& x : surface.points.emplace_back()) x = in.binary<float>(false);
      }
      in.bytes(2);
    }
  } else {
    bool is_open = false;
    for (; !in.at_end(); in.line()) {
      const std::string word = upper(in.word());
      if (word == "VERTEX") surface.points.push_back(read_point(in));
      if (word == "SOLID" || word == "ENDSOLID") is_open = word == "SOLID";
      if (word == "ENDLOOP" && surface.points.size() % 3 != 0)
        in.fail("a facet must have three vertices.");
    }
    if (is_open) in.fail("the file ends before endsolid. It may be cut short.");
  }
  for (Index p = 0; p + 2 < count(surface.points); p += 3)
    surface.simplices.push_back({p, p + 1, p + 2});
  return surface;
}

Surface read_obj(const InputFile& file, int dimension) {
  Surface surface;
  std::vector<Index> points;
  for (Scanner in(file); !in.at_end(); in.line()) {
    const std::string_view kind = in.word();
    if (kind == "v") surface.points.push_back(read_point(in));
    if (kind != (dimension == 3 ? "f" : "l")) continue;
    for (points.clear(); in.line_has_more() && in.peek() != '#';) {
      const std::string_view word = in.word();
      std::int64_t number = integer_in(file, word.substr(0, word.find('/')), "a vertex number");
      number += number < 0 ? count(surface.points) : -1;
      if (number < 0 || number >= count(surface.points))
        in.fail(text("there is no vertex ", quote(word), '.'));
      points.push_back(static_cast<Index>(number));
    }
    (dimension == 3 ? add_fan : add_line)(points, surface);
  }
  return surface;
}

Surface read_polyline(const SolverMesh& mesh, const fs::path& path) {
  if (mesh.mesh.dimension() == 3)
    refuse(path, "a table gives a line, but a 3D mesh needs a surface, such as STL.");
  BoundaryTable table = read_boundary_table(path, false);
  table.complete_z(mesh.points());
  Surface surface{table.positions, {}};
  for (Index p = 1; p < count(surface.points); ++p) surface.simplices.push_back({p - 1, p});
  return surface;
}

Surface boundary_of(const Mesh& mesh) {
  const Boundary boundary = find_boundary(mesh);
  Surface surface{mesh.points, {}};
  CurvedCells curved;
  std::vector<Index> corners;
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    const Index cell = boundary.cells[facet];
    if (mesh.element(cell).is_linear() || is_polytope(mesh.element(cell).shape())) {
      mesh.side_corners(cell, boundary.sides[facet], corners);
      (corners.size() == 2 ? add_line : add_fan)(corners, surface);
    } else {
      curved.add_side(mesh.elements[mesh.kinds[cell]], boundary.sides[facet], mesh.cells[cell]);
    }
  }
  curved.tessellate(surface, nullptr);
  return surface;
}

Surface surface_of(const SolverMesh& target, int dimension) {
  if (target.mesh.dimension() == dimension) return boundary_of(Joining(target).joined_mesh());
  Surface surface{target.points(), {}};
  CurvedCells curved;
  for (Index k = 0; dimension == 2 && k < target.beams.size(); ++k) {
    const Span<Index> nodes = target.beams[k];
    nodes.size() == 2 ? add_line(nodes, surface)
                      : curved.add_line(nodes, CurvedCells::Basis::Lagrange);
  }
  for (Index cell = 0; dimension == 3 && cell < target.mesh.cell_count(); ++cell) {
    const Element::Pointer& element = target.mesh.elements[target.mesh.kinds[cell]];
    if (element->is_linear() || is_polytope(element->shape())) {
      add_fan(target.mesh.cells[cell], surface);
    } else {
      curved.add_face(element, target.mesh.cells[cell]);
    }
  }
  curved.tessellate(surface, nullptr);
  return surface;
}

}  // namespace

Surface curving_target(Surface cad, int dimension) {
  const bool has_faces = cad.simplices[0].size() == 3;
  if (dimension == 3 || !has_faces) return cad;
  Surface outline = outline_of(cad);
  return outline.simplices.size() > 0 ? outline : cad;
}

Surface read_surface(const SolverMesh& mesh, const fs::path& path, bool is_for_fit) {
  const int dimension = mesh.mesh.dimension();
  if (is_cad_name(path)) {
    Surface cad = read_cad(path).surface;
    return is_for_fit ? cad : curving_target(std::move(cad), dimension);
  }
  const std::string ending = ending_of(path);
  const bool is_stl = ending == ".STL" || ending == ".STLB";
  if (is_stl && dimension != 3 && !is_for_fit)
    refuse(path, "STL holds a surface, but a 2D mesh needs lines, such as a table of x,y.");
  Surface surface;
  if (is_stl) {
    surface = read_stl(InputFile(path));
  } else if (is_table_name(path)) {
    surface = read_polyline(mesh, path);
  } else if (ending == ".OBJ") {
    const InputFile file(path);
    if (is_for_fit) surface = read_obj(file, 3);
    if (surface.simplices.size() == 0) surface = read_obj(file, dimension);
  } else {
    const SolverMesh file = read_mesh(path);
    const auto is_shell = [](const SolverMesh& of) {
      return of.mesh.dimension() == 2 &&
             principal_frame(select(of.points(), of.mesh.cells.values)).rank() == 3;
    };
    surface = surface_of(file, is_for_fit && (is_shell(mesh) || is_shell(file)) ? 3 : dimension);
  }
  if (surface.simplices.size() == 0)
    refuse(path, text("it has no ", dimension == 3 ? "faces" : "lines", ", which a ", dimension,
                      "D mesh needs."));
  return surface;
}

}  // namespace rbfmesh::jobs
