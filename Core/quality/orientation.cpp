#include "Core/quality/orientation.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <limits>

#include "Core/mesh/adjacency.h"
#include "Core/mesh/plane.h"
#include "Core/quality/determinant.h"
#include "Core/quality/majority.h"
#include "Core/quality/polytope.h"
#include "Core/support/hash.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

/// A shell has folded where a motion turns two neighbours against each other by over 120 degrees;
/// with no motion to go by, where they are within 25 degrees of lying face to face.
constexpr double kFoldByMotion = -0.5;
constexpr double kFoldAtRest = -0.9;

/// Whether the mesh is 2D. A rank with no cells goes along with the others.
bool is_surface(const Mesh& mesh, const Partition& partition) {
  return partition.max(mesh.dimension()) == 2;
}

/// The normal of the plane that all cells lie in, if any, with its greatest component positive.
std::optional<Vec3> common_plane(const Mesh& mesh, const Points& positions,
                                 const Partition& partition) {
  Flags is_used(positions.size(), 0);
  for (const Index point : mesh.cells.values) is_used[point] = 1;
  Points used;
  Eigen::AlignedBox3d box;
  for (Index point = 0; point < count(positions); ++point) {
    if (is_used[point]) box.extend(used.emplace_back(positions[point]));
  }
  if (partition.max(box.max().z()) <= partition.min(box.min().z())) return Vec3::UnitZ();
  Frame frame = principal_frame(used);
  if (partition.ranks() != nullptr) {
    // Four points in the plane of each piece stand for it.
    Points marks;
    for (int k = 0; k < 4 && !used.empty(); ++k) {
      marks.push_back(frame.origin +
                      (k < 2 ? 1 : -1) * frame.extent[k % 2] * frame.axes.col(k % 2));
    }
    frame = principal_frame(all_gather(partition.ranks(), std::move(marks)));
    for (int axis = 0; axis < 3; ++axis) {
      frame.extent[axis] = partition.max(parallel_max(count(used), 0, [&](Index i) {
        return std::abs(frame.axes.col(axis).dot(used[i] - frame.origin));
      }));
    }
  }
  if (frame.rank() == 3) return std::nullopt;
  int axis = 0;
  frame.normal().cwiseAbs().maxCoeff(&axis);
  return frame.normal()[axis] > 0 ? frame.normal() : Vec3(-frame.normal());
}

/// For each 2D cell, the normal that its corners run anticlockwise about.
Points own_normals(const Mesh& mesh, const Points& positions) {
  Points normals(mesh.cell_count());
  parallel_for(mesh.cell_count(), [&](Index cell) {
    const Span<Index> corners(mesh.cells[cell].begin(), mesh.side_count(cell));
    const Vec3 area = area_vector(positions, corners);
    normals[cell] = area.norm() > 0 ? area.normalized() : Vec3::UnitZ();
  });
  return normals;
}

/// Each cell's signed area about its normal, or volume; exactly 0 if it has none to speak of.
std::vector<double> signed_sizes(const Mesh& mesh, const Points& positions,
                                 const Orientation& normals) {
  const DeterminantExpander expander(mesh, positions);
  const bool solid = mesh.dimension() == 3;
  std::vector<double> sizes(mesh.cell_count());
  parallel_chunks(mesh.cell_count(), 256, [&](Index begin, Index end) {
    Determinant determinant;
    for (Index cell = begin; cell < end; ++cell) {
      const Shape shape = mesh.element(cell).shape();
      const Vec3 normal = solid ? Vec3::Zero() : normals.normal(cell);
      if (is_polytope(shape)) {
        sizes[cell] = fan_of(mesh, positions, cell, normal).size;
      } else {
        expander.expand(cell, normal, determinant);
        sizes[cell] = integral(determinant, shape);
      }
      if (is_flat(mesh, positions, cell, sizes[cell])) sizes[cell] = 0;
    }
  });
  return sizes;
}

/// Sets the normals and signs of the mesh as it is, and returns the cells' signed sizes.
std::vector<double> take_as_it_is(const Mesh& mesh, const Partition& partition, Orientation& out) {
  if (is_surface(mesh, partition)) {
    out.plane_normal = common_plane(mesh, mesh.points, partition);
    if (!out.plane_normal) out.shell_normals = own_normals(mesh, mesh.points);
  }
  std::vector<double> sizes = signed_sizes(mesh, mesh.points, out);
  out.signs.reserve(sizes.size());
  for (const double size : sizes) out.signs.push_back(size > 0 ? 1 : size < 0 ? -1 : 0);
  return sizes;
}

/// The way that a side runs: whether its lowest corner is followed by the lesser of its neighbours.
bool runs_forward(std::vector<Index>& corners) {
  if (corners.size() == 2) return corners[0] < corners[1];
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  if (corners.front() == corners.back()) corners.pop_back();
  std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
  return corners[1] < corners.back();
}

/// Whether two cells have the same nodes, as the plies of a shell may. That is no fold.
bool is_repeat(const Mesh& mesh, Index a, Index b) {
  return std::is_permutation(mesh.cells[a].begin(), mesh.cells[a].end(), mesh.cells[b].begin(),
                             mesh.cells[b].end());
}

/// Two cells that share a side, linked as their node orders are.
struct Joint {
  SignLink link;
  int side;  // of the first
};

std::vector<Joint> find_joints(const Mesh& mesh, const Lists& neighbours) {
  constexpr Index kGrain = 4096;
  std::vector<std::vector<Joint>> chunks(mesh.cell_count() / kGrain + 1);
  parallel_chunks(mesh.cell_count(), kGrain, [&](Index begin, Index end) {
    std::vector<Index> ours, theirs;
    for (Index cell = begin; cell < end; ++cell) {
      for (int side = 0; side < count(neighbours[cell]); ++side) {
        const Index other = neighbours[cell][side];
        if (other == kNone || other >= cell || is_repeat(mesh, cell, other)) continue;
        mesh.side_corners(cell, side, ours);
        const bool forward = runs_forward(ours);
        for (int back = 0; back < count(neighbours[other]); ++back) {
          if (neighbours[other][back] != cell) continue;
          mesh.side_corners(other, back, theirs);
          const bool opposite = runs_forward(theirs) == forward;
          if (!std::is_permutation(ours.begin(), ours.end(), theirs.begin(), theirs.end()))
            continue;
          chunks[begin / kGrain].push_back({{cell, other, opposite}, side});
        }
      }
    }
  });
  std::vector<Joint> joints;
  for (const auto& chunk : chunks) joints.insert(joints.end(), chunk.begin(), chunk.end());
  return joints;
}

/// The angle from the first cell's normal to the second's, about their common edge.
double hinge_angle(const Mesh& mesh, const Points& positions, const Points& normals,
                   const Joint& joint) {
  const Span<Index> nodes = mesh.cells[joint.link.first];
  const int next = (joint.side + 1) % mesh.side_count(joint.link.first);
  const Vec3 edge = (positions[nodes[next]] - positions[nodes[joint.side]]).normalized();
  const Vec3 &first = normals[joint.link.first], &second = normals[joint.link.second];
  return std::atan2(first.cross(second).dot(edge), first.dot(second));
}

/// For each cell of a shell, -1 if the `opposite` links cut it off from the greater part.
std::vector<std::int8_t> unfold(const Mesh& mesh, const Partition& partition,
                                std::vector<SignLink>& links, const std::vector<double>& areas) {
  // Folds come last, so that a sharp edge that the surface also goes round is not taken for one.
  std::stable_partition(links.begin(), links.end(),
                        [](const SignLink& link) { return !link.opposite; });
  return majority_signs(mesh, partition, links, areas);
}

/// Whether every two neighbours lie on opposite sides of the side that they share. Each side's two
/// terms then cancel in a checksum, which is far quicker than linking them.
bool signs_agree(const Mesh& mesh, const Lists& neighbours, const std::vector<std::int8_t>& signs) {
  const auto checksum = [&](Index cell) {
    thread_local std::vector<Index> corners;
    std::uint64_t sum = signs[cell] == 0 ? 1 : 0;
    for (int side = 0; side < count(neighbours[cell]); ++side) {
      const Index other = neighbours[cell][side];
      if (other == kNone || other == cell) continue;
      mesh.side_corners(cell, side, corners);
      const std::uint64_t term = scramble(static_cast<std::uint64_t>(std::min(cell, other)) << 32U |
                                          static_cast<std::uint32_t>(std::max(cell, other)));
      sum += runs_forward(corners) == (signs[cell] > 0) ? term : -term;
    }
    return sum;
  };
  return parallel_reduce(mesh.cell_count(), std::uint64_t{0}, checksum, std::plus<>()) == 0;
}

/// +1 or -1 for each cell. `own` and `sizes` are from take_as_it_is().
std::vector<std::int8_t> signs_by_neighbours(const Mesh& mesh, const Lists& neighbours,
                                             const Partition& partition, const Orientation& own,
                                             const std::vector<double>& sizes) {
  const bool shell = partition.any(!own.shell_normals.empty());
  if (!shell && !partition.any(!signs_agree(mesh, neighbours, own.signs))) return own.signs;
  std::vector<SignLink> links;
  for (const Joint& joint : find_joints(mesh, neighbours)) {
    SignLink link = joint.link;
    if (shell) {
      if (sizes[link.first] == 0 || sizes[link.second] == 0) continue;
      const double cosine = own.normal(link.first).dot(own.normal(link.second));
      const double agreement = link.opposite ? -cosine : cosine;
      link.opposite = agreement < kFoldAtRest;
      if (!link.opposite && agreement < kFoldByMotion) continue;  // says nothing either way
    }
    links.push_back(link);
  }
  return shell ? unfold(mesh, partition, links, sizes)
               : majority_signs(mesh, partition, links, sizes);
}

/// Whether a cell with a negative sign touches none with a positive one.
bool has_flank(const Mesh& mesh, const Partition& partition,
               const std::vector<std::int8_t>& signs) {
  Flags touched(mesh.point_count(), 0);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const Index point : mesh.cells[cell]) touched[point] |= signs[cell] > 0;
  }
  bool found = false;
  for (Index cell = 0; cell < mesh.cell_count() && partition.owns_cell(cell); ++cell) {
    const Span<Index> nodes = mesh.cells[cell];
    found = found ||
            std::none_of(nodes.begin(), nodes.end(), [&](Index point) { return touched[point]; });
  }
  return partition.any(found);
}

Orientation moved_shell(const Mesh& mesh, const Orientation& rest, const Points& positions,
                        const Partition& partition) {
  Orientation moved{rest.signs, std::nullopt, own_normals(mesh, positions)};
  const std::vector<double> areas = signed_sizes(mesh, positions, moved);
  const Points before = own_normals(mesh, mesh.points);
  std::vector<SignLink> links;
  const auto was_folded = [&](Index cell) {
    return rest.signs[cell] * rest.normal(cell).dot(before[cell]) < 0;
  };
  for (const Joint& joint : find_joints(mesh, side_neighbours(mesh, point_cells(mesh)))) {
    const Index a = joint.link.first, b = joint.link.second;
    if (rest.signs[a] == 0 || rest.signs[b] == 0) continue;
    const double turn = hinge_angle(mesh, positions, moved.shell_normals, joint) -
                        hinge_angle(mesh, mesh.points, before, joint);
    links.push_back({a, b, (std::cos(turn) < kFoldByMotion) != (was_folded(a) != was_folded(b))});
  }
  std::vector<std::int8_t> sides = unfold(mesh, partition, links, areas);
  for (const auto& [a, b, folded] : links) {
    // A fold that encloses nothing is still a fold.
    if (folded && sides[a] > 0 && sides[b] > 0) sides[areas[a] < areas[b] ? a : b] = -1;
  }
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (sides[cell] * rest.signs[cell] < 0) moved.shell_normals[cell] *= -1;
  }
  return moved;
}

}  // namespace

Orientation own_orientation(const Mesh& mesh, const Partition& partition) {
  Orientation orientation;
  take_as_it_is(mesh, partition, orientation);
  return orientation;
}

Orientation consistent_orientation(const Mesh& mesh, const Partition& partition) {
  return consistent_orientation(mesh, side_neighbours(mesh, point_cells(mesh)), partition);
}

Orientation consistent_orientation(const Mesh& mesh, const Lists& neighbours,
                                   const Partition& partition) {
  Orientation orientation;
  const std::vector<double> sizes = take_as_it_is(mesh, partition, orientation);
  const std::vector<std::int8_t> signs =
      signs_by_neighbours(mesh, neighbours, partition, orientation, sizes);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (sizes[cell] != 0) orientation.signs[cell] = signs[cell];
  }
  return orientation;
}

Orientation intended_orientation(const Mesh& mesh, const Lists& neighbours,
                                 const Partition& partition) {
  Orientation orientation;
  const std::vector<double> sizes = take_as_it_is(mesh, partition, orientation);
  const std::vector<std::int8_t> signs =
      signs_by_neighbours(mesh, neighbours, partition, orientation, sizes);
  const bool shell = partition.any(!orientation.shell_normals.empty());
  if (shell && has_flank(mesh, partition, signs)) return orientation;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (sizes[cell] != 0 || !(shell || has_repeated_corner(mesh, cell)))
      orientation.signs[cell] = signs[cell];
  }
  return orientation;
}

Orientation moved_orientation(const Mesh& mesh, const Orientation& rest, const Points& positions,
                              const Partition& partition) {
  if (!is_surface(mesh, partition)) return rest;
  const std::optional<Vec3> normal =
      rest.plane_normal ? common_plane(mesh, positions, partition) : std::nullopt;
  if (!normal) return moved_shell(mesh, rest, positions, partition);
  if (normal->cross(*rest.plane_normal).norm() < 1e-6) return rest;
  Orientation moved{rest.signs, normal, {}};
  const std::vector<double> areas = signed_sizes(mesh, positions, moved);
  const double facing = partition.sum(parallel_sum(mesh.cell_count(), [&](Index cell) {
    return partition.owns_cell(cell) ? rest.signs[cell] * areas[cell] : 0;
  }));
  if (facing < 0) moved.plane_normal = -*normal;
  return moved;
}

}  // namespace rbfmesh
