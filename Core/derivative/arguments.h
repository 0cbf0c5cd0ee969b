// What the callers of a Jacobian's products share: errors, and targets that are listed twice.
#pragma once

#include <algorithm>
#include <string>

#include "Core/support/error.h"
#include "Core/support/types.h"

namespace rbfmesh {

/// Throws InvalidInput, with `reason` and its remedy.
[[noreturn]] inline void refuse_derivative(const std::string& reason) {
  throw InvalidInput("There is no derivative, since " + reason);
}

/// Throws InvalidInput unless there is a finite vector for each of `size` of `owner`.
inline void require_vectors(const Points& vectors, std::size_t size, const char* owner) {
  if (vectors.size() != size)
    throw InvalidInput(text("There are ", vectors.size(), " vectors for ", size, ' ', owner,
                            "s. Give one for each."));
  const auto bad =
      std::find_if(vectors.begin(), vectors.end(), [](const Vec3& v) { return !v.allFinite(); });
  if (bad != vectors.end())
    throw InvalidInput(
        text("The vector of ", owner, ' ', bad - vectors.begin(), " is not finite."));
}

/// Between a list of points that may repeat, and each of them once in increasing order.
class ListedPoints {
 public:
  explicit ListedPoints(const std::vector<Index>& ids) {
    std::vector<Index> once = ids;
    std::sort(once.begin(), once.end());
    once.erase(std::unique(once.begin(), once.end()), once.end());
    mentions_.assign(once.size(), 0);
    for (const Index id : ids) {
      places_.push_back(
          static_cast<Index>(std::lower_bound(once.begin(), once.end(), id) - once.begin()));
      ++mentions_[places_.back()];
    }
  }

  /// For each point, the mean of its entries.
  Points means(const Points& entries) const {
    Points sums(mentions_.size(), Vec3::Zero());
    for (Index k = 0; k < count(places_); ++k) sums[places_[k]] += share(k) * entries[k];
    return sums;
  }

  /// The transpose of means().
  Points shares(const Points& of_points) const {
    Points entries(places_.size());
    for (Index k = 0; k < count(places_); ++k) entries[k] = share(k) * of_points[places_[k]];
    return entries;
  }

 private:
  double share(Index entry) const { return 1.0 / mentions_[places_[entry]]; }

  std::vector<Index> places_;    // for each entry
  std::vector<Index> mentions_;  // for each point
};

}  // namespace rbfmesh
