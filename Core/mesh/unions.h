// Unions of lists, such as the cells of all neighbours of a point.
#pragma once

#include "Core/support/types.h"

namespace rbfmesh {

/// The union of lists[i] over `chosen`, whose values lie below `bound`, in order of first mention.
/// The view lasts until this thread's next call.
Span<Index> union_of(const Lists& lists, Span<Index> chosen, Index bound);

/// For each k, union_of(lists, choices[k]). Stored whole, a mesh's 2-rings would outweigh it
/// several times, so this keeps one bit for each mention of a value: whether it is the first.
/// Long lists, such as the cells at the hub of a fan, are summed once for all that choose them.
class Unions {
 public:
  Unions(const Lists& lists, const Lists& choices, Index bound);

  /// The mean of `values` over each union; 0 over an empty one. `lists` and `choices` are those
  /// that the constructor was given.
  std::vector<double> means(const Lists& lists, const Lists& choices,
                            const std::vector<double>& values) const;

 private:
  std::vector<std::vector<std::uint32_t>> bits_;  // for each chunk of the choices
  Lists hub_unions_;                              // of each set of long lists that is chosen
  std::vector<Index> hubs_of_;  // for each choice one of those, or kNone; empty if no list is long
};

}  // namespace rbfmesh
