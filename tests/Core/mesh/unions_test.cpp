// Unions of lists, against std::set.
#include "Core/mesh/unions.h"

#include <gtest/gtest.h>

#include <random>
#include <set>

namespace rbfmesh {
namespace {

/// Lists of 0 to `longest` values below `bound`, with repeats.
Lists random_lists(Index size, Index longest, Index bound, unsigned seed) {
  std::mt19937 random(seed);
  Lists lists;
  for (Index i = 0; i < size; ++i) {
    std::vector<Index> list(random() % (longest + 1));
    for (Index& value : list) value = static_cast<Index>(random() % bound);
    lists.push_back(list);
  }
  return lists;
}

TEST(Unions, EachValueCountsOnceHoweverLongTheLists) {
  constexpr Index kBound = 300;
  std::vector<double> values(kBound);
  for (Index k = 0; k < kBound; ++k) values[k] = k * k;  // so that sums are exact
  for (const Index longest : {0, 3, 32, 100, 400}) {
    const Lists lists = random_lists(50, longest, kBound, 1), choices = random_lists(700, 6, 50, 2);
    const std::vector<double> means = Unions(lists, choices, kBound).means(lists, choices, values);
    ASSERT_EQ(count(means), choices.size());
    for (Index k = 0; k < choices.size(); ++k) {
      std::set<Index> seen;
      std::vector<Index> expected;
      double sum = 0;
      for (const Index i : choices[k]) {
        for (const Index value : lists[i]) {
          if (!seen.insert(value).second) continue;
          expected.push_back(value);
          sum += values[value];
        }
      }
      const Span<Index> found = union_of(lists, choices[k], kBound);
      ASSERT_EQ(std::vector(found.begin(), found.end()), expected);
      ASSERT_EQ(means[k], seen.empty() ? 0 : sum / count(seen)) << longest << ' ' << k;
    }
  }
}

}  // namespace
}  // namespace rbfmesh
