#include "Filters/Export/RaisedBlocks.h"

#include <vtkCellData.h>
#include <vtkCellType.h>
#include <vtkUnstructuredGrid.h>

#include <map>
#include <numeric>

#include "Filters/Data/Arrays.h"
#include "Filters/Data/CellReader.h"
#include "Filters/Data/IdTable.h"
#include "Filters/Export/NodeValues.h"
#include "Filters/Import/ReadCells.h"
#include "Filters/Job/Job.h"

namespace rbfmesh::filters {
namespace {

/// How cells of one kind are written at the new order.
struct Pattern {
  WrittenKind Written;
  Index Corners = 0;
  Eigen::MatrixXd Weights;  ///< Old nodes x written nodes.
};

Pattern LinePattern(Index oldNodes, const RaisedMesh& raised) {
  const int order = raised.order;
  Pattern pattern{{order == 1           ? VTK_LINE
                   : raised.serendipity ? VTK_QUADRATIC_EDGE
                                        : VTK_LAGRANGE_CURVE,
                   std::vector<int>(order + 1)},
                  2,
                  Eigen::MatrixXd::Zero(oldNodes, order + 1)};
  std::iota(pattern.Written.Nodes.begin(), pattern.Written.Nodes.end(), 0);
  for (int n = 2; n <= order; ++n) {
    pattern.Weights(1, n) = (n - 1.0) / order;
    pattern.Weights(0, n) = 1 - pattern.Weights(1, n);
  }
  return pattern;
}

Pattern CellPattern(const Element& old, const RaisedMesh& raised) {
  const Element::Pointer element = raised.serendipity
                                       ? Element::serendipity(old.shape())
                                       : Element::lagrange(old.shape(), raised.order);
  Pattern pattern{HowToWrite(*element, false), count(topology(old.shape()).corners),
                  Eigen::MatrixXd(count(old.nodes()), count(element->nodes()))};
  for (Index n = 0; n < count(element->nodes()); ++n)
    pattern.Weights.col(n) = old.weights(element->nodes()[pattern.Written.Nodes[n]]);
  return pattern;
}

/// Null for what cannot be raised, such as a vertex or a polygon.
class Patterns {
 public:
  explicit Patterns(const RaisedMesh& raised) : Raised(raised) {}

  const Pattern* For(const CellKind& kind) {
    const auto [entry, isNew] = this->Known.try_emplace(kind);
    const int dimension = DimensionOfType(kind.Type).value_or(0);
    if (isNew && dimension == 1 && kind.Type != VTK_POLY_LINE && kind.Points >= 2)
      entry->second = LinePattern(kind.Points, this->Raised);
    if (const Element::Pointer old = isNew && dimension > 1 ? ElementOf(kind) : nullptr) {
      const bool possible =
          !is_polytope(old->shape()) &&
          (old->shape() != Shape::Pyramid || this->Raised.serendipity || this->Raised.order == 1);
      if (possible) entry->second = CellPattern(*old, this->Raised);
    }
    return entry->second ? &*entry->second : nullptr;
  }

 private:
  const RaisedMesh& Raised;
  std::map<CellKind, std::optional<Pattern>> Known;
};

/// A cell of a block, or a triangle of a strip.
struct Part {
  Index Cell;
  int Type;
  const Pattern* Form;
  Span<Index> Points;
};

template <class Visit>
void ForEachPart(const CellReader& reader, Patterns& patterns, const Visit& visit) {
  std::vector<Index> points;
  for (Index cell = 0; cell < reader.Count(); ++cell) {
    if (cell % 4096 == 0) check_cancelled();
    reader.ReadPoints(cell, points);
    const CellKind kind = reader.Kind(cell, count(points));
    if (kind.Type == VTK_POLYHEDRON)
      reader.Refuse(cell, "is a polyhedron, which cannot be curved. Apply Tetrahedralize first.");
    if (kind.Type != VTK_TRIANGLE_STRIP) {
      visit(Part{cell, kind.Type, reader.IsHidden(cell) ? nullptr : patterns.For(kind), points});
      continue;
    }
    for (Index k = 0; k + 2 < count(points); ++k) {
      const std::array<Index, 3> t = StripTriangle(points, k);
      if (t[0] != t[1] && t[1] != t[2] && t[2] != t[0])
        visit(Part{cell, VTK_TRIANGLE, patterns.For({VTK_TRIANGLE, 3, {}}), {t.data(), 3}});
    }
  }
}

class Raiser {
 public:
  Raiser(const Blocks& blocks, const Numbering& numbers, const RaisedMesh& raised)
      : Input(blocks),
        Old(numbers),
        Raised(raised),
        Forms(raised),
        InMesh(blocks.CellCount(), 0),
        InBlock(raised.mesh.point_count(), kNone),
        NewCells(blocks.CellCount()) {
    this->Result.Numbers.PointLoans = numbers.PointLoans;
    this->Result.Numbers.CellLoans = numbers.CellLoans;
    for (const Index source : numbers.Sources) this->InMesh[source] = 1;
    for (const auto& twin : numbers.Twins) this->InMesh[twin.first] = 1;
  }

  Rebuilt Run() {
    this->FindRiders();
    for (int b = 0; b < this->Input.Count(); ++b) this->RaiseBlock(b);
    this->Result.Numbers.CellLoans.RenumberBorrowers(this->NewCells);
    for (const auto& [cell, place] : this->Old.Attached)
      this->Result.Numbers.Attached.emplace_back(this->NewCells[cell], place);
    return std::move(this->Result);
  }

 private:
  Index MeshPoint(int block, Index point) const {
    return this->Old.MeshPoints[this->Input.PointStarts()[block] + point];
  }

  bool IsRider(int block, const Part& part) const {
    return part.Form && !this->InMesh[this->Input.CellStarts()[block] + part.Cell] &&
           DimensionOfType(part.Type) < 3;
  }

  /// Looks for the lines and faces of the file among the edges and sides of the raised cells.
  void FindRiders() {
    Lists corners;
    for (int b = 0; b < this->Input.Count(); ++b) {
      ForEachPart(CellReader(this->Input, b), this->Forms, [&](const Part& part) {
        if (!this->IsRider(b, part)) return;
        for (Index k = 0; k < part.Form->Corners; ++k)
          corners.values.push_back(this->MeshPoint(b, part.Points[k]));
        corners.offsets.push_back(count(corners.values));
      });
    }
    if (corners.size() > 0) this->RiderNodes = nodes_of_parts(this->Raised, corners);
  }

  /// The part's nodes in the raised mesh; none if it has to stay as it is.
  Span<Index> NodesOf(int block, const Part& part, Index newNumber) {
    const Index source = this->Input.CellStarts()[block] + part.Cell;
    std::vector<Index>& sources = this->Result.Numbers.Sources;
    const Index own = count(sources);
    if (own < count(this->Old.Sources) && this->Old.Sources[own] == source) {
      sources.push_back(newNumber);
      return this->Raised.mesh.cells[own];
    }
    if (this->IsRider(block, part)) return this->RiderNodes[this->NextRider++];
    const auto twin =
        std::lower_bound(this->Old.Twins.begin(), this->Old.Twins.end(), std::pair(source, 0));
    if (!part.Form || twin == this->Old.Twins.end() || twin->first != source) return {};
    // A twin whose corners come in another order has its other nodes in another order too.
    const Span<Index> nodes = this->Raised.mesh.cells[twin->second];
    for (Index k = 0; k < part.Form->Corners; ++k) {
      if (nodes[k] != this->MeshPoint(block, part.Points[k])) return {};
    }
    return nodes;
  }

  void RaiseBlock(int block) {
    std::vector<Index>& meshPoints = this->Result.Numbers.MeshPoints;
    const Index first = count(meshPoints);
    const auto oldPoints = static_cast<Index>(this->Input[block].Data->GetNumberOfPoints());
    for (Index i = 0; i < oldPoints; ++i) meshPoints.push_back(this->MeshPoint(block, i));
    for (Index i = oldPoints - 1; i >= 0; --i) this->InBlock[meshPoints[first + i]] = i;

    CellList cells;
    Flags wasRaised;
    NodeRecipes recipes;
    std::vector<Index> points;
    ForEachPart(CellReader(this->Input, block), this->Forms, [&](const Part& part) {
      this->NewCells[this->Input.CellStarts()[block] + part.Cell] =
          this->CellsSoFar + cells.Count();
      const Span<Index> nodes = this->NodesOf(block, part, this->CellsSoFar + cells.Count());
      wasRaised.push_back(!nodes.empty() && part.Form);
      if (!wasRaised.back()) return cells.Add(part.Type, part.Points, part.Cell);
      points.assign(part.Points.begin(), part.Points.begin() + part.Form->Corners);
      for (Index n = part.Form->Corners; n < count(nodes); ++n) {
        const Index node = nodes[part.Form->Written.Nodes[n]];
        if (this->InBlock[node] == kNone) {
          this->InBlock[node] = count(meshPoints) - first;
          meshPoints.push_back(node);
          AddRecipe(part, n, recipes);
        }
        points.push_back(this->InBlock[node]);
      }
      cells.Add(part.Form->Written.Type, points, part.Cell);
    });
    for (Index i = first; i < count(meshPoints); ++i) this->InBlock[meshPoints[i]] = kNone;
    this->CellsSoFar += cells.Count();
    this->Result.Sets.push_back(this->MakeGrid(this->Input[block].Data, cells, wasRaised, recipes));
  }

  static void AddRecipe(const Part& part, Index node, NodeRecipes& recipes) {
    for (Index j = 0; j < count(part.Points); ++j) {
      const double weight = part.Form->Weights(j, node);
      if (std::abs(weight) < 1e-12) continue;
      recipes.Parents.values.push_back(part.Points[j]);
      recipes.Weights.push_back(weight);
    }
    recipes.Parents.offsets.push_back(count(recipes.Weights));
  }

  vtkSmartPointer<vtkDataSet> MakeGrid(vtkDataSet* old, const CellList& cells,
                                       const Flags& wasRaised, const NodeRecipes& recipes) const {
    auto grid = vtkSmartPointer<vtkUnstructuredGrid>::New();
    const auto oldPoints = static_cast<Index>(old->GetNumberOfPoints());
    vtkNew<vtkPoints> placeholder;
    placeholder->SetNumberOfPoints(oldPoints + recipes.Parents.size());
    grid->SetPoints(placeholder);
    cells.SetOn(grid);
    grid->GetFieldData()->ShallowCopy(old->GetFieldData());
    ExtendArrays(old->GetPointData(), oldPoints, recipes, grid->GetPointData());
    std::vector<Pick> picks;
    for (const Index origin : cells.GetOrigins()) picks.push_back({0, origin});
    CopyPicked({old->GetCellData()}, picks, grid->GetCellData());
    DropNormals(grid->GetPointData());
    DropNormals(grid->GetCellData());
    vtkDataArray* degrees = grid->GetCellData()->GetHigherOrderDegrees();
    for (Index cell = 0; degrees && cell < cells.Count(); ++cell) {
      for (int k = 0; k < 3 && wasRaised[cell]; ++k)
        degrees->SetComponent(cell, k, this->Raised.order);
    }
    return grid;
  }

  const Blocks& Input;
  const Numbering& Old;
  const RaisedMesh& Raised;
  Patterns Forms;
  Flags InMesh;                 // for each of the input's cells
  std::vector<Index> InBlock;   // for each point of the mesh, its place in the block at hand
  std::vector<Index> NewCells;  // for each of the input's cells, its running number in the output
  Lists RiderNodes;
  Index NextRider = 0;
  Index CellsSoFar = 0;
  Rebuilt Result;
};

/// Gives the new nodes global ids after the old ones, and marks those that another rank owns.
void NameNewNodes(const Blocks& blocks, const RaisedMesh& raised, const Rebuilt& rebuilt) {
  const Partition& partition = raised.partition;
  const std::vector<std::int64_t> old = ReadIds(blocks, GlobalIdsName(blocks, partition.ranks()));
  const Index firstNew = raised.mesh.point_count() - raised.parents.size();
  std::int64_t owned = 0;
  for (Index node = firstNew; node < raised.mesh.point_count(); ++node)
    owned += partition.owns_point(node);
  const std::vector<std::int64_t> counts = all_gather(partition.ranks(), std::vector{owned});
  const std::vector<std::int64_t> highest = all_gather(
      partition.ranks(), std::vector{old.empty() ? -1 : *std::max_element(old.begin(), old.end())});
  std::uint64_t next = *std::max_element(highest.begin(), highest.end());
  next += 1 + std::accumulate(counts.begin(), counts.begin() + RankOf(partition.ranks()),
                              std::int64_t{0});
  std::vector<std::int64_t> ids(raised.mesh.point_count(), -1);
  for (Index node = firstNew; node < raised.mesh.point_count(); ++node) {
    if (partition.owns_point(node)) ids[node] = static_cast<std::int64_t>(next++);
  }
  partition.synchronize(ids);
  const Index* meshPoints = rebuilt.Numbers.MeshPoints.data();
  for (int b = 0; b < blocks.Count(); ++b) {
    vtkDataSet* data = rebuilt.Sets[b];
    vtkDataArray* globalIds = data->GetPointData()->GetGlobalIds();
    vtkDataArray* marks = data->GetPointData()->GetArray(vtkDataSetAttributes::GhostArrayName());
    for (vtkIdType i = blocks[b].Data->GetNumberOfPoints(); i < data->GetNumberOfPoints(); ++i) {
      if (globalIds)
        globalIds->SetVariantValue(i, vtkVariant(static_cast<long long>(ids[meshPoints[i]])));
      if (marks)
        marks->SetComponent(
            i, 0, partition.owns_point(meshPoints[i]) ? 0 : vtkDataSetAttributes::DUPLICATEPOINT);
    }
    meshPoints += data->GetNumberOfPoints();
  }
}

}  // namespace

Rebuilt RaisedBlocks(const Blocks& blocks, const Numbering& numbers, const RaisedMesh& raised) {
  Rebuilt rebuilt = Raiser(blocks, numbers, raised).Run();
  NameNewNodes(blocks, raised, rebuilt);
  return rebuilt;
}

}  // namespace rbfmesh::filters
