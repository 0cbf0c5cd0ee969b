#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <random>

#include "Core/quality/inspection.h"
#include "Core/support/select.h"
#include "tests/Core/adapt_checks.h"
#include "tests/Core/rank_threads.h"

namespace rbfmesh::testing {
namespace {

/// `first`, and then `second` where `motion` takes it. They share no point.
Mesh beside(Mesh first, const Mesh& second, const Motion& motion) {
  const Index offset = first.point_count();
  for (const Vec3& point : second.points) first.points.push_back(motion(point));
  for (Index cell = 0; cell < second.cell_count(); ++cell) {
    std::vector<Index> nodes(second.cells[cell].begin(), second.cells[cell].end());
    for (Index& node : nodes) node += offset;
    first.add_cell(second.elements[second.kinds[cell]], nodes);
  }
  return first;
}

Motion shifted_by(const Vec3& by) {
  return [=](const Vec3& p) -> Vec3 { return p + by; };
}

std::int64_t overlapping(const Mesh& mesh) { return check_mesh(mesh).inspection.overlap.faces; }

/// How far two boxes [-1, 1]^d are apart along the axis that parts them best; negative if none
/// does.
double separation(int d, const Eigen::Isometry3d& second) {
  Points axes;
  for (int i = 0; i < d; ++i) {
    axes.insert(axes.end(), {Vec3::Unit(i), second.linear().col(i)});
    for (int j = 0; d == 3 && j < 3; ++j)
      axes.push_back(Vec3::Unit(i).cross(second.linear().col(j)).normalized());
  }
  double best = -10;
  for (const Vec3& axis : axes) {
    const double reach =
        axis.head(d).lpNorm<1>() + (second.linear().transpose() * axis).head(d).lpNorm<1>();
    best = std::max(best, std::abs(axis.dot(second.translation())) - reach);
  }
  return best;
}

TEST(Overlap, AgreesWithSeparatingAxesForTwoBoxes) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> any(-1, 1);
  for (const Shape shape :
       {Shape::Triangle, Shape::Polygon, Shape::Tetrahedron, Shape::Hexahedron}) {
    const Mesh box = box_mesh(shape, 2);
    const int d = box.dimension();
    std::array<int, 2> seen{};
    for (int trial = 0; trial < 60; ++trial) {
      const auto draw = [&] { return Vec3{any(random), any(random), any(random)}; };
      const Vec3 way = draw().cwiseProduct(Vec3(1, 1, d - 2)).normalized(),
                 axis = d == 2 ? Vec3::UnitZ() : draw().normalized();
      const Eigen::Isometry3d motion =
          Eigen::Translation3d((2.45 + 0.2 * (d - 2) + 0.4 * any(random)) * way) *
          Eigen::AngleAxisd(trial, axis);
      const double gap = separation(d, motion);
      if (gap < 0 && gap > -0.02) continue;
      ++seen.at(gap < 0 ? 1 : 0);
      EXPECT_EQ(
          overlapping(beside(box, box, [&](const Vec3& p) -> Vec3 { return motion * p; })) > 0,
          gap < 0)
          << gap;
    }
    EXPECT_GT(std::min(seen[0], seen[1]), 10);
  }
}

TEST(Overlap, NeedsNoFacetsToCross) {
  for (const Shape shape : {Shape::Quad, Shape::Hexahedron}) {
    const Mesh box = box_mesh(shape, 4);
    const int per_side = shape == Shape::Quad ? 4 : 16, round = shape == Shape::Quad ? 2 : 16;
    // Slid in by one layer of cells, each has its end and a ring of side faces inside the other.
    EXPECT_EQ(overlapping(beside(box, box, shifted_by({1.5, 0, 0}))), 2 * (per_side + round));
    EXPECT_EQ(overlapping(beside(box, box, [](const Vec3& p) -> Vec3 { return p / 10; })),
              find_boundary(box).facet_count());
  }
}

TEST(Overlap, ARepeatedCellIsFoundWhereverItLies) {
  for (const Shape shape : {Shape::Quad, Shape::Tetrahedron, Shape::Hexahedron}) {
    const Mesh box = box_mesh(shape, 3);
    for (Index cell = 0; cell < box.cell_count(); cell += 4) {
      Mesh mesh = box;
      mesh.add_cell(box.elements[0], box.cells[cell]);
      const ValidityReport found = check_mesh(mesh);
      EXPECT_EQ(found.validity.valid, Flags(mesh.cell_count(), 1));
      const std::vector<Index>& cells = found.inspection.overlap.cells;
      EXPECT_NE(std::find(cells.begin(), cells.end(), box.cell_count()), cells.end());
    }
  }
}

TEST(Overlap, BodiesThatTouchDoNot) {
  for (const Shape shape : {Shape::Triangle, Shape::Tetrahedron, Shape::Hexahedron}) {
    for (const int divisions : {4, 5}) {
      const Mesh pair =
          beside(box_mesh(shape, 4), box_mesh(shape, divisions), shifted_by({2, 0, 0}));
      EXPECT_EQ(overlapping(pair), 0);
      EXPECT_EQ(check_moved_mesh(pair, moved(pair.points, bend)).inspection.overlap.faces, 0);
    }
  }
}

TEST(Overlap, ASlidingInterfaceMayCrossByItsSagAndNoMore) {
  const Mesh stator = ring_mesh(Shape::Quad, 13, {2, 3}),
             rotor = ring_mesh(Shape::Quad, 40, {1, 2});
  const Mesh both = beside(stator, rotor, shifted_by(Vec3::Zero()));
  EXPECT_EQ(overlapping(both), 0);
  const auto with_rotor = [&](const Motion& motion) {
    return check_moved_mesh(both, beside(stator, rotor, motion).points).inspection.overlap;
  };
  EXPECT_EQ(with_rotor([](const Vec3& p) -> Vec3 {
              return Eigen::AngleAxisd(1, Vec3::UnitZ()) * p;
            }).faces,
            0);
  const Overlap off_centre = with_rotor(shifted_by({0.4, 0, 0}));
  EXPECT_GT(off_centre.faces, 0);
  EXPECT_FALSE(off_centre.is_in_input);
  EXPECT_GT(off_centre.where.x(), 0);
}

TEST(Overlap, OversetBodiesAreExcusedFromEachOtherButNotFromAThird) {
  const Mesh box = box_mesh(Shape::Quad, 3);
  const Mesh overset = beside(box, box, shifted_by({0.7, 0.3, 0})),
             three = beside(overset, box, shifted_by({-3, 0, 0}));
  EXPECT_GT(overlapping(three), 0);
  const auto faces_on = [&](int ranks, double x) {
    const Points points = beside(overset, box, shifted_by({x, 0.1, 0})).points;
    std::int64_t faces = -1;
    on_ranks(
        three, ranks, [&](Index cell) { return cell % ranks; },
        [&](const Piece& piece) {
          const Overlap found =
              check_moved_mesh(piece.mesh, select(points, piece.points), {}, piece.partition)
                  .inspection.overlap;
          if (piece.partition.ranks()->rank() == 0) faces = found.faces;
        });
    return faces;
  };
  EXPECT_EQ(faces_on(1, -2.5), 0);
  EXPECT_EQ(faces_on(3, -2.5), 0);
  EXPECT_GT(faces_on(1, -1.5), 0);
  EXPECT_EQ(faces_on(3, -1.5), faces_on(1, -1.5));
}

TEST(Overlap, AHoleThatCrossesItselfIsFoundInAnyPlane) {
  Mesh ring = ring_mesh(Shape::Quad, 48, even_radii(6, 10));
  const Eigen::AngleAxisd tilt(1, Vec3(1, 2, 3).normalized());
  Targets targets = boundary_targets(ring, [](const Vec3& p) -> Vec3 {
    return p.norm() > 2 ? p : Vec3(p.x(), p.y() * (1 - 1.1 * std::exp(-8 * p.x() * p.x())), 0);
  });
  for (Points* points : {&ring.points, &targets.positions})
    *points = moved(*points, [&](const Vec3& p) -> Vec3 { return tilt * p; });
  const AdaptResult result = adapt(ring, targets);
  EXPECT_EQ(result.summary().inverted_cells, 0);
  EXPECT_LT(result.assessment.inspection.overlap.where.norm(), 0.3);
  EXPECT_TRUE(warns(result, "overlaps itself: "));
}

}  // namespace
}  // namespace rbfmesh::testing
