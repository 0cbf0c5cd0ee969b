// The term that keeps the shape of cells: the density of density.h, summed over their samples.
#pragma once

#include <optional>

#include "Core/energy/regularization_matrix.h"
#include "Core/support/tape.h"

namespace rbfmesh {

/// The cells that a DistortionTerm measures. The terms that share it must be called one at a time.
class MeasuredCells {
 public:
  /// `rest`, `start` and `may_move` have an entry for each node, and `cell_sizes` for each cell.
  /// Keeps references to all but `rest` and `start`.
  MeasuredCells(const Partition& share, const SampledMesh& samples, Points rest, Points start,
                const Orientation& orientation, Reference reference,
                const std::vector<double>& cell_sizes, const Flags& may_move);

  const Partition& partition;
  const std::vector<PieceBlock>& blocks;
  const std::vector<double>& sizes;
  const Flags& movable;

  /// The number of a block's first piece, among those of all blocks.
  std::size_t first_piece(const PieceBlock& block) const {
    return first_pieces_[&block - blocks.data()];
  }
  std::size_t piece_count() const { return first_pieces_.back(); }
  Configuration start() const { return {rest_, start_, orientation_, reference_}; }

  using Fill = std::function<void(const PieceBlock&, Index begin, Index end, Vec3* forces)>;
  /// Has `fill` set the forces on the nodes of each run of piece_grain() pieces, and adds them up.
  void add_forces(const Fill& fill, Points& sums) const;

 private:
  Points rest_, start_;
  const Orientation& orientation_;
  Reference reference_;
  std::vector<std::size_t> first_pieces_{0};
  Lists forces_of_node_;
  mutable Points forces_;  // scratch: on each node of each piece
};

class DistortionTerm : public EnergyTerm {
 public:
  /// `goals` and `regularizations` have one for each cell. Keeps a reference to `cells`.
  DistortionTerm(const MeasuredCells& cells, const EnergyModel& model, std::vector<double> goals,
                 std::vector<double> regularizations)
      : cells_(cells),
        model_(model),
        goals_(std::move(goals)),
        regularizations_(std::move(regularizations)) {}

  /// Makes Hessians cheaper where most cells are better than their goal.
  void assemble_regularization();

  /// Its parts are the pieces, block after block.
  EnergyValue add_gradient(const Points& offsets, Points& forces, Flags& active) const override;
  void add_product(const TermPoint& at, const HessianMix& mix, const Points& moves,
                   Points& forces) const override;
  void add_hessian(const TermPoint& at, const HessianMix& mix, HessianSink& sink) const override;

  /// For each cell, whether a sample that can move has a determinant of at most `bound`.
  Flags cells_below(double bound, const Points& offsets) const;

  /// How the gradient changes with the nodes' `start` and the cells' `parameters` (see
  /// parameter_forces.h), while the nodes stay where they are. The tape refers to this object and
  /// to `offsets`.
  Variation differentiate(Tape& tape, const Points& offsets, Variation start,
                          Variation parameters) const;

 private:
  PieceState state_at(const Points& offsets) const {
    return {cells_.start(), offsets, cells_.sizes, regularizations_, goals_, model_};
  }
  /// The same, less the regularisation that is in the matrix.
  PieceState hessian_state_at(const Points& offsets) const;
  Points forces_by(const Points& offsets, const Points& changes) const;
  Points gradients_of(const Points& offsets, const Points& weights) const;

  const MeasuredCells& cells_;
  EnergyModel model_;
  std::vector<double> goals_, regularizations_;
  std::optional<RegularizationMatrix> matrix_;
};

}  // namespace rbfmesh
