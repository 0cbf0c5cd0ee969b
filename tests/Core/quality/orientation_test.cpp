#include "Core/quality/orientation.h"

#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <cmath>

#include "Core/quality/validity.h"
#include "tests/Core/rank_threads.h"
#include "tests/Core/test_meshes.h"

namespace rbfmesh {
namespace {

using namespace testing;

const Eigen::AngleAxisd kTurn(2.5, Vec3(1, 2, 0.3).normalized());

Mesh transformed(Mesh mesh, const Motion& motion) {
  mesh.points = moved(mesh.points, motion);
  return mesh;
}

/// Numbers every third simplex backwards.
Mesh renumbered(Mesh mesh) {
  for (Index cell = 0; cell < mesh.cell_count(); cell += 3) {
    std::swap(mesh.cells.values[mesh.cells.offsets[cell]],
              mesh.cells.values[mesh.cells.offsets[cell] + 1]);
  }
  return mesh;
}

/// Pushes the middle point of box_mesh(shape, 4) past its neighbour.
Mesh tangled(Mesh mesh) {
  mesh.points[mesh.dimension() == 2 ? 12 : 62] = {0.9, 0.2, 0};
  return mesh;
}

Vec3 dome(const Vec3& p) { return {p.x(), p.y(), 0.1 * p.squaredNorm()}; }

Flags valid_as_it_is(const Mesh& mesh) {
  return certify(mesh, mesh.points, consistent_orientation(mesh)).valid;
}

Flags valid_after(const Mesh& mesh, const Points& positions) {
  return certify(mesh, positions, moved_orientation(mesh, own_orientation(mesh), positions)).valid;
}

bool all(const Flags& flags) { return std::count(flags.begin(), flags.end(), 0) == 0; }

TEST(Orientation, EveryShapeIsValidAtAnyScaleAndInAMirror) {
  for (int shape = 0; shape <= static_cast<int>(Shape::Polyhedron); ++shape) {
    for (const double scale : {1e-30, -1.0, 1e30}) {
      const Mesh mesh = transformed(box_mesh(static_cast<Shape>(shape), 2), [&](const Vec3& p) {
        return Vec3(scale * p.x(), std::abs(scale) * p.y(), std::abs(scale) * p.z());
      });
      const Orientation own = own_orientation(mesh);
      EXPECT_EQ(own.signs, std::vector<std::int8_t>(mesh.cell_count(), scale > 0 ? 1 : -1));
      EXPECT_TRUE(mesh.dimension() == 3 || own.plane_normal == Vec3::UnitZ());
      EXPECT_TRUE(all(valid_as_it_is(mesh))) << shape;
    }
  }
}

TEST(Orientation, AFlatCellHasNoSignButAThinOneHas) {
  for (const double thickness : {0.0, 1e-9}) {
    const Mesh mesh = transformed(box_mesh(Shape::Tetrahedron, 1), [&](const Vec3& p) -> Vec3 {
      return kTurn * Vec3(p.x(), p.y(), thickness * p.z()) + Vec3(1000, 0, 0);
    });
    EXPECT_EQ(own_orientation(mesh).signs, std::vector<std::int8_t>(6, thickness > 0 ? 1 : 0));
  }
}

TEST(Orientation, NeighboursTellATangleFromANumberingHabit) {
  for (const Shape shape : {Shape::Triangle, Shape::Tetrahedron}) {
    const Mesh mesh = renumbered(box_mesh(shape, 4));
    const Flags expected = valid_after(mesh, tangled(mesh).points);
    EXPECT_TRUE(all(valid_as_it_is(mesh)));
    EXPECT_FALSE(all(expected));
    EXPECT_EQ(valid_as_it_is(tangled(mesh)), expected);
  }
}

TEST(Orientation, APlanarMeshMayTurnToAnotherPlaneButNotMirrorInItsOwn) {
  const Mesh mesh = renumbered(box_mesh(Shape::Triangle, 4));
  const Points turned = moved(mesh.points, [](const Vec3& p) -> Vec3 { return kTurn * p; });
  const Vec3 normal = moved_orientation(mesh, own_orientation(mesh), turned).plane_normal.value();
  EXPECT_LT((normal - kTurn * Vec3::UnitZ()).norm(), 1e-14);
  const Points mirrored = moved(mesh.points, [](const Vec3& p) { return Vec3(p.y(), p.x(), 0); });
  EXPECT_EQ(valid_after(mesh, mirrored), Flags(mesh.cell_count(), 0));
}

TEST(Orientation, AShellMayBendButNotFold) {
  const Mesh flat = renumbered(box_mesh(Shape::Triangle, 4));
  const Mesh shell = transformed(flat, dome), folded = transformed(tangled(flat), dome);
  const Flags expected = valid_after(flat, tangled(flat).points);
  const Points rolled = moved(flat.points, [](const Vec3& p) {
    return Vec3(std::sin(2.5 * p.x()), p.y(), std::cos(2.5 * p.x()));
  });
  EXPECT_TRUE(all(valid_after(flat, rolled)));
  EXPECT_TRUE(all(valid_as_it_is(shell)));
  EXPECT_EQ(valid_after(shell, folded.points), expected);
  EXPECT_EQ(valid_after(flat, folded.points), expected);
  EXPECT_EQ(valid_as_it_is(folded), expected);
}

TEST(Orientation, RanksAgreeWithASerialJob) {
  // The second rank has only inverted cells, and the fourth has none at all.
  const Mesh rest = renumbered(box_mesh(Shape::Triangle, 8));
  const Mesh mesh = transformed(rest, [](const Vec3& p) -> Vec3 {
    return kTurn * Vec3(p.x(), p.y() > 0.25 ? 0.4 - 0.6 * p.y() : p.y(), 0);
  });
  const Orientation serial = consistent_orientation(mesh);
  const auto rank_of = [](Index cell) { return cell < 40 ? 0 : cell < 80 ? 2 : 1; };
  on_ranks(mesh, 4, rank_of, [&](const Piece& piece) {
    const Orientation found = consistent_orientation(piece.mesh, piece.partition);
    EXPECT_LT((found.plane_normal.value() - serial.plane_normal.value()).norm(), 1e-12);
    for (Index cell = 0; cell < piece.mesh.cell_count(); ++cell) {
      EXPECT_EQ(found.signs[cell], serial.signs[piece.cells[cell]]);
    }
  });
  const Flags valid = certify(mesh, mesh.points, serial).valid;
  EXPECT_EQ(std::count(valid.begin(), valid.end(), 0), 48);
}

}  // namespace
}  // namespace rbfmesh
