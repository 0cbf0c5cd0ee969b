// The ways in which versions of VTK store and number cells, as far as any one version can show
// them.
#include <gtest/gtest.h>
#include <vtkCellType.h>
#include <vtkIdList.h>
#include <vtkPolyData.h>
#include <vtkSOADataArrayTemplate.h>

#include "Filters/Data/CellArrays.h"
#include "Filters/Data/Compatibility.h"
#include "Filters/Data/Digest.h"
#include "damage.h"
#include "vtkRBFMeshAdaptation.h"
#include "vtkRBFMeshValidity.h"

namespace rbfmesh::filters {
namespace {

using Ids = std::vector<vtkIdType>;
using Loops = std::vector<Ids>;

/// Like the computed arrays of VTK 9.6, these hand out their values only one at a time.
template <class T>
using Opaque = vtkSOADataArrayTemplate<T>;

template <class Array>
vtkSmartPointer<Array> Holding(const Ids& values) {
  auto array = vtkSmartPointer<Array>::New();
  array->SetNumberOfComponents(1);
  array->SetNumberOfTuples(count(values));
  for (Index i = 0; i < count(values); ++i) array->SetComponent(i, 0, double(values[i]));
  return array;
}

Lists ListsOf(const std::vector<std::vector<Index>>& rows) {
  Lists lists;
  for (const std::vector<Index>& row : rows) lists.push_back(row);
  return lists;
}

template <class Array>
class AnyStorage : public testing::Test {};
using Storages = testing::Types<vtkUnsignedCharArray, vtkAOSDataArrayTemplate<vtkTypeInt32>,
                                vtkIdTypeArray, vtkAOSDataArrayTemplate<short>,
                                Opaque<unsigned char>, Opaque<vtkTypeInt32>, Opaque<vtkTypeInt64>>;
TYPED_TEST_SUITE(AnyStorage, Storages, );

TYPED_TEST(AnyStorage, GivesCellTypes) {
  const auto types = Holding<TypeParam>({VTK_TETRA, VTK_TETRA, VTK_VOXEL});
  const IntegerView view(types);
  ASSERT_EQ(view.Size(), 3);
  EXPECT_EQ(view[1], VTK_TETRA);
  EXPECT_EQ(view[2], VTK_VOXEL);
  EXPECT_TRUE(view.Contains(VTK_VOXEL));
  EXPECT_FALSE(view.Contains(VTK_PIXEL));
  EXPECT_FALSE(view.Contains(256 + VTK_VOXEL));
}

TYPED_TEST(AnyStorage, GivesOffsetsAndChecksThem) {
  const auto cells = CellArrayOf(ListsOf({{5, 6, 7}, {7, 6, 8}}));
  const auto offsets = Holding<TypeParam>({0, 3, 6, 9, 2});
  CellArrayView view(cells);
  view.Offsets = IntegerView(offsets);
  EXPECT_EQ(view.Range(1), std::pair(vtkIdType{3}, vtkIdType{6}));
  for (const vtkIdType list : {-1, 2, 3, 4}) EXPECT_FALSE(view.Range(list)) << list;
}

TYPED_TEST(AnyStorage, HashesItsValues) {
  const auto hash = [](const Ids& ids) {
    return Digest().AddArray(Holding<TypeParam>(ids)).Value();
  };
  EXPECT_EQ(hash({0, 4, 8}), hash({0, 4, 8}));
  EXPECT_NE(hash({0, 4, 8}), hash({0, 3, 8}));
}

TEST(Polyhedra, ShareFacesThatAreKeptInCellArrays) {
  const auto faces = CellArrayOf(ListsOf({{0, 1, 2}, {3, 4, 5, 6}, {7, 8, 9}}));
  const auto cellFaces = CellArrayOf(ListsOf({{2, 0}, {}, {0, 1}, {1, 3}, {-1}}), 6);
  ASSERT_EQ(cellFaces->GetNumberOfCells(), 6);
  Loops loops;
  const auto read = [&](vtkIdType cell) {
    return ReadLoops(CellArrayView(cellFaces), CellArrayView(faces), cell, loops);
  };
  ASSERT_TRUE(read(0));
  EXPECT_EQ(loops, (Loops{{7, 8, 9}, {0, 1, 2}}));
  ASSERT_TRUE(read(2));
  EXPECT_EQ(loops, (Loops{{0, 1, 2}, {3, 4, 5, 6}}));
  for (const vtkIdType cell : {1, 3, 4, 5, 6}) EXPECT_FALSE(read(cell)) << cell;
  EXPECT_FALSE(ReadLoops(CellArrayView(nullptr), CellArrayView(nullptr), 0, loops));
}

TEST(Polyhedra, KeepTheirFacesInThisVersionsForm) {
  const Lists faces = ListsOf({{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}});
  const auto types = Holding<vtkUnsignedCharArray>({VTK_VERTEX, VTK_POLYHEDRON, VTK_VERTEX});
  vtkNew<vtkUnstructuredGrid> grid;
  SetCellsAndFaces(grid, types, CellArrayOf(ListsOf({{0}, {0, 1, 2, 3}, {1}})), faces,
                   ListsOf({{}, {3, 2, 1, 0}}));
  ReplaceCells(grid, types, CellArrayOf(ListsOf({{2}, {0, 1, 2, 3}, {3}})));
  Loops loops;
  ASSERT_TRUE(ReadFaces(grid, 1, loops));
  EXPECT_EQ(loops, (Loops{{2, 0, 3}, {1, 2, 3}, {0, 1, 3}, {0, 2, 1}}));
  EXPECT_FALSE(ReadFaces(grid, 2, loops));
  vtkNew<vtkIdList> stream;
  grid->GetFaceStream(1, stream);
  EXPECT_EQ(Ids(stream->begin(), stream->end()),
            (Ids{4, 3, 2, 0, 3, 3, 1, 2, 3, 3, 0, 1, 3, 3, 0, 2, 1}));
}

/// Four hexahedra under eight wedges. Until VTK 9.7 a wedge's first triangle faces away from its
/// second, and from then on towards it.
damage::Sketch WedgesOnHexahedra(bool towards) {
  damage::Sketch mesh;
  for (int i = 0; i < 27; ++i) {
    const int x = i % 3, y = i / 3 % 3, z = i / 9;
    mesh.Points.push_back({1.0 * x, 1.0 * y, 1.0 * z});
  }
  for (const vtkIdType c : {0, 1, 3, 4}) {
    mesh.Cells.push_back(
        {VTK_HEXAHEDRON, {c, c + 1, c + 4, c + 3, c + 9, c + 10, c + 13, c + 12}, {}});
    for (Ids base : {Ids{c + 9, c + 10, c + 13}, Ids{c + 9, c + 13, c + 12}}) {
      if (!towards) std::swap(base[1], base[2]);
      mesh.Cells.push_back(
          {VTK_WEDGE, {base[0], base[1], base[2], base[0] + 9, base[1] + 9, base[2] + 9}, {}});
    }
  }
  return mesh;
}

constexpr int Middle = 13;

TEST(Wedges, AreJudgedAlikeInEitherOrder) {
  for (const bool towards : {false, true}) {
    const auto inverted = [&](double height) {
      damage::Sketch mesh = WedgesOnHexahedra(towards);
      mesh.Points[Middle][2] = height;
      vtkNew<vtkRBFMeshValidity> validity;
      validity->SetInputData(damage::GridOf(mesh));
      validity->Update();
      return validity->GetOutput()->GetFieldData()->GetArray("InvertedCells")->GetTuple1(0);
    };
    EXPECT_EQ(inverted(1.9), 0) << towards;
    EXPECT_EQ(inverted(2.1), 6) << towards;
  }
}

TEST(Wedges, MoveAlikeInEitherOrder) {
  const auto middleAfterBending = [](bool towards) {
    const damage::Sketch mesh = WedgesOnHexahedra(towards);
    std::vector<damage::Point> targets;
    Ids ids;
    for (Index i = 0; i < count(mesh.Points); ++i) {
      if (i == Middle) continue;
      const auto [x, y, z] = mesh.Points[i];
      targets.push_back({x + 0.2 * z * z, y + 0.1 * x * z, z});
      ids.push_back(i);
    }
    vtkNew<vtkPolyData> boundary;
    damage::SetPoints(targets, boundary);
    boundary->GetPointData()->AddArray(damage::ArrayOf<vtkIdTypeArray>("vtkOriginalPointIds", ids));
    vtkNew<vtkRBFMeshAdaptation> adaptation;
    adaptation->SetInputData(0, damage::GridOf(mesh));
    adaptation->SetInputData(1, boundary);
    adaptation->Update();
    EXPECT_STREQ(adaptation->GetStatus(), "Valid");
    return Vec3(vtkDataSet::SafeDownCast(adaptation->GetOutput())->GetPoint(Middle));
  };
  const Vec3 away = middleAfterBending(false), towards = middleAfterBending(true);
  EXPECT_GT(away.x(), 1.1);
  EXPECT_LT((away - towards).norm(), 1e-6);
}

}  // namespace
}  // namespace rbfmesh::filters
