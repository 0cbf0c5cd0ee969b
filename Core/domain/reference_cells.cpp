#include "Core/domain/reference_cells.h"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "Core/domain/fan_pieces.h"
#include "Core/quality/inspector.h"
#include "Core/quality/polytope.h"
#include "Core/support/infinity.h"
#include "Core/support/rotation.h"

namespace rbfmesh {
namespace {

/// A finite volume whose scaled Jacobian is below this has a corner that is all but straight.
constexpr double kStraightCorner = 0.2;
/// Below this, single precision decides whether a straight finite element is valid.
constexpr double kValidByRounding = 1e-5;
/// A curved cell has folded below this. Above it, det J may vanish by design, as at a crack's tip.
constexpr double kCurvedFold = -0.01;
/// A sound cell outweighs the spoilt simplices round one point, but not those round several: amid a
/// large tangle it may be a sliver that is valid by chance.
constexpr double kSpoiltTrust = 0.02;

Span<Index> cell_corners(const Mesh& mesh, Index cell) {
  const std::size_t corners = topology(mesh.element(cell).shape()).corners.size();
  return corners == 0 ? mesh.cells[cell] : Span(mesh.cells[cell].begin(), corners);
}

/// The singular value decomposition of the linear map that best takes the regular cell to this one.
Eigen::JacobiSVD<Mat3> stretch_of(const Mesh& mesh, Index cell) {
  const Points& regular = topology(mesh.element(cell).shape()).regular_corners;
  const Span<Index> corners = cell_corners(mesh, cell);
  const Vec3 middle =
      std::accumulate(regular.begin(), regular.end(), Vec3(0, 0, 0)) / count(regular);
  Mat3 own = Mat3::Zero(), mixed = Mat3::Zero();
  for (Index k = 0; k < count(regular); ++k) {
    own += (regular[k] - middle) * (regular[k] - middle).transpose();
    mixed +=
        (mesh.points[corners[k]] - mesh.points[corners[0]]) * (regular[k] - middle).transpose();
  }
  if (mesh.dimension() == 2) own(2, 2) = 1;
  return Eigen::JacobiSVD<Mat3>(mixed * own.inverse(), Eigen::ComputeFullV);
}

/// A simplex's shortest edge over the regular one's. That is all that a spoilt one still tells of
/// the cell it was, since an edge between two points that did not stray keeps its length.
double least_edge_stretch(const Mesh& mesh, Index cell) {
  const ShapeTopology& regular = topology(mesh.element(cell).shape());
  double least = kInfinity;
  for (const auto& [a, b] : regular.edges) {
    const double length =
        (mesh.points[mesh.cells[cell][a]] - mesh.points[mesh.cells[cell][b]]).norm();
    if (length > 0)
      least = std::min(least,
                       length / (regular.regular_corners[a] - regular.regular_corners[b]).norm());
  }
  return std::isfinite(least) ? least : 0;
}

/// The regular cell's axes, from that of the longest edges to that of the shortest. Unlike singular
/// vectors they are not thrown off by one stray node, which matters in a thin cell.
Mat3 axes_by_length(const Mesh& mesh, Index cell) {
  const Shape shape = mesh.element(cell).shape();
  const ShapeTopology& regular = topology(shape);
  std::array<std::vector<double>, 3> lengths;
  for (const auto& [a, b] : regular.edges) {
    int axis = 0;
    (regular.corners[a] - regular.corners[b]).cwiseAbs().maxCoeff(&axis);
    const double length =
        (mesh.points[mesh.cells[cell][a]] - mesh.points[mesh.cells[cell][b]]).norm();
    lengths[axis].push_back(length);
    if (shape == Shape::Wedge && axis < 2) lengths[1 - axis].push_back(length);
  }
  std::array<double, 3> usual{-1, -1, -1};
  for (int axis = 0; axis < dimension(shape); ++axis) {
    std::sort(lengths[axis].begin(), lengths[axis].end());
    usual[axis] = lengths[axis][(lengths[axis].size() - 1) / 2];
  }
  std::array order{0, 1, 2};
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return usual[a] > usual[b]; });
  Mat3 axes;
  axes << Vec3::Unit(order[0]), Vec3::Unit(order[1]), Vec3::Unit(order[2]);
  return axes;
}

/// The points that mending may move: those inside, or all in a mesh that has none inside.
Flags free_points(const Domain& domain) {
  Flags is_free(domain.rest().size(), 0);
  for (const Index point : domain.mesh().cells.values) is_free[point] = 1;
  Flags inside = is_free;
  for (const Index point : domain.boundary.mesh_points) {
    if (point != kNone) inside[point] = 0;
  }
  return domain.partition.any(std::count(inside.begin(), inside.end(), 1) > 0) ? inside : is_free;
}

}  // namespace

ReferenceCells::ReferenceCells(const Domain& domain) {
  const Mesh& mesh = domain.mesh();
  const Validity& rest = domain.rest_validity;
  const bool volumes = domain.inspector->criterion() == Criterion::FiniteVolume;
  const auto needs_mending = [&](Index cell) {
    if (!rest.valid[cell] || volumes || rest.scaled_jacobian[cell] >= kValidByRounding)
      return !rest.valid[cell];
    const Element& element = mesh.element(cell);
    return element.is_linear() && !is_polytope(element.shape()) && !has_repeated_corner(mesh, cell);
  };
  const bool tangled = domain.count_cells(needs_mending) > 0;
  if (!volumes && !tangled) return;

  ways_.assign(mesh.cell_count(), Way::Rest);
  for (Index cell = 0; volumes && cell < mesh.cell_count(); ++cell) {
    if (is_polytope(mesh.element(cell).shape()) || rest.scaled_jacobian[cell] < kStraightCorner)
      ways_[cell] = Way::CutUp;
  }
  if (!tangled) return;

  const Flags is_free = free_points(domain);
  Flags is_stray(is_free.size(), 0);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!needs_mending(cell) || domain.orientation.signs[cell] == 0) continue;
    const Span<Index> nodes = mesh.cells[cell];
    const bool can_move =
        std::any_of(nodes.begin(), nodes.end(), [&](Index p) { return is_free[p]; });
    const bool has_folded = rest.scaled_jacobian[cell] < kCurvedFold;
    if (!has_folded && !(can_move && mesh.element(cell).is_linear())) continue;
    ways_[cell] = Way::Mended;
    for (const Index point : nodes) is_stray[point] = is_free[point];
  }
  domain.partition.unite(is_stray);
  for (Index point = 0; point < count(is_stray); ++point) {
    for (const Index cell :
         is_stray[point] ? domain.connectivity.cells_of_point[point] : Span<Index>()) {
      if (!needs_mending(cell) && !has_repeated_corner(mesh, cell)) ways_[cell] = Way::Rebuilt;
    }
  }
  find_proportions(domain);
}

void ReferenceCells::find_proportions(const Domain& domain) {
  const Mesh& mesh = domain.mesh();
  // For each point, the logarithms of its cells' stretches and their number, weighted by trust.
  std::vector<Eigen::Vector4d> sums(mesh.point_count(), Eigen::Vector4d::Zero());
  Flags is_asked(mesh.point_count(), 0);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const Index point : replaces(cell) ? cell_corners(mesh, cell) : Span<Index>())
      is_asked[point] = 1;
  }
  parallel_for(
      mesh.point_count(),
      [&](Index point) {
        for (const Index cell :
             is_asked[point] ? domain.connectivity.cells_of_point[point] : Span<Index>()) {
          if (is_polytope(mesh.element(cell).shape())) continue;
          const bool tells_size = replaces(cell) && mesh.element(cell).is_simplex();
          const Vec3 stretch = tells_size ? Vec3(Vec3::Constant(least_edge_stretch(mesh, cell)))
                                          : stretch_of(mesh, cell).singularValues();
          if (!(stretch[0] > 0)) continue;
          const double trust = tells_size                   ? kSpoiltTrust
                               : ways_[cell] == Way::Mended ? 1e-8
                               : replaces(cell)             ? 1e-5
                                                            : 1;
          sums[point].head<3>() +=
              trust * stretch.cwiseMax(1e-9 * stretch[0]).array().log().matrix();
          sums[point][3] += trust;
        }
      },
      256);
  domain.partition.synchronize(sums);
  // The points in the middle of a fold have no sound cell, and hear of those of their neighbours.
  for (int ring = 0; ring < 2; ++ring) {
    const std::vector<Eigen::Vector4d> own = sums;
    parallel_for(mesh.point_count(), [&](Index point) {
      for (const Index other :
           is_asked[point] ? domain.connectivity.neighbours[point] : Span<Index>())
        sums[point] += 0.01 * own[other];
    });
    domain.partition.synchronize(sums);
  }
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!replaces(cell)) continue;
    Eigen::Vector4d sum = Eigen::Vector4d::Zero();
    for (const Index point : cell_corners(mesh, cell)) sum += sums[point];
    proportions_[cell] = sum[3] > 0 ? Vec3((sum.head<3>() / sum[3]).array().exp())
                                    : Vec3::Constant(1e-3 * domain.size);
  }
}

Points ReferenceCells::rebuilt_nodes(const Domain& domain, Index cell) const {
  const Mesh& mesh = domain.mesh();
  const Shape shape = mesh.element(cell).shape();
  const bool has_axes = shape == Shape::Quad || shape == Shape::Wedge || shape == Shape::Hexahedron;
  const Mat3 axes = has_axes ? axes_by_length(mesh, cell) : stretch_of(mesh, cell).matrixV();
  Mat3 map = proportions_.at(cell).asDiagonal() * axes.transpose();
  if (axes.determinant() * domain.orientation.signs[cell] < 0) map.row(0) *= -1;
  Points nodes = domain.connectivity.samples.blocks[mesh.kinds[cell]].table->regular_nodes;
  for (Vec3& node : nodes) node = map * node;
  return nodes;
}

SampledMesh ReferenceCells::sample(const Domain& domain, Sampling sampling,
                                   const Flags& chosen) const {
  const Mesh& mesh = domain.mesh();
  if (is_plain()) return {mesh, sampling, chosen};
  const bool volumes = domain.inspector->criterion() == Criterion::FiniteVolume;
  Flags plain(mesh.cell_count(), 0), rebuilt = plain, cut = plain;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!chosen.empty() && !chosen[cell]) continue;
    const Element& element = mesh.element(cell);
    const bool is_cut =
        ways_[cell] == Way::CutUp || (volumes && sampling == Sampling::Fine) ||
        (replaces(cell) && (is_polytope(element.shape()) ||
                            (element.is_linear() && has_repeated_corner(mesh, cell))));
    (is_cut && !element.is_simplex() ? cut : replaces(cell) ? rebuilt : plain)[cell] = 1;
  }
  SampledMesh samples(mesh, sampling, plain);
  for (PieceBlock& block : SampledMesh(mesh, sampling, rebuilt).blocks) {
    for (const Index cell : block.cells) {
      const Points nodes = rebuilt_nodes(domain, cell);
      block.references.insert(block.references.end(), nodes.begin(), nodes.end());
    }
    if (block.size() > 0) samples.blocks.push_back(std::move(block));
  }
  if (std::count(cut.begin(), cut.end(), 1) == 0) return samples;
  const PieceBlock fans = samples.cut_up(mesh, cut);
  const auto is_new = [&](Index cell) { return replaces(cell); };
  for (PieceBlock& block :
       sound_pieces(mesh, fans, samples.with_centres(mesh.points), domain.orientation, is_new))
    samples.blocks.push_back(std::move(block));
  return samples;
}

}  // namespace rbfmesh
