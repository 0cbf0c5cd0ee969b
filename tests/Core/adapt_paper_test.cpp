#include <set>

#include "Core/support/error.h"
#include "tests/Core/adapt_checks.h"

namespace rbfmesh {
namespace {

using namespace rbfmesh::testing;

/// Algorithm 1 on triangles with kept connectivity, written plainly from the paper.
class PlainAlgorithm {
 public:
  PlainAlgorithm(const Mesh& mesh, const Targets& targets, const AdaptOptions& options)
      : mesh_(mesh),
        targets_(targets),
        options_(options),
        epsilons_(mesh.point_count(), options.shape_parameter.value_or(0)),
        neighbours_(mesh.point_count()) {
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      for (const Index point : mesh.cells[cell])
        neighbours_[point].insert(mesh.cells[cell].begin(), mesh.cells[cell].end());
    }
    Eigen::MatrixXd matrix(count(targets.ids), count(targets.ids)), side(matrix.rows(), 3);
    for (Index i = 0; i < matrix.rows(); ++i) {
      matrix.row(i) = kernels(targets.ids[i]);
      side.row(i) = targets.positions[i];
    }
    weights_ = matrix.partialPivLu().solve(side);
  }

  Points points() const {
    Points points;
    for (Index k = 0; k < mesh_.point_count(); ++k)
      points.emplace_back((kernels(k) * weights_).transpose());
    return points;
  }

  std::vector<double> vertex_quality() const {
    const Points at = points();
    std::vector<double> quality;
    for (const std::set<Index>& ring : neighbours_) {
      double sum = 0, cells = 0;
      for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
        const Span<Index> p = mesh_.cells[cell];
        if (ring.count(p[0]) + ring.count(p[1]) + ring.count(p[2]) == 0) continue;
        const double a = (at[p[0]] - at[p[1]]).norm(), b = (at[p[1]] - at[p[2]]).norm(),
                     c = (at[p[2]] - at[p[0]]).norm();
        sum += (b + c - a) * (c + a - b) * (a + b - c) / (a * b * c);
        ++cells;
      }
      quality.push_back(sum / cells);
    }
    return quality;
  }

  void step() {
    const Points at = points();
    const std::vector<double> q = vertex_quality();
    for (Index k = 0; k < count(at); ++k) {
      double mu = INFINITY;
      for (const Vec3& site : targets_.positions) mu = std::min(mu, (at[k] - site).norm());
      if (mu <= options_.boundary_thickness) continue;
      std::set<Index> two_ring;
      for (const Index j : neighbours_[k])
        two_ring.insert(neighbours_[j].begin(), neighbours_[j].end());
      for (const Index j : two_ring) {
        epsilons_[j] -= options_.update_scale.value_or(0) * mu *
                        std::exp(-options_.falloff * std::abs(q[k] - q[j]));
      }
    }
  }

 private:
  Eigen::RowVectorXd kernels(Index point) const {
    Eigen::RowVectorXd row(count(targets_.ids));
    for (Index j = 0; j < row.size(); ++j) {
      const double t =
          epsilons_[point] * (mesh_.points[point] - mesh_.points[targets_.ids[j]]).norm();
      row[j] = (3 + 3 * t + t * t) * std::exp(-t);
    }
    return row;
  }

  const Mesh& mesh_;
  const Targets& targets_;
  AdaptOptions options_;
  std::vector<double> epsilons_;
  std::vector<std::set<Index>> neighbours_;
  Eigen::MatrixXd weights_;
};

class Paper : public ::testing::Test {
 protected:
  Paper() {
    options.method = Method::Paper;
    options.tessellation = Tessellation::Keep;
  }

  Mesh mesh = jittered(box_mesh(Shape::Triangle, 10), 0.04, 1);
  Targets targets = boundary_targets(mesh, cube_to_ball);
  AdaptOptions options;
};

TEST_F(Paper, EachIterateIsThatOfAlgorithm1) {
  options.shape_parameter = 1.5;
  options.update_scale = 2e-3;
  options.falloff = 4;
  options.boundary_thickness = 0.25;
  options.maximum_iterations = 4;
  options.stop_when_quality_drops = false;
  const AdaptResult result = adapt(mesh, targets, options);
  ASSERT_EQ(result.history.size(), 5U);
  EXPECT_EQ(result.best_iteration, 4);
  EXPECT_GT(greatest_gap(result.result().points, result.history[0].iterate->points), 1e-2);
  PlainAlgorithm plain(mesh, targets, options);
  for (const Iteration& iteration : result.history) {
    EXPECT_LT(greatest_gap(iteration.iterate->points, plain.points()), 1e-9);
    const std::vector<double> quality = plain.vertex_quality();
    for (Index k = 0; k < count(quality); ++k)
      ASSERT_NEAR(iteration.iterate->vertex_quality[k], quality[k], 1e-8);
    plain.step();
  }
}

TEST_F(Paper, StopsAtTheFirstDropAndReturnsTheIterateBefore) {
  const AdaptResult result = adapt(mesh, targets, options);
  const int best = result.best_iteration;
  ASSERT_GT(best, 0);
  ASSERT_EQ(count(result.history), best + 2);
  for (int k = 0; k <= best; ++k) {
    EXPECT_EQ(result.history[k + 1].summary.quality_norm >= result.history[k].summary.quality_norm,
              k < best);
  }
  EXPECT_NEAR(std::log10(result.condition_number), 12, 0.05);
}

TEST_F(Paper, TheSeedDecidesWhichShareOfThePointsAreSites) {
  options.data_site_fraction = 0.5;
  options.maximum_iterations = 0;
  const Points first = adapt(mesh, targets, options).sites;
  EXPECT_EQ(first.size(), 20U);
  EXPECT_EQ(adapt(mesh, targets, options).sites, first);
  options.random_seed = 1;
  EXPECT_NE(adapt(mesh, targets, options).sites, first);
}

TEST_F(Paper, DelaunayLeavesAHoleOpen) {
  mesh = ring_mesh(Shape::Triangle, 24, even_radii(3, 6));
  options.tessellation = Tessellation::Automatic;
  options.maximum_iterations = 0;
  const AdaptResult result = adapt(mesh, boundary_targets(mesh, body_motion(0.3, 0.3)), options);
  const Iterate& last = result.result();
  ASSERT_TRUE(last.retessellated);
  double area = 0;
  for (Index cell = 0; cell < last.retessellated->cell_count(); ++cell) {
    const Span<Index> p = last.retessellated->cells[cell];
    const Vec3& origin = last.points[p[0]];
    area += (last.points[p[1]] - origin).cross(last.points[p[2]] - origin).norm() / 2;
  }
  EXPECT_NEAR(area, 12 * std::sin(M_PI / 12) * (9 - 1), 1e-4);
}

TEST_F(Paper, WarnsOfTheConditionsThatItIgnores) {
  options.maximum_iterations = 0;
  const auto warns = [&] {
    const std::vector<std::string> warnings = adapt(mesh, targets, options).warnings;
    return !warnings.empty() && warnings[0].find("ignores Patch Roles") != std::string::npos;
  };
  options.conditions.patches = {{"wall", {0}}};
  EXPECT_FALSE(warns());
  options.conditions.patches[0].role = PatchRole::Slide;
  EXPECT_TRUE(warns());
}

TEST_F(Paper, ASolveThatWouldNotFitIsRefused) {
  options.dense_memory = 1000;
  EXPECT_THROW(adapt(mesh, targets, options), TooLarge);
}

}  // namespace
}  // namespace rbfmesh
