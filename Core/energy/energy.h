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
  /// A piece that is not `chosen` has none, though it has room for them.
  virtual void add_pieces(const PieceBlock& block, Index first, Index size,
                          const std::uint8_t* chosen, const Mat3* hessians) = 0;
  /// These two add multiples of the identity. The second has one for each entry of `columns`.
  virtual void add_node(Index node, double stiffness) = 0;
  virtual void add_couplings(const Lists& columns, const std::vector<double>& stiffnesses) = 0;
  /// A sparse vector, by its nodes, which may repeat.
  using Slopes = std::vector<std::pair<Index, Vec3>>;
  /// Its product with itself.
  virtual void add_outer_product(const Slopes& slopes) = 0;
};

/// The Hessian, or a stand-in for it that is safer far from a minimum.
struct HessianMix {
  /// From 0 for a positive semidefinite part, to 1 for the Hessian itself.
  double blend = 1;
  /// Is added to each cell's regularisation, as in the method of Levenberg and Marquardt.
  double damping = 0;
};

/// Where a term is evaluated.
struct TermPoint {
  const Points& offsets;
  /// What add_gradient() found there: the parts of the term that its Hessian must visit.
  const Flags& active;
};

/// What a term gives depends on the call's arguments alone.
class EnergyTerm {
 public:
  virtual ~EnergyTerm() = default;
  /// Returns this rank's share of the value. The rest is of no use if that is infinite.
  virtual EnergyValue add_gradient(const Points& offsets, Points& forces, Flags& active) const = 0;
  /// The Hessian times `moves`.
  virtual void add_product(const TermPoint& at, const HessianMix& mix, const Points& moves,
                           Points& forces) const = 0;
  virtual void add_hessian(const TermPoint& at, const HessianMix& mix, HessianSink& sink) const = 0;
};

using EnergyTerms = std::vector<std::shared_ptr<const EnergyTerm>>;

/// An energy's second derivative at some offsets.
class Hessian {
 public:
  Points product(const HessianMix& mix, const Points& moves) const;
  void assemble(const HessianMix& mix, HessianSink& sink) const;

 private:
  friend class Energy;

  EnergyTerms terms_;
  Points offsets_;
  std::vector<Flags> active_;  // for each term
};

class Energy {
 public:
  /// Keeps a reference to `partition`.
  Energy(const Partition& partition, EnergyTerms terms)
      : partition_(&partition), terms_(std::move(terms)) {}

  /// Collective. Sets `forces` to the gradient, and `hessian`, unless the energy is infinite.
  EnergyValue evaluate(const Points& offsets, Points& forces, Hessian& hessian) const;

 private:
  const Partition* partition_;
  EnergyTerms terms_;
};

}  // namespace rbfmesh
