#include "Core/optimizer/rated_mesh.h"

#include "Core/derivative/shape_slopes.h"
#include "Core/optimizer/tuning.h"

namespace rbfmesh {

RatedMesh::RatedMesh(const Domain& of, Points at, Reference against)
    : domain(&of),
      points(std::move(at)),
      reference(against),
      ratios(std::make_shared<const MeanRatios>(of.ratios_at(points, against))) {
  constexpr double kLeftOut = 2;
  std::vector<double> shapes(ratios->worst.size());
  parallel_for(count(shapes), [&](Index cell) {
    const bool counts = of.partition.owns_cell(cell) && of.orientation.signs[cell] != 0;
    shapes[cell] = counts ? std::max(0.0, ratios->worst[cell]) : kLeftOut;
  });
  worst = SmoothMinimum::of(shapes, kTuning.smoothing, kLeftOut, of.partition);
}

Variation RatedMesh::worst_change(Tape& tape, Variation change) const {
  Flags counts(ratios->worst.size(), 0);
  for (const auto& [cell, weight] : worst.weights)
    counts[cell] = weight > 0 && ratios->worst[cell] > 0;
  return tape.map(1,
                  tape.map(count(counts), change, shape_slopes(*domain, points, reference, counts)),
                  worst.slopes());
}

}  // namespace rbfmesh
