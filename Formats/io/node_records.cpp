#include "Formats/io/node_records.h"

#include <map>
#include <numeric>

#include "Core/support/parallel.h"
#include "Formats/io/large_arrays.h"
#include "Formats/mesh/point_locator.h"
#include "Formats/solver_mesh.h"

namespace rbfmesh::formats {
namespace {

constexpr Index kGrain = 8192;
/// Relative to the greatest coordinate: what a few changes of axes may add, and no motion does.
constexpr double kRounding = 1e-12;

/// For each record, the first with the same place.
std::vector<Index> first_at_place(const std::vector<NodeRecord>& records) {
  const auto place_of = [&](Index i) { return std::pair(records[i].file, records[i].offset); };
  const auto earlier = [&](Index a, Index b) { return place_of(a) < place_of(b); };
  std::vector<Index> order(records.size()), first(records.size());
  std::iota(order.begin(), order.end(), 0);
  if (!std::is_sorted(order.begin(), order.end(), earlier))
    std::stable_sort(order.begin(), order.end(), earlier);
  for (std::size_t k = 0; k < order.size(); ++k)
    first[order[k]] = k > 0 && !earlier(order[k - 1], order[k]) ? first[order[k - 1]] : order[k];
  return first;
}

std::vector<std::vector<Edit>> edits_by_file(const InputFiles& files,
                                             const std::vector<EditLog>& logs) {
  std::map<const InputFile*, std::size_t> numbers;
  for (const InputFile& file : files) numbers.emplace(&file, numbers.size());
  std::vector<std::vector<Edit>> edits(files.size());
  if (files.size() == 1) {
    std::size_t total = 0;
    for (const EditLog& log : logs) total += log.entries.size();
    edits[0].reserve(total);
  }
  for (const EditLog& log : logs) {
    std::string_view texts = log.texts;
    for (const EditLog::Entry& entry : log.entries) {
      std::vector<Edit>& list = edits[numbers.at(entry.file)];
      list.push_back({entry.begin, entry.end, texts.substr(0, entry.size)});
      texts.remove_prefix(entry.size);
    }
  }
  return edits;
}

}  // namespace

NodeRecord read_coordinates(Scanner& in, int axes, int bytes, bool swapped) {
  NodeRecord record{Vec3::Zero(), in.position(), 0, kNone, swapped ? -bytes : bytes};
  for (double& x : record.local.head(axes))
    x = bytes == 0   ? in.real("a coordinate")
        : bytes == 4 ? in.binary<float>(swapped)
                     : in.binary<double>(swapped);
  return record;
}

Vec3 rewrite_coordinates(const NodeEdit& node, int axes) {
  if (node.style == 0) return rewrite_words(node, axes);
  return rewrite_binary(node, std::abs(node.style), node.style < 0, axes);
}

Vec3 NodeRecords::position(Index point) const {
  const NodeRecord& record = records[point];
  return record.frame == kNone ? record.local : frames[record.frame].to_global(record.local);
}

Points NodeRecords::positions() const {
  return parallel_points(count(records), [&](Index point) { return position(point); });
}

NodeRecords::Moved NodeRecords::move_to(const InputFiles& files, const Points& points) const {
  const auto to_global = [&](Index point, const Vec3& local) {
    return records[point].frame == kNone ? local : frames[records[point].frame].to_global(local);
  };
  const auto to_local = [&](Index point) {
    const NodeRecord& record = records[point];
    if (record.frame == kNone) return points[point];
    if (points[point] == position(point)) return record.local;
    Vec3 local = frames[record.frame].to_local(points[point], record.local);
    for (int axis = 0; axis < 3; ++axis) {
      // A coordinate that differs only by the change of axes keeps its digits.
      Vec3 kept = local;
      kept[axis] = record.local[axis];
      if ((to_global(point, kept) - points[point]).norm() <= 1e-15 * points[point].norm())
        local = kept;
    }
    return local;
  };
  const std::vector<Index> first = first_at_place(records);
  Points written;
  resize_large(written, points.size());
  Moved moved{{}, std::vector<EditLog>(points.size() / kGrain + 1), {}};
  parallel_chunks(count(points), kGrain, [&](Index begin, Index end) {
    // The log grows where the memory is warm, and is then copied once.
    thread_local EditLog log;
    log.entries.clear();
    log.texts.clear();
    for (Index point = begin; point < end; ++point) {
      const NodeRecord& record = records[point];
      written[point] = to_local(point);
      if (first[point] != point || written[point] == record.local) continue;
      if (!is_usable(written[point])) {
        throw WriteError(text(files[record.file].name_place(record.offset),
                              ": the axes of this node cannot reach ", place(points[point]), '.'));
      }
      written[point] = rewrite(
          {files[record.file], record.offset, record.style, record.local, written[point], log});
    }
    moved.logs[begin / kGrain] = log;
  });

  moved.edits = edits_by_file(files, moved.logs);
  resize_large(moved.points, points.size());
  const double tolerance = kRounding * reach_of(points);
  for (Index point = 0; point < count(points); ++point) {
    const NodeRecord& record = records[point];
    moved.points[point] = to_global(point, written[first[point]]);
    if (first[point] == point ||
        (to_global(point, to_local(first[point])) - points[point]).norm() <= tolerance)
      continue;
    throw WriteError(
        text(files[record.file].name_place(record.offset), ": this node stands for the points at ",
             place(position(first[point])), " and ", place(position(point)),
             ", in two instances of one part, and those have moved differently. Move them alike, ",
             "or give each instance a part of its own."));
  }
  return moved;
}

void flatten(Points& points) {
  const double tolerance = kRounding * reach_of(points);
  for (Vec3& point : points) {
    if (std::abs(point.z()) > tolerance) {
      throw WriteError(text("The file has only x and y coordinates, but a point has moved to ",
                            place(point), ". Keep the motion in the plane z = 0."));
    }
    point.z() = 0;
  }
}

}  // namespace rbfmesh::formats
