#include "Core/constraints/violations.h"

#include <algorithm>

#include "Core/constraints/placement.h"
#include "Core/mesh/plane.h"
#include "Core/rbf/affine.h"
#include "Core/rbf/sites.h"
#include "Core/support/error.h"

namespace rbfmesh {
namespace {

/// The greatest of some distances.
struct Worst {
  double distance = 0;
  Vec3 where = Vec3::Zero();

  void add(double value, const Vec3& at) {
    if (value > distance) *this = {value, at};
  }
};

/// How far `to` is from every rigid motion of `from`.
Worst strain(const Points& from, const Points& to) {
  const Affine motion = best_rigid(from, to);
  Worst worst;
  for (std::size_t k = 0; k < from.size(); ++k) worst.add((motion(from[k]) - to[k]).norm(), to[k]);
  return worst;
}

/// Of several things that change shape, the one that does so most.
struct Changes {
  Worst worst;
  std::string subject, cause;
  int total = 0;

  void add(const Worst& change, std::string of, std::string because) {
    ++total;
    if (change.distance <= worst.distance) return;
    worst = change;
    subject = std::move(of);
    cause = std::move(because);
  }
  void warn(std::vector<std::string>& warnings) const {
    if (total == 0) return;
    warnings.push_back(
        text(subject, " was not given, but changes shape by up to ", worst.distance, " near ",
             place(worst.where),
             total > 1 ? text(total > 2 ? ", and so do " : ", and so does ", total - 1, " more. ")
                       : ". ",
             cause));
  }
};

class Assessor {
 public:
  Assessor(const ConstraintMap& map, const Points& points, AdaptResult& result)
      : map_(map), rest_(map.shared.rest), at_(map.shared.positions_in(points)), result_(result) {}

  void assess_patches() {
    Changes changes;
    for (const BoundaryPart& part : map_.parts.parts) {
      const bool is_given = all_driven(part.points);
      const bool may_change = part.role == PointRole::Following && part.is_chosen;
      const Worst change = is_given ? Worst() : change_of(part);
      PatchDecision row{part.name, is_given ? PointRole::Given : part.role,
                        is_given ? "all its points are given" : part.reason, part.facets.size()};
      if (part.surface && !is_given) row.surface = part.surface->name();
      if (part.joined_names.empty()) add_row(row, change);
      for (const auto& [name, facets] : part.joined_names) {
        std::tie(row.name, row.facets) = std::pair(name, facets);
        add_row(row, change);
      }
      const bool is_exact = !part.surface || part.surface->is_exact();
      if (!may_change && change.distance > 0 &&
          change.distance > tolerance_among(select(rest_, part.points)) + (is_exact ? 0 : part.sag))
        changes.add(change, text("The patch '", part.name, '\''), cause_of(part));
    }
    changes.warn(result_.warnings);
  }

  void assess_sheets() {
    Changes changes;
    for (Index k = 0; k < count(map_.sheets.faces); ++k) {
      const Sheets::Face& face = map_.sheets.faces[k];
      const SlipSurface& surface = map_.sheets.surfaces[k];
      const bool is_given = all_driven(face.points);
      const Worst change = is_given ? Worst() : change_of(face, surface);
      add_row({face.name, is_given ? PointRole::Given : PointRole::Sliding,
               is_given ? "all its points are given" : "it keeps its shape", face.facets,
               face.is_shell ? PatchDecision::Kind::ShellFace : PatchDecision::Kind::Interface,
               surface.name()},
              change);
      if (!(change.distance > 0) || (face.is_shell && is_bent(face, surface))) continue;
      // The nodes of a tied side are off a curved face by as much as its facets sag.
      double slack = 0;
      for (const Index point : surface.is_flat() ? Span<Index>() : face.points) {
        slack = std::max(slack, surface.slide(rest_[point], rest_[point]).curvature.norm() *
                                    std::pow(map_.sheets.spacings[point], 2) / 8);
      }
      if (change.distance <= tolerance_among(select(rest_, face.points)) + slack) continue;
      changes.add(change,
                  text(face.is_shell ? "The shell's face '" : "The interface '", face.name, '\''),
                  cause_of(face));
    }
    changes.warn(result_.warnings);
  }

  void assess_matches() {
    for (const Match& match : map_.parts.matches) {
      const auto [opening, excess] = mismatch(match);
      if (!match.title.empty()) {
        const bool is_contact = match.kind == Match::Kind::Contact;
        add_row({match.title, is_contact ? PointRole::Hanging : PointRole::Periodic,
                 match.relations.empty() ? "no points are tied" : "its points stay matched",
                 count(match.relations), PatchDecision::Kind::Tie},
                opening);
      }
      if (excess.distance == 0) continue;
      result_.warnings.push_back(
          text("The ", match.name, " no longer match: they differ by up to ", excess.distance,
               " near ", place(excess.where), ", so the solver may reject the mesh. ",
               "Move the given points of both alike, or give those of one only."));
    }
  }

  void assess_bodies() {
    Worst worst;
    for (const RigidBody& body : map_.bodies) {
      const Points rest = select(rest_, body.members);
      const Worst change = strain(rest, select(at_, body.members));
      if (change.distance > tolerance_among(rest)) worst.add(change.distance, change.where);
    }
    if (worst.distance == 0) return;
    result_.warnings.push_back(text(
        "The targets strain a rigid body by up to ", worst.distance, " near ", place(worst.where),
        ". Move its given points rigidly, or take its cells out of Rigid Cells."));
  }

 private:
  /// What single precision, in the mesh or the targets, may do to distances among the points.
  double tolerance_among(const Points& points) const {
    return 2e-6 * diameter(points) + 3 * rounding_near(points[0], map_.anchors.rounding);
  }
  bool is_driven(Index point) const {
    return point < map_.anchors.size() && map_.parts.is_driven[point];
  }
  bool all_driven(const std::vector<Index>& points) const {
    return std::all_of(points.begin(), points.end(), [&](Index point) { return is_driven(point); });
  }

  /// Those of one kind, name and role are one row.
  void add_row(const PatchDecision& row, const Worst& change) {
    std::vector<PatchDecision>& rows = result_.decisions;
    const auto [entry, is_new] = places_.try_emplace({row.kind, row.name, row.role}, rows.size());
    if (is_new) rows.push_back(row);
    PatchDecision& all = rows[entry->second];
    if (!is_new) all.facets += row.facets;
    if ((", " + all.surface + ',').find(", " + row.surface + ',') == std::string::npos)
      all.surface += (all.surface.empty() ? "" : ", ") + row.surface;
    if (change.distance > all.deviation)
      std::tie(all.deviation, all.place) = std::pair(change.distance, change.where);
  }

  /// The `leave` of some points, or how far they are from a rigid motion if that is less.
  Worst or_strain(const Worst& leave, const std::vector<Index>& points) const {
    if (leave.distance == 0) return leave;
    const Worst change = strain(select(rest_, points), select(at_, points));
    return change.distance < leave.distance ? change : leave;
  }

  Worst change_of(const BoundaryPart& part) const {
    if (part.role != PointRole::Sliding && part.role != PointRole::Following) return {};
    Worst leave;
    for (const Index point : part.points) {
      if (is_driven(point)) continue;
      const Index slip = map_.slips.of_anchor[point];
      const Vec3 off = slip == kNone ? Vec3(at_[point] - rest_[point])
                                     : map_.slips.all[slip].surface.leave(rest_[point], at_[point]);
      // A feature curve that leaves one of its patches may stay in the other.
      const Vec3 own = part.surface ? part.surface->leave(rest_[point], at_[point])
                                    : Vec3(off - part.tangent.value_or(Mat3::Zero()) * off);
      leave.add(std::min(off.norm(), own.norm()), at_[point]);
    }
    // One that slides was to stay on its surface, unless it has gone as a rigid whole.
    const Worst least = or_strain(leave, part.points);
    const bool is_off = part.role == PointRole::Sliding && least.distance > 0 &&
                        least.distance > tolerance_among(select(rest_, part.points));
    return is_off ? leave : least;
  }

  Worst change_of(const Sheets::Face& face, const SlipSurface& surface) const {
    std::vector<double> leaves(face.points.size());
    const auto measure = [&](Index k) {
      const Index point = face.points[k];
      leaves[k] = is_driven(point) ? 0 : surface.leave(rest_[point], at_[point]).norm();
    };
    parallel_for(count(leaves), measure, 256);
    Worst leave;
    for (Index k = 0; k < count(leaves); ++k) leave.add(leaves[k], at_[face.points[k]]);
    // A flat face that is still flat has kept its shape, wherever it is.
    if (surface.is_flat() && leave.distance > 0) {
      const Frame before = principal_frame(select(rest_, face.points)),
                  after = principal_frame(select(at_, face.points));
      if (after.rank() <= before.rank())
        return {after.extent[std::min(before.rank(), 2)], leave.where};
    }
    return or_strain(leave, face.points);
  }

  /// Whether its own given points have left it, which is how a shell is bent on purpose.
  bool is_bent(const Sheets::Face& face, const SlipSurface& surface) const {
    const double tolerance = tolerance_among(select(rest_, face.points));
    return std::any_of(face.points.begin(), face.points.end(), [&](Index point) {
      return is_driven(point) && surface.leave(rest_[point], at_[point]).norm() > tolerance;
    });
  }

  const char* cause_of(const Sheets::Face& face) const {
    if (!face.is_shell) return "Given points carry it along. Give all its points to prevent that.";
    const auto is_tied = [&](Index point) {
      return point < map_.anchors.size() && map_.is_tied(point);
    };
    return std::any_of(face.points.begin(), face.points.end(), is_tied)
               ? "Some of its points are tied to others, and go with them."
               : "Given points on other faces have left their surfaces.";
  }

  std::string cause_of(const BoundaryPart& part) const {
    const auto any = [&](const Flags& flags) {
      return std::any_of(part.points.begin(), part.points.end(), [&](Index p) { return flags[p]; });
    };
    const bool slides = part.role == PointRole::Sliding;
    const char* cause = any(map_.anchors.is_given) ? slides
                                                         ? "Given points on its rim have left it. "
                                                         : "It has given points, and follows them. "
                        : any(map_.parts.is_driven) || any(map_.parts.is_carried)
                            ? "Its part is tied to given points, and goes with them. "
                            : "A patch that it meets has moved its rim. ";
    return text(cause, "Give all its points, or set its role to Follow to allow this.");
  }

  /// How far it has opened, and how far beyond what is harmless.
  std::pair<Worst, Worst> mismatch(const Match& match) const {
    if (match.relations.empty()) return {};
    Points masters, points;
    Worst gap, excess;
    for (const Relation& relation : match.relations) {
      points.push_back(at_[relation.point]);
      masters.emplace_back(Vec3::Zero());
      Vec3 before = rest_[relation.point];
      for (const auto& [master, weight] : relation.masters) {
        masters.back() += weight * at_[master];
        before -= weight * rest_[master];
      }
      if (match.kind != Match::Kind::Contact) {
        gap.add(gap_of(match, relation, rest_, at_).norm(), points.back());
        continue;
      }
      // A curved interface has gaps at rest, which turn and grow with it.
      const double after = (points.back() - masters.back()).norm();
      gap.add(std::abs(after - before.norm()), points.back());
      excess.add(after - 2 * before.norm(), points.back());
    }
    const double tolerance = tolerance_among(points);
    if (match.kind == Match::Kind::Contact)
      return {gap, excess.distance > tolerance ? excess : Worst()};
    // Sides that have moved or grown together still match, under another transform.
    return {gap, gap.distance > tolerance && strain(masters, points).distance > tolerance
                     ? gap
                     : Worst()};
  }

  const ConstraintMap& map_;
  const Points& rest_;
  Points at_;
  AdaptResult& result_;
  std::map<std::tuple<PatchDecision::Kind, std::string, PointRole>, std::size_t> places_;
};

}  // namespace

void assess_constraints(const ConstraintMap& map, const Points& points, AdaptResult& result) {
  Assessor assessor(map, points, result);
  assessor.assess_patches();
  assessor.assess_sheets();
  assessor.assess_matches();
  assessor.assess_bodies();
}

}  // namespace rbfmesh
