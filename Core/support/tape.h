// The derivative of a computation, as a graph of linear maps between lists of vectors. It runs
// forwards for a Jacobian-vector product and backwards for a vector-Jacobian product, so the two
// are each other's transpose by construction.
#pragma once

#include <functional>

#include "Core/support/parallel.h"
#include "Core/support/rotation.h"

namespace rbfmesh {

/// The change of a list of vectors. A number is kept as a vector's x, and a matrix as three
/// columns.
struct Variation {
  Index id;
  Index size;
};

struct LinearMap {
  std::function<Points(const Points&)> apply, transpose;
};

/// Entry `to` of a sparse map's result gains `weight` times entry `from` of its argument.
struct Coupling {
  Index to, from;
  Mat3 weight;
};
using Couplings = std::vector<Coupling>;

/// The weight from a number to a vector, and from a vector to a number.
inline Mat3 along(const Vec3& rate) { return rate * Vec3::UnitX().transpose(); }
inline Mat3 by_gradient(const Vec3& gradient) { return Vec3::UnitX() * gradient.transpose(); }

/// A Variation is the sum of what is added to it, and must be complete before it is used.
class Tape {
 public:
  Variation zero(Index size) { return {size_++, size}; }

  void add(Variation to, Variation from, LinearMap map);
  void add(Variation to, Variation from, Couplings couplings);
  void add(Variation to, Variation from, double factor = 1);

  /// A new Variation of `size` entries.
  Variation map(Index size, Variation from, LinearMap map);
  Variation map(Index size, Variation from, Couplings couplings);
  /// Entry k is entry chosen[k] of `from`, or zero for kNone.
  Variation select(Variation from, std::vector<Index> chosen);
  /// The transpose of select(): entry k of `from` is added to entry places[k].
  void scatter(Variation to, Variation from, std::vector<Index> places);

  /// The entries of `from` that `is_kept`, and zeros for the others.
  template <class Test>
  Variation keep(Variation from, const Test& is_kept) {
    std::vector<Index> chosen(from.size);
    for (Index k = 0; k < from.size; ++k) chosen[k] = is_kept(k) ? k : kNone;
    return select(from, std::move(chosen));
  }
  /// `all`, with `some` in its `places`, which differ.
  Variation replace(Variation all, Variation some, const std::vector<Index>& places);
  /// The entries of each part, one part after another.
  Variation join(const std::vector<Variation>& parts);
  /// The change of a + share (b - a), from those of a, b and the number `share`. `way` is b - a.
  Variation blend(Variation a, Variation b, double share, Variation of_share, Points way);
  /// `from`, to which the couplings are added one after another, each reading what the last left.
  Variation in_turn(Variation from, Couplings couplings);

  Points forward(Variation input, Points change, Variation output) const;
  Points backward(Variation output, Points weights, Variation input) const;

 private:
  struct Edge {
    Variation to, from;
    LinearMap map;
  };

  Index size_ = 0;
  std::vector<Edge> edges_;
};

}  // namespace rbfmesh
