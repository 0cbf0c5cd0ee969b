// Runs a job on several ranks, which are threads.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>

#include "Core/adapt.h"
#include "tests/Core/rank_threads.h"

namespace rbfmesh::testing {

/// Gives the options for one rank's Adapter, whose boundary is numbered in its own way.
using OptionsFor = std::function<AdaptOptions(const Adapter&)>;

/// The points that `ranks` ranks give, with the cells dealt out in slabs of equal numbers. With no
/// targets, they improve the mesh.
inline Points adapt_on_ranks(const Mesh& mesh, const Targets& targets, int ranks,
                             const OptionsFor& options = nullptr,
                             const Discretization& solver = {}) {
  const auto height = [&](Index cell) {
    return mesh.points[mesh.cells[cell][0]].dot(Vec3(1, 0.3, 0.1));
  };
  std::vector<double> heights(mesh.cell_count());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) heights[cell] = height(cell);
  std::sort(heights.begin(), heights.end());
  const auto rank_of = [&](Index cell) {
    return static_cast<int>(
        (std::lower_bound(heights.begin(), heights.end(), height(cell)) - heights.begin()) * ranks /
        count(heights));
  };
  Points points(mesh.point_count(), Vec3::Constant(NAN));
  std::mutex mutex;
  on_ranks(mesh, ranks, rank_of, [&](const Piece& piece) {
    Targets own;
    for (Index point = 0; point < count(piece.points); ++point) {
      const auto found = std::find(targets.ids.begin(), targets.ids.end(), piece.points[point]);
      if (found == targets.ids.end()) continue;
      own.ids.push_back(point);
      own.positions.push_back(targets.positions[found - targets.ids.begin()]);
    }
    Adapter adapter(piece.mesh, piece.partition, solver, {});
    const AdaptOptions chosen = options ? options(adapter) : AdaptOptions();
    const AdaptResult result =
        targets.ids.empty() ? adapter.improve(chosen) : adapter.run(own, chosen);
    const std::lock_guard lock(mutex);
    EXPECT_EQ(result.summary().inverted_cells, 0);
    for (Index point = 0; point < count(piece.points); ++point) {
      Vec3& shared = points[piece.points[point]];
      EXPECT_TRUE(shared.hasNaN() || shared == result.result().points[point]);
      shared = result.result().points[point];
    }
  });
  return points;
}

}  // namespace rbfmesh::testing
