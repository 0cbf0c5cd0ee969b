#include "Core/mesh/unions.h"

#include <algorithm>
#include <map>

#include "Core/support/parallel.h"

namespace rbfmesh {
namespace {

constexpr Index kUnionGrain = 256;
constexpr std::size_t kWord = 32;
constexpr std::size_t kHubSize = 256;  // from which a list is long

/// An empty set of indices below a bound. A thread has one at a time.
class Seen {
 public:
  explicit Seen(Index bound) {
    // An index is in the set if its mark is this set's stamp, so nothing needs to be cleared.
    thread_local struct {
      std::vector<std::uint32_t> marks;
      std::uint32_t stamp = 0;
    } scratch;
    if (count(scratch.marks) < bound || ++scratch.stamp == 0) {
      scratch.marks.assign(bound, 0);
      scratch.stamp = 1;
    }
    marks_ = scratch.marks.data();
    stamp_ = scratch.stamp;
  }

  /// 1 if the index is new, or else 0. That cannot be predicted, so callers do not branch on it.
  std::uint64_t insert(Index index) {
    const bool is_new = marks_[index] != stamp_;
    marks_[index] = stamp_;
    return static_cast<std::uint64_t>(is_new);
  }

 private:
  std::uint32_t* marks_;
  std::uint32_t stamp_;
};

/// Calls visit(values) for the chosen short lists in order, cut into runs of at most kWord values.
template <class Visit>
void for_each_run(const Lists& lists, Span<Index> chosen, const Visit& visit) {
  for (const Index i : chosen) {
    const Span<Index> list = lists[i];
    if (list.size() >= kHubSize) continue;
    for (std::size_t first = 0; first < list.size(); first += kWord)
      visit(Span(&list[first], std::min(kWord, list.size() - first)));
  }
}

/// Adds the union of each set of long lists that is chosen to `unions`, sorted. Returns each
/// choice's place there, or nothing if no list is long.
std::vector<Index> unite_hubs(const Lists& lists, const Lists& choices, Index bound,
                              Lists& unions) {
  const auto is_hub = [&](Index i) { return lists[i].size() >= kHubSize; };
  if (parallel_max(lists.size(), 0, is_hub) == 0) return {};
  std::vector<Index> places(choices.size(), kNone), hubs;
  std::map<std::vector<Index>, Index> known;
  for (Index k = 0; k < choices.size(); ++k) {
    hubs.clear();
    std::copy_if(choices[k].begin(), choices[k].end(), std::back_inserter(hubs), is_hub);
    if (hubs.empty()) continue;
    std::sort(hubs.begin(), hubs.end());
    const auto [entry, is_new] = known.try_emplace(hubs, unions.size());
    places[k] = entry->second;
    if (!is_new) continue;
    check_cancelled();
    unions.push_back(union_of(lists, hubs, bound));
    std::sort(unions.values.begin() + unions.offsets[places[k]], unions.values.end());
  }
  return places;
}

}  // namespace

Span<Index> union_of(const Lists& lists, Span<Index> chosen, Index bound) {
  thread_local std::vector<Index> scratch;
  std::size_t most = 0, size = 0;
  for (const Index i : chosen) most += lists[i].size();
  if (scratch.size() < most) scratch.resize(most);
  Index* items = scratch.data();
  Seen seen(bound);
  for (const Index i : chosen) {
    for (const Index index : lists[i]) {
      items[size] = index;
      size += seen.insert(index);
    }
  }
  return {items, size};
}

Unions::Unions(const Lists& lists, const Lists& choices, Index bound)
    : bits_((choices.size() + kUnionGrain - 1) / kUnionGrain),
      hubs_of_(unite_hubs(lists, choices, bound, hub_unions_)) {
  parallel_chunks(choices.size(), kUnionGrain, [&](Index begin, Index end) {
    std::size_t mentions = 0, at = 0;
    for (Index k = begin; k < end; ++k) {
      for (const Index i : choices[k]) mentions += lists[i].size() < kHubSize ? lists[i].size() : 0;
    }
    std::vector<std::uint32_t> words(mentions / kWord + 2);
    for (Index k = begin; k < end; ++k) {
      Seen seen(bound);
      if (!hubs_of_.empty() && hubs_of_[k] != kNone) {
        const Span<Index> shared = hub_unions_[hubs_of_[k]];
        for_each_run(lists, choices[k], [&](Span<Index> run) {
          for (const Index index : run) {
            if (std::binary_search(shared.begin(), shared.end(), index)) seen.insert(index);
          }
        });
      }
      for_each_run(lists, choices[k], [&](Span<Index> run) {
        std::uint64_t bits = 0;
        for (const Index index : run) bits = 2 * bits + seen.insert(index);
        bits <<= at % kWord;
        words[at / kWord] |= static_cast<std::uint32_t>(bits);
        words[at / kWord + 1] = static_cast<std::uint32_t>(bits >> kWord);
        at += run.size();
      });
    }
    bits_[begin / kUnionGrain] = std::move(words);
  });
}

std::vector<double> Unions::means(const Lists& lists, const Lists& choices,
                                  const std::vector<double>& values) const {
  std::vector<double> result(choices.size()), hub_sums(hub_unions_.size(), 0);
  const auto sum_hub = [&](Index hub) {
    for (const Index index : hub_unions_[hub]) hub_sums[hub] += values[index];
  };
  parallel_for(hub_unions_.size(), sum_hub, 16);
  parallel_chunks(choices.size(), kUnionGrain, [&](Index begin, Index end) {
    const std::uint32_t* words = bits_[begin / kUnionGrain].data();
    std::size_t at = 0;
    for (Index k = begin; k < end; ++k) {
      const Index hub = hubs_of_.empty() ? kNone : hubs_of_[k];
      double sum = hub == kNone ? 0 : hub_sums[hub];
      Index terms = hub == kNone ? 0 : count(hub_unions_[hub]);
      for_each_run(lists, choices[k], [&](Span<Index> run) {
        const std::uint64_t both =
            std::uint64_t{words[at / kWord + 1]} << kWord | words[at / kWord];
        // The run's last value has the lowest bit.
        std::uint64_t bits = both >> at % kWord & ((std::uint64_t{1} << run.size()) - 1);
        for (; bits != 0; bits &= bits - 1, ++terms)
          sum += values[run[run.size() - 1 - __builtin_ctzll(bits)]];
        at += run.size();
      });
      if (terms > 0) result[k] = sum / terms;
    }
  });
  return result;
}

}  // namespace rbfmesh
