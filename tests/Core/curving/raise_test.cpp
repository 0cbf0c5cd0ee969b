#include "Core/curving/raise.h"

#include <gtest/gtest.h>

#include "Core/support/error.h"
#include "tests/Core/curving/shapes.h"
#include "tests/Core/rank_threads.h"

namespace rbfmesh {
namespace {

using namespace testing;

/// Where a cell's map takes a reference point.
Vec3 point_in(const Mesh& mesh, Index cell, const Vec3& at) {
  const Eigen::VectorXd weights = mesh.element(cell).weights(at);
  Vec3 sum = Vec3::Zero();
  for (int n = 0; n < weights.size(); ++n) sum += weights[n] * mesh.points[mesh.cells[cell][n]];
  return sum;
}

void expect_same_cells(const Mesh& mesh, const RaisedMesh& raised) {
  ASSERT_EQ(raised.mesh.cell_count(), mesh.cell_count());
  const Vec3 at(0.21, 0.13, 0.37);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    ASSERT_LT((point_in(raised.mesh, cell, at) - point_in(mesh, cell, at)).norm(), 1e-11);
  }
  ASSERT_EQ(raised.parents.size(), raised.mesh.point_count() - mesh.point_count());
  for (Index k = 0; k < raised.parents.size(); ++k) {
    Vec3 sum = Vec3::Zero();
    for (auto j = raised.parents.offsets[k]; j < raised.parents.offsets[k + 1]; ++j) {
      sum += raised.weights[j] * mesh.points[raised.parents.values[j]];
    }
    ASSERT_LT((sum - raised.mesh.points[mesh.point_count() + k]).norm(), 1e-11);
  }
}

TEST(Raise, ABoxGetsExactlyTheNodesOfAFinerLattice) {
  for (const Shape shape :
       {Shape::Triangle, Shape::Quad, Shape::Tetrahedron, Shape::Hexahedron, Shape::Wedge}) {
    const Mesh mesh = jittered(box_mesh(shape, 2), 0.2, 1);
    for (int order = 1; order <= kHighestOrder; ++order) {
      const RaisedMesh raised = raise_order(mesh, order);
      EXPECT_EQ(raised.mesh.point_count(), std::pow(2 * order + 1, mesh.dimension()));
      expect_same_cells(mesh, raised);
    }
  }
}

TEST(Raise, DifferentShapesShareTheNodesOfTheirCommonFace) {
  Mesh mesh = box_mesh(Shape::Hexahedron, 1);
  mesh.points.insert(mesh.points.end(), {{2, 0, -1}, {2, 0, 1}, {1.5, 0, 2}});
  mesh.add_cell(Element::linear(Shape::Wedge), std::vector{1, 8, 3, 5, 9, 7});
  mesh.add_cell(Element::linear(Shape::Tetrahedron), std::vector{9, 7, 5, 10});
  EXPECT_EQ(raise_order(mesh, 4).mesh.point_count(), 125 + (75 - 25) + (35 - 15));
}

TEST(Raise, PyramidsGoToOrderTwoOnly) {
  const Mesh mesh = box_mesh(Shape::Pyramid, 1);
  const RaisedMesh raised = raise_order(mesh, 2);
  EXPECT_TRUE(raised.serendipity);
  EXPECT_EQ(raised.mesh.point_count(), 9 + 12 + 8);
  expect_same_cells(mesh, raised);
  EXPECT_THROW(raise_order(mesh, 3), InvalidInput);
}

TEST(Raise, PolytopesAndOrdersOutOfRangeAreRefused) {
  EXPECT_THROW(raise_order(box_mesh(Shape::Polyhedron, 1), 2), InvalidInput);
  EXPECT_EQ(raise_order(box_mesh(Shape::Polyhedron, 1), 1).mesh.side_count(0), 6);
  EXPECT_THROW(raise_order(box_mesh(Shape::Quad, 1), 0), InvalidInput);
  EXPECT_THROW(raise_order(box_mesh(Shape::Quad, 1), 7), InvalidInput);
}

TEST(Raise, ACurvedMeshKeepsItsShapeAndTheNodesThatStillFit) {
  const Mesh curved = mapped(raise_order(box_mesh(Shape::Wedge, 2), 2).mesh, cube_to_ball);
  EXPECT_EQ(raise_order(curved, 2).mesh.cells, curved.cells);
  const RaisedMesh raised = raise_order(curved, 4);
  EXPECT_EQ(raised.mesh.point_count(), 9 * 9 * 9);
  expect_same_cells(curved, raised);
  expect_same_cells(curved, raise_order(curved, 3));
}

TEST(Raise, LinesAndFacesFindTheirNodes) {
  const RaisedMesh raised = raise_order(box_mesh(Shape::Hexahedron, 1), 3);
  Lists parts;
  parts.push_back({1, 0});
  parts.push_back({0, 1, 3, 2});
  parts.push_back({0, 7});
  const Lists nodes = nodes_of_parts(raised, parts);
  ASSERT_EQ(nodes[0].size(), 4U);
  EXPECT_LT((raised.mesh.points[nodes[0][2]] - Vec3(1.0 / 3, -1, -1)).norm(), 1e-15);
  const Points& reference = Element::lagrange(Shape::Quad, 3)->nodes();
  ASSERT_EQ(nodes[1].size(), reference.size());
  for (std::size_t n = 0; n < reference.size(); ++n) {
    EXPECT_LT((raised.mesh.points[nodes[1][n]] - (2 * reference[n] - Vec3::Ones())).norm(), 1e-15);
  }
  EXPECT_TRUE(nodes[2].empty());
}

TEST(Raise, EveryRankMakesTheBitsOfASerialJobAndEachNodeHasOneOwner) {
  const Mesh mesh = jittered(box_mesh(Shape::Tetrahedron, 4), 0.1, 2);
  const Mesh serial = raise_order(mesh, 3).mesh;
  on_ranks(
      mesh, 3, [](Index cell) { return cell / 128; },
      [&](const Piece& piece) {
        const RaisedMesh raised = raise_order(piece.mesh, 3, piece.partition);
        double owned = 0;
        for (Index p = 0; p < raised.mesh.point_count(); ++p)
          owned += raised.partition.owns_point(p);
        EXPECT_EQ(raised.partition.sum(owned), serial.point_count());
        for (Index cell = 0; cell < raised.mesh.cell_count(); ++cell) {
          for (std::size_t n = 0; n < 20; ++n) {
            ASSERT_EQ(raised.mesh.points[raised.mesh.cells[cell][n]],
                      serial.points[serial.cells[piece.cells[cell]][n]]);
          }
        }
      });
}

}  // namespace
}  // namespace rbfmesh
