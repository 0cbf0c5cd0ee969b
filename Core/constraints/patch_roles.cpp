#include "Core/constraints/patch_roles.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "Core/constraints/carried_parts.h"
#include "Core/constraints/continued_surface.h"
#include "Core/constraints/joints.h"
#include "Core/quality/inspector.h"
#include "Core/support/error.h"
#include "Core/support/select.h"
#include "Core/surfaces/tangent_faces.h"

namespace rbfmesh {
namespace {

/// What is known of a facet before its geometry is looked at.
struct Label {
  Index named = kNone;
  std::optional<PatchRole> role;
  bool is_symmetry = false, is_wall = false, is_overset = false, is_periodic = false;
  bool is_detected = false;
  Contact contact = Contact::None;
  int side = kNone;

  bool has_outline = true;  // towards others that have none

  bool is_contact() const { return contact != Contact::None; }
  bool meets_another_part() const { return is_contact() && contact != Contact::Refinement; }
  auto key() const {
    return std::tuple(has_outline ? named : kNone - 1 - Index{is_wall}, role, is_symmetry,
                      is_periodic, is_detected, contact, side);
  }
};

std::vector<Label> named_labels(const Boundary& boundary, const BoundaryConditions& conditions) {
  std::vector<Label> labels(boundary.facet_count());
  for (Index k = 0; k < count(conditions.patches); ++k) {
    const NamedPatch& patch = conditions.patches[k];
    for (const Index facet : patch.facets) {
      if (facet < 0 || facet >= boundary.facet_count())
        throw InvalidInput(text("The patch '", patch.name, "' lists ", facet,
                                ", which is no facet of the boundary."));
      if (patch.is_alias) continue;
      Label& label = labels[facet];
      if (patch.role || !label.role) label.named = k;
      if (patch.role) label.role = patch.role;
      label.is_symmetry = label.is_symmetry || patch.is_symmetry;
      label.is_wall = label.is_wall || patch.is_wall;
      label.is_overset = label.is_overset || patch.is_overset;
    }
  }
  return labels;
}

/// The boundary as it would be if the mesh conformed: no simplices on contacts, and each hanging
/// node merged into the nearest that it hangs on. A wall then runs on across a refinement.
/// A part that stands on another keeps its own walls.
Boundary conforming(Boundary boundary, const Contacts& contacts) {
  std::vector<Index> merged(boundary.points.size());
  std::iota(merged.begin(), merged.end(), 0);
  Flags runs_on(merged.size(), 0);
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    const Contact contact = contacts.of_facet[facet];
    for (const Index node : boundary.nodes[facet])
      runs_on[node] |= contact == Contact::Refinement || contact == Contact::Interface;
  }
  for (const Match* match : {&contacts.refinements, &contacts.between_parts}) {
    for (const auto& [point, masters] : match->relations) {
      if (!runs_on[point]) continue;
      merged[point] =
          std::max_element(masters.begin(), masters.end(), [](const auto& a, const auto& b) {
            return a.second < b.second - 1e-6 || (a.second < b.second + 1e-6 && a.first < b.first);
          })->first;
    }
  }
  const Lists simplices = std::exchange(boundary.simplices, {});
  const std::vector<Index> facets = std::exchange(boundary.simplex_facets, {});
  for (Index s = 0; s < simplices.size(); ++s) {
    std::vector<Index> nodes;
    for (const Index node : simplices[s]) {
      if (std::count(nodes.begin(), nodes.end(), merged[node]) == 0) nodes.push_back(merged[node]);
    }
    if (contacts.of_facet[facets[s]] != Contact::None || nodes.size() < simplices[s].size())
      continue;
    boundary.simplices.push_back(nodes);
    boundary.simplex_facets.push_back(facets[s]);
  }
  return boundary;
}

Patches split(const Boundary& boundary, const std::vector<Label>& labels, double feature_angle) {
  std::map<decltype(Label().key()), Index> numbers;
  std::vector<Index> numbered;
  numbered.reserve(labels.size());
  for (const Label& label : labels)
    numbered.push_back(numbers.try_emplace(label.key(), count(numbers)).first->second);
  return find_labelled_patches(boundary, feature_angle, numbered);
}

/// How the given points meet a part.
struct Touch {
  bool on_rim = false, inside = false, whole_facet = false, is_carried = false;
};

std::pair<PointRole, const char*> decide(const Label& label, const Touch& touch, bool is_flat,
                                         const AdaptOptions& options) {
  const UnlistedBoundary unlisted = options.unlisted_boundary;
  constexpr std::array kRoles{PointRole::Fixed, PointRole::Sliding, PointRole::Following};
  if (label.role) return {kRoles.at(static_cast<int>(*label.role)), "Patch Roles"};
  if (label.side != kNone) return {PointRole::Sliding, "one cell thick"};
  if (label.meets_another_part() && options.conditions.interface_role == PatchRole::Fixed)
    return {PointRole::Fixed, "Patch Roles"};
  if (label.is_contact()) return {PointRole::Hanging, "lies against other cells"};
  if (label.is_periodic) return {PointRole::Periodic, "the file's type"};
  if (label.is_symmetry) return {PointRole::Sliding, "the file's type"};
  if (label.is_overset) return {PointRole::Following, "the file's type"};
  if (unlisted == UnlistedBoundary::SlideIfFlat)
    return is_flat ? std::pair(PointRole::Sliding, "it is flat")
                   : std::pair(PointRole::Fixed, "it is curved");
  if (unlisted != UnlistedBoundary::Automatic)
    return {kRoles.at(static_cast<int>(unlisted) - 1), "Unlisted Boundary"};
  if (label.is_detected) return {PointRole::Periodic, "matches another patch"};
  if (touch.is_carried) return {PointRole::Following, "its part stands on given points"};
  if (touch.inside)
    return {is_flat && touch.whole_facet ? PointRole::Sliding : PointRole::Following,
            "given in part"};
  if (touch.on_rim) return {PointRole::Sliding, "its rim is given"};
  return {PointRole::Fixed, "no given point touches it"};
}

/// For each patch, a label of one of its facets.
std::vector<Label> labels_of_patches(const Patches& patches, const std::vector<Label>& labels) {
  std::vector<Label> found(patches.count);
  for (Index facet = count(labels); facet-- > 0;) found[patches.of_facet[facet]] = labels[facet];
  return found;
}

/// Whether nothing but the given points decides a patch's role.
bool is_undecided(const Label& label) {
  return label.side == kNone && !label.is_symmetry && !label.is_periodic && !label.is_contact() &&
         !label.is_overset;
}

/// The patches whose role those points decide, and that have some of them but not all.
Flags touched_in_part(const Patches& patches, const std::vector<Label>& labels,
                      const Flags& is_touched) {
  Flags some(patches.count, 0), others(patches.count, 0);
  for (Index point = 0; point < patches.of_point.size(); ++point) {
    for (const Index k : patches.of_point[point]) (is_touched[point] ? some : others)[k] = 1;
  }
  for (Index k = 0; k < patches.count; ++k)
    some[k] &= others[k] && is_undecided(labels[k]) && !labels[k].role && !labels[k].is_detected;
  return some;
}

/// For each smooth patch, its number; or the name of a set of nodes that has just its facets.
std::vector<std::string> smooth_names(const Patches& smooth, const BoundaryConditions& conditions) {
  std::vector<std::string> names;
  std::vector<Index> sizes(smooth.count, 0);
  names.reserve(smooth.count);
  for (Index k = 0; k < smooth.count; ++k) names.push_back(std::to_string(k));
  for (const Index patch : smooth.of_facet) ++sizes[patch];
  for (auto set = conditions.patches.rbegin(); set != conditions.patches.rend(); ++set) {
    if (!set->is_alias || set->facets.empty()) continue;
    const std::vector<Index> own = select(smooth.of_facet, set->facets);
    if (std::count(own.begin(), own.end(), own[0]) == count(own) && count(own) == sizes[own[0]])
      names[own[0]] = set->name;
  }
  return names;
}

std::vector<Touch> find_touches(const Boundary& boundary, const BoundaryParts& found,
                                const std::vector<Label>& labels, const Flags& is_given) {
  std::vector<Touch> touches(found.parts.size());
  for (Index point = 0; point < count(boundary.points); ++point) {
    if (!is_given[point]) continue;
    const Span<Index> touched = found.patches.of_point[point];
    const auto sides = std::count_if(touched.begin(), touched.end(), [&](Index part) {
      return found.parts[part].side == kNone &&
             (!labels[part].is_contact() || labels[part].contact == Contact::Seat);
    });
    for (const Index part : touched)
      (sides == 1 ? touches[part].inside : touches[part].on_rim) = true;
  }
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    const Span<Index> nodes = boundary.nodes[facet];
    const auto is_known = [&](Index node) { return is_given[node]; };
    if (std::all_of(nodes.begin(), nodes.end(), is_known))
      touches[found.patches.of_facet[facet]].whole_facet = true;
    touches[found.patches.of_facet[facet]].is_carried = found.is_carried[nodes[0]] != 0;
  }
  return touches;
}

/// Sets all but the roles and surfaces.
void describe(const Boundary& walls, const Patches& smooth, const std::vector<Label>& labels,
              const BoundaryConditions& conditions, BoundaryParts& found) {
  found.parts.resize(found.patches.count);
  const std::vector<std::string> names = smooth_names(smooth, conditions);
  for (Index facet = 0; facet < walls.facet_count(); ++facet) {
    const Index k = found.patches.of_facet[facet];
    BoundaryPart& part = found.parts[k];
    part.sag = std::max(part.sag, found.shapes[facet].diameter * found.patches.bend[k] / 4);
    part.facets.push_back(walls.nodes[facet]);
    const Label& label = labels[facet];
    if (!label.has_outline) ++part.joined_names[conditions.patches[label.named].name];
    if (part.facets.size() > 1) continue;
    part.meets_another_part = label.meets_another_part();
    part.side = label.side;
    part.name = label.named != kNone ? conditions.patches[label.named].name
                : label.is_contact() ? "interfaces"
                                     : names[smooth.of_facet[facet]];
  }
  for (Index s = 0; s < walls.simplices.size(); ++s) {
    BoundaryPart& part = found.parts[found.patches.of_facet[walls.simplex_facets[s]]];
    part.simplices.push_back(walls.simplices[s]);
    part.facing.push_back(found.shapes[walls.simplex_facets[s]].normal);
  }
  for (Index point = 0; point < count(walls.points); ++point) {
    for (const Index k : found.patches.of_point[point]) found.parts[k].points.push_back(point);
  }
  for (BoundaryPart& part : found.parts) {
    if (part.side != kNone) {
      const Vec3& normal = found.extrusion->normals.at(part.side);
      part.tangent = Mat3::Identity() - normal * normal.transpose();
    } else {
      part.tangent = part.simplices.size() == 0
                         ? Mat3::Zero()
                         : SlipSurface::flat_tangent(walls.points, part.simplices);
    }
  }
}

}  // namespace

BoundaryParts::BoundaryParts(const Domain& domain, const AnchorSet& anchors,
                             const AdaptOptions& options)
    : shapes(facet_shapes(domain)) {
  const Boundary& boundary = domain.boundary;
  const BoundaryConditions& conditions = options.conditions;
  const Flags& is_given = anchors.is_given;
  const Patches smooth = find_patches(boundary, options.feature_angle);
  smooth_patches = smooth.count;
  std::vector<Label> labels = named_labels(boundary, conditions);
  for (Label& label : labels) {
    label.has_outline =
        label.role != PatchRole::Slide || domain.inspector->criterion() != Criterion::FiniteVolume;
  }

  extrusion = find_extrusion(domain, shapes, smooth);
  const auto is_freed = [&](Index facet) {
    return labels[facet].role.value_or(PatchRole::Slide) != PatchRole::Slide;
  };
  if (extrusion &&
      std::any_of(extrusion->match.facets.begin(), extrusion->match.facets.end(), is_freed))
    extrusion.reset();
  if (extrusion) {
    for (const Index facet : extrusion->match.facets) labels[facet].side = extrusion->side[facet];
    matches.push_back(std::move(extrusion->match));
  }
  for (const PeriodicSides& sides : conditions.periodic) {
    if (conditions.periodicity == Periodicity::Off) break;
    matches.push_back(declared_match(domain, shapes, anchors, sides));
    for (const Index facet : matches.back().facets) labels[facet].is_periodic = true;
  }
  Flags follows;
  for (const Label& label : labels)
    follows.push_back(label.role ? label.role == PatchRole::Follow : interfaces_follow(options));
  const Contacts contacts = find_contacts(domain, shapes, smooth, is_given, follows);
  for (Index facet = 0; facet < count(labels); ++facet)
    labels[facet].contact = contacts.of_facet[facet];

  std::optional<Boundary> merged;
  if (std::any_of(labels.begin(), labels.end(),
                  [](const Label& label) { return label.is_contact(); }))
    merged = conforming(boundary, contacts);
  const Boundary& walls = merged ? *merged : boundary;
  const bool plain = !merged && conditions.patches.empty() && matches.empty();
  patches = plain ? smooth : split(walls, labels, options.feature_angle);
  if (conditions.periodicity == Periodicity::Detect) {
    Flags eligible;
    for (const Label& label : labels_of_patches(patches, labels))
      eligible.push_back(is_undecided(label) && !label.is_wall);
    for (Match& match : detect_periodic(boundary, shapes, patches, eligible, is_given)) {
      for (const Index facet : match.facets) labels[facet].is_detected = true;
      matches.push_back(std::move(match));
    }
    patches = split(walls, labels, options.feature_angle);
  }
  for (Match& match : find_joints(domain, shapes, anchors, conditions, contacts))
    matches.push_back(std::move(match));

  // Parts that each have a shape of their own to go to may shift along each other.
  for (Match& match : matches) {
    if (!match.joins_parts || !options.finishing.sliding) continue;
    const auto is_placed = [&](const Relation& relation) {
      return is_given[relation.point] && all_masters(relation, is_given);
    };
    match.relations.erase(std::remove_if(match.relations.begin(), match.relations.end(), is_placed),
                          match.relations.end());
  }

  is_driven = passed_on(is_given, matches, all_masters);
  const Flags is_touched = passed_on(is_driven, matches, any_master);
  is_carried.assign(anchors.size(), 0);
  if (options.unlisted_boundary == UnlistedBoundary::Automatic) {
    is_carried = carried_parts(domain, anchors, shapes, smooth, matches);
    const Flags chosen = touched_in_part(patches, labels_of_patches(patches, labels), is_touched);
    patches = with_tangent_faces(walls, std::move(patches), chosen, options.feature_angle);
  }
  describe(walls, smooth, labels, conditions, *this);
  const std::vector<Label> of_part = labels_of_patches(patches, labels);
  const std::vector<Touch> touches = find_touches(boundary, *this, of_part, is_touched);
  for (Index k = 0; k < patches.count; ++k) {
    BoundaryPart& part = parts[k];
    std::tie(part.role, part.reason) =
        decide(of_part[k], touches[k], part.tangent.has_value(), options);
    part.is_chosen = of_part[k].role || of_part[k].is_overset ||
                     options.unlisted_boundary != UnlistedBoundary::Automatic;
    part.has_given_facet = touches[k].whole_facet;
    const auto is_known = [&](Index point) { return is_given[point]; };
    if (part.role != PointRole::Sliding ||
        std::all_of(part.points.begin(), part.points.end(), is_known))
      continue;
    if (!part.tangent && !bulges) bulges = edge_bulges(domain);
    part.surface = part.tangent ? SlipSurface(*part.tangent)
                                : continued_surface(boundary.points, part.simplices, part.facing,
                                                    bulges.value(), matches);
  }
}

}  // namespace rbfmesh
