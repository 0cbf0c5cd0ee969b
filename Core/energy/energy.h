// An energy of some nodes' offsets from where they started, as a sum of terms.
#pragma once

#include <limits>
#include <memory>

#include "Core/quality/samples.h"
#include "Core/support/rotation.h"

namespace rbfmesh {

struct EnergyValue {
  double energy = 0;
  double least_determinant = std::numeric_limits<double>::infinity();
  std::int64_t inverted = 0;  ///< Pieces.
  double folded = 0;          ///< The sum over those of minus their least determinant.

  EnergyValue operator+(const EnergyValue& other) const {
    return {energy + other.energy, std::min(least_determinant, other.least_determinant),
            inverted + other.inverted, folded + other.folded};
  }
};

/// Takes the parts of a Hessian.
class HessianSink {
 public:
  virtual ~HessianSink() = default;
  /// Those of `size` pieces from `first`: for each, its blocks on and below the diagonal, by rows.
  virtual void add_pieces(const PieceBlock& block, Index first, Index size,
                          const Mat3* hessians) = 0;
  /// A multiple of the identity.
  virtual void add_node(Index node, double stiffness) = 0;
};

/// What a term gives depends on the call's arguments alone. The Hessian `blend` runs from 0, for a
/// positive semidefinite stand-in, to 1 for the Hessian itself.
class EnergyTerm {
 public:
  virtual ~EnergyTerm() = default;
  /// Returns this rank's share of the value. The gradient is of no use if that is infinite.
  virtual EnergyValue add_gradient(const Points& offsets, Points& forces) const = 0;
  /// The Hessian times `moves`.
  virtual void add_product(const Points& offsets, double blend, const Points& moves,
                           Points& forces) const = 0;
  virtual void add_hessian(const Points& offsets, double blend, HessianSink& sink) const = 0;
};

class Energy {
 public:
  /// Keeps a reference to `partition`.
  Energy(const Partition& partition, std::vector<std::shared_ptr<const EnergyTerm>> terms)
      : partition_(&partition), terms_(std::move(terms)) {}

  /// Collective. Sets `forces` to the gradient.
  EnergyValue evaluate(const Points& offsets, Points& forces) const;
  Points product(const Points& offsets, double blend, const Points& moves) const;
  void assemble(const Points& offsets, double blend, HessianSink& sink) const;

 private:
  const Partition* partition_;
  std::vector<std::shared_ptr<const EnergyTerm>> terms_;
};

}  // namespace rbfmesh
