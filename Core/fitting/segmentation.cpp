// The nodes of a mesh or an STL lie on their faces to within rounding, and those of the next face
// leave that surface at once. So a face is grown for as long as its nodes fit, and is believed if
// it then ends abruptly. On a free-form surface the misses only creep up to the tolerance.
#include "Core/fitting/segmentation.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <map>
#include <set>

#include "Core/fitting/tuning.h"
#include "Core/mesh/plane.h"
#include "Core/mesh/precision.h"
#include "Core/rbf/sites.h"
#include "Core/support/disjoint_sets.h"
#include "Core/support/parallel.h"
#include "Core/surfaces/recognition.h"

namespace rbfmesh {
namespace {

constexpr double kAbrupt = 8;  // the misses just outside a face over those within it
/// A flat strip that is this much wider than those beside it is no part of their curved face.
constexpr double kWider = 3;
constexpr double kLooseEnds = 0.25;                      // for each sharp hinge of a rough surface
constexpr double kKinkOverBend = 4;                      // of the hinges round it
constexpr Index kSeedNodes = 16, kSeedNodesOfCurve = 5;  // two or so for each parameter
constexpr int kMostSeeds = 12;                           // in one smooth piece

/// From a hinge to the far corner of one of its simplices, at right angles.
Vec3 away_from(const Sheet& sheet, const Hinge& hinge, int side) {
  const Vec3 &a = sheet.points[hinge.a], along = (sheet.points[hinge.b] - a).normalized();
  Vec3 away = Vec3::Zero();
  for (const Index corner : sheet.corners[hinge.facets.at(side)]) {
    if (corner != hinge.a && corner != hinge.b) away = sheet.points[corner] - a;
  }
  return away - away.dot(along) * along;
}

double median_of(std::vector<double> values) {
  if (values.empty()) return kInfinity;
  std::nth_element(values.begin(), values.begin() + count(values) / 2, values.end());
  return values[values.size() / 2];
}

class Segmenter {
 public:
  Segmenter(const Sheet& sheet, const std::vector<Index>& facet_of, double feature_angle)
      : sheet_(sheet),
        noise_(noise_of(sheet.points)),
        sharp_(feature_angle * M_PI / 180 + 1e-6),
        marks_(sheet.facet_count(), 0) {
    found_.face_of.assign(sheet.facet_count(), kNone);
    Lists pairs;
    for (const Hinge& hinge : sheet.hinges) {
      const auto [a, b] = hinge.facets;
      if (b == kNone) continue;
      const double narrower =
          std::min(away_from(sheet, hinge, 0).norm(), away_from(sheet, hinge, 1).norm());
      const bool is_inner = !facet_of.empty() && facet_of[a] == facet_of[b];
      // A triangle with no width has no direction, and must not bridge a sharp edge.
      const bool is_sliver = narrower <= noise_;
      if (is_sliver) slivers_.push_back(hinge.facets);
      const double bend = is_sliver ? 0 : bend_at(sheet, hinge);
      if (!is_inner && (is_sliver || bend > sharp_)) continue;
      links_.push_back({&hinge, bend, bend * narrower, is_inner});
      pairs.push_back({a, b});
    }
    links_of_ = transpose(pairs, sheet.facet_count());
    Lists smooth;
    for (Index k = 0; k < count(links_); ++k)
      smooth.push_back(is_kink(k) ? Span<Index>() : pairs[k]);
    links_of_ = transpose(smooth, sheet.facet_count());
  }

  Segmentation run() {
    find_planes();
    std::vector<std::vector<Index>> pieces = pieces_of(all_indices(sheet_.facet_count()));
    while (!pieces.empty()) {
      check_cancelled();
      const std::vector<Index> piece = std::move(pieces.back());
      pieces.pop_back();
      if (!find_face(piece)) continue;
      for (std::vector<Index>& rest : pieces_of(piece)) pieces.push_back(std::move(rest));
    }
    std::vector<Index>& face_of = found_.face_of;
    for (const auto& [a, b] : slivers_) {
      const Index thin = sheet_.width(a) < sheet_.width(b) ? a : b;
      if (links_of_[thin].empty()) face_of[thin] = face_of[a + b - thin];
    }
    found_.is_rough = is_rough();
    if (found_.is_rough) join_weak_faces();
    return std::move(found_);
  }

 private:
  /// A smooth hinge.
  struct Link {
    const Hinge* hinge;
    double bend, height;  // the second of the narrower simplex over the other's plane
    bool is_inner;
  };

  bool is_rough() const {
    double free_form = 0, all = 0, sharp = 0;
    for (Index s = 0; s < sheet_.facet_count(); ++s) {
      all += sheet_.areas[s];
      free_form += found_.surfaces[found_.face_of[s]] ? 0 : sheet_.areas[s];
    }
    std::vector<int> lines(sheet_.points.size(), 0);
    for (const Hinge& hinge : sheet_.hinges) {
      if (hinge.facets[1] == kNone || bend_at(sheet_, hinge) <= sharp_) continue;
      ++sharp;
      ++lines[hinge.a];
      ++lines[hinge.b];
    }
    return free_form > all / 2 &&
           static_cast<double>(std::count(lines.begin(), lines.end(), 1)) > kLooseEnds * sharp;
  }

  /// Keeps those that have a formula and more facets than fit one by chance, and the edges that are
  /// well above the feature angle all along.
  void join_weak_faces() {
    std::vector<Index>& face_of = found_.face_of;
    const Lists members = members_of(face_of, count(found_.surfaces));
    const auto is_small = [&](Index face) { return count(members[face]) < kSeedNodes; };
    std::map<std::pair<Index, Index>, double> margins;
    for (const Hinge& hinge : sheet_.hinges) {
      if (hinge.facets[1] != kNone)
        margins[std::minmax(face_of[hinge.facets[0]], face_of[hinge.facets[1]])] +=
            bend_at(sheet_, hinge) - kFitTuning.sure_edge * sharp_;
    }
    DisjointSets joined(members.size());
    for (const auto& [faces, margin] : margins) {
      const auto [a, b] = faces;
      const auto is_weak = [&](Index face) { return is_small(face) || !found_.surfaces[face]; };
      if (a != b && is_weak(a) && is_weak(b) && (margin < 0 || is_small(a) || is_small(b)))
        joined.join(a, b);
    }
    for (Index face = 0; face < members.size(); ++face) {
      if (joined.find(face) != face) found_.surfaces[joined.find(face)].reset();
    }
    for (Index& face : face_of) face = joined.find(face);
  }

  Index across(Index link, Index simplex) const {
    return links_[link].hinge->facets[0] + links_[link].hinge->facets[1] - simplex;
  }
  /// Whether it bends far more than those up to two simplices away on either side.
  bool is_kink(Index link) const {
    if (sheet_.is_curve() || links_[link].is_inner || links_[link].bend < kFitTuning.kink)
      return false;
    const Index a = links_[link].hinge->a, b = links_[link].hinge->b;
    const auto is_rival = [&](Index other) {
      const Hinge& hinge = *links_[other].hinge;
      const bool runs_on =
          (hinge.a == a || hinge.a == b || hinge.b == a || hinge.b == b) &&
          std::abs((sheet_.points[a] - sheet_.points[b])
                       .normalized()
                       .dot((sheet_.points[hinge.a] - sheet_.points[hinge.b]).normalized())) > 0.9;
      return other != link && !runs_on && kKinkOverBend * links_[other].bend > links_[link].bend;
    };
    for (const Index simplex : links_[link].hinge->facets) {
      for (const Index next : links_of_[simplex]) {
        const Span<Index> beyond = links_of_[across(next, simplex)];
        if (std::any_of(beyond.begin(), beyond.end(), is_rival)) return false;
      }
    }
    return true;
  }
  bool is_free(Index simplex) const { return found_.face_of[simplex] == kNone; }
  Lists simplices(Span<Index> chosen) const { return simplices_among(sheet_.corners, chosen); }

  void add_face(Span<Index> members, std::optional<SlipSurface> surface) {
    for (const Index simplex : members) found_.face_of[simplex] = count(found_.surfaces);
    found_.surfaces.push_back(std::move(surface));
  }

  std::optional<SlipSurface> plane_of(Span<Index> members) const {
    const std::optional<Mat3> tangent =
        SlipSurface::flat_tangent(sheet_.points, simplices(members));
    return tangent ? std::optional(SlipSurface(*tangent)) : std::nullopt;
  }

  /// Adds the free simplices that links lead to, for as long as `accept` takes them. It leaves all
  /// of `members` marked.
  template <class Accept>
  void grow(std::vector<Index>& members, const Accept& accept) {
    ++mark_;
    for (const Index simplex : members) marks_[simplex] = mark_;
    for (std::size_t k = 0; k < members.size(); ++k) {
      for (const Index link : links_of_[members[k]]) {
        const Index next = across(link, members[k]);
        if (marks_[next] == mark_ || !is_free(next) || !(links_[link].is_inner || accept(next)))
          continue;
        marks_[members.emplace_back(next)] = mark_;
      }
    }
  }

  std::vector<std::vector<Index>> pieces_of(const std::vector<Index>& among) {
    std::vector<std::vector<Index>> pieces;
    const int before = mark_;
    for (const Index simplex : among) {
      if (!is_free(simplex) || marks_[simplex] > before) continue;
      grow(pieces.emplace_back(1, simplex), [](Index) { return true; });
    }
    return pieces;
  }

  void find_planes() {
    DisjointSets joined(sheet_.facet_count());
    for (const Link& link : links_) {
      if (link.is_inner || link.height <= 2 * noise_)
        joined.join(link.hinge->facets[0], link.hinge->facets[1]);
    }
    const Index size = joined.label(flat_of_);
    flats_ = members_of(flat_of_, size);
    for (Index flat = 0; flat < size; ++flat) {
      if (!stands_out(flat)) continue;
      if (std::optional<SlipSurface> plane = plane_of(flats_[flat])) add_face(flats_[flat], plane);
    }
  }

  /// Whether a flat is a face, and no strip of a curved one.
  bool stands_out(Index flat) const {
    std::vector<double> outside;
    double inside = 0;
    bool is_wider = true;
    Index between_facets = 0;
    for (const Index simplex : flats_[flat]) {
      for (const Index k : links_of_[simplex]) {
        const Link& link = links_[k];
        if (flat_of_[across(k, simplex)] == flat) {
          inside = std::max(inside, link.height);
          between_facets += link.is_inner ? 0 : 1;
          continue;
        }
        outside.push_back(link.height);
        const int side = link.hinge->facets[0] == simplex ? 0 : 1;
        is_wider =
            is_wider && width_of(*link.hinge, side) > kWider * width_of(*link.hinge, 1 - side);
      }
    }
    if (!(median_of(outside) > kAbrupt * inside)) return false;
    return is_wider || (between_facets > 0 && surrounds_a_point(flat));
  }

  /// Of the flat on one side of a hinge, across it. A few of its simplices tell.
  double width_of(const Hinge& hinge, int side) const {
    const Vec3 away = away_from(sheet_, hinge, side);
    const Span<Index> members = flats_[flat_of_[hinge.facets.at(side)]];
    double most = away.norm();
    for (Index k = 0; k < count(members); k += 1 + count(members) / 16) {
      for (const Index corner : sheet_.corners[members[k]])
        most =
            std::max(most, away.normalized().dot(sheet_.points[corner] - sheet_.points[hinge.a]));
    }
    return most;
  }

  /// Whether its facets, and not just the simplices of one, close round a point.
  bool surrounds_a_point(Index flat) const {
    // For each point: its simplices less its hinges, and how many of those lie between facets.
    std::map<Index, std::pair<int, int>> round;
    for (const Index simplex : flats_[flat]) {
      for (const Index corner : sheet_.corners[simplex])
        round[corner].first += sheet_.is_curve() ? 1 : 2;
      for (const Index k : links_of_[simplex]) {
        if (flat_of_[across(k, simplex)] != flat) continue;
        for (const Index end : std::set{links_[k].hinge->a, links_[k].hinge->b}) {
          --round[end].first;
          round[end].second += links_[k].is_inner ? 0 : 1;
        }
      }
    }
    return std::any_of(round.begin(), round.end(), [&](const auto& entry) {
      return entry.second.first == 0 && entry.second.second >= (sheet_.is_curve() ? 2 : 6);
    });
  }

  std::optional<Revolution> formula_of(Span<Index> members) const {
    const Lists own = simplices(members);
    if (SlipSurface::flat_tangent(sheet_.points, own)) return std::nullopt;
    return recognize(sheet_.points, own, faceted_surface(sheet_.points, own, {}, {}), true);
  }

  double miss_of(const Revolution& surface, Index simplex) const {
    double most = 0;
    for (const Index corner : sheet_.corners[simplex])
      most = std::max(most, surface.distance(sheet_.points[corner]));
    return most;
  }

  void add_face(Span<Index> members, Revolution surface) {
    surface.keeps_offsets = false;
    add_face(members, SlipSurface(std::make_shared<Revolution>(surface), sheet_.sizes[members[0]]));
  }

  bool grow_face(Index seed) {
    std::vector<Index> members{seed};
    std::set<Index> nodes(sheet_.corners[seed].begin(), sheet_.corners[seed].end());
    grow(members, [&](Index next) {
      if (count(nodes) >= (sheet_.is_curve() ? kSeedNodesOfCurve : kSeedNodes)) return false;
      nodes.insert(sheet_.corners[next].begin(), sheet_.corners[next].end());
      return true;
    });
    std::optional<Revolution> surface;
    double inside = 0;
    for (std::size_t size = 0; size < members.size();) {
      size = members.size();
      if (surface = formula_of(members); !surface) return false;
      inside = 0;
      for (const Index simplex : members) inside = std::max(inside, miss_of(*surface, simplex));
      grow(members, [&](Index next) { return miss_of(*surface, next) <= 2 * (noise_ + inside); });
    }
    std::vector<double> outside;
    for (const Index simplex : members) {
      for (const Index link : links_of_[simplex]) {
        if (marks_[across(link, simplex)] != mark_)
          outside.push_back(miss_of(*surface, across(link, simplex)));
      }
    }
    if (!(median_of(outside) > kAbrupt * (noise_ + 2 * inside))) return false;
    add_face(members, *surface);
    return true;
  }

  /// Returns whether some of the piece may be left.
  bool find_face(const std::vector<Index>& piece) {
    if (std::optional<SlipSurface> plane = plane_of(piece)) return add_face(piece, plane), false;
    if (const auto whole = formula_of(piece)) return add_face(piece, *whole), false;
    for (int k = 0; k < std::min(kMostSeeds, count(piece) / 4); ++k) {
      const double share = std::fmod(0.5 + 0.6180339887 * k, 1);
      if (grow_face(piece[static_cast<std::size_t>(share * count(piece))])) return true;
    }
    const auto is_kinked = [&](Index simplex) {
      return std::all_of(links_of_[simplex].begin(), links_of_[simplex].end(), [&](Index link) {
        const Index next = across(link, simplex);
        return !is_free(next) || flat_of_[next] == flat_of_[simplex] ||
               links_[link].bend > kFitTuning.kink;
      });
    };
    std::set<Index> flats;
    for (const Index simplex : piece) flats.insert(flat_of_[simplex]);
    if (count(flats) > kSeedNodes || !std::all_of(piece.begin(), piece.end(), is_kinked))
      return add_face(piece, std::nullopt), false;
    for (const Index flat : flats) add_face(flats_[flat], plane_of(flats_[flat]));
    return false;
  }

  const Sheet& sheet_;
  double noise_, sharp_;
  std::vector<Link> links_;
  Lists links_of_;
  std::vector<std::array<Index, 2>> slivers_;
  std::vector<Index> flat_of_;
  Lists flats_;
  std::vector<int> marks_;
  int mark_ = 0;
  Segmentation found_;
};

}  // namespace

double bend_at(const Sheet& sheet, const Hinge& hinge) {
  const Vec3 a = away_from(sheet, hinge, 0), b = away_from(sheet, hinge, 1);
  return a.isZero(0) || b.isZero(0) ? 0 : std::atan2(a.cross(b).norm(), -a.dot(b));
}

Segmentation segment(const Sheet& sheet, const std::vector<Index>& facet_of, double feature_angle) {
  return Segmenter(sheet, facet_of, feature_angle).run();
}

}  // namespace rbfmesh
