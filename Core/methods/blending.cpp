#include "Core/methods/blending.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <bitset>
#include <map>

#include "Core/mesh/straight_cells.h"
#include "Core/quality/validity.h"

namespace rbfmesh {
namespace {

/// Each degree of the polynomial weighs this much less than the last in the kernel.
constexpr double kDegreeWeight = 0.1;
/// An interpolant bends the inner edges about as much as the wall. With this share of that, the
/// cells at the wall and those behind them fare about alike.
constexpr double kShareOfBend = 1.0 / 3;
/// A cell is harmed if it keeps less than this share of its scaled Jacobian.
constexpr double kUnharmed = 0.8;

/// How much of its place a node keeps. Each cell that is harmed moves its nodes one on.
enum Keeping : std::uint8_t { kSomeBend, kWholeBend, kAll };

/// The nodes within one edge or face of an element, or within itself.
struct Blend {
  std::vector<int> nodes, sources;
  Eigen::MatrixXd weights;  // for the sources' offsets from the straight cell; sources x nodes
};

struct ElementBlends {
  explicit ElementBlends(const Element& element) : straight(straight_weights(element)) {
    const Points& corners = topology(element.shape()).regular_corners;
    std::map<unsigned, std::vector<int>> within;  // by a bit for each corner
    Points places;
    for (int n = 0; n < count(element.nodes()); ++n) {
      places.push_back(Eigen::Matrix3Xd::Map(corners[0].data(), 3, count(corners)) *
                       straight.col(n));
      unsigned bits = 0;
      for (unsigned k = 0; k < corners.size(); ++k) bits |= straight(k, n) > 1e-9 ? 1U << k : 0;
      within[bits].push_back(n);
    }
    for (const auto& [bits, nodes] : within) {
      const std::size_t size = std::bitset<8>(bits).count();
      if (size == 1) continue;
      Blend blend{nodes, {}, {}};
      for (const auto& [other, rim] : within) {
        if (size == 2 ? other == bits : other != bits && (other & ~bits) == 0)
          blend.sources.insert(blend.sources.end(), rim.begin(), rim.end());
      }
      blend.weights =
          size == 2 ? parabola(nodes) : least_polynomial(places, blend, element.degree()[0]);
      stages.at(size == 2 ? 0 : size == corners.size() ? 2 : 1).push_back(std::move(blend));
    }
  }

  Eigen::MatrixXd parabola(const std::vector<int>& nodes) const {
    Eigen::VectorXd shape(nodes.size());
    for (int k = 0; k < count(nodes); ++k) shape[k] = 1 - straight.col(nodes[k]).squaredNorm();
    return shape * shape.transpose() / shape.squaredNorm();
  }

  static Eigen::MatrixXd least_polynomial(const Points& places, const Blend& blend, int order) {
    Vec3 centre = Vec3::Zero();
    for (const int n : blend.sources) centre += places[n] / count(blend.sources);
    const auto kernels = [&](const std::vector<int>& others) {
      Eigen::MatrixXd matrix(blend.sources.size(), others.size());
      for (int k = 0; k < matrix.size(); ++k) {
        const Vec3 &a = places[blend.sources[k % matrix.rows()]],
                   &b = places[others[k / matrix.rows()]];
        matrix(k) = std::pow(1 + kDegreeWeight * (a - centre).dot(b - centre), 2 * order);
      }
      return matrix;
    };
    Eigen::MatrixXd gram = kernels(blend.sources);
    gram.diagonal().array() += 1e-13;
    return gram.ldlt().solve(kernels(blend.nodes));
  }

  Eigen::MatrixXd straight;                  // corners x nodes
  std::array<std::vector<Blend>, 3> stages;  // edges, faces, and the cell
};

Points blended(const Domain& domain, const Flags& keeps, Points points) {
  const Mesh& mesh = domain.mesh();
  std::vector<std::optional<ElementBlends>> of_kind;
  for (const Element::Pointer& kind : mesh.elements) {
    of_kind.emplace_back();
    if (!is_polytope(kind->shape()) && kind->degree()[0] > 2) of_kind.back().emplace(*kind);
  }
  Flags is_done(keeps.size(), 0);
  for (int stage = 0; stage < 3; ++stage) {
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      if (cell % 1024 == 0) check_cancelled();
      const std::optional<ElementBlends>& blends = of_kind[mesh.kinds[cell]];
      if (!blends) continue;
      const Span<Index> nodes = mesh.cells[cell];
      const auto straight = [&](int n) {
        Vec3 sum = points[nodes[0]];
        for (int k = 1; k < blends->straight.rows(); ++k)
          sum += blends->straight(k, n) * (points[nodes[k]] - points[nodes[0]]);
        return sum;
      };
      for (const Blend& blend : blends->stages.at(stage)) {
        std::uint8_t keeping = stage == 0 ? kSomeBend : kWholeBend;
        for (const int n : blend.nodes)
          keeping = std::max(keeping, is_done[nodes[n]] ? std::uint8_t{kAll} : keeps[nodes[n]]);
        if (keeping == kAll) continue;
        Eigen::Matrix3Xd offsets(3, blend.sources.size());
        for (int k = 0; k < offsets.cols(); ++k)
          offsets.col(k) = points[nodes[blend.sources[k]]] - straight(blend.sources[k]);
        for (int k = 0; k < count(blend.nodes); ++k) {
          points[nodes[blend.nodes[k]]] =
              straight(blend.nodes[k]) +
              (keeping == kSomeBend ? kShareOfBend : 1) * offsets * blend.weights.col(k);
          is_done[nodes[blend.nodes[k]]] = 1;
        }
      }
    }
    domain.partition.synchronize(points);
  }
  return points;
}

/// No cell's scaled Jacobian falls below floor(what it was).
template <class Floor>
Points blended_unless_harmful(const Domain& domain, const AnchorSet& anchors, const Points& points,
                              Keeping least, const Floor& floor) {
  const Mesh& mesh = domain.mesh();
  Flags keeps(points.size());
  for (Index point = 0; point < count(points); ++point)
    keeps[point] = anchors.of_point[point] != kNone ? kAll : least;
  const std::vector<double> before = certify(mesh, points, domain.orientation).scaled_jacobian;
  for (;;) {
    Points next = blended(domain, keeps, points);
    const std::vector<double> after = certify(mesh, next, domain.orientation).scaled_jacobian;
    const Flags kept = keeps;
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      if (after[cell] >= std::min(before[cell], floor(before[cell]))) continue;
      for (const Index node : mesh.cells[cell]) keeps[node] = std::min<int>(kept[node] + 1, kAll);
    }
    domain.partition.combine(
        keeps, [](std::uint8_t& here, std::uint8_t sent) { here = std::max(here, sent); });
    if (!domain.partition.any(keeps != kept)) return next;
  }
}

}  // namespace

Points blend_interpolant(const Domain& domain, const AnchorSet& anchors, const Points& points) {
  return blended_unless_harmful(domain, anchors, points, kSomeBend,
                                [](double had) { return kUnharmed * had; });
}

Points blend_optimum(const Domain& domain, const AnchorSet& anchors, const Points& points,
                     double worst) {
  return blended_unless_harmful(domain, anchors, points, kWholeBend, [&](double) { return worst; });
}

}  // namespace rbfmesh
