#include "Core/quality/cell_quality.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

double compactness(const Mesh& mesh, Index cell, const Points& points) {
  thread_local std::vector<Index> loop;
  const Vec3& origin = points[mesh.cells[cell][0]];
  Vec3 area = Vec3::Zero();
  double volume = 0, boundary = 0;
  for (int side = 0; side < mesh.side_count(cell); ++side) {
    mesh.side_corners(cell, side, loop);
    const Vec3 first = points[loop[0]] - origin;
    if (loop.size() == 2) {
      area += first.cross(points[loop[1]] - origin) / 2;
      boundary += (points[loop[1]] - points[loop[0]]).norm();
      continue;
    }
    Vec3 face = Vec3::Zero();
    for (std::size_t k = 2; k < loop.size(); ++k) {
      face += (points[loop[k - 1]] - points[loop[0]]).cross(points[loop[k]] - points[loop[0]]) / 2;
    }
    volume += first.dot(face) / 3;
    boundary += face.norm();
  }
  if (mesh.dimension() == 3) return in_unit_range(std::abs(volume) / std::pow(boundary / 6, 1.5));
  const double sides = mesh.side_count(cell);
  return in_unit_range(4 * sides * std::tan(M_PI / sides) * area.norm() / (boundary * boundary));
}

/// Calls take(piece, mean ratio, stretch) for each piece of a block, on all threads. Pieces of one
/// cell are taken by one thread.
template <class Take>
void for_each_measure(const PieceBlock& block, const Configuration& state, const Take& take) {
  const auto cell_start = [&](Index piece) {
    while (piece > 0 && piece < block.size() && block.cells[piece] == block.cells[piece - 1])
      ++piece;
    return piece;
  };
  const Index grain = 8 * std::max(1, 4096 / count(block.table->entries));
  parallel_chunks(block.size(), grain, [&](Index from, Index to) {
    const Index begin = cell_start(from), end = cell_start(to);
    std::vector<double> ratios(end - begin), stretches(end - begin);
    measure_pieces(block, begin, end, state, ratios.data(), stretches.data());
    for (Index k = 0; k < end - begin; ++k) take(block.cells[begin + k], ratios[k], stretches[k]);
  });
}

}  // namespace

MeanRatios mean_ratios(const SampledMesh& samples, const Points& rest, const Points& points,
                       const Orientation& orientation, Reference reference) {
  const bool plain = samples.centres.size() == 0;
  const Points long_rest = plain ? Points() : samples.with_centres(rest);
  const Points long_points = plain ? Points() : samples.with_centres(points);
  const Configuration state{plain ? rest : long_rest, plain ? points : long_points, orientation,
                            reference};
  constexpr double kUnmeasured = 2;
  MeanRatios result{std::vector(samples.cell_count, kUnmeasured),
                    std::vector(samples.cell_count, 0.0)};
  for (const PieceBlock& block : samples.blocks) {
    for_each_measure(block, state, [&](Index cell, double ratio, double stretch) {
      result.worst[cell] = std::min(result.worst[cell], ratio);
      result.stretch[cell] = std::max(result.stretch[cell], stretch);
    });
  }
  std::replace(result.worst.begin(), result.worst.end(), kUnmeasured, 0.0);
  return result;
}

std::vector<double> cell_quality(const Mesh& mesh, const SampledMesh& samples, const Points& points,
                                 const Orientation& orientation) {
  std::vector<double> quality(mesh.cell_count());
  for (std::size_t kind = 0; kind < mesh.elements.size(); ++kind) {
    const PieceBlock& block = samples.blocks[kind];
    if (mesh.elements[kind]->is_simplex()) {
      parallel_for(
          block.size(),
          [&](Index piece) {
            quality[block.cells[piece]] = radius_ratio(points, mesh.cells[block.cells[piece]]);
          },
          1024);
    } else if (is_polytope(mesh.elements[kind]->shape())) {
      parallel_for(block.size(), [&](Index piece) {
        const Index cell = block.cells[piece];
        if (piece == 0 || block.cells[piece - 1] != cell)
          quality[cell] = compactness(mesh, cell, points);
      });
    } else {
      for_each_measure(block, {points, points, orientation, Reference::Regular},
                       [&](Index cell, double ratio, double /*stretch*/) {
                         quality[cell] = ratio <= 1 ? in_unit_range(ratio) : 0;
                       });
    }
  }
  return quality;
}

}  // namespace rbfmesh
