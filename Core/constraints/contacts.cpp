#include <algorithm>
#include <cmath>
#include <tuple>

#include "Core/constraints/matches.h"
#include "Core/mesh/facet_hierarchy.h"
#include "Core/support/disjoint_sets.h"
#include "Core/surfaces/tangent_faces.h"

namespace rbfmesh {
namespace {

/// What lets a facet lie off the surface that it stands for; of several, the greatest of each.
struct Leeway {
  double diameter, bend, twist;

  Leeway joined(const Leeway& other) const {
    return {std::max(diameter, other.diameter), std::max(bend, other.bend),
            std::max(twist, other.twist)};
  }
};

class ContactFinder {
 public:
  ContactFinder(const Boundary& boundary, const std::vector<FacetShape>& shapes,
                const Patches& smooth)
      : boundary_(boundary),
        rounding_(rounding_of(boundary.points)),
        shapes_(shapes),
        smooth_(smooth),
        tree_(boundary.points, boundary.simplices),
        leeways_(of_nodes([&](Index facet) { return leeway(facet); },
                          [](const Leeway& a, const Leeway& b) { return a.joined(b); })),
        normals_(of_nodes([&](Index facet) { return Eigen::AlignedBox3d(shapes[facet].normal); },
                          [](const auto& a, const auto& b) { return a.merged(b); })) {}

  /// For each node of the tree, value(facet) of all its facets, folded with `join`.
  template <class Value, class Join>
  std::vector<std::invoke_result_t<Value, Index>> of_nodes(const Value& value,
                                                           const Join& join) const {
    return tree_.summarize(
        [&](const facet_tree::Facet& part) {
          return value(boundary_.simplex_facets[part.simplex]);
        },
        join);
  }

  /// The nearest point to `at`, which is on `facet`, of a facet that lies against it and that
  /// `accept` agrees to. Only the nodes that `may_hold` such a one are searched.
  template <class Accept, class MayHold>
  std::optional<FacetTree::Nearest> against(Index facet, const Vec3& at, const Accept& accept,
                                            const MayHold& may_hold) const {
    const FacetShape& own = shapes_[facet];
    const auto enters = [&](Index node, double squared_distance) {
      const Vec3 most_opposed =
          (own.normal.array() < 0).select(normals_[node].max(), normals_[node].min());
      return own.normal.dot(most_opposed) < kOpposed && may_hold(node) &&
             squared_distance <= std::pow(gap(facet, leeways_[node]), 2);
    };
    return tree_.nearest(at, own.diameter / 4, 0, enters, [&](const FacetTree::Nearest& hit) {
      const Index other = boundary_.simplex_facets[hit.simplex];
      return own.normal.dot(shapes_[other].normal) < kOpposed &&
             hit.distance <= gap(facet, leeway(other)) && accept(other);
    });
  }

  /// Whether two facets have the same corners, as those of a baffle do.
  bool are_twins(Index a, Index b) const {
    const Span<Index> first = boundary_.corners[a], second = boundary_.corners[b];
    const double tolerance =
        std::min(gap(a, leeway(b)) + gap(b, leeway(a)), shapes_[a].diameter / 4);
    return first.size() == second.size() && std::all_of(first.begin(), first.end(), [&](Index p) {
             return std::any_of(second.begin(), second.end(), [&](Index q) {
               return (boundary_.points[p] - boundary_.points[q]).norm() <= tolerance;
             });
           });
  }

 private:
  Leeway leeway(Index facet) const {
    return {shapes_[facet].diameter, smooth_.bend[smooth_.of_facet[facet]], shapes_[facet].twist};
  }

  /// How far apart two facets may be that stand for one surface. A chord sags by an eighth of its
  /// length times the bend between facets.
  double gap(Index facet, const Leeway& other) const {
    const Leeway both = leeway(facet).joined(other);
    return both.diameter * (1e-5 + both.bend / 6) +
           rounding_near(shapes_[facet].centre, rounding_) +
           2 * (shapes_[facet].twist + other.twist);
  }

  const Boundary& boundary_;
  double rounding_;
  const std::vector<FacetShape>& shapes_;
  const Patches& smooth_;
  facet_tree::Hierarchy tree_;
  std::vector<Leeway> leeways_;               // for each node
  std::vector<Eigen::AlignedBox3d> normals_;  // for each node
};

struct PatchCover {
  Index facets = 0, covered = 0, twins = 0;
  double area = 0;
  bool is_given = true, may_leave = false;

  bool is_covered() const { return covered == facets; }
};

/// For each boundary point, a label that it shares with those that facets connect it to.
std::vector<Index> closed_surfaces(const Boundary& boundary) {
  DisjointSets sets(count(boundary.points));
  sets.join_each(boundary.nodes);
  std::vector<Index> labels;
  sets.label(labels);
  return labels;
}

/// Sets `slides` from the other members. `opposite` has a facet for each that lies against one.
void find_sliding_interfaces(const Boundary& boundary, const Patches& smooth,
                             const std::vector<PatchCover>& covers,
                             const std::vector<Index>& opposite, Contacts& found) {
  Flags slides(smooth.count, 0);
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    const Index patch = smooth.of_facet[facet];
    slides[patch] |= found.of_facet[facet] == Contact::Interface && !covers[patch].may_leave;
  }
  if (std::count(slides.begin(), slides.end(), 1) == 0) return;
  const std::vector<Lists> simplices = simplices_of_patches(boundary, smooth);
  for (Index patch = 0; patch < smooth.count; ++patch) {
    if (!slides[patch]) continue;
    const SlipSurface surface = SlipSurface::through(boundary.points, simplices[patch]);
    slides[patch] = surface.is_exact() && !surface.is_flat();
  }
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    if (!slides[smooth.of_facet[facet]] || !slides[smooth.of_facet[opposite[facet]]]) continue;
    for (const Index node : boundary.nodes[facet]) found.slides[node] = 1;
  }
}

}  // namespace

std::vector<Relation> relations_on(const Domain& domain, const SimplexSet& set,
                                   const std::vector<Landing>& landings) {
  struct WeightedMaster {
    Index landing, master;
    double weight;
  };
  std::vector<WeightedMaster> terms;
  for (Index k = 0; k < count(landings); ++k) {
    const Index simplex = landings[k].simplex, facet = set.facets[simplex];
    if (domain.boundary.cells[facet] == kNone) continue;
    if (k % 256 == 0) check_cancelled();
    for (const auto& [master, weight] :
         without_traces(facet_weights(domain, facet, set.simplices[simplex], landings[k].place)))
      terms.push_back({k, master, weight});
  }
  std::vector<Relation> relations;
  relations.reserve(landings.size());
  for (const Landing& landing : landings) relations.push_back({landing.point, {}});
  for (const WeightedMaster& term : all_gather(domain.partition.ranks(), std::move(terms)))
    relations[term.landing].masters.emplace_back(term.master, term.weight);
  return relations;
}

Contacts find_contacts(const Domain& domain, const std::vector<FacetShape>& shapes,
                       const Patches& smooth, const Flags& is_given, const Flags& follows) {
  const Boundary& boundary = domain.boundary;
  const Match none{Match::Kind::Contact, "two sides of a hanging node or an interface"};
  Contacts found{none, none, std::vector(boundary.facet_count(), Contact::None),
                 Flags(boundary.points.size(), 0)};
  if (boundary.facet_count() == 0) return found;
  const ContactFinder finder(boundary, shapes, smooth);
  std::vector<Index> opposite(boundary.facet_count(), kNone);
  const auto look = [&](Index facet) {
    const auto any = [](Index) { return true; };
    const auto hit = finder.against(facet, shapes[facet].centre, any, any);
    if (!hit) return;
    // The two sides of a wall that is thinner than its facets sag have its cells between them.
    const Index other = boundary.simplex_facets[hit->simplex], behind = shapes[facet].behind;
    const Span<Index> patches = behind == kNone ? Span<Index>() : smooth.of_point[behind];
    if (smooth.bend[smooth.of_facet[other]] < kFlatBend ||
        std::count(patches.begin(), patches.end(), smooth.of_facet[other]) == 0)
      opposite[facet] = other;
  };
  parallel_for(boundary.facet_count(), look, 256);
  if (std::count(opposite.begin(), opposite.end(), kNone) == count(opposite)) return found;
  std::vector<PatchCover> covers(smooth.count);
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    PatchCover& cover = covers[smooth.of_facet[facet]];
    ++cover.facets;
    cover.area += shapes[facet].area;
    cover.covered += opposite[facet] != kNone;
    cover.twins += opposite[facet] != kNone && finder.are_twins(facet, opposite[facet]);
    for (const Index node : boundary.nodes[facet]) {
      cover.is_given = cover.is_given && is_given[node];
      cover.may_leave = cover.may_leave || is_given[node] || follows[facet];
    }
  }
  // The sides of a curved body come as close as this at a sharp edge, but not all over.
  const auto touches = [&](Index facet) {
    const Index patch = smooth.of_facet[facet];
    const PatchCover& cover = covers[patch];
    return cover.twins < cover.covered && (cover.is_covered() || smooth.bend[patch] < kFlatBend);
  };
  const auto rank = [&](Index facet) {
    const PatchCover& cover = covers[smooth.of_facet[facet]];
    return std::tuple(touches(facet), cover.is_given,
                      std::round(1e6 * std::log(cover.area / cover.facets)),
                      smooth.of_facet[facet]);
  };
  const auto highest =
      finder.of_nodes(rank, [](const auto& a, const auto& b) { return std::max(a, b); });

  const std::vector<Index> surfaces = closed_surfaces(boundary);
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    const Index other = opposite[facet];
    if (other == kNone || !touches(facet) || !touches(other)) continue;
    const bool is_covered =
        covers[smooth.of_facet[facet]].is_covered() && covers[smooth.of_facet[other]].is_covered();
    found.of_facet[facet] = surfaces[boundary.nodes[facet][0]] == surfaces[boundary.nodes[other][0]]
                                ? Contact::Refinement
                            : is_covered ? Contact::Interface
                                         : Contact::Seat;
  }
  find_sliding_interfaces(boundary, smooth, covers, opposite, found);

  std::array<std::vector<Landing>, 2> landings;  // within a part, and between two
  Flags hangs = found.slides;
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    if (found.of_facet[facet] == Contact::None) continue;
    check_cancelled();
    const auto own = rank(facet);
    const auto is_master = [&](Index other) { return rank(other) > own; };
    const auto has_master = [&](Index node) { return highest[node] > own; };
    for (const Index node : boundary.nodes[facet]) {
      const auto hit = hangs[node]
                           ? std::nullopt
                           : finder.against(facet, boundary.points[node], is_master, has_master);
      if (!hit) continue;
      const Span<Index> others = boundary.nodes[boundary.simplex_facets[hit->simplex]];
      if (std::count(others.begin(), others.end(), node) > 0) continue;
      hangs[node] = 1;
      landings.at(found.of_facet[facet] == Contact::Refinement ? 0 : 1)
          .push_back({node, hit->simplex, boundary.points[node]});
    }
  }
  const SimplexSet all{boundary.simplices, boundary.simplex_facets};
  found.refinements.relations = relations_on(domain, all, landings[0]);
  found.between_parts.relations = relations_on(domain, all, landings[1]);
  found.between_parts.joins_parts = true;
  if (!landings[1].empty()) found.between_parts.title = "interfaces";
  return found;
}

}  // namespace rbfmesh
