#include "Core/curving/raise.h"
#include "Core/rbf/sites.h"
#include "Core/rbf/thin_plate.h"
#include "tests/Core/adapt_checks.h"

namespace rbfmesh {
namespace {

using namespace rbfmesh::testing;

const Points& unsmoothed(const AdaptResult& result) { return result.history[0].iterate->points; }

TEST(Robust, ReproducesAnAffineMotionWithOptimisationOff) {
  Eigen::Matrix3d map;
  map << 1.5, 0.3, 0, -0.2, 0.8, 0.1, 0.4, 0, 1.1;
  const Motion motion = [&](const Vec3& p) { return Vec3(map * p + Vec3(5, -3, 2)); };
  AdaptOptions options;
  options.optimization = Optimization::Off;
  for (const Shape shape : kShapes) {
    const Mesh mesh = jittered(box_mesh(shape, 3), 0.1, 1);
    const AdaptResult result = adapt_soundly(mesh, boundary_targets(mesh, motion), options);
    EXPECT_LT(greatest_gap(result.result().points, moved(mesh.points, motion)), 1e-9);
  }
}

TEST(Robust, BendsEveryKindOfCellAndNeverHarmsTheWorst) {
  for (const Shape shape : kShapes) {
    for (int order = 1; order <= (is_polytope(shape) ? 1 : 2); ++order) {
      Mesh mesh = jittered(box_mesh(shape, (dimension(shape) == 2 ? 8 : 4) / order), 0.04, 2);
      if (order > 1) mesh = raise_order(mesh, order).mesh;
      const AdaptResult result = adapt_soundly(mesh, boundary_targets(mesh, bend));
      if (shape == Shape::Polyhedron) continue;  // its nodes are in no known order
      const double worst = worst_shape(mesh, result.result().points);
      EXPECT_GT(worst, 0.95 * worst_shape(mesh, moved(mesh.points, bend)));
      if (order == 1 && !is_polytope(shape)) {
        const std::vector<double>& reported = result.assessment.shape_preservation;
        EXPECT_NEAR(*std::min_element(reported.begin(), reported.end()), worst, 1e-9);
        EXPECT_GE(worst, worst_shape(mesh, unsmoothed(result)) - 1e-12);
      }
    }
  }
}

TEST(Robust, TurnsABodyHalfWayRoundAsWellAsALogarithmicSpiralDoes) {
  for (const Shape shape : {Shape::Triangle, Shape::Quad}) {
    const std::vector<double> radii = even_radii(6, 24);
    const Mesh mesh = ring_mesh(shape, 40, radii);
    // It starts above the wall's cells, which keep their shape.
    const Motion spiral = [&](const Vec3& p) {
      const double share = std::min(1.0, std::log(6 / p.norm()) / std::log(6 / radii[1]));
      return Vec3(Eigen::AngleAxisd(M_PI * share, Vec3::UnitZ()) * p);
    };
    const AdaptResult result = adapt_soundly(mesh, boundary_targets(mesh, body_motion(M_PI)));
    EXPECT_GT(worst_shape(mesh, result.result().points),
              0.95 * worst_shape(mesh, moved(mesh.points, spiral)));
  }
}

TEST(Robust, TheBendingOfASmallBodyDoesNotSwellInTheSpaceRoundIt) {
  AdaptOptions options;
  options.optimization = Optimization::Off;
  for (const double far : {10, 15, 20, 25}) {
    const Mesh mesh = ring_mesh(Shape::Quad, 64, graded_radii(1, 0.02, far, 24));
    // The harmonic field with these boundary values is nowhere above 0.01.
    const Motion ripple = [](const Vec3& p) {
      return p.norm() > 2 ? p : Vec3(p + 0.01 * std::sin(3 * p.x() + 1) * Vec3::UnitY());
    };
    const AdaptResult result = adapt_soundly(mesh, boundary_targets(mesh, ripple), options);
    EXPECT_LT(greatest_gap(unsmoothed(result), mesh.points), 0.025) << far;
  }
}

TEST(Robust, AHoleThatChangesSizeLeavesCellsAsGoodAsAThinPlateSplineDoes) {
  const Mesh block = box_mesh(Shape::Hexahedron, 14);
  Mesh mesh;
  mesh.points = block.points;
  for (Index cell = 0; cell < block.cell_count(); ++cell) {
    const Span<Index> nodes = block.cells[cell];
    if ((block.points[nodes[0]] + block.points[nodes[6]]).cwiseAbs().maxCoeff() > 0.6)
      mesh.add_cell(block.elements[0], nodes);
  }
  AdaptOptions options;
  options.optimization = Optimization::Off;
  for (const double scale : {0.5, 1.6}) {
    const Targets targets =
        boundary_targets(mesh, [&](const Vec3& p) { return p.norm() < 0.9 ? Vec3(scale * p) : p; });
    Points spline(mesh.points.size(), Vec3::Zero());
    ThinPlateSolver(select(mesh.points, targets.ids))
        .fit(targets.positions)
        .add_to(mesh.points, spline);
    EXPECT_GT(worst_shape(mesh, adapt_soundly(mesh, targets, options).result().points),
              0.99 * worst_shape(mesh, spline))
        << scale;
  }
}

TEST(Robust, TheWorstCellGainsAndGoodShapeSaysWhereToStop) {
  const Mesh mesh = ring_mesh(Shape::Triangle, 48, even_radii(3, 12));
  AdaptOptions off, content;
  off.optimization = Optimization::Off;
  int rested = 0;
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    // Two shears in turn, which fold nothing.
    const Points r = random_points(2, seed);
    const Targets targets = boundary_targets(mesh, [&](Vec3 p) {
      p.x() += 1.5 * r[0].x() * std::sin(0.7 * p.y() + 3 * r[0].y());
      p.y() += 1.5 * r[1].x() * std::sin(0.7 * p.x() + 3 * r[1].y());
      return p;
    });
    const Points warp = adapt(mesh, targets, off).result().points;
    const double before = worst_shape(mesh, warp);
    EXPECT_GT(worst_shape(mesh, adapt(mesh, targets).result().points), before) << seed;
    if (before <= 0) continue;
    content.good_shape = 0.999 * before;
    EXPECT_EQ(adapt(mesh, targets, content).result().points, warp) << seed;
    ++rested;
  }
  EXPECT_GT(rested, 6);
}

TEST(Robust, UntanglesASquareRolledIntoASpiral) {
  for (const Shape shape : {Shape::Triangle, Shape::Quad}) {
    const Mesh mesh = box_mesh(shape, 20);
    const Motion spiral = [](const Vec3& p) {
      const double turns = 1.1 * (p.x() + 1), radius = 1 + turns + 0.4 * p.y();
      return Vec3(radius * std::cos(2 * M_PI * turns), -radius * std::sin(2 * M_PI * turns), 0);
    };
    const AdaptResult result = adapt_soundly(mesh, boundary_targets(mesh, spiral));
    EXPECT_GT(result.history[0].summary.inverted_cells, mesh.cell_count() / 4);
    EXPECT_GT(worst_shape(mesh, result.result().points),
              0.9 * worst_shape(mesh, moved(mesh.points, spiral)));
  }
}

TEST(Robust, ACornerThatIsStraightButForRoundingDoesNotSteerTheMesh) {
  Mesh mesh = box_mesh(Shape::Quad, 6);
  const Targets targets = boundary_targets(mesh, bend);
  std::vector<Points> results;
  for (const double rounding : {-1e-7, 1e-7}) {
    mesh.points[24] =
        Vec3(1.0 / 6 + rounding, 1.0 / 6, 0);  // the middle point, on a cell's diagonal
    const AdaptResult result = adapt(mesh, targets);
    EXPECT_TRUE(result.converged);
    results.push_back(result.result().points);
  }
  EXPECT_LT(greatest_gap(results[0], results[1]), 1e-2);
}

TEST(Robust, AShearThatTheEdgesDictateIsLeftButOneBadCornerExcusesNothing) {
  const Mesh block = box_mesh(Shape::Hexahedron, 6), square = box_mesh(Shape::Quad, 12);
  const Motion shear = [](const Vec3& p) { return Vec3(p + 0.6 * p.y() * Vec3::UnitX()); };
  EXPECT_LT(greatest_gap(adapt_soundly(block, boundary_targets(block, shear)).result().points,
                         moved(block.points, shear)),
            1e-9);
  const AdaptResult result =
      adapt_soundly(square, boundary_targets(square, [](const Vec3& p) {
                      return p == Vec3(1, -1, 0) ? Vec3(1.2, -1.2, 0) : Vec3(p + (dent(p) - p) / 8);
                    }));
  const Points &warp = unsmoothed(result), &last = result.result().points;
  EXPECT_GT(greatest_gap({last.end() - 39, last.end()}, {warp.end() - 39, warp.end()}), 0.01);
}

TEST(Robust, ABarWhoseEndIsTwistedDoesNotNeck) {
  Mesh mesh = box_mesh(Shape::Hexahedron, 6);
  mesh.points = moved(mesh.points, [](const Vec3& p) { return Vec3(6 * p.x(), p.y(), p.z()); });
  const Motion twist = [](const Vec3& p) {
    return Vec3(Eigen::AngleAxisd((p.x() + 6) / 6, Vec3::UnitX()) * p);
  };
  const AdaptResult result =
      adapt(mesh, boundary_targets(mesh, twist, [](const Vec3& p) { return p.x() == 6; }));
  EXPECT_GT(worst_shape(mesh, result.result().points),
            0.97 * worst_shape(mesh, moved(mesh.points, twist)));
}

TEST(Robust, UntanglesADeepNarrowDent) {
  for (const Shape shape : {Shape::Triangle, Shape::Quad}) {
    const Mesh mesh = box_mesh(shape, 24);
    const AdaptResult result = adapt_soundly(mesh, boundary_targets(mesh, dent));
    EXPECT_LT(worst_shape(mesh, unsmoothed(result)), 0);
    EXPECT_GT(worst_shape(mesh, result.result().points), 0);
  }
}

TEST(Robust, UntanglesADentThatAllButReachesTheFarSide) {
  const Mesh mesh = box_mesh(Shape::Quad, 24);
  const Motion deeper = [](const Vec3& p) { return Vec3(p + 1.98 / 1.6 * (dent(p) - p)); };
  EXPECT_GT(worst_shape(mesh, adapt_soundly(mesh, boundary_targets(mesh, deeper)).result().points),
            0);
}

TEST(Robust, BringsABodyCloseToAWall) {
  const Mesh mesh = ring_mesh(Shape::Triangle, 40, even_radii(4, 10));
  const AdaptResult result = adapt_soundly(mesh, boundary_targets(mesh, body_motion(0, 2.9)));
  EXPECT_GT(worst_shape(mesh, result.result().points), 0);
}

TEST(Robust, IdealShapeMakesAJitteredGridRegular) {
  AdaptOptions options;
  options.optimization = Optimization::IdealShape;
  for (const Shape shape : {Shape::Quad, Shape::Hexahedron}) {
    const Mesh regular = box_mesh(shape, 5), mesh = jittered(regular, 0.1, 3);
    const Targets targets = boundary_targets(mesh, [](const Vec3& p) { return p; });
    EXPECT_LT(greatest_gap(adapt_soundly(mesh, targets, options).result().points, regular.points),
              0.01);
    EXPECT_LT(greatest_gap(adapt_soundly(mesh, targets).result().points, mesh.points), 1e-12);
  }
}

TEST(Robust, SidesSlideAndTheFarEndStaysWhenOneEndIsPushedIn) {
  const Mesh mesh = box_mesh(Shape::Hexahedron, 5);
  const auto push = [](const Vec3& p) { return Vec3(p - Vec3(0.8, 0, 0)); };
  const AdaptResult result =
      adapt_soundly(mesh, boundary_targets(mesh, push, [](const Vec3& p) { return p.x() == 1; }));
  const Points& points = result.result().points;
  for (Index k = 0; k < mesh.point_count(); ++k) {
    for (int axis = 0; axis < 3; ++axis) {
      const double rest = mesh.points[k][axis];
      if (rest == -1 || (rest == 1 && axis > 0)) {
        ASSERT_NEAR(points[k][axis], rest, 1e-12);
      }
    }
  }
  // An even squeeze to 0.6 of the length is the best that can be done.
  EXPECT_NEAR(worst_shape(mesh, points), 3 * std::cbrt(0.36) / 2.36, 0.01);
}

TEST(Robust, HoldsGivenPointsInsideTheMesh) {
  const Mesh mesh = box_mesh(Shape::Triangle, 12);
  Targets targets;
  for (Index k = 0; k < mesh.point_count(); ++k) {
    const Vec3& p = mesh.points[k];
    if (std::abs(p.y()) > 1e-9 || std::abs(p.x()) > 0.6) continue;
    targets.ids.push_back(k);
    targets.positions.emplace_back(p.x(), 0.5 * p.x(), 0);
  }
  EXPECT_GT(worst_shape(mesh, adapt_soundly(mesh, targets).result().points), 0);
}

TEST(Robust, AShellFollowsItsRimInSpace) {
  Mesh mesh = box_mesh(Shape::Quad, 8);
  mesh.points =
      moved(mesh.points, [](Vec3 p) { return Vec3(p.x(), p.y(), 0.4 * p.squaredNorm()); });
  const Motion turn = [](const Vec3& p) { return Vec3(Eigen::AngleAxisd(2, Vec3::UnitX()) * p); };
  const AdaptResult result = adapt_soundly(mesh, boundary_targets(mesh, turn));
  EXPECT_LT(greatest_gap(result.result().points, moved(mesh.points, turn)), 1e-9);
}

TEST(Robust, EachOfTheFiveParametersActsOnTheResult) {
  const Mesh mesh = jittered(box_mesh(Shape::Triangle, 16), 0.02, 4);
  for (const double share : {0.01, 1.0}) {
    const Targets targets = boundary_targets(
        mesh, [&](const Vec3& p) { return Vec3(p + share * (cube_to_ball(p) - p)); });
    const auto acts = [&](const AdaptOptions& a, const AdaptOptions& b) {
      return greatest_gap(adapt(mesh, targets, a).result().points,
                          adapt(mesh, targets, b).result().points) > 1e-7 * share;
    };
    for (const std::optional<double> delta : {std::optional<double>(), std::optional(1e-3)}) {
      AdaptOptions usual;
      usual.update_scale = delta;
      std::vector<AdaptOptions> changed(5, usual);
      changed[0].shape_parameter = 2;
      changed[1].target_condition_number = 1e8;
      changed[2].update_scale = 2e-3;
      changed[3].falloff = 30;
      changed[4].boundary_thickness = 0.3;
      for (int k = 0; k < 5; ++k) EXPECT_EQ(acts(usual, changed[k]), k < 3 || delta) << k;
    }
  }
}

TEST(Robust, TheOptimisersStepsJoinTheHistory) {
  const Mesh mesh = box_mesh(Shape::Quad, 12);
  AdaptOptions options;
  const AdaptResult result = adapt(mesh, boundary_targets(mesh, dent), options);
  ASSERT_GT(result.history.size(), 5U);
  EXPECT_EQ(result.history[1].stage, Stage::Untangle);
  for (std::size_t k = 2; k < result.history.size(); ++k) {
    EXPECT_EQ(result.history[k].stage, Stage::Optimize);
    EXPECT_NE(result.history[k].iterate->quality, result.history[k - 1].iterate->quality);
  }
  options.iterate_memory = 0;
  const AdaptResult bounded = adapt_soundly(mesh, boundary_targets(mesh, dent), options);
  EXPECT_EQ(bounded.result().points, result.result().points);
  EXPECT_EQ(bounded.history[2].iterate, nullptr);
}

TEST(Robust, AnImpossibleMotionEndsWithTheBadCellsMarked) {
  const Mesh mesh = ring_mesh(Shape::Triangle, 20, even_radii(3, 5));
  const Targets targets = boundary_targets(mesh, body_motion(0, 5));
  const AdaptResult result = adapt(mesh, targets);
  expect_exact(targets, result);
  const Points& points = result.result().points;
  std::int64_t inverted = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Span<Index> p = mesh.cells[cell];
    const double area = (points[p[1]] - points[p[0]]).cross(points[p[2]] - points[p[0]]).z();
    EXPECT_EQ(result.assessment.validity.valid[cell], area > 0);
    inverted += area <= 0;
  }
  EXPECT_GT(inverted, 0);
  EXPECT_EQ(result.summary().inverted_cells, inverted);
  EXPECT_TRUE(warns(result, std::to_string(inverted) + " cells are inverted, the worst near ("));
}

TEST(Robust, ACellThatItsGivenPointsInvertDoesNotKeepOthersTangled) {
  const Mesh mesh = box_mesh(Shape::Triangle, 24);
  const AdaptResult result = adapt(mesh, boundary_targets(mesh, [](Vec3 p) {
                                     // The triangle in this corner has no free point.
                                     if (p == Vec3(1, -1, 0)) p += Vec3(-0.05, 0.05, 0);
                                     return dent(p);
                                   }));
  EXPECT_GT(result.history[0].summary.inverted_cells, 1);
  EXPECT_EQ(result.summary().inverted_cells, 1);
}

TEST(Robust, AMirroredHoleNeverPassesInSilence) {
  const Mesh mesh = ring_mesh(Shape::Triangle, 24, even_radii(4, 8));
  const AdaptResult result = adapt(mesh, boundary_targets(mesh, [](Vec3 p) {
                                     if (p.norm() < 1.01) p.y() = -p.y();
                                     return p;
                                   }));
  EXPECT_TRUE(warns(result, "inverted, the worst near") || warns(result, "overlaps itself"));
}

TEST(Robust, ACornerThatIsAllButStraightAtRestDoesNotFold) {
  Mesh mesh = box_mesh(Shape::Quad, 8);
  for (Vec3& point : mesh.points) {
    if (point.norm() < 1e-9) point = (1 - 1e-5) * Vec3(0.125, 0.125, 0);
  }
  // One sign opens the corner and the other closes it.
  for (const double sign : {-1, 1}) {
    const Targets targets = boundary_targets(mesh, [&](const Vec3& at) -> Vec3 {
      return at + sign * 0.05 * std::pow(at.x() - at.y(), 2) * Vec3(1, 1, 0);
    });
    const AdaptResult result = adapt(mesh, targets);
    EXPECT_EQ(result.summary().inverted_cells, 0);
    EXPECT_GT(worst_shape(mesh, result.result().points), 0);
  }
}

TEST(Robust, IteratesBeyondTheMemoryBoundAreLeftOutWithAWarning) {
  const Mesh mesh = box_mesh(Shape::Triangle, 8);
  AdaptOptions options;
  options.update_scale = 1e-4;
  options.maximum_iterations = 6;
  options.stop_when_quality_drops = false;
  const AdaptResult whole = adapt(mesh, boundary_targets(mesh, bend), options);
  options.iterate_memory = 0;
  const AdaptResult bounded = adapt(mesh, boundary_targets(mesh, bend), options);
  EXPECT_EQ(bounded.result().points, whole.result().points);
  ASSERT_EQ(bounded.history.size(), whole.history.size());
  for (int k = 0; k < count(bounded.history); ++k)
    EXPECT_EQ(bounded.history[k].iterate != nullptr, k == 0 || k == bounded.best_iteration);
  EXPECT_TRUE(warns(bounded, "iterations are left out"));
}

}  // namespace
}  // namespace rbfmesh
