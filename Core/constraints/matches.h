// Parts of the boundary that match at rest, and must go on doing so.
#pragma once

#include "Core/boundary_conditions.h"
#include "Core/constraints/facets.h"
#include "Core/support/rotation.h"

namespace rbfmesh {

/// One point's displacement is its Match's rotation times a weighted mean of others'.
struct Relation {
  Index point;
  Weights masters;
};

struct Match {
  enum class Kind {
    Extrusion,  ///< The back and front of a mesh one cell thick.
    Declared,   ///< Periodic sides that the caller names.
    Detected,   ///< Periodic sides that were found from their shapes.
    Contact,    ///< Hanging nodes and interfaces, on facets that lie against each other.
  };

  Kind kind;
  std::string name;  ///< A plural noun, for messages.
  Mat3 rotation = Mat3::Identity();
  std::vector<Relation> relations{};
  std::vector<Index> facets{};  ///< Of both sides.
};

/// A mesh of one layer of cells between two planes: parallel ones, or those of a wedge.
struct Extrusion {
  Match match;
  std::array<Vec3, 2> normals;  ///< Of the front and the back.
  std::vector<int> side;        ///< For each facet: 0 on the front, 1 on the back, or else kNone.
  Flags is_back;                ///< For each boundary point. One on a wedge's axis is not.
};

/// Collective.
std::optional<Extrusion> find_extrusion(const Domain& domain, const std::vector<FacetShape>& shapes,
                                        const Patches& smooth);

/// Collective. Facets that face each other across no gap, but for baffles, whose sides have the
/// same points. The finer side hangs on the coarser, or on the side that `is_given`.
Match find_contacts(const Domain& domain, const std::vector<FacetShape>& shapes,
                    const Patches& smooth, const Flags& is_given);

/// Collective. Throws InvalidInput for a point or facet that the boundary lacks.
Match declared_match(const Domain& domain, const std::vector<FacetShape>& shapes,
                     const PeriodicSides& sides);

/// Pairs of `eligible` patches that a translation or a rotation takes one to the other, outside to
/// inside, point for point. Pairs that are given throughout are left out.
std::vector<Match> detect_periodic(const Boundary& boundary, const std::vector<FacetShape>& shapes,
                                   const Patches& patches, const Flags& eligible,
                                   const Flags& is_given);

/// A point, and a place for it near one of a SimplexSet's simplices.
struct Landing {
  Index point;
  Index simplex;
  Vec3 place;
};

/// Collective. Each point's relation to the facet that it lands on.
std::vector<Relation> relations_on(const Domain& domain, const SimplexSet& set,
                                   const std::vector<Landing>& landings);

}  // namespace rbfmesh
