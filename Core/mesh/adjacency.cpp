#include "Core/mesh/adjacency.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "Core/mesh/unions.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

/// A side, by its four lowest corners and a checksum of the others.
struct KeyedSide {
  std::array<Index, 4> corners;
  std::uint64_t rest;
  Index cell;
  int side;

  bool matches(const KeyedSide& other) const {
    return corners[1] == other.corners[1] && corners[2] == other.corners[2] &&
           corners[3] == other.corners[3] && rest == other.rest;
  }
};

/// Calls pair(side, twin) for each of the sides at one point, with the first other side that
/// matches it, or null.
template <class Pair>
void pair_sides(std::vector<KeyedSide>& sides, const Pair& pair) {
  // The few at an ordinary point are compared sooner than they are sorted.
  const bool sorts = sides.size() > 64;
  if (sorts) {
    std::stable_sort(sides.begin(), sides.end(), [](const KeyedSide& a, const KeyedSide& b) {
      return std::tie(a.corners, a.rest) < std::tie(b.corners, b.rest);
    });
  }
  for (auto first = sides.begin(), last = first; first != sides.end(); first = last) {
    const auto differs = [&](const KeyedSide& other) { return !first->matches(other); };
    last = sorts ? std::find_if(first, sides.end(), differs) : sides.end();
    for (auto side = first; side != last; ++side) {
      const auto twin = std::find_if(first, last, [&](const KeyedSide& other) {
        return side->matches(other) && &other != &*side;
      });
      pair(*side, twin == last ? nullptr : &*twin);
    }
  }
}

/// Sorts the corners that it is given.
template <class Iterator>
KeyedSide side_of(Iterator first, Iterator last, Index cell, int side) {
  for (Iterator next = first; next != last; ++next) {
    for (Iterator at = next; at != first && *at < *(at - 1); --at) std::iter_swap(at, at - 1);
  }
  last = std::unique(first, last);
  KeyedSide found{{kNone, kNone, kNone, kNone}, 0, cell, side};
  for (std::size_t k = 0; first != last; ++first, ++k) {
    if (k < found.corners.size()) {
      found.corners[k] = *first;
    } else {
      found.rest = found.rest * 0x9e3779b97f4a7c15U + *first;
    }
  }
  return found;
}

/// Finds the sides of a cell whose lowest corner is a given point.
class SideLister {
 public:
  explicit SideLister(const Mesh& mesh) : mesh_(mesh) {
    for (const Element::Pointer& element : mesh.elements) {
      const ShapeTopology& shape = topology(element->shape());
      Kind& kind = kinds_.emplace_back(Kind{&shape, {}});
      for (int side = 0; side < count(shape.sides); ++side) {
        for (const int corner : shape.sides[side]) kind.sides_at[corner] |= 1U << unsigned(side);
      }
    }
  }

  void append(Index cell, Index point, std::vector<Index>& corners,
              std::vector<KeyedSide>& sides) const {
    const Kind& kind = kinds_[mesh_.kinds[cell]];
    if (kind.shape->sides.empty()) {
      for (int side = 0; side < mesh_.side_count(cell); ++side) {
        mesh_.side_corners(cell, side, corners);
        if (*std::min_element(corners.begin(), corners.end()) == point)
          sides.push_back(side_of(corners.begin(), corners.end(), cell, side));
      }
      return;
    }
    const Span<Index> nodes = mesh_.cells[cell];
    unsigned at_point = 0, at_lower = 0;  // a bit for each side
    for (std::size_t k = 0; k < kind.shape->corners.size(); ++k) {
      at_point |= nodes[k] == point ? kind.sides_at[k] : 0;
      at_lower |= nodes[k] < point ? kind.sides_at[k] : 0;
    }
    for (unsigned left = at_point & ~at_lower; left != 0; left &= left - 1) {
      const int side = __builtin_ctz(left);
      std::array<Index, 4> own{};
      Index* last = own.data();
      for (const int corner : kind.shape->sides[side]) *last++ = nodes[corner];
      sides.push_back(side_of(own.data(), last, cell, side));
    }
  }

 private:
  struct Kind {
    const ShapeTopology* shape;
    std::array<unsigned, 8> sides_at;  // for each corner, a bit for each side
  };

  const Mesh& mesh_;
  std::vector<Kind> kinds_;
};

}  // namespace

Lists point_cells(const Mesh& mesh) { return transpose(mesh.cells, mesh.point_count()); }

Lists side_neighbours(const Mesh& mesh, const Lists& cells_of_point) {
  Lists neighbours;
  neighbours.offsets.resize(mesh.cell_count() + 1);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    neighbours.offsets[cell + 1] = neighbours.offsets[cell] + mesh.side_count(cell);
  }
  neighbours.values.resize(neighbours.offsets.back());
  const int last_corner = mesh.dimension() - 1;
  const SideLister lister(mesh);
  // Equal sides meet at their lowest corner, so each is written by one task.
  parallel_chunks(mesh.point_count(), 1024, [&](Index begin, Index end) {
    std::vector<Index> corners;
    std::vector<KeyedSide> sides;
    for (Index point = begin; point < end; ++point) {
      sides.clear();
      for (const Index cell : cells_of_point[point]) lister.append(cell, point, corners, sides);
      pair_sides(sides, [&](const KeyedSide& side, const KeyedSide* twin) {
        Index& neighbour = neighbours.values[neighbours.offsets[side.cell] + side.side];
        neighbour = twin == nullptr ? kNone : twin->cell;
        if (side.corners[last_corner] == kNone) neighbour = side.cell;
      });
    }
  });
  return neighbours;
}

Lists point_neighbours(const Mesh& mesh, const Lists& cells_of_point) {
  const bool linear = std::all_of(mesh.elements.begin(), mesh.elements.end(),
                                  [](const Element::Pointer& kind) { return kind->is_linear(); });
  Lists corners;
  for (Index cell = 0; !linear && cell < mesh.cell_count(); ++cell) {
    const std::size_t size = topology(mesh.element(cell).shape()).corners.size();
    corners.push_back(size == 0 ? mesh.cells[cell] : Span(mesh.cells[cell].begin(), size));
  }
  return parallel_lists(mesh.point_count(), [&](Index point, std::vector<Index>& list) {
    const Span<Index> found =
        union_of(linear ? mesh.cells : corners, cells_of_point[point], mesh.point_count());
    list.assign(found.begin(), found.end());
  });
}

}  // namespace rbfmesh
