#include "Filters/Data/CellReader.h"
#include "Filters/Job/Job.h"
#include "Filters/Matching/Ways.h"

namespace rbfmesh::filters {
namespace {

/// Builds a CopyOrder block by block.
class OrderFinder {
 public:
  explicit OrderFinder(Attempt& attempt)
      : Lookups(attempt.Mesh),
        Mesh(attempt.MeshBlocks),
        Boundary(attempt.Boundary),
        HasCells(BlocksWithCells(attempt.MeshBlocks, attempt.Mesh.Numbers)) {
    this->Order.CellsAgree = true;
  }

  std::optional<CopyOrder> Find() {
    if (this->Boundary.Count() == 1 && this->Mesh.Count() > 1 &&
        this->Boundary.PointCount() == this->Mesh.PointCount()) {
      this->Order.CellsAgree = false;
      for (int block = 0; block < this->Mesh.Count(); ++block) this->AddWhole(block);
      return this->Order;
    }
    for (int b = 0; b < this->Boundary.Count(); ++b) {
      const int block = this->Original(b);
      if (block == kNone || !this->AddCopy(b, block)) return std::nullopt;
    }
    return this->Order;
  }

 private:
  /// The block of the mesh that block b of the boundary may be a copy of.
  int Original(int b) const {
    if (const int same = this->Mesh.Counterpart(this->Boundary[b]); same != kNone) return same;
    if (this->Mesh.Count() == this->Boundary.Count()) return b;
    if (std::count(this->HasCells.begin(), this->HasCells.end(), 1) != 1) return kNone;
    return static_cast<int>(std::find(this->HasCells.begin(), this->HasCells.end(), 1) -
                            this->HasCells.begin());
  }

  bool AddCopy(int b, int block) {
    vtkDataSet* copy = this->Boundary[b].Data;
    const CellReader cells(this->Boundary, b);
    const bool sameCount = copy->GetNumberOfPoints() == this->Mesh[block].Data->GetNumberOfPoints();
    const std::uint64_t connectivity = cells.HashConnectivity();
    if (sameCount && connectivity == this->Lookups.ConnectivityOf(this->Mesh, block)) {
      this->AddWhole(block);
      this->SetAsideUnused(b, cells);
      return true;
    }
    // The surface of a planar or thin mesh has all its points in another order, so cells come
    // first.
    if (copy->IsA("vtkPolyData") && cells.Dimension() > 0) {
      const MeshIndex::Surface& surface = this->Lookups.SurfaceOf(this->Mesh, block);
      if (surface.Connectivity == connectivity &&
          count(surface.Points) == copy->GetNumberOfPoints()) {
        for (const Index point : surface.Points) this->Add(block, point);
        this->Order.OfSurface = true;
        return true;
      }
    }
    this->Order.CellsAgree = false;
    if (!sameCount) return false;
    this->AddWhole(block);
    this->SetAsideUnused(b, cells);
    return true;
  }

  /// The CGNS reader gives each patch block all the points of its zone. Only those of its faces are
  /// meant.
  void SetAsideUnused(int b, const CellReader& cells) {
    if (this->Boundary[b].Name.empty() || cells.Dimension() != this->Lookups.Facts.dimension - 1)
      return;
    Flags used(this->Boundary[b].Data->GetNumberOfPoints(), 0);
    std::vector<Index> points;
    for (Index cell = 0; cell < cells.Count(); ++cell) {
      cells.ReadPoints(cell, points);
      for (const Index point : points) used[point] = 1;
    }
    for (Index point = 0, first = this->Boundary.PointStarts()[b]; point < count(used); ++point) {
      if (used[point]) continue;
      this->Order.Points[first + point] = kNone;
      this->Order.Incidental[first + point] = 1;
    }
  }

  void AddWhole(int block) {
    for (Index point = 0; point < this->Mesh[block].Data->GetNumberOfPoints(); ++point)
      this->Add(block, point);
  }

  void Add(int block, Index point) {
    if (point != kNone)
      point = this->Lookups.Numbers.MeshPoints[this->Mesh.PointStarts()[block] + point];
    this->Order.Points.push_back(point);
    // A patch block is meant whole, even if it is an interface inside the mesh.
    this->Order.Incidental.push_back(point == kNone ||
                                     (this->HasCells[block] && !this->Lookups.IsOnBoundary(point)));
  }

  MeshIndex& Lookups;
  const Blocks& Mesh;
  const Blocks& Boundary;
  Flags HasCells;
  CopyOrder Order;
};

}  // namespace

const std::optional<CopyOrder>& Attempt::Order() {
  if (this->KnownOrder) return *this->KnownOrder;
  std::optional<CopyOrder> order = OrderFinder(*this).Find();
  // Pieces that were split apart may have equal numbers of points by chance.
  if (!OnEveryRank(this->Ranks(), order && (order->CellsAgree || this->Mesh.Facts.pieces == 1))) {
    return this->KnownOrder.emplace();
  }
  order->OfSurface = OnAnyRank(this->Ranks(), order->OfSurface);
  order->CellsAgree = OnEveryRank(this->Ranks(), order->CellsAgree);
  // A closed shell has no boundary, so all of it is meant.
  Flags& incidental = order->Incidental;
  if (OnEveryRank(this->Ranks(),
                  std::find(incidental.begin(), incidental.end(), 0) == incidental.end())) {
    for (std::size_t i = 0; i < incidental.size(); ++i) incidental[i] = order->Points[i] == kNone;
  }
  return this->KnownOrder.emplace(std::move(order));
}

std::optional<Correspondence> MatchByOrder(Attempt& attempt) {
  const std::optional<CopyOrder>& order = attempt.Order();
  if (!order) return std::nullopt;
  Correspondence found{
      "point order", "", "by their order, as there are as many as in the mesh", {}};
  if (order->OfSurface) found = {"surface order", "", "by the order of Extract Surface", {}};
  for (Index i = 0; i < count(order->Points); ++i) {
    if (!order->Incidental[i])
      found.Mentions.push_back({order->Points[i], i, attempt.Positions[i]});
  }
  if (!order->CellsAgree && DimensionOf(attempt.Boundary, attempt.Ranks()) > 1 &&
      attempt.Mesh.Facts.blocks == 1) {
    attempt.Warnings.emplace_back(
        "The deformed boundary was matched by the order of its points, although its cells are not "
        "the mesh's. "
        "If a filter has reordered its points, start from Extract Mesh Boundary instead.");
  }
  return found;
}

}  // namespace rbfmesh::filters
