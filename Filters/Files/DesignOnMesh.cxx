#include "Filters/Files/DesignOnMesh.h"

namespace rbfmesh::filters {
namespace {

/// In any order.
Points PositionsOf(const std::vector<std::int64_t>& indices, const PatchSearch& mesh) {
  Communicator* ranks = mesh.Share.ranks();
  if (!OnEveryRank(ranks, mesh.Source.IsKnown())) {
    if (OnAnyRank(ranks, RankOf(ranks) > 0 && mesh.Input.PointCount() > 0)) {
      throw InvalidInput(
          "A selection of points needs the mesh on one rank, or from a solver's file.");
    }
    return all_gather(ranks, RankOf(ranks) == 0
                                 ? jobs::positions_of(mesh.Input.ReadPoints(), indices)
                                 : Points());
  }
  jobs::positions_of(mesh.Source.File().points(), indices);  // refuses one that is out of range
  const std::vector<PointTrace> traces = mesh.Source.Traces();
  const std::vector<Index> places = mesh.Source.Locate(traces);
  Points found;
  for (const std::int64_t index : indices) {
    if (places[index] != kNone) found.push_back(traces[places[index]].Position);
  }
  found = all_gather(ranks, std::move(found));
  if (count(found) < count(indices))
    throw InvalidInput(
        "Some points of the selection are not in the input. Give it the whole mesh.");
  return found;
}

}  // namespace

jobs::DesignTargets LayDesign(const jobs::Design& design, const PatchSearch& mesh) {
  return {design,
          {[&](const std::vector<std::string>& names) { return PickPoints(names, mesh); },
           [&](const std::vector<std::int64_t>& indices) { return PositionsOf(indices, mesh); },
           [&](const std::string& name) { return ChooseFacets(name, mesh); },
           [](Index point) { return point; }, mesh.Unnamed, mesh.Share.ranks()}};
}

}  // namespace rbfmesh::filters
