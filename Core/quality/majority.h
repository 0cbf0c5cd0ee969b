// Settles a yes-or-no question for each cell when only differences between neighbours are known.
#pragma once

#include "Core/mesh/partition.h"

namespace rbfmesh {

/// Says whether two cells have the same sign or opposite signs.
struct SignLink {
  Index first;
  Index second;
  bool opposite;
};

/// Each item's group, and its sign relative to the group's first item.
struct SignGroups {
  Index size = 0;
  std::vector<Index> of_item;
  Flags opposite;
};

/// A link that contradicts those before it is passed over.
SignGroups link_signs(Index items, const std::vector<SignLink>& links);

/// +1 or -1 for each cell, such that the links hold and the sum of sign x weight over each group is
/// not negative. Collective: groups reach across ranks, and halo cells get their owners' signs.
std::vector<std::int8_t> majority_signs(const Mesh& mesh, const Partition& partition,
                                        const std::vector<SignLink>& links,
                                        const std::vector<double>& weights);

}  // namespace rbfmesh
