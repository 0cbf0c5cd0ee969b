#include "Core/curving/pinch.h"

#include <Eigen/LU>
#include <algorithm>
#include <map>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

// Shares of the uncurved cell's Jacobian: below the first a cell is eased, up to the second.
constexpr double kShut = 1e-3;
constexpr double kOpen = 0.05;
constexpr double kKept = 0.95;  // of a node's bulge, in each round
constexpr int kMostPinchRounds = 120;

/// The derivatives at the sample points where they vanish for all nodes that are not `held`.
/// Shape of each: nodes x 3, of which a 2D cell leaves the last column 0.
using Probes = std::vector<Eigen::MatrixX3d>;

class ProbeFinder {
 public:
  const Probes& find(const Element& element, const Flags& held) {
    const auto [entry, is_new] = chosen_.try_emplace({&element, held});
    if (!is_new) return entry->second;
    for (const Eigen::MatrixX3d& probe : all(element)) {
      bool fixed = true;
      for (int n = 0; n < count(held); ++n) fixed = fixed && (held[n] || probe.row(n).isZero(1e-9));
      if (fixed) entry->second.push_back(probe);
    }
    return entry->second;
  }

 private:
  const Probes& all(const Element& element) {
    Probes& probes = all_[&element];
    if (!probes.empty()) return probes;
    const Element::Pointer linear = Element::linear(element.shape());
    for (const Vec3& at : lattice(element.shape(), 3 * element.degree()[0])) {
      if ((linear->weights(at).array() > 1e-9).count() > 2) continue;  // on no edge
      probes.emplace_back(Eigen::MatrixX3d::Zero(count(element.nodes()), 3))
          .leftCols(dimension(element.shape())) = element.derivatives(at).transpose();
    }
    return probes;
  }

  std::map<const Element*, Probes> all_;
  std::map<std::pair<const Element*, Flags>, Probes> chosen_;
};

struct Suspect {
  const Probes* probes;
  std::vector<Index> points;  // each node's place on the wall; kNone unless it is on the target
  Points uncurved;            // for those, where the motion of the corners alone takes them
  bool is_eased = false;

  /// The least share of its uncurved Jacobian that the cell keeps, where that was of the right
  /// sign.
  double opening(const Wall& wall, const Points& positions) const {
    const auto determinant = [&](const Eigen::MatrixX3d& probe, const auto& position) {
      Eigen::Matrix3d jacobian = Eigen::Matrix3d::Zero();
      for (int n = 0; n < count(points); ++n) {
        if (points[n] != kNone) jacobian += position(n) * probe.row(n);
      }
      jacobian.col(2) += wall.plane_normal;
      return jacobian.determinant();
    };
    double least = 1;
    for (const Eigen::MatrixX3d& probe : *probes) {
      const double rest = determinant(probe, [&](int n) { return wall.points[points[n]]; });
      const double plain = determinant(probe, [&](int n) { return uncurved[n]; });
      const double curved = determinant(probe, [&](int n) { return positions[points[n]]; });
      if (rest * plain > 0) least = std::min(least, curved / plain);
    }
    return least;
  }
};

Points uncurved_nodes(const Element& element, const std::vector<Index>& points, const Wall& wall,
                      const Points& positions) {
  const Element::Pointer linear = Element::linear(element.shape());
  Points uncurved(points.size(), Vec3::Zero());
  for (int n = 0; n < count(points); ++n) {
    if (points[n] == kNone) continue;
    const Eigen::VectorXd weights = linear->weights(element.nodes()[n]);
    uncurved[n] = wall.points[points[n]];
    for (int corner = 0; corner < weights.size(); ++corner) {
      const Index point = points[corner];
      if (point != kNone) uncurved[n] += weights[corner] * (positions[point] - wall.points[point]);
    }
  }
  return uncurved;
}

std::vector<Suspect> find_suspects(const RaisedMesh& raised, const Wall& wall,
                                   const Projection& projection, ProbeFinder& finder) {
  const Mesh& mesh = raised.mesh;
  std::vector<Index> on_wall(mesh.point_count(), kNone);
  for (Index k = 0; k < count(wall.points); ++k) {
    const Index point = wall.boundary.mesh_points[k];
    if (point != kNone && projection.on_target[k]) on_wall[point] = k;
  }
  std::vector<Suspect> suspects;
  for (Index cell = 0; cell < mesh.cell_count() && raised.partition.owns_cell(cell); ++cell) {
    const Element& element = mesh.element(cell);
    const Span<Index> nodes = mesh.cells[cell];
    const auto is_held = [&](Index node) { return on_wall[node] != kNone; };
    const Index* corners_end = nodes.begin() + topology(element.shape()).corners.size();
    if (std::count_if(nodes.begin(), corners_end, is_held) <= mesh.dimension()) continue;
    Flags held(nodes.size());
    std::transform(nodes.begin(), nodes.end(), held.begin(), is_held);
    const Probes& probes = finder.find(element, held);
    if (probes.empty()) continue;
    check_cancelled();
    std::vector<Index> points;
    for (const Index node : nodes) points.push_back(on_wall[node]);
    suspects.push_back(
        {&probes, points, uncurved_nodes(element, points, wall, projection.positions)});
  }
  return suspects;
}

struct Move {
  std::int64_t point;
  Vec3 position;
};

}  // namespace

std::vector<Index> ease_pinched_cells(const RaisedMesh& raised, const Wall& wall,
                                      Projection& projection) {
  ProbeFinder finder;
  std::vector<Suspect> suspects = find_suspects(raised, wall, projection, finder);
  Points& positions = projection.positions;
  std::vector<Index> eased;
  Flags changed(positions.size(), 1);
  for (int round = 0; round < kMostPinchRounds; ++round) {
    check_cancelled();
    std::vector<Move> moves;
    for (Suspect& cell : suspects) {
      if (std::none_of(cell.points.begin(), cell.points.end(),
                       [&](Index point) { return point != kNone && changed[point]; }) ||
          cell.opening(wall, positions) >= (cell.is_eased ? kOpen : kShut)) {
        continue;
      }
      cell.is_eased = true;
      for (int n = 0; n < count(cell.points); ++n) {
        const Index point = cell.points[n];
        if (point == kNone || !wall.facets_of_corner[point].empty()) continue;
        moves.push_back({point, cell.uncurved[n] + kKept * (positions[point] - cell.uncurved[n])});
      }
    }
    moves = all_gather(raised.partition.ranks(), std::move(moves));
    if (moves.empty()) break;
    changed.assign(positions.size(), 0);
    for (const Move& move : moves) {
      positions[move.point] = move.position;
      changed[move.point] = 1;
      eased.push_back(static_cast<Index>(move.point));
    }
  }
  std::sort(eased.begin(), eased.end());
  eased.erase(std::unique(eased.begin(), eased.end()), eased.end());
  return eased;
}

}  // namespace rbfmesh
