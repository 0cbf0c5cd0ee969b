#include "Core/optimizer/rated_mesh.h"

#include "Core/derivative/shape_slopes.h"
#include "Core/energy/parameter_forces.h"
#include "Core/optimizer/tuning.h"

namespace rbfmesh {

RatedMesh::RatedMesh(const Domain& of, Points at, Reference against, double weight_of_stretch)
    : domain(&of),
      points(std::move(at)),
      reference(against),
      stretch_weight(weight_of_stretch),
      ratios(std::make_shared<const MeanRatios>(of.ratios_at(points, against))) {
  if (stretch_weight < 1) rate_shear();
  find_worst();
}

RatedMesh::RatedMesh(const Domain& of, Points at, const CellBounds& against)
    : domain(&of), points(std::move(at)), bounds(&against) {
  std::vector<double>& squares = ratings_;
  squares.assign(of.mesh().cell_count(), 0);
  for (const auto& [expression, all] : excesses()) {
    for (const Excess& excess : all)
      squares[excess.cell] += std::pow(expression.number(excess.at), 2);
  }
  for (double& square : squares) square = 1 / (1 + kTuning.rating_of_an_excess * std::sqrt(square));
  find_worst();
}

Rated RatedMesh::moved_to(Points at) const {
  return bounds != nullptr
             ? std::make_shared<RatedMesh>(*domain, std::move(at), *bounds)
             : std::make_shared<RatedMesh>(*domain, std::move(at), reference, stretch_weight);
}

std::vector<Excesses> RatedMesh::excesses() const {
  return bounds->excesses(bounds->scope({}), {points, {}, domain->orientation_at(points)});
}

Couplings RatedMesh::slopes(const Flags& chosen) const {
  if (bounds == nullptr) return shape_slopes(*domain, points, reference, chosen, stretch_weight);
  Couplings found;
  for (const Excesses& group : excesses()) {
    group.for_each_slope([&](const Excess& excess, Index point, const Vec3& slope) {
      const double rating = ratings()[excess.cell];
      if (!chosen[excess.cell] || rating == 1) return;
      const double rate = -std::pow(kTuning.rating_of_an_excess, 2) * std::pow(rating, 3) /
                          (1 - rating) * group.expression.number(excess.at);
      found.push_back({excess.cell, point, by_gradient(rate * slope)});
    });
  }
  return found;
}

void RatedMesh::rate_shear() {
  const SampledMesh& samples = domain->shape_samples();
  const Points rest = samples.with_centres(domain->rest()), now = samples.with_centres(points);
  const Points offsets = zero_points(count(now));
  const std::vector<double> ones(ratios->worst.size(), 1);
  const Orientation orientation = domain->orientation_at(points);
  EnergyModel model;
  model.stretch_weight = stretch_weight;
  const PieceState state{{rest, now, orientation, reference}, offsets, ones, ones, ones, model};
  ratings_ = ratios->worst;
  for (const PieceBlock& block : samples.blocks) {
    if (!has_axes(*block.table)) continue;
    parallel_chunks(block.size(), piece_grain(block), [&](Index begin, Index end) {
      std::vector<double> shapes(end - begin);
      shape_gradients(block, begin, end, state, shapes.data(), nullptr);
      for (Index piece = begin; piece < end; ++piece)
        ratings_[block.cells[piece]] = std::min(shapes[piece - begin], 1.0);
    });
  }
}

void RatedMesh::find_worst() {
  const Domain& of = *domain;
  constexpr double kLeftOut = 2;
  std::vector<double> shapes(ratings().size());
  parallel_for(count(shapes), [&](Index cell) {
    const bool counts = of.partition.owns_cell(cell) && of.orientation.signs[cell] != 0;
    shapes[cell] = counts ? std::max(0.0, ratings()[cell]) : kLeftOut;
  });
  worst = SmoothMinimum::of(shapes, kTuning.smoothing, kLeftOut, of.partition);
}

Variation RatedMesh::worst_change(Tape& tape, Variation change) const {
  Flags counts(ratings().size(), 0);
  for (const auto& [cell, weight] : worst.weights) counts[cell] = weight > 0 && ratings()[cell] > 0;
  return tape.map(1, tape.map(count(counts), change, slopes(counts)), worst.slopes());
}

}  // namespace rbfmesh
