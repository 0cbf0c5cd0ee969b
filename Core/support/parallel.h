// Threads, progress and cancellation.
//
// Work is cut into chunks whose bounds depend on its size alone, and sums are taken in chunk
// order, so every result has the same bits for any number of threads.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <string>

#include "Core/support/types.h"

namespace rbfmesh {

/// Hears of a job's progress and may cancel it. Called only on the thread that started the job.
class Monitor {
 public:
  virtual ~Monitor() = default;
  /// `fraction` runs from 0 to 1 over the whole job.
  virtual void progress(const std::string& stage, double fraction) = 0;
  /// Polled every few milliseconds. True makes the job throw Cancelled.
  virtual bool cancelled() = 0;
};

/// How a job runs. Neither member changes its result.
struct Execution {
  Monitor* monitor = nullptr;  ///< Not owned; may be null.
  std::optional<int> threads;  ///< By default, every core that the process may use.
};

/// Runs `job` on this thread, with `execution` in force for all that it calls.
void execute(const Execution& execution, const std::function<void()>& job);

/// Tells the Monitor in force, if any. Throws Cancelled if it asks for that.
void report_progress(const std::string& stage, double fraction);

/// Throws Cancelled if the Monitor in force asks for that. Long serial loops call it now and then.
void check_cancelled();

/// Calls body(begin, end) for [0, grain), [grain, 2 grain), ... up to `size`, on all threads.
/// Exceptions reach the caller, and cancellation is checked between chunks.
void parallel_chunks(Index size, Index grain, const std::function<void(Index, Index)>& body);

/// Calls body(i) for every i in [0, size), on all threads.
template <class Body>
void parallel_for(Index size, const Body& body, Index grain = 2048) {
  parallel_chunks(size, grain, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) body(i);
  });
}

/// point(0), point(1), ... New memory is slow to touch, and here all threads share that too.
template <class Point>
Points parallel_points(Index size, const Point& point) {
  Points points(size);
  parallel_for(
      size, [&](Index i) { points[i] = point(i); }, 8192);
  return points;
}

inline Points parallel_copy(const Points& points) {
  return parallel_points(count(points), [&](Index i) { return points[i]; });
}

inline Points zero_points(Index size) {
  return parallel_points(size, [](Index) { return Vec3::Zero(); });
}

/// a + factor b. An empty `b` stands for zeros.
inline Points add_scaled(Points a, const Points& b, double factor = 1) {
  parallel_for(
      count(b), [&](Index i) { a[i] += factor * b[i]; }, 8192);
  return a;
}

/// Folds term(0), term(1), ... with `join`, for which `identity` is neutral.
template <class T, class Term, class Join>
T parallel_reduce(Index size, const T& identity, const Term& term, const Join& join,
                  Index grain = 4096) {
  std::vector<T> partial((size + grain - 1) / grain, identity);
  parallel_chunks(size, grain, [&](Index begin, Index end) {
    T value = identity;
    for (Index i = begin; i < end; ++i) value = join(value, term(i));
    partial[begin / grain] = value;
  });
  T total = identity;
  for (const T& value : partial) total = join(total, value);
  return total;
}

template <class Term>
double parallel_sum(Index size, const Term& term) {
  return parallel_reduce(size, 0.0, term, std::plus<>());
}

/// The greatest of `floor` and all term(i).
template <class Term>
double parallel_max(Index size, double floor, const Term& term) {
  return parallel_reduce(size, floor, term, [](double a, double b) { return std::max(a, b); });
}

/// Builds list i by calling fill(i, list) on an empty list, on all threads.
Lists parallel_lists(Index size, const std::function<void(Index, std::vector<Index>&)>& fill,
                     Index grain = 512);

/// For each value in [0, value_count), the lists that hold it, in order and once each.
Lists transpose(const Lists& lists, Index value_count);

/// For each label in [0, label_count), the places in `labels` that have it. They may hold kNone.
Lists members_of(const std::vector<Index>& labels, Index label_count);

}  // namespace rbfmesh
