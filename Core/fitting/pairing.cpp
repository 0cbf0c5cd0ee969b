#include "Core/fitting/pairing.h"

#include <algorithm>
#include <set>

#include "Core/support/assignment.h"
#include "Core/support/disjoint_sets.h"
#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

// The weights in the cost of a pair. A plane that has turned by a right angle costs 7, a hole taken
// for a boss about 3, and a face that has moved by half of its body's diameter 1.
constexpr double kOfNormal = 2, kOfSpread = 1.5, kOfRoundness = 1, kOfPlace = 1, kOfArea = 0.05,
                 kOfKind = 0.3, kOfNeighbours = 1;
constexpr double kDearest = 3;
/// Faces that meet sharply join only if they gain this, as where the other shape's edge is blunter.
constexpr double kClearGain = 0.3;
constexpr int kMostPairingRounds = 4;
/// Radians between the facets of a mesh with five round a hole.
constexpr double kCoarsest = 1.3;
/// An edge below this share of a face's outline may come and go, as where four faces meet.
constexpr double kShortEdge = 0.1;

/// Integrals over a face.
struct Moments {
  double area = 0, squares = 0, flux = 0;
  Vec3 place = Vec3::Zero(), normal = Vec3::Zero();
  Mat3 spread = Mat3::Zero();

  void operator+=(const Moments& other) {
    area += other.area;
    squares += other.squares;
    flux += other.flux;
    place += other.place;
    normal += other.normal;
    spread += other.spread;
  }
};

/// Their means.
struct Traits {
  explicit Traits(const Moments& sums) {
    const double area = std::max(sums.area, 1e-300);
    centre = sums.place / area;
    normal = sums.normal / area;
    spread = sums.spread / area;
    log_area = std::log(area);
    radius = std::sqrt(std::max(sums.squares / area - centre.squaredNorm(), 1e-300));
    roundness = std::clamp((sums.flux / area - normal.dot(centre)) / radius, -1.0, 1.0);
  }

  Vec3 centre, normal;
  Mat3 spread;
  double log_area, radius, roundness;  // the last is 1 for a ball, and -1 for a hollow
};

/// Where two faces meet.
struct Seam {
  double length = 0, turning = 0;

  double bend() const { return turning / length; }
};

struct Face {
  Moments moments{};
  std::string kind{};
  std::map<Index, Seam> seams{};
  double border = 0;
  Index partner = kNone;
  bool takes_part = true;
};

/// The faces of one shape, which may be merged.
struct FaceGraph {
  /// `origin` keeps the moments from cancelling. `alignment` is null for the new shape.
  FaceGraph(const Brep& shape, const BodyAlignment* alignment, const Vec3& origin)
      : faces(shape.face_count()), merged(shape.face_count()), has_joined(faces.size(), 0) {
    const Sheet& sheet = shape.sheet;
    for (Index s = 0; s < sheet.facet_count(); ++s) {
      Face& face = faces[shape.face_of[s]];
      const Affine motion = alignment != nullptr ? alignment->of(s) : Affine();
      const Vec3 normal =
          alignment != nullptr ? alignment->turned(s, sheet.normals[s]) : sheet.normals[s];
      const Vec3 centre = motion(sheet.centre(s)) - origin;
      const double area = sheet.areas[s] * motion.linear().determinant() *
                          (sheet.normals[s].dot(motion.linear().inverse() * normal));
      const double corners = count(sheet.corners[s]);
      double squares = centre.squaredNorm() * corners / (corners + 1);
      for (const Index corner : sheet.corners[s])
        squares += (motion(sheet.points[corner]) - origin).squaredNorm() / corners / (corners + 1);
      face.moments += {area,          area * squares, area * normal.dot(centre),
                       area * centre, area * normal,  area * normal * normal.transpose()};
      face.takes_part = alignment == nullptr || alignment->has_target[alignment->body_of[s]];
    }
    for (Index k = 0; k < count(faces); ++k) faces[k].kind = shape.kinds[k];
    for (const Hinge& hinge : sheet.hinges) {
      const double length =
          sheet.is_curve() ? 1 : (sheet.points[hinge.a] - sheet.points[hinge.b]).norm();
      const Index a = shape.face_of[hinge.facets[0]];
      if (hinge.facets[1] == kNone) {
        faces[a].border += length;
      } else if (const Index b = shape.face_of[hinge.facets[1]]; a != b && length > 0) {
        link(a, b, {length, length * bend_at(sheet, hinge)});
      }
    }
  }

  void link(Index a, Index b, const Seam& seam) {
    for (Seam* sum : {&faces[a].seams[b], &faces[b].seams[a]})
      *sum = {sum->length + seam.length, sum->turning + seam.turning};
  }

  void merge(Index into, Index other) {
    Face gone = std::exchange(faces[other], {});
    faces[other].takes_part = false;
    Face& kept = faces[into];
    kept.moments += gone.moments;
    kept.border += gone.border;
    if (kept.kind != gone.kind) kept.kind.clear();
    for (const auto& [next, seam] : gone.seams) {
      faces[next].seams.erase(other);
      if (next != into) link(into, next, seam);
    }
    merged.join(into, other);
  }

  bool is_spare(Index face) const { return faces[face].takes_part && faces[face].partner == kNone; }

  std::vector<Face> faces;
  DisjointSets merged;
  Flags has_joined;
};

class Matchmaker {
 public:
  Matchmaker(const Brep& from, const Brep& to, const BodyAlignment& alignment, bool is_coarse)
      : graphs_{FaceGraph(from, &alignment, to.sheet.points[to.sheet.corners[0][0]]),
                FaceGraph(to, nullptr, to.sheet.points[to.sheet.corners[0][0]])},
        smooth_(from.is_rough || to.is_rough ? M_PI : to.sharp),
        joinable_{is_coarse ? std::max(kCoarsest, smooth_) : smooth_, smooth_} {
    Moments whole;
    for (const Face& face : graphs_[1].faces) whole += face.moments;
    radius_ = Traits(whole).radius;
  }

  void run() {
    pair_spare_faces();
    for (const int side : {0, 1}) merge_spare_faces(side);
    pair_spare_faces();
    for (const int side : {0, 1}) {
      while (join_spare_faces(side)) check_cancelled();
    }
    for (const int side : {0, 1}) merge_spare_bodies(side);
    pair_spare_faces();
    for (bool changed = true; changed;) changed = mend_seams(0) || mend_seams(1);
  }

  Pairing result(const std::array<const Brep*, 2>& shapes) {
    Pairing pairing;
    std::array<std::vector<Index>, 2> pairs;
    for (const int side : {0, 1}) pairs.at(side).assign(faces(side).size(), kNone);
    for (Index k = 0; k < count(faces(0)); ++k) {
      if (faces(0)[k].partner == kNone) continue;
      pairs[0][graphs_[0].merged.find(k)] = pairs[1][graphs_[1].merged.find(faces(0)[k].partner)] =
          pairing.count++;
    }
    for (const int side : {0, 1}) {
      for (const Index face : shapes.at(side)->face_of) {
        pairing.of_simplex.at(side).push_back(pairs.at(side)[graphs_.at(side).merged.find(face)]);
        pairing.has_joined.at(side).push_back(graphs_.at(side).has_joined[face]);
      }
    }
    return pairing;
  }

 private:
  std::vector<Face>& faces(int side) { return graphs_.at(side).faces; }

  double unlikeness(const Traits& a, const Traits& b) const {
    return kOfNormal * (a.normal - b.normal).squaredNorm() +
           kOfSpread * (a.spread - b.spread).squaredNorm() +
           kOfRoundness * std::pow(a.roundness - b.roundness, 2) +
           kOfPlace * (a.centre - b.centre).squaredNorm() / (radius_ * radius_) +
           kOfArea * std::pow(a.log_area - b.log_area, 2);
  }

  /// For the new faces that have any, the share of their paired neighbours and of those of an old
  /// face that are each other's partners.
  std::map<Index, double> agreement(Index old) {
    const auto paired_neighbours = [&](int side, Index face) {
      const std::map<Index, Seam>& seams = faces(side)[face].seams;
      return std::count_if(seams.begin(), seams.end(), [&](const auto& seam) {
        return faces(side)[seam.first].partner != kNone;
      });
    };
    std::map<Index, double> shares;
    for (const auto& [next, seam] : faces(0)[old].seams) {
      if (faces(0)[next].partner == kNone) continue;
      for (const auto& [candidate, other] : faces(1)[faces(0)[next].partner].seams)
        ++shares[candidate];
    }
    const auto ours = paired_neighbours(0, old);
    for (auto& [candidate, share] : shares)
      share /= static_cast<double>(std::max(ours, paired_neighbours(1, candidate)));
    return shares;
  }

  void pair_spare_faces() {
    std::array<std::vector<Index>, 2> spare;
    std::array<std::vector<Traits>, 2> traits;
    for (const int side : {0, 1}) {
      for (Index k = 0; k < count(faces(side)); ++k) {
        if (!graphs_.at(side).is_spare(k)) continue;
        spare.at(side).push_back(k);
        traits.at(side).emplace_back(faces(side)[k].moments);
      }
    }
    std::vector<Index> chosen;
    for (int round = 0; round < kMostPairingRounds; ++round) {
      std::vector<std::map<Index, double>> shares;
      for (const Index old : spare[0]) shares.push_back(agreement(old));
      const auto cost = [&](Index row, Index column) {
        const std::string &ours = faces(0)[spare[0][row]].kind,
                          &theirs = faces(1)[spare[1][column]].kind;
        const auto share = shares[row].find(spare[1][column]);
        return unlikeness(traits[0][row], traits[1][column]) + (ours != theirs ? kOfKind : 0) +
               kOfNeighbours * (share == shares[row].end() ? 1 : 1 - share->second);
      };
      const std::vector<Index> before =
          std::exchange(chosen, least_assignment(count(spare[0]), count(spare[1]), kDearest, cost));
      if (chosen == before) return;
      for (const Index face : spare[1]) faces(1)[face].partner = kNone;
      for (Index row = 0; row < count(chosen); ++row) {
        const Index partner = chosen[row] == kNone ? kNone : spare[1][chosen[row]];
        faces(0)[spare[0][row]].partner = partner;
        if (partner != kNone) faces(1)[partner].partner = spare[0][row];
      }
    }
  }

  void merge_spare_faces(int side) {
    FaceGraph& graph = graphs_.at(side);
    for (Index k = 0; k < count(graph.faces); ++k) {
      while (graph.is_spare(k)) {
        const std::map<Index, Seam>& seams = graph.faces[k].seams;
        const auto next = std::find_if(seams.begin(), seams.end(), [&](const auto& seam) {
          return graph.is_spare(seam.first) && seam.second.bend() <= joinable_.at(side);
        });
        if (next == seams.end()) break;
        graph.merge(k, next->first);
      }
    }
  }

  /// A body that has no face like one of the other's is taken as a whole.
  void merge_spare_bodies(int side) {
    FaceGraph& graph = graphs_.at(side);
    DisjointSets bodies(count(graph.faces));
    for (Index k = 0; k < count(graph.faces); ++k) {
      for (const auto& [next, seam] : graph.faces[k].seams) bodies.join(k, next);
    }
    Flags has_pair(graph.faces.size(), 0);
    for (Index k = 0; k < count(graph.faces); ++k)
      has_pair[bodies.find(k)] |= graph.faces[k].partner != kNone;
    for (Index k = 0; k < count(graph.faces); ++k) {
      if (const Index first = bodies.find(k); first != k && !has_pair[first] && graph.is_spare(k))
        graph.merge(first, k);
    }
  }

  /// Each joins the neighbour that then is most like its partner. Returns whether any has.
  bool join_spare_faces(int side) {
    FaceGraph& graph = graphs_.at(side);
    bool changed = false;
    for (Index k = 0; k < count(graph.faces); ++k) {
      if (!graph.is_spare(k)) continue;
      std::pair<double, Index> best{kInfinity, kNone};
      for (const auto& [next, seam] : graph.faces[k].seams) {
        if (graph.faces[next].partner == kNone) continue;
        const Face& partner = faces(1 - side)[graph.faces[next].partner];
        Moments both = graph.faces[next].moments;
        const double before = unlikeness(Traits(both), Traits(partner.moments));
        both += graph.faces[k].moments;
        const double loss = unlikeness(Traits(both), Traits(partner.moments)) - before;
        // Where the other shape ends, this one may just go on.
        const bool is_free = seam.bend() <= smooth_ && partner.border == 0;
        if (is_free || loss < (seam.bend() <= joinable_.at(side) ? 0 : -kClearGain))
          best = std::min(best, {loss, next});
      }
      if (best.second == kNone) continue;
      for (Index other = 0; other < count(graph.faces); ++other)
        graph.has_joined[other] |= graph.merged.find(other) == graph.merged.find(k);
      graph.merge(best.second, k);
      changed = true;
    }
    return changed;
  }

  /// Merges two pairs that meet smoothly in one shape, but not at all in the other.
  bool mend_seams(int side) {
    const auto outline = [&](const Face& face) {
      double length = face.border;
      for (const auto& [next, seam] : face.seams) length += seam.length;
      return length;
    };
    for (Index k = 0; k < count(faces(side)); ++k) {
      const Face& face = faces(side)[k];
      for (const auto& [next, seam] : face.seams) {
        const Face& other = faces(side)[next];
        if (face.partner == kNone || other.partner == kNone || seam.bend() > smooth_ ||
            faces(1 - side)[face.partner].seams.count(other.partner) != 0 ||
            seam.length < kShortEdge * std::min(outline(face), outline(other)))
          continue;
        graphs_.at(1 - side).merge(face.partner, other.partner);
        graphs_.at(side).merge(k, next);
        return true;
      }
    }
    return false;
  }

  std::array<FaceGraph, 2> graphs_;
  double smooth_, radius_ = 0;
  std::array<double, 2> joinable_;
};

}  // namespace

Pairing pair_faces(const Brep& from, const Brep& to, const BodyAlignment& alignment,
                   bool is_coarse) {
  Matchmaker matchmaker(from, to, alignment, is_coarse);
  matchmaker.run();
  return matchmaker.result({&from, &to});
}

}  // namespace rbfmesh
