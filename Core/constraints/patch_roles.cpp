#include "Core/constraints/patch_roles.h"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "Core/constraints/slip_surface.h"
#include "Core/quality/inspector.h"
#include "Core/support/error.h"

namespace rbfmesh {
namespace {

/// What is known of a facet before its geometry is looked at.
struct Label {
  Index named = kNone;
  std::optional<PatchRole> role;
  bool is_symmetry = false, is_wall = false, is_periodic = false, is_contact = false;
  int side = kNone;

  bool has_outline = true;  // towards others that have none

  auto key() const {
    return std::tuple(has_outline ? named : kNone - 1 - Index{is_wall}, role, is_symmetry,
                      is_periodic, is_contact, side);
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
      Label& label = labels[facet];
      if (patch.role || !label.role) label.named = k;
      if (patch.role) label.role = patch.role;
      label.is_symmetry = label.is_symmetry || patch.is_symmetry;
      label.is_wall = label.is_wall || patch.is_wall;
    }
  }
  return labels;
}

/// The boundary as it would be if the mesh conformed: no simplices on contacts, and each hanging
/// node merged into the nearest that it hangs on. A wall then runs on across a refinement.
Boundary conforming(Boundary boundary, const Match& contacts, const std::vector<Label>& labels) {
  std::vector<Index> merged(boundary.points.size());
  std::iota(merged.begin(), merged.end(), 0);
  for (const auto& [point, masters] : contacts.relations) {
    merged[point] =
        std::max_element(masters.begin(), masters.end(), [](const auto& a, const auto& b) {
          return a.second < b.second - 1e-6 || (a.second < b.second + 1e-6 && a.first < b.first);
        })->first;
  }
  const Lists simplices = std::exchange(boundary.simplices, {});
  const std::vector<Index> facets = std::exchange(boundary.simplex_facets, {});
  for (Index s = 0; s < simplices.size(); ++s) {
    std::vector<Index> nodes;
    for (const Index node : simplices[s]) {
      if (std::count(nodes.begin(), nodes.end(), merged[node]) == 0) nodes.push_back(merged[node]);
    }
    if (labels[facets[s]].is_contact || nodes.size() < simplices[s].size()) continue;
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
  bool on_rim = false, inside = false, whole_facet = false, is_detected = false;
};

std::pair<PointRole, const char*> decide(const Label& label, const Touch& touch, bool is_flat,
                                         UnlistedBoundary unlisted) {
  constexpr std::array kRoles{PointRole::Fixed, PointRole::Sliding, PointRole::Following};
  if (label.role) return {kRoles.at(static_cast<int>(*label.role)), "Patch Roles"};
  if (label.side != kNone) return {PointRole::Sliding, "one cell thick"};
  if (label.is_contact) return {PointRole::Hanging, "lies against other cells"};
  if (label.is_periodic) return {PointRole::Periodic, "the file's type"};
  if (label.is_symmetry) return {PointRole::Sliding, "the file's type"};
  if (unlisted == UnlistedBoundary::SlideIfFlat)
    return is_flat ? std::pair(PointRole::Sliding, "it is flat")
                   : std::pair(PointRole::Fixed, "it is curved");
  if (unlisted != UnlistedBoundary::Automatic)
    return {kRoles.at(static_cast<int>(unlisted) - 1), "Unlisted Boundary"};
  if (touch.is_detected) return {PointRole::Periodic, "matches another patch"};
  if (touch.inside)
    return {is_flat && touch.whole_facet ? PointRole::Sliding : PointRole::Following,
            "given in part"};
  if (touch.on_rim) return {PointRole::Sliding, "its rim is given"};
  return {PointRole::Fixed, "no given point touches it"};
}

Flags with_images(Flags is_given, const std::vector<Match>& matches) {
  for (const Match& match : matches) {
    if (match.kind != Match::Kind::Extrusion && match.kind != Match::Kind::Declared) continue;
    for (const auto& [point, masters] : match.relations) {
      if (masters.size() == 1) is_given[point] = is_given[masters[0].first] |= is_given[point];
    }
  }
  return is_given;
}

std::vector<Touch> find_touches(const Boundary& boundary, const BoundaryParts& found,
                                const std::vector<Label>& labels, const Flags& is_given) {
  std::vector<Touch> touches(found.parts.size());
  for (Index point = 0; point < count(boundary.points); ++point) {
    if (!is_given[point]) continue;
    const Span<Index> touched = found.patches.of_point[point];
    const auto sides = std::count_if(touched.begin(), touched.end(), [&](Index part) {
      return found.parts[part].side == kNone && !labels[part].is_contact;
    });
    for (const Index part : touched)
      (sides == 1 ? touches[part].inside : touches[part].on_rim) = true;
  }
  for (Index facet = 0; facet < boundary.facet_count(); ++facet) {
    const Span<Index> nodes = boundary.nodes[facet];
    const auto is_known = [&](Index node) { return is_given[node]; };
    if (std::all_of(nodes.begin(), nodes.end(), is_known))
      touches[found.patches.of_facet[facet]].whole_facet = true;
  }
  for (const Match& match : found.matches) {
    for (const Index facet : match.facets)
      touches[found.patches.of_facet[facet]].is_detected |= match.kind == Match::Kind::Detected;
  }
  return touches;
}

/// Sets all but the roles, and returns each part's label.
std::vector<Label> describe(const Boundary& walls, const Patches& smooth,
                            const std::vector<Label>& labels, const BoundaryConditions& conditions,
                            BoundaryParts& found) {
  found.parts.resize(found.patches.count);
  std::vector<Label> of_part(found.patches.count);
  for (Index facet = 0; facet < walls.facet_count(); ++facet) {
    const Index k = found.patches.of_facet[facet];
    BoundaryPart& part = found.parts[k];
    part.sag = std::max(part.sag, found.shapes[facet].diameter * found.patches.bend[k] / 4);
    part.facets.push_back(walls.nodes[facet]);
    const Label& label = labels[facet];
    if (!label.has_outline) ++part.joined_names[conditions.patches[label.named].name];
    if (part.facets.size() > 1) continue;
    of_part[k] = label;
    part.side = label.side;
    part.name = label.named != kNone ? conditions.patches[label.named].name
                : label.is_contact   ? "interfaces"
                                     : std::to_string(smooth.of_facet[facet]);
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
  return of_part;
}

}  // namespace

BoundaryParts::BoundaryParts(const Domain& domain, const Flags& is_given,
                             const AdaptOptions& options)
    : shapes(facet_shapes(domain)) {
  const Boundary& boundary = domain.boundary;
  const BoundaryConditions& conditions = options.conditions;
  const Patches smooth = find_patches(boundary, options.feature_angle);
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
    matches.push_back(declared_match(domain, shapes, sides));
    for (const Index facet : matches.back().facets) labels[facet].is_periodic = true;
  }
  Match contacts = find_contacts(domain, shapes, smooth, is_given);
  for (const Index facet : contacts.facets) labels[facet].is_contact = true;

  std::optional<Boundary> merged;
  if (!contacts.facets.empty()) merged = conforming(boundary, contacts, labels);
  const Boundary& walls = merged ? *merged : boundary;
  const bool plain = !merged && conditions.patches.empty() && matches.empty();
  patches = plain ? smooth : split(walls, labels, options.feature_angle);
  const std::vector<Label> of_part = describe(walls, smooth, labels, conditions, *this);
  if (conditions.periodicity == Periodicity::Detect) {
    Flags eligible;
    for (const Label& label : of_part) {
      eligible.push_back(label.side == kNone && !(label.is_wall || label.is_symmetry ||
                                                  label.is_periodic || label.is_contact));
    }
    for (Match& match : detect_periodic(boundary, shapes, patches, eligible, is_given))
      matches.push_back(std::move(match));
  }
  matches.push_back(std::move(contacts));

  is_driven = with_images(is_given, matches);
  const std::vector<Touch> touches = find_touches(boundary, *this, of_part, is_driven);
  for (Index k = 0; k < patches.count; ++k) {
    BoundaryPart& part = parts[k];
    std::tie(part.role, part.reason) =
        decide(of_part[k], touches[k], part.tangent.has_value(), options.unlisted_boundary);
    part.is_chosen = of_part[k].role || options.unlisted_boundary != UnlistedBoundary::Automatic;
  }
}

std::vector<PatchDecision> BoundaryParts::decisions() const {
  std::map<std::pair<std::string, PointRole>, std::size_t> places;
  std::vector<PatchDecision> all;
  for (const BoundaryPart& part : parts) {
    const bool given =
        std::all_of(part.points.begin(), part.points.end(), [&](Index p) { return is_driven[p]; });
    const PointRole role = given ? PointRole::Given : part.role;
    const auto add = [&](const std::string& name, std::int64_t facets) {
      const auto [place, is_new] = places.try_emplace({name, role}, all.size());
      if (is_new) all.push_back({name, role, given ? "all its points are given" : part.reason});
      all[place->second].facets += facets;
    };
    if (part.joined_names.empty()) add(part.name, part.facets.size());
    for (const auto& [name, facets] : part.joined_names) add(name, facets);
  }
  return all;
}

}  // namespace rbfmesh
