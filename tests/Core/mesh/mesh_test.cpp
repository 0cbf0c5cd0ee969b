// A mesh, its adjacency, boundary and plane, whole and in pieces.
#include "Core/mesh/mesh.h"

#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <cmath>

#include "Core/curving/raise.h"
#include "Core/mesh/adjacency.h"
#include "Core/mesh/boundary.h"
#include "Core/mesh/plane.h"
#include "Core/support/error.h"
#include "tests/Core/random_points.h"
#include "tests/Core/rank_threads.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh {
namespace {

using namespace testing;

std::set<Index> set_of(Span<Index> values) { return {values.begin(), values.end()}; }

/// The area or volume inside a boundary that faces outwards, by the divergence theorem.
double enclosed(const Boundary& boundary) {
  double sum = 0;
  for (Index s = 0; s < boundary.simplices.size(); ++s) {
    const Span<Index> simplex = boundary.simplices[s];
    const Vec3 normal = boundary.points[simplex[0]].cross(boundary.points[simplex[1]]);
    sum += simplex.size() == 2 ? normal.z() / 2 : normal.dot(boundary.points[simplex[2]]) / 6;
  }
  return sum;
}

TEST(Mesh, EachCellOfAWideFanHasTheTwoBesideItAsNeighbours) {
  constexpr Index kCells = 100;
  Mesh mesh;
  mesh.points = {Vec3::Zero(), Vec3::UnitZ()};
  for (Index k = 0; k < kCells; ++k) {
    mesh.points.emplace_back(std::cos(2 * M_PI * k / kCells), std::sin(2 * M_PI * k / kCells), 0);
    mesh.add_cell(Element::linear(Shape::Tetrahedron),
                  std::vector{0, 2 + k, 2 + (k + 1) % kCells, 1});
  }
  const Lists neighbours = side_neighbours(mesh, point_cells(mesh));
  for (Index k = 0; k < kCells; ++k)
    ASSERT_EQ(set_of(neighbours[k]),
              std::set({kNone, (k + 1) % kCells, (k + kCells - 1) % kCells}));
}

TEST(Mesh, EachFaultIsNamed) {
  using Damage = void (*)(Mesh&);
  const std::vector<std::pair<Damage, std::string>> cases{
      {[](Mesh& m) { m.points[3].y() = HUGE_VAL; }, "Point 3"},
      {[](Mesh& m) { m.cells.values[5] = 9; }, "Cell 1 uses point 9"},
      {[](Mesh& m) { m.cells.values[0] = -1; }, "Cell 0 uses point -1"},
      {[](Mesh& m) {
         m.add_cell(m.elements[0], std::vector{0, 1, 2});
       },
       "Cell 4 has 3 points"},
      {[](Mesh& m) {
         m.add_cell(Element::linear(Shape::Polygon), std::vector{0, 1});
       },
       "Cell 4"},
      {[](Mesh& m) { m.kind_of(Element::linear(Shape::Wedge)); }, "2D and 3D"},
      {[](Mesh& m) { m.kinds[2] = 1; }, "Cell 2"},
      {[](Mesh& m) { m.regions = {1}; }, "region"}};
  for (const auto& [damage, words] : cases) {
    Mesh mesh = box_mesh(Shape::Quad, 2);
    validate(mesh);
    damage(mesh);
    try {
      validate(mesh);
      ADD_FAILURE() << words;
    } catch (const InvalidInput& error) {
      EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
    }
  }
}

TEST(Mesh, APolyhedronsFacesAreTurnedToAgreeAndMustClose) {
  const ShapeTopology& cube = topology(Shape::Hexahedron);
  Mesh mesh;
  mesh.points = moved(cube.corners, [](const Vec3& p) -> Vec3 { return p + Vec3(1, 2, 3); });
  Lists loops;
  for (std::vector<int> side : cube.sides) {
    EXPECT_THROW(mesh.add_polyhedron(loops), InvalidInput);
    if (loops.size() % 3 == 1) std::reverse(side.begin(), side.end());
    loops.push_back(side);
  }
  mesh.add_polyhedron(loops);
  ASSERT_EQ(mesh.cell_count(), 1);
  EXPECT_EQ(mesh.cells[0].size(), 8U);
  EXPECT_NEAR(enclosed(find_boundary(mesh)), 1, 1e-14);
}

TEST(Adjacency, EveryListMatchesASearchOfAllCells) {
  for (const Shape shape : kShapes) {
    Mesh mesh = box_mesh(shape, 2);
    mesh.points.emplace_back(9, 9, 9);  // of no cell
    std::vector<std::vector<Index>> cells(mesh.points.size());
    std::vector<std::set<Index>> rings(mesh.points.size());
    std::map<std::set<Index>, std::vector<std::pair<Index, int>>> uses;
    std::vector<Index> corners;
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      for (const Index point : mesh.cells[cell]) {
        cells[point].push_back(cell);
        rings[point].merge(set_of(mesh.cells[cell]));
      }
      for (int side = 0; side < mesh.side_count(cell); ++side) {
        mesh.side_corners(cell, side, corners);
        uses[set_of(corners)].emplace_back(cell, side);
      }
    }
    const Lists found = point_cells(mesh), neighbours = point_neighbours(mesh, found);
    for (Index point = 0; point < mesh.point_count(); ++point) {
      ASSERT_EQ(std::vector(found[point].begin(), found[point].end()), cells[point]);
      ASSERT_EQ(set_of(neighbours[point]), rings[point]);
      ASSERT_EQ(neighbours[point].size(), rings[point].size());
    }
    const Lists across = side_neighbours(mesh, found);
    for (const auto& [side, both] : uses) {
      ASSERT_EQ(across[both[0].first][both[0].second], both.size() == 1 ? kNone : both[1].first);
      ASSERT_TRUE(both.size() == 1 || across[both[1].first][both[1].second] == both[0].first);
    }
  }
}

TEST(Adjacency, AHexahedronCollapsedToAWedgeMeetsATetrahedron) {
  Mesh mesh;
  mesh.points = topology(Shape::Wedge).corners;
  mesh.points.emplace_back(0, 0, 2);
  mesh.add_cell(Element::linear(Shape::Hexahedron), std::vector{0, 1, 2, 2, 3, 4, 5, 5});
  mesh.add_cell(Element::linear(Shape::Tetrahedron), std::vector{3, 4, 5, 6});
  const Lists across = side_neighbours(mesh, point_cells(mesh));
  EXPECT_EQ(set_of(across[0]), (std::set{kNone, 0, 1}));
  EXPECT_EQ(set_of(across[1]), (std::set{kNone, 0}));
  EXPECT_EQ(find_boundary(mesh).facet_count(), 4 + 3);
}

TEST(Boundary, ABoxOfAnyCellsAndOrderIsEnclosedAndHasAPatchForEachSide) {
  for (const Shape shape : kShapes) {
    const int d = dimension(shape), highest = is_polytope(shape)        ? 1
                                              : shape == Shape::Pyramid ? 2
                                                                        : 3;
    for (int order = 1; order <= highest; ++order) {
      const Mesh mesh = raise_order(box_mesh(shape, 2), order).mesh;
      const Boundary boundary = find_boundary(mesh);
      const auto sides_at = [](const Vec3& p) { return (p.array().abs() > 1 - 1e-12).count(); };
      EXPECT_EQ(count(boundary.points),
                std::count_if(mesh.points.begin(), mesh.points.end(), sides_at));
      EXPECT_NEAR(enclosed(boundary), 1 << d, 1e-12);
      const Patches patches = find_patches(boundary);
      EXPECT_EQ(patches.count, 2 * d);
      EXPECT_EQ(count(patches.creases), d == 2 ? 4 : 12 * 2 * order);
      for (Index k = 0; k < count(boundary.points); ++k) {
        const Vec3& point = boundary.points[k];
        ASSERT_EQ(point, mesh.points[boundary.mesh_points[k]]);
        ASSERT_EQ(count(patches.of_point[k]), sides_at(point));
        ASSERT_EQ(patches.of_point[k][0] == 0, point.x() < -1 + 1e-12);
      }
    }
  }
}

TEST(Boundary, ThePatchesOfAPolygonEndAboveTheFeatureAngle) {
  const Boundary boundary = find_boundary(ring_mesh(Shape::Triangle, 12, {1, 2}));
  const Patches smooth = find_patches(boundary, 30);
  ASSERT_EQ(smooth.count, 2);
  EXPECT_TRUE(smooth.creases.empty());
  EXPECT_NEAR(smooth.bend[0], M_PI / 6, 1e-12);
  EXPECT_EQ(find_patches(boundary, 29).count, 24);
}

TEST(Plane, TheRankSurvivesSinglePrecisionFarFromTheOrigin) {
  const Eigen::AngleAxisd turn(1, Vec3(3, 1, 2).normalized());
  for (int rank = 0; rank <= 3; ++rank) {
    Points points;
    for (const Vec3& p : random_points(50, 1, rank)) {
      const Vec3 exact = turn * p.cwiseProduct(Vec3(1, 0.3, 0.01)) + Vec3(50, -20, 30);
      points.push_back(exact.unaryExpr([](double x) {  // to the 24 bits of a float below 64
        return std::ldexp(std::round(std::ldexp(x, 18)), -18);
      }));
    }
    const Frame frame = principal_frame(points);
    EXPECT_EQ(frame.rank(), rank);
    EXPECT_NEAR(frame.axes.determinant(), 1, 1e-14);
    EXPECT_TRUE(rank != 2 || frame.normal().cross(turn * Vec3::UnitZ()).norm() < 1e-5);
  }
  const Frame box = principal_frame({{3, 5, 1}, {3, -3, 1}, {1, 5, 1}, {1, -3, 1}});
  EXPECT_EQ(box.origin, Vec3(2, 1, 1));
  EXPECT_EQ(box.extent, Vec3(4, 1, 0));
}

TEST(Partition, TheLowestRankOwnsAPointAndAllSeeTheWholeBoundary) {
  const Mesh mesh = box_mesh(Shape::Triangle, 10);
  const auto rank_of = [](Index cell) { return cell > 130 ? 0 : cell % 20 < 7 ? 3 : 2; };
  const Lists cells_of_point = point_cells(mesh);
  const Boundary whole = find_boundary(mesh);
  on_ranks(mesh, 4, rank_of, [&](const Piece& piece) {
    const Partition& partition = piece.partition;
    const int rank = partition.ranks()->rank();
    std::vector<int> owners(piece.points.size(), rank), uses(piece.points.size(), 0);
    for (Index cell = 0; cell < piece.mesh.cell_count(); ++cell) {
      EXPECT_EQ(partition.owns_cell(cell), rank_of(piece.cells[cell]) == rank);
      for (const Index point : piece.mesh.cells[cell]) uses[point] += partition.owns_cell(cell);
    }
    partition.synchronize(owners);
    partition.combine(uses, [](int& here, int sent) { here += sent; });
    for (Index point = 0; point < count(piece.points); ++point) {
      int lowest = 4;
      for (const Index cell : cells_of_point[piece.points[point]]) {
        lowest = std::min(lowest, rank_of(cell));
      }
      EXPECT_EQ(owners[point], lowest);
      EXPECT_EQ(partition.owns_point(point), lowest == rank);
      EXPECT_EQ(uses[point], count(cells_of_point[piece.points[point]]));
    }
    EXPECT_EQ(partition.sum(rank), 6);
    EXPECT_EQ(partition.min(rank + 5), 5);
    EXPECT_TRUE(partition.any(rank == 1));

    const Boundary boundary = find_boundary(piece.mesh, partition);
    EXPECT_EQ(boundary.points, whole.points);
    EXPECT_EQ(boundary.facet_count(), 40);
    EXPECT_NEAR(enclosed(boundary), 4, 1e-14);
    for (Index k = 0; k < count(boundary.points); ++k) {
      const auto here = std::find(piece.points.begin(), piece.points.end(), whole.mesh_points[k]);
      EXPECT_EQ(boundary.mesh_points[k],
                here == piece.points.end() ? kNone : here - piece.points.begin());
    }
  });
}

}  // namespace
}  // namespace rbfmesh
