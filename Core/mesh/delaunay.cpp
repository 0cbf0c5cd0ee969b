#include "Core/mesh/delaunay.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <tuple>

#include "Core/mesh/adjacency.h"
#include "Core/mesh/edge_recovery.h"
#include "Core/mesh/facet_tree.h"
#include "Core/mesh/lower_hull.h"
#include "Core/mesh/plane.h"
#include "Core/support/error.h"
#include "Core/support/hash.h"
#include "Core/support/infinity.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

/// Each point is lifted by up to this share of its shortest edge squared, which settles ties
/// between points on one sphere without making flat cells.
constexpr double kTieBreak = 1e-6;
/// A cell on one boundary patch and this thin for its width is part of the boundary, not the
/// inside.
constexpr double kSkin = 1e-4;

/// The used points, about the origin with coordinates of order 1; in z = 0 if the mesh is 2D.
struct ScaledPoints {
  int dimension = 0;
  Points points;
  std::vector<Index> used;
  double rounding = 0;  // of a coordinate

  double size(const Simplex& simplex) const { return determinant(points, simplex, Vec3::UnitZ()); }
  Vec3 centre(const Simplex& simplex) const {
    Vec3 sum = Vec3::Zero();
    for (const Index corner : corners_of(simplex)) sum += points[corner];
    return sum / (dimension + 1);
  }
  double width(const Simplex& simplex) const {
    double most = 0;
    for (const Index corner : corners_of(simplex)) {
      most = std::max(most, (points[corner] - points[simplex[0]]).squaredNorm());
    }
    return std::sqrt(most);
  }
  bool is_thinner(const Simplex& simplex, double thickness) const {
    const double w = width(simplex);
    return size(simplex) <= thickness * (dimension == 3 ? w * w : w);
  }
  /// Barycentric coordinates of a point, times the simplex's size.
  Eigen::Vector4d shares(const Simplex& simplex, const Vec3& at) const {
    Eigen::Vector4d result = Eigen::Vector4d::Constant(kInfinity);
    for (int k = 0; k <= dimension; ++k) {
      const Simplex s = starting_at(simplex, simplex[k]);
      const Vec3 base = (points[s[1]] - at).cross(points[s[2]] - at);
      result[k] = dimension == 2 ? base.z() : base.dot(points[s[3]] - at);
    }
    return result;
  }
};

ScaledPoints make_cloud(const Mesh& mesh, const Lists& old_cells, const Points& positions,
                        const Vec3& normal) {
  ScaledPoints cloud{mesh.dimension(), Points(positions.size(), Vec3::Zero()), {}, 0};
  Eigen::AlignedBox3d box;
  Points used;
  for (Index point = 0; point < mesh.point_count(); ++point) {
    if (old_cells[point].empty()) continue;
    cloud.used.push_back(point);
    box.extend(used.emplace_back(positions[point]));
    if (!positions[point].allFinite()) {
      throw InvalidInput(text("Point ", point, " has moved to ", place(positions[point]),
                              ", which is not finite. Raise the shape parameter."));
    }
  }
  if (principal_frame(used).rank() < cloud.dimension) {
    throw InvalidInput(text("The moved points span no ", cloud.dimension == 2 ? "area" : "volume",
                            ", so they have no Delaunay tessellation. Check the deformed boundary, "
                            "or set Tessellation to Keep."));
  }
  Eigen::Matrix3d axes = Eigen::Matrix3d::Identity();
  if (cloud.dimension == 2) {
    const Vec3 first = normal.unitOrthogonal();
    axes << first.transpose(), normal.cross(first).transpose(), 0, 0, 0;
  }
  const double scale = std::ldexp(1, -std::ilogb(box.sizes().maxCoeff()));
  for (const Index point : cloud.used) {
    cloud.points[point] = scale * (axes * (positions[point] - box.center()));
  }
  cloud.rounding = 16 * std::numeric_limits<double>::epsilon() * (1 + scale * box.center().norm());
  return cloud;
}

std::vector<double> lifted_heights(const ScaledPoints& cloud, const Mesh& mesh,
                                   const Lists& old_cells) {
  std::vector<double> heights(cloud.points.size(), 0);
  parallel_for(count(cloud.used), [&](Index k) {
    const Index point = cloud.used[k];
    double shortest = 1;
    for (const Index cell : old_cells[point]) {
      for (const Index other : mesh.cells[cell]) {
        if (other == point) continue;
        shortest = std::min(shortest, (cloud.points[other] - cloud.points[point]).squaredNorm());
      }
    }
    const double random = std::ldexp(static_cast<double>(scramble(point)), -64);
    heights[point] = cloud.points[point].squaredNorm() + kTieBreak * random * shortest;
  });
  return heights;
}

/// Walks from `cell` towards a point, and returns the cell that holds it or the last one reached.
Index locate(const ScaledPoints& cloud, const Triangulation& cells, Index cell, const Vec3& at) {
  for (int step = 0; step < 1000; ++step) {
    int worst = 0;
    if (cloud.shares(cells[cell], at).minCoeff(&worst) >= 0) break;
    const Index next = cells.across(cell, cells[cell][worst]);
    if (next == kNone) break;
    cell = next;
  }
  return cell;
}

/// Splits the cell, face or edge that a point lies in. Returns the point, or the corner that it
/// cannot be told from.
Index insert(const ScaledPoints& cloud, Triangulation& cells, Index point, Index near) {
  const Vec3& at = cloud.points[point];
  if ((at - cloud.points[near]).norm() <= cloud.rounding) return near;
  const Simplex host = cells[locate(cloud, cells, cells.around(near)[0], at)];
  std::vector<Index> support;
  for (const Index corner : corners_of(host)) {
    Simplex part = starting_at(host, corner);
    part[0] = point;
    if (!cloud.is_thinner(part, cloud.rounding)) support.push_back(corner);
  }
  if (support.size() < 2) return support.empty() ? near : support[0];
  for (const Index cell : std::vector(cells.around(support[0]))) {
    const Simplex old = cells[cell];
    const auto in_cell = [&](Index corner) { return has_corner(old, corner); };
    if (!std::all_of(support.begin(), support.end(), in_cell)) continue;
    cells.remove(cell);
    for (const Index corner : support) {
      Simplex part = old;
      std::replace(part.begin(), part.end(), corner, point);
      cells.add(part);
    }
  }
  return point;
}

/// Adds the points that Qhull left out. Returns for each point the corner that stands for it.
std::vector<Index> insert_missing(const ScaledPoints& cloud, Triangulation& cells) {
  std::vector<Index> stand_in(cloud.points.size(), kNone), missing;
  Lists corners;
  for (const Index point : cloud.used) {
    stand_in[point] = point;
    if (cells.around(point).empty()) {
      missing.push_back(point);
    } else {
      corners.push_back({point, point});
    }
  }
  if (missing.empty()) return stand_in;
  const FacetTree tree(cloud.points, corners);
  for (const Index point : missing) {
    check_cancelled();
    const Index near = corners[tree.nearest(cloud.points[point]).simplex][0];
    stand_in[point] = insert(cloud, cells, point, near);
  }
  return stand_in;
}

/// The boundary's simplices, numbered by the corners that stand for their points.
Lists walls_of(const Boundary& boundary, const std::vector<Index>& stand_in) {
  Lists walls = boundary.simplices;
  for (Index& point : walls.values) point = stand_in[boundary.mesh_points[point]];
  return walls;
}

/// Whether all corners of a cell lie on one patch. `place` leads from a point to the boundary's.
bool is_on_one_patch(const Simplex& simplex, const std::vector<Index>& place,
                     const Patches& patches) {
  if (std::any_of(simplex.begin(), simplex.end(), [&](Index p) { return place[p] == kNone; })) {
    return false;
  }
  const Span<Index> candidates = patches.of_point[place[simplex[0]]];
  return std::any_of(candidates.begin(), candidates.end(), [&](Index patch) {
    return std::all_of(simplex.begin(), simplex.end(), [&](Index point) {
      const Span<Index> own = patches.of_point[place[point]];
      return std::binary_search(own.begin(), own.end(), patch);
    });
  });
}

Flags cells_inside(const ScaledPoints& cloud, const Triangulation& cells, const Boundary& boundary,
                   const Lists& walls) {
  const FacetTree tree(cloud.points, walls);
  const Patches patches = find_patches(boundary);
  std::vector<Index> place(cloud.points.size(), kNone);
  for (Index k = 0; k < count(boundary.mesh_points); ++k) place[boundary.mesh_points[k]] = k;
  Flags inside(cells.size(), 0);
  parallel_for(cells.size(), [&](Index cell) {
    const Simplex& simplex = cells[cell];
    if (!cells.contains(cell) || cloud.is_thinner(simplex, cloud.rounding)) return;
    const Vec3 centre = cloud.centre(simplex);
    const double skin = kSkin * cloud.width(simplex);
    if (cloud.dimension == 3 && cloud.is_thinner(simplex, skin) &&
        is_on_one_patch(simplex, place, patches) && tree.nearest(centre).distance < skin) {
      return;
    }
    inside[cell] = static_cast<std::uint8_t>(tree.encloses(centre));
  });
  return inside;
}

/// Gives each point outside the boundary a cell: the smallest, if possible among those that rest
/// on a kept one.
void keep_strays(const ScaledPoints& cloud, const Triangulation& cells, Flags& kept) {
  for (const bool must_rest : {true, true, true, false}) {
    for (const Index point : cloud.used) {
      const std::vector<Index>& fan = cells.around(point);
      if (fan.empty() || std::any_of(fan.begin(), fan.end(), [&](Index c) { return kept[c]; })) {
        continue;
      }
      const auto cost = [&](Index cell) {
        const Index base = cells.across(cell, point);
        return std::tuple(cloud.is_thinner(cells[cell], cloud.rounding),
                          base == kNone || !kept[base], cloud.size(cells[cell]));
      };
      const Index best = *std::min_element(fan.begin(), fan.end(),
                                           [&](Index a, Index b) { return cost(a) < cost(b); });
      if (!must_rest || !std::get<1>(cost(best))) kept[best] = 1;
    }
  }
}

/// Shares the cells at one corner between the points that lie there, such as the two sides of a
/// slit, by where each point's old cells are.
void share_corner(const ScaledPoints& cloud, const Mesh& mesh, const Lists& old_cells,
                  const std::vector<Index>& twins, std::vector<Simplex*> fan, Lists& extra) {
  const Index corner = twins[0];
  const auto claim = [&](Index twin, const Simplex& simplex) {
    double best = -kInfinity;
    for (const Index cell : old_cells[twin]) {
      const Simplex old = starting_at(make_simplex(mesh.cells[cell]), twin);
      const Eigen::Vector4d shares = cloud.shares(old, cloud.centre(simplex)) / cloud.size(old);
      best = std::max(best, shares.segment(1, cloud.dimension).minCoeff());
    }
    return best;
  };
  for (const Index twin : twins) {  // first one cell for each
    if (fan.empty()) {
      extra.push_back(mesh.cells[old_cells[twin][0]]);
      continue;
    }
    const auto best = std::max_element(fan.begin(), fan.end(), [&](Simplex* a, Simplex* b) {
      return claim(twin, *a) < claim(twin, *b);
    });
    std::replace((*best)->begin(), (*best)->end(), corner, twin);
    fan.erase(best);
  }
  for (Simplex* simplex : fan) {
    const Index twin = *std::max_element(twins.begin(), twins.end(), [&](Index a, Index b) {
      return claim(a, *simplex) < claim(b, *simplex);
    });
    std::replace(simplex->begin(), simplex->end(), corner, twin);
  }
}

}  // namespace

Lists delaunay_cells(const Mesh& mesh, const Boundary& boundary, const Points& positions,
                     const Vec3& normal) {
  const Lists old_cells = point_cells(mesh);
  const ScaledPoints cloud = make_cloud(mesh, old_cells, positions, normal);
  Triangulation cells(mesh.point_count());
  for (Simplex simplex : lower_hull(cloud.points, lifted_heights(cloud, mesh, old_cells),
                                    cloud.used, cloud.dimension)) {
    if (cloud.size(simplex) < 0) std::swap(simplex[0], simplex[1]);
    if (!cloud.is_thinner(simplex, cloud.rounding)) cells.add(simplex);
  }
  check_cancelled();
  const std::vector<Index> stand_in = insert_missing(cloud, cells);
  const Lists walls = walls_of(boundary, stand_in);
  if (cloud.dimension == 2) recover_edges(cells, cloud.points, walls);
  Flags kept = cells_inside(cloud, cells, boundary, walls);
  keep_strays(cloud, cells, kept);

  std::vector<Simplex> simplices(cells.size());
  for (Index cell = 0; cell < cells.size(); ++cell) simplices[cell] = cells[cell];
  std::map<Index, std::vector<Index>> twins;
  for (const Index point : cloud.used) {
    if (stand_in[point] == point) continue;
    twins.try_emplace(stand_in[point], 1, stand_in[point]).first->second.push_back(point);
  }
  Lists result;
  for (const auto& [corner, points] : twins) {
    std::vector<Simplex*> fan;
    for (const Index cell : cells.around(corner)) {
      if (kept[cell]) fan.push_back(&simplices[cell]);
    }
    share_corner(cloud, mesh, old_cells, points, fan, result);
  }
  for (Index cell = 0; cell < cells.size(); ++cell) {
    if (kept[cell]) result.push_back(corners_of(simplices[cell]));
  }
  return result;
}

}  // namespace rbfmesh
