#include "Formats/mesh/face_cells.h"

#include <algorithm>

#include "Core/support/hash.h"
#include "Core/support/parallel.h"

namespace rbfmesh::formats {
namespace {

/// Sets `loops` to the faces of a cell, all facing outwards.
void gather(const Lists& faces, Span<Index> cell, Lists& loops) {
  loops.offsets.resize(1);
  loops.values.clear();
  for (const Index use : cell) {
    const Span<Index> loop = faces[use / 2];
    loops.push_back(loop);
    if (use % 2 != 0) std::reverse(loops.values.end() - count(loop), loops.values.end());
  }
}

/// Whether each edge is run through as often one way as the other.
bool closes(const Lists& loops) {
  std::uint64_t sum = 0;
  for (Index face = 0; face < loops.size(); ++face) {
    Index from = loops[face][loops[face].size() - 1];
    for (const Index to : loops[face]) {
      const auto [low, high] = std::minmax(from, to);
      const std::uint64_t hash = scramble(static_cast<std::uint64_t>(low) << 32U | high);
      sum += from < to ? hash : -hash;
      from = to;
    }
  }
  return sum == 0 && loops.size() >= 4;
}

struct Recognised {
  Shape shape = Shape::Polyhedron;
  std::array<Index, 8> corners{};
};

/// Of a closed cell.
Recognised recognise(const Lists& loops) {
  const Index faces = loops.size(), uses = count(loops.values);
  const Shape shape = faces == 6 && uses == 24   ? Shape::Hexahedron
                      : faces == 5 && uses == 18 ? Shape::Wedge
                      : faces == 5 && uses == 16 ? Shape::Pyramid
                      : faces == 4 && uses == 12 ? Shape::Tetrahedron
                                                 : Shape::Polyhedron;
  if (shape == Shape::Polyhedron) return {};
  const int width = shape == Shape::Hexahedron || shape == Shape::Pyramid ? 4 : 3;
  Index base = kNone;
  for (Index face = 0; face < faces; ++face) {
    if (loops[face].size() > 4) return {};
    if (count(loops[face]) == width) base = face;
  }
  if (base == kNone) return {};
  Recognised cell{shape};
  auto* const bottom = cell.corners.data();
  std::reverse_copy(loops[base].begin(), loops[base].end(), bottom);
  // Each corner of the base must have one edge that leaves the base.
  const bool pointed = shape == Shape::Pyramid || shape == Shape::Tetrahedron;
  int rising = 0;
  for (Index face = 0; face < faces; ++face) {
    Index from = loops[face][loops[face].size() - 1];
    for (const Index to : loops[face]) {
      const auto corner = std::find(bottom, bottom + width, std::exchange(from, to)) - bottom;
      if (corner == width || std::find(bottom, bottom + width, to) != bottom + width) continue;
      cell.corners[pointed ? width : width + corner] = to;
      rising += 1 << (4 * corner);
    }
  }
  if (rising != (width == 4 ? 0x1111 : 0x111)) return {};
  const int corners = pointed ? width + 1 : 2 * width;
  for (int k = 1; k < corners; ++k) {
    if (std::find(bottom, bottom + k, bottom[k]) != bottom + k) return {};
  }
  return cell;
}

}  // namespace

Index add_cells_of_faces(const Lists& faces, const Lists& cells, std::int64_t first_number,
                         MeshBuilder& builder) {
  std::vector<Recognised> found(cells.size());
  Flags open(cells.size(), 0);
  parallel_chunks(cells.size(), 8192, [&](Index begin, Index end) {
    Lists loops;
    for (Index cell = begin; cell < end; ++cell) {
      gather(faces, cells[cell], loops);
      open[cell] = closes(loops) ? 0 : 1;
      if (!open[cell]) found[cell] = recognise(loops);
    }
  });
  if (const auto broken = std::find(open.begin(), open.end(), 1); broken != open.end())
    return static_cast<Index>(broken - open.begin());
  std::map<Shape, CellType> types;
  for (const Shape shape : {Shape::Tetrahedron, Shape::Hexahedron, Shape::Wedge, Shape::Pyramid})
    types[shape] = linear_type(shape);
  builder.reserve(3, cells.size(), 8);
  Lists loops;
  for (Index cell = 0; cell < cells.size(); ++cell) {
    if (cell % 65536 == 0) check_cancelled();
    if (found[cell].shape != Shape::Polyhedron) {
      builder.add_cell(types[found[cell].shape], found[cell].corners.data(), first_number + cell);
      continue;
    }
    gather(faces, cells[cell], loops);
    builder.add_polyhedron(loops, first_number + cell);
  }
  return kNone;
}

}  // namespace rbfmesh::formats
