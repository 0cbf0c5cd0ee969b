#include "Core/constraints/ties.h"

#include <algorithm>

namespace rbfmesh {
namespace {

class TieMaker {
 public:
  TieMaker(const Points& rest, const Flags& is_rigid, Slips& slips, Ties& ties)
      : rest_(rest), is_rigid_(is_rigid), slips_(slips), ties_(ties) {}

  /// False if the relation cannot be enforced.
  bool add_pair(const Match& match, Index number, const Relation& relation) {
    const auto [image, to_image] = root(relation.point);
    const auto [point, to_point] = root(relation.masters[0].first);
    const Mat3 turn = to_image.transpose() * match.rotation * to_point;
    if (image == point) {
      if ((turn - Mat3::Identity()).norm() > 1e-4) slips_.bind_to_axis(point, rest_[point], turn);
      return true;
    }
    const bool both_fixed =
        slips_.roles[point] == PointRole::Fixed && slips_.roles[image] == PointRole::Fixed;
    const bool one_given =
        slips_.roles[point] == PointRole::Given || slips_.roles[image] == PointRole::Given;
    if (both_fixed || (one_given && match.kind == Match::Kind::Detected)) return false;
    if (firmness(image) <= firmness(point))
      return add({image, {{point, 1}}, turn, number, relation.point, to_image.transpose()});
    return add({point,
                {{image, 1}},
                turn.transpose(),
                number,
                relation.point,
                -(match.rotation * to_point).transpose()});
  }

  bool add(Tie tie) {
    const Index point = tie.point;
    if (slips_.roles[point] == PointRole::Given || is_rigid_[point] ||
        ties_.of_anchor[point] != kNone || depends(tie.masters, point))
      return false;
    tie.rotation = without_rounding(tie.rotation);
    ties_.of_anchor[point] = count(ties_.all);
    ties_.all.push_back(std::move(tie));
    return true;
  }

  void sort() {
    std::vector<Tie> unsorted = std::exchange(ties_.all, {});
    const std::vector<Index> places =
        std::exchange(ties_.of_anchor, std::vector(rest_.size(), kNone));
    std::vector<Index> stack;
    stack.reserve(unsorted.size());
    for (const Tie& tie : unsorted) stack.push_back(tie.point);
    while (!stack.empty()) {
      const Index point = stack.back();
      const std::size_t depth = stack.size();
      for (const auto& [master, weight] : unsorted[places[point]].masters) {
        if (places[master] != kNone && ties_.of_anchor[master] == kNone) stack.push_back(master);
      }
      if (stack.size() > depth) continue;
      stack.pop_back();
      if (ties_.of_anchor[point] != kNone) continue;
      ties_.of_anchor[point] = count(ties_.all);
      ties_.all.push_back(unsorted[places[point]]);
    }
  }

 private:
  /// The point that an anchor is an image of, and the rotation from there.
  std::pair<Index, Mat3> root(Index anchor) const {
    Mat3 turn = Mat3::Identity();
    while (ties_.of_anchor[anchor] != kNone &&
           ties_.all[ties_.of_anchor[anchor]].masters.size() == 1) {
      const Tie& tie = ties_.all[ties_.of_anchor[anchor]];
      turn *= tie.rotation;
      anchor = tie.masters[0].first;
    }
    return {anchor, turn};
  }

  bool depends(const Weights& masters, Index point) {
    seen_.resize(rest_.size(), 0);
    ++search_;
    std::vector<const Weights*> stack{&masters};
    while (!stack.empty()) {
      const Weights& next = *stack.back();
      stack.pop_back();
      for (const auto& [master, weight] : next) {
        if (master == point) return true;
        if (ties_.of_anchor[master] != kNone && std::exchange(seen_[master], search_) != search_)
          stack.push_back(&ties_.all[ties_.of_anchor[master]].masters);
      }
    }
    return false;
  }

  int firmness(Index anchor) const {
    const PointRole role = slips_.roles[anchor];
    if (role == PointRole::Given) return 6;
    if (is_rigid_[anchor] || ties_.of_anchor[anchor] != kNone) return 5;
    if (role == PointRole::Fixed) return 4;
    if (role == PointRole::Sliding) return slips_.all[slips_.of_anchor[anchor]].is_curve ? 3 : 2;
    return role == PointRole::Following ? 1 : 0;
  }

  const Points& rest_;
  const Flags& is_rigid_;
  Slips& slips_;
  Ties& ties_;
  std::vector<Index> seen_;
  Index search_ = 0;
};

}  // namespace

Ties::Ties(const std::vector<Match>& matches, const Points& rest, const Flags& is_rigid,
           Slips& slips)
    : of_anchor(rest.size(), kNone), loose(matches.size()) {
  TieMaker maker(rest, is_rigid, slips, *this);
  for (const bool pairs : {true, false}) {
    for (Index number = 0; number < count(matches); ++number) {
      const Match& match = matches[number];
      check_cancelled();
      for (Index k = 0; k < count(match.relations); ++k) {
        const Relation& relation = match.relations[k];
        if ((relation.masters.size() == 1) != pairs) continue;
        const bool holds = pairs ? maker.add_pair(match, number, relation)
                                 : maker.add({relation.point, relation.masters, match.rotation,
                                              number, relation.point, Mat3::Identity()});
        if (!holds) loose[number].push_back(k);
      }
    }
  }
  maker.sort();
}

}  // namespace rbfmesh
