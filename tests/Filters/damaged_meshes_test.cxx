// Feeds the filters randomly damaged input. Each run must end in one clear error, or in a mesh with
// a true verdict. RBFMESH_DAMAGE_SEEDS sets the number of meshes for each filter.
#include <gtest/gtest.h>
#include <vtkCompositeDataSet.h>
#include <vtkLogger.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkPolyData.h>
#include <vtkStringOutputWindow.h>

#include <cstdlib>
#include <functional>
#include <map>

#include "damage.h"
#include "vtkRBFMeshAdaptation.h"
#include "vtkRBFMeshBoundary.h"
#include "vtkRBFMeshCurving.h"
#include "vtkRBFMeshValidity.h"

namespace damage {
namespace {

using Filter = vtkSmartPointer<vtkRBFMeshAlgorithm>;

Point Bent(const Point& p) {
  return {p[0] + 0.05 * p[1] * p[1], p[1] + 0.05 * p[0] * p[0], p[2] * (1 + 0.05 * p[0])};
}

vtkSmartPointer<vtkDataObject> Damaged(Sketch mesh, Dice& dice) {
  for (int faults = dice.Below(3); faults > 0; --faults) Harm(mesh, dice);
  const auto block = [&](const Sketch& part) {
    auto grid = GridOf(part);
    if (dice.Below(3) == 0) AddOddArray(grid, dice);
    return grid;
  };
  if (dice.Below(4) > 0) return block(mesh);
  Sketch other = mesh;
  other.Cells.erase(other.Cells.begin(), other.Cells.begin() + dice.Below(mesh.Cells.size()));
  mesh.Cells.resize(mesh.Cells.size() - other.Cells.size());
  auto tree = vtkSmartPointer<vtkMultiBlockDataSet>::New();
  tree->SetBlock(0, block(mesh));
  tree->SetBlock(2, block(other));
  return tree;
}

/// The sides of the box, bent.
Sketch BentSides(const Sketch& mesh) {
  vtkNew<vtkRBFMeshBoundary> extract;
  extract->SetInputData(GridOf(mesh));
  extract->Update();
  auto* sides = vtkPolyData::SafeDownCast(extract->GetOutput());
  Sketch bent;
  bent.Points.resize(sides->GetNumberOfPoints());
  for (vtkIdType i = 0; i < sides->GetNumberOfPoints(); ++i) {
    sides->GetPoint(i, bent.Points[i].data());
    bent.Points[i] = Bent(bent.Points[i]);
  }
  vtkNew<vtkIdList> nodes;
  for (vtkIdType cell = 0; cell < sides->GetNumberOfCells(); ++cell) {
    sides->GetCellPoints(cell, nodes);
    bent.Cells.push_back({sides->GetCellType(cell), {nodes->begin(), nodes->end()}, {}});
  }
  return bent;
}

vtkSmartPointer<vtkDataObject> DamagedBoundary(const Sketch& mesh, Dice& dice) {
  auto boundary = vtkSmartPointer<vtkPolyData>::New();
  std::vector<Point> targets;
  std::vector<double> ids, vectors;
  for (const vtkIdType point : mesh.Rim) {
    targets.push_back(Bent(mesh.Points[point]));
    ids.push_back(static_cast<double>(point));
    for (int k = 0; k < 3; ++k) vectors.push_back(targets.back()[k] - mesh.Points[point][k]);
  }
  if (dice.Below(6) == 0) dice.Among(targets)[dice.Below(3)] = dice.OddNumber();
  if (dice.Below(6) == 0) dice.Among(ids) = dice.Among(vectors) = dice.OddNumber();
  const int way = dice.Below(8);
  if (way == 0) return Damaged(mesh, dice);
  if (way == 1) {
    // Polygons with no ids, which are compared with Extract Surface of the mesh.
    vtkNew<vtkCellArray> cells;
    cells->InsertNextCell({0, 1, dice.OddId()});
    boundary->SetPolys(cells);
  } else if (way == 2) {
    boundary->GetPointData()->AddArray(ArrayOf<vtkDoubleArray>("Displacement", vectors, 3));
  } else {
    boundary->GetPointData()->AddArray(ArrayOf<vtkDoubleArray>("id", ids));
  }
  SetPoints(targets, boundary);
  if (dice.Below(8) == 0) AddOddArray(boundary, dice);
  return boundary;
}

/// No cell that is called valid may have a point that is not finite, or be a flat simplex.
void ExpectTrueVerdict(vtkDataSet* block, bool allValid) {
  vtkDataArray* valid = block->GetCellData()->GetArray("Valid");
  vtkDataArray* jacobians = block->GetCellData()->GetArray("ScaledJacobian");
  ASSERT_TRUE(valid && jacobians);
  ASSERT_EQ(valid->GetNumberOfTuples(), block->GetNumberOfCells());
  vtkNew<vtkIdList> nodes;
  for (vtkIdType cell = 0; cell < block->GetNumberOfCells(); ++cell) {
    EXPECT_TRUE(valid->GetTuple1(cell) == 1 || !allValid);
    if (valid->GetTuple1(cell) == 0 || std::isnan(jacobians->GetTuple1(cell))) continue;
    EXPECT_GE(jacobians->GetTuple1(cell), 0);
    block->GetCellPoints(cell, nodes);
    std::vector<Point> p(nodes->GetNumberOfIds());
    for (int k = 0; k < nodes->GetNumberOfIds(); ++k) {
      block->GetPoint(nodes->GetId(k), p[k].data());
      EXPECT_TRUE(std::isfinite(p[k][0]) && std::isfinite(p[k][1]) && std::isfinite(p[k][2]));
    }
    if (block->GetCellType(cell) == VTK_TETRA || block->GetCellType(cell) == VTK_TRIANGLE) {
      std::sort(p.begin(), p.end());
      EXPECT_EQ(std::adjacent_find(p.begin(), p.end()), p.end()) << "cell " << cell;
    }
  }
}

void ExpectSoundOutcome(vtkRBFMeshAlgorithm* filter, const std::string& log) {
  const std::string status = filter->GetStatus(), message = filter->GetStatusMessage();
  SCOPED_TRACE(status + ": " + message);
  vtkDataObject* output = filter->GetOutputDataObject(0);
  if (status == "Error") {
    EXPECT_NE(log.find(message), std::string::npos);
    EXPECT_EQ(log.find("ERROR"), log.rfind("ERROR")) << log;
    EXPECT_EQ(message.find("internal fault"), std::string::npos);
    EXPECT_EQ(output->GetNumberOfElements(vtkDataObject::POINT), 0);
    return;
  }
  ASSERT_TRUE(status == "Valid" || status == "Inverted" || status == "Overlapping") << log;
  EXPECT_EQ(log.find("ERROR"), std::string::npos) << log;
  EXPECT_TRUE(status == "Valid" || log.find("Warning") != std::string::npos);
  if (filter->IsA("vtkRBFMeshBoundary")) return;
  for (vtkDataSet* block : vtkCompositeDataSet::GetDataSets(output))
    ExpectTrueVerdict(block, status != "Inverted");
}

/// `make` gives a filter that has all but its first input.
void Feed(const std::function<Filter(const Sketch&, Dice&)>& make) {
  const char* wanted = std::getenv("RBFMESH_DAMAGE_SEEDS");
  const int seeds = wanted ? std::stoi(wanted) : 300;
  vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
  std::map<std::string, int> outcomes;
  for (int seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Dice dice(seed);
    const Sketch mesh =
        Box(dice.OneOf({VTK_TRIANGLE, VTK_TRIANGLE_STRIP, VTK_POLYGON, VTK_PIXEL, VTK_QUAD,
                        VTK_QUADRATIC_QUAD, VTK_LAGRANGE_QUADRILATERAL, VTK_TETRA, VTK_HEXAHEDRON,
                        VTK_WEDGE, VTK_PYRAMID, VTK_POLYHEDRON}));
    const Filter filter = make(mesh, dice);
    filter->SetInputData(Damaged(mesh, dice));
    vtkNew<vtkStringOutputWindow> log;
    vtkOutputWindow::SetInstance(log);
    filter->Update();
    ExpectSoundOutcome(filter, log->GetOutput());
    ++outcomes[filter->GetStatus()];
  }
  vtkOutputWindow::SetInstance(nullptr);
  // The damage must be neither always fatal nor always harmless.
  EXPECT_GT(outcomes["Error"], seeds / 10);
  EXPECT_GT(outcomes["Valid"], seeds / 10);
}

TEST(DamagedMeshes, Validity) {
  Feed([](const Sketch&, Dice&) { return vtkSmartPointer<vtkRBFMeshValidity>::New(); });
}

TEST(DamagedMeshes, Boundary) {
  Feed([](const Sketch&, Dice&) { return vtkSmartPointer<vtkRBFMeshBoundary>::New(); });
}

TEST(DamagedMeshes, Adaptation) {
  Feed([](const Sketch& mesh, Dice& dice) {
    auto filter = vtkSmartPointer<vtkRBFMeshAdaptation>::New();
    filter->SetInputData(1, DamagedBoundary(mesh, dice));
    filter->SetMethod(dice.Below(3) == 0);
    filter->SetTessellation(dice.OneOf({0, 0, 1, 1, 2}));
    filter->SetSmoother(dice.Below(2));
    filter->SetOptimization(dice.Below(3));
    filter->SetUnlistedBoundary(dice.Below(4));
    filter->SetOutputPointsPrecision(dice.Below(3));
    filter->SetMaximumIterations(2);
    return filter;
  });
}

TEST(DamagedMeshes, Curving) {
  Feed([](const Sketch& mesh, Dice& dice) {
    auto filter = vtkSmartPointer<vtkRBFMeshCurving>::New();
    const Sketch target = BentSides(mesh);
    if (dice.Below(3) == 0) {
      filter->SetInputData(1, Damaged(target, dice));
    } else {
      filter->SetInputData(1, GridOf(target));
    }
    filter->SetOrder(1 + dice.Below(mesh.Dimension == 2 ? 3 : 2));
    filter->SetOptimization(dice.OneOf({0, 2, 2, 2}));
    return filter;
  });
}

}  // namespace
}  // namespace damage
