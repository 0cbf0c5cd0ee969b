#include "Core/support/parallel.h"

#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <chrono>
#include <numeric>

#include "Core/support/error.h"

namespace rbfmesh {
namespace {

using Clock = std::chrono::steady_clock;

// Set on the thread that started the job only, so that workers never call a Monitor.
thread_local Monitor* current_monitor = nullptr;
thread_local Clock::time_point last_poll;

class MonitorScope {
 public:
  explicit MonitorScope(Monitor* monitor) : outer_(current_monitor) {
    if (monitor != nullptr) current_monitor = monitor;
  }
  MonitorScope(const MonitorScope&) = delete;
  MonitorScope& operator=(const MonitorScope&) = delete;
  ~MonitorScope() { current_monitor = outer_; }

 private:
  Monitor* outer_;
};

}  // namespace

void execute(const Execution& execution, const std::function<void()>& job) {
  if (execution.threads && *execution.threads < 1) {
    throw InvalidInput(text("The number of threads is ", *execution.threads, "; use 1 or more."));
  }
  const MonitorScope scope(execution.monitor);
  if (!execution.threads) return job();
  tbb::task_arena(std::min(*execution.threads, tbb::this_task_arena::max_concurrency()))
      .execute(job);
}

void report_progress(const std::string& stage, double fraction) {
  if (current_monitor == nullptr) return;
  current_monitor->progress(stage, fraction);
  if (current_monitor->cancelled()) throw Cancelled();
}

void check_cancelled() {
  if (current_monitor == nullptr) return;
  const Clock::time_point now = Clock::now();
  if (now - last_poll < std::chrono::milliseconds(5)) return;
  last_poll = now;
  if (current_monitor->cancelled()) throw Cancelled();
}

void parallel_chunks(Index size, Index grain, const std::function<void(Index, Index)>& body) {
  const auto run = [&](Index chunk) {
    check_cancelled();
    const std::int64_t begin = std::int64_t{chunk} * grain;
    body(static_cast<Index>(begin),
         static_cast<Index>(std::min<std::int64_t>(size, begin + grain)));
  };
  if (size <= 0) return;
  const Index chunks = (size - 1) / grain + 1;
  if (chunks == 1) return run(0);
  // One chunk a task keeps the polling thread busy to the end, and lets an exception stop the rest.
  tbb::parallel_for(
      tbb::blocked_range<Index>(0, chunks, 1),
      [&](const tbb::blocked_range<Index>& range) { run(range.begin()); },
      tbb::simple_partitioner());
}

Lists parallel_lists(Index size, const std::function<void(Index, std::vector<Index>&)>& fill,
                     Index grain) {
  Lists lists;
  lists.offsets.assign(size + 1, 0);
  std::vector<std::vector<Index>> chunks((size + grain - 1) / grain);
  parallel_chunks(size, grain, [&](Index begin, Index end) {
    std::vector<Index> list;
    std::vector<Index>& chunk = chunks[begin / grain];
    for (Index i = begin; i < end; ++i) {
      list.clear();
      fill(i, list);
      lists.offsets[i + 1] = count(list);
      chunk.insert(chunk.end(), list.begin(), list.end());
    }
  });
  std::partial_sum(lists.offsets.begin(), lists.offsets.end(), lists.offsets.begin());
  lists.values.resize(lists.offsets.back());
  parallel_chunks(size, grain, [&](Index begin, Index /*end*/) {
    const std::vector<Index> chunk = std::move(chunks[begin / grain]);
    std::copy(chunk.begin(), chunk.end(), lists.values.begin() + lists.offsets[begin]);
  });
  return lists;
}

Lists transpose(const Lists& lists, Index value_count) {
  // Each task scans all lists for the values in its own range, so no two write to one place.
  const Index tasks = lists.values.size() < 100000 ? 1 : tbb::this_task_arena::max_concurrency();
  const Index grain = value_count / std::min(tasks, 8) + 1;
  const auto for_each_entry = [&](const auto& visit) {
    parallel_chunks(value_count, grain, [&](Index begin, Index end) {
      std::vector<Index> last_list(end - begin, kNone);
      for (Index i = 0; i < lists.size(); ++i) {
        for (const Index value : lists[i]) {
          if (value < begin || value >= end || last_list[value - begin] == i) continue;
          last_list[value - begin] = i;
          visit(i, value);
        }
      }
    });
  };
  Lists result;
  result.offsets.assign(value_count + 1, 0);
  for_each_entry([&](Index /*list*/, Index value) { ++result.offsets[value + 1]; });
  std::partial_sum(result.offsets.begin(), result.offsets.end(), result.offsets.begin());
  result.values.resize(result.offsets.back());
  std::vector<std::int64_t> next = result.offsets;
  for_each_entry([&](Index list, Index value) { result.values[next[value]++] = list; });
  return result;
}

Lists members_of(const std::vector<Index>& labels, Index label_count) {
  Lists each;
  for (const Index& label : labels) each.push_back(Span(&label, label == kNone ? 0 : 1));
  return transpose(each, label_count);
}

}  // namespace rbfmesh
