#include "Filters/Import/ReadCells.h"

#include <vtkCellType.h>
#include <vtkPointData.h>

#include "Core/support/error.h"
#include "Core/support/parallel.h"
#include "Filters/Data/Arrays.h"
#include "Filters/Data/CellReader.h"
#include "Filters/Import/ConvexSets.h"
#include "Filters/Import/MeshEditing.h"

namespace rbfmesh::filters {
namespace {

constexpr Index Grain = 8192;

Lists PrismFaces(const std::vector<Index>& points) {
  const Index sides = count(points) / 2;
  Lists faces;
  faces.push_back(std::vector<Index>(points.rend() - sides, points.rend()));
  faces.push_back(std::vector<Index>(points.begin() + sides, points.end()));
  for (Index k = 0; k < sides; ++k) {
    const Index next = (k + 1) % sides;
    faces.push_back({points[k], points[next], points[next + sides], points[k + sides]});
  }
  return faces;
}

/// Reads consecutive cells of one block.
class ChunkReader {
 public:
  ChunkReader(const Blocks& blocks, int block, const CellReader& reader, const ConvexSets& convex,
              int dimension)
      : Reader(reader),
        Convex(convex),
        Dimension(dimension),
        FirstPoint(blocks.PointStarts()[block]),
        FirstCell(blocks.CellStarts()[block]),
        Weights(IfComplete(blocks[block].Data->GetPointData()->GetRationalWeights(),
                           blocks[block].Data->GetNumberOfPoints())) {}

  RawMesh Read(Index begin, Index end) {
    for (Index cell = begin; cell < end; ++cell) {
      this->Reader.ReadPoints(cell, this->Nodes);
      const CellKind kind = this->Reader.Kind(cell, count(this->Nodes));
      if (!(kind == this->Kind)) {
        this->Kind = kind;
        this->KindDimension = *DimensionOfType(kind.Type);
        if (this->KindDimension >= 2) this->Form = this->Reader.RequireElement(cell, kind);
      }
      this->Chunk.HasLowerCells |= this->KindDimension > 0 && this->KindDimension < this->Dimension;
      if (this->KindDimension != this->Dimension || this->Reader.IsHidden(cell)) continue;
      this->Add(cell);
      while (count(this->Chunk.Sources) < this->Chunk.Cells.cell_count()) {
        this->Chunk.Sources.push_back(this->FirstCell + cell);
        this->Chunk.Ghosts.push_back(this->Reader.IsGhost(cell));
      }
    }
    for (Index& point : this->Chunk.Cells.cells.values) point += this->FirstPoint;
    for (Index& point : this->Chunk.Cells.faces.values) point += this->FirstPoint;
    return std::move(this->Chunk);
  }

 private:
  void Add(Index cell) {
    Mesh& mesh = this->Chunk.Cells;
    const int type = this->Kind.Type;
    if (this->Weights && IsBezier(type)) this->RequirePolynomial(cell);
    if (type == VTK_CONVEX_POINT_SET) {
      const Lists faces =
          this->Convex.FacesOf(this->FirstCell + cell, this->FirstPoint, this->Nodes);
      if (faces.size() == 0)
        this->Reader.Refuse(
            cell, "is a convex point set that no faces can be found for. Remove the cell.");
      this->AddPolyhedron(cell, faces);
    } else if (this->Form->shape() == Shape::Polyhedron) {
      this->AddPolyhedron(
          cell, type == VTK_POLYHEDRON ? this->Reader.ReadFaces(cell) : PrismFaces(this->Nodes));
    } else if (type == VTK_TRIANGLE_STRIP) {
      for (Index k = 0; k + 2 < count(this->Nodes); ++k) {
        const auto [a, b, c] = StripTriangle(this->Nodes, k);
        // A strip repeats a point to turn a corner.
        if (a != b && b != c && c != a) mesh.add_cell(this->Form, std::vector{a, b, c});
      }
    } else if (type == VTK_QUADRATIC_POLYGON) {
      mesh.add_cell(this->Form, Interleaved(this->Nodes));
    } else {
      mesh.add_cell(this->Form, this->Nodes);
    }
  }

  void AddPolyhedron(Index cell, const Lists& faces) {
    try {
      this->Chunk.Cells.add_polyhedron(faces);
    } catch (const InvalidInput& fault) {
      this->Reader.Refuse(
          cell, text("is broken. ", fault.what(), " Repair its faces, or remove the cell."));
    }
  }

  void RequirePolynomial(Index cell) const {
    const double first = this->Weights->GetComponent(this->Nodes[0], 0);
    for (const Index node : this->Nodes) {
      if (std::abs(this->Weights->GetComponent(node, 0) / first - 1) <= 1e-14) continue;
      this->Reader.Refuse(
          cell,
          "is a rational Bezier cell with unequal weights, which is not supported because its "
          "validity cannot be proven. Remove the RationalWeights array, or apply Tessellate.");
    }
  }

  const CellReader& Reader;
  const ConvexSets& Convex;
  int Dimension;
  Index FirstPoint;
  Index FirstCell;
  vtkDataArray* Weights;
  RawMesh Chunk;
  // Of the cell at hand.
  std::vector<Index> Nodes;
  CellKind Kind;
  int KindDimension = 0;
  Element::Pointer Form;
};

RawMesh Concatenated(std::vector<RawMesh> chunks) {
  std::size_t cells = 0;
  std::size_t nodes = 0;
  for (const RawMesh& chunk : chunks) {
    cells += chunk.Sources.size();
    nodes += chunk.Cells.cells.values.size();
  }
  RawMesh all;
  all.Cells.cells.values.reserve(nodes);
  all.Cells.cells.offsets.reserve(cells + 1);
  all.Cells.kinds.reserve(cells);
  all.Sources.reserve(cells);
  for (RawMesh& chunk : chunks) {
    check_cancelled();
    AppendCells(all.Cells, chunk.Cells);
    all.HasLowerCells |= chunk.HasLowerCells;
    all.Sources.insert(all.Sources.end(), chunk.Sources.begin(), chunk.Sources.end());
    all.Ghosts.insert(all.Ghosts.end(), chunk.Ghosts.begin(), chunk.Ghosts.end());
    chunk = RawMesh();
  }
  return all;
}

}  // namespace

std::array<Index, 3> StripTriangle(const std::vector<Index>& strip, Index k) {
  return {strip[k + k % 2], strip[k + 1 - k % 2], strip[k + 2]};
}

std::vector<Index> AlongLine(int type, std::vector<Index> points) {
  if (type != VTK_LINE && type != VTK_POLY_LINE && points.size() > 2)
    std::rotate(points.begin() + 1, points.begin() + 2, points.end());
  return points;
}

std::vector<Index> Interleaved(const std::vector<Index>& points) {
  std::vector<Index> loop(points.size());
  for (std::size_t k = 0; k < loop.size(); ++k) loop[k] = points[k / 2 + k % 2 * loop.size() / 2];
  return loop;
}

RawMesh ReadCells(const Blocks& blocks, int dimension) {
  Points points = blocks.ReadPoints();
  const ConvexSets convex(blocks, points);
  std::vector<RawMesh> chunks;
  for (int b = 0; b < blocks.Count(); ++b) {
    const CellReader reader(blocks, b);
    const std::size_t first = chunks.size();
    std::vector<std::string> faults((reader.Count() + Grain - 1) / Grain);
    chunks.resize(first + faults.size());
    parallel_chunks(reader.Count(), Grain, [&](Index begin, Index end) {
      try {
        chunks[first + begin / Grain] =
            ChunkReader(blocks, b, reader, convex, dimension).Read(begin, end);
      } catch (const InvalidInput& fault) {
        faults[begin / Grain] = fault.what();
      }
    });
    // The first broken cell is named, whichever thread met one first.
    for (const std::string& fault : faults) {
      if (!fault.empty()) throw InvalidInput(fault);
    }
  }
  RawMesh raw = Concatenated(std::move(chunks));
  raw.Cells.points = std::move(points);
  return raw;
}

}  // namespace rbfmesh::filters
