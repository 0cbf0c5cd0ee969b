// A mesh at rest, with all that the stages need to know of it and that no target changes.
#pragma once

#include <memory>

#include "Core/mesh/boundary.h"
#include "Core/mesh/unions.h"
#include "Core/quality/cell_quality.h"
#include "Core/quality/inspection.h"
#include "Core/support/parallel.h"

namespace rbfmesh {

class Inspector;
class ReferenceCells;

/// One set of cells on the points, and their adjacency.
struct Connectivity {
  explicit Connectivity(std::shared_ptr<const Mesh> cells);

  std::shared_ptr<const Mesh> mesh;
  Lists cells_of_point;
  Lists neighbours;   ///< See point_neighbours().
  Unions ring_cells;  ///< Of `cells_of_point` over each point's `neighbours`.
  SampledMesh samples;
};

struct Domain {
  /// Collective. Throws InvalidInput for a mesh that is broken or has no cells on any rank.
  /// It takes each cell as it is, and as a finite element.
  Domain(Mesh input, Partition share);
  /// The same, but it tells folds from numbering habits, and has references that mend them.
  Domain(Mesh input, Partition share, const Discretization& discretization);

  const Mesh& mesh() const { return *connectivity.mesh; }
  const Points& rest() const { return mesh().points; }
  /// Collective. Which way round the cells must be at `points`.
  Orientation orientation_at(const Points& points) const;
  /// The samples that the cells' shapes are measured at; of the `chosen` cells, unless that is
  /// empty.
  SampledMesh sample(Sampling sampling, const Flags& chosen) const;

  /// Those of ratios_at().
  const SampledMesh& shape_samples() const {
    return shape_samples_ ? *shape_samples_ : connectivity.samples;
  }

  /// Whether a cell is valid at rest, or can be mended.
  bool can_be_valid(Index cell) const;
  /// Whether a fold at rest has spoilt its shape, so that it is measured against another.
  bool is_reshaped(Index cell) const;
  /// Whether it is a node of a cell that has folded at rest, and is to be mended.
  bool is_stray(Index point) const;

  /// Collective. Each cell's mean ratio at `points`.
  MeanRatios ratios_at(const Points& points, Reference reference = Reference::Rest) const;
  /// Collective. The least of one value for each cell, over the cells that have an area or volume
  /// and that `counts` does not exclude; 1 if there are none.
  double least(const std::vector<double>& values, const Flags& counts = {}) const;
  /// Collective. How many cells `test` holds for.
  template <class Test>
  std::int64_t count_cells(const Test& test) const {
    const auto one = [&](Index cell) { return Index{partition.owns_cell(cell) && test(cell)}; };
    return static_cast<std::int64_t>(
        partition.sum(parallel_reduce(mesh().cell_count(), 0, one, std::plus<>())));
  }

  Partition partition;
  Connectivity connectivity;
  int dimension;
  Boundary boundary;
  Orientation orientation;
  std::vector<double> rest_quality;  ///< For each cell.
  Lists groups;                      ///< Of nearby points.
  Vec3 centre;                       ///< The mean of the cells' nodes.
  double size;                       ///< Twice the greatest distance of one from there.
  std::shared_ptr<const Inspector> inspector;
  Validity rest_validity;

 private:
  Domain(Mesh input, Partition share, const Discretization& discretization, bool mends);
  void measure_extent();

  std::shared_ptr<const ReferenceCells> references_;  // null if it mends nothing
  std::shared_ptr<const SampledMesh> shape_samples_;  // null if they are the connectivity's
};

}  // namespace rbfmesh
