#include "Filters/Data/IdTable.h"

#include <vtkPointData.h>

#include <algorithm>

#include "Filters/Data/Arrays.h"
#include "Filters/Job/Job.h"
#include "Formats/mesh/point_locator.h"

namespace rbfmesh::filters {
namespace {

bool ById(const IdTable::Entry& a, const IdTable::Entry& b) { return a.Id < b.Id; }

}  // namespace

std::string GlobalIdsName(const Blocks& blocks, Communicator* ranks) {
  std::string name;
  for (const Block& block : blocks) {
    vtkDataArray* ids = block.Data->GetPointData()->GetGlobalIds();
    if (name.empty() && ids && ids->GetName()) name = ids->GetName();
  }
  return FirstText(ranks, name);
}

std::vector<std::int64_t> ReadIds(const Blocks& blocks, const std::string& name) {
  std::vector<std::int64_t> ids;
  for (int b = 0; b < blocks.Count() && !name.empty(); ++b) {
    vtkDataSet* data = blocks[b].Data;
    const auto size = static_cast<Index>(data->GetNumberOfPoints());
    vtkDataArray* array = IfComplete(data->GetPointData()->GetArray(name.c_str()), size);
    if (!array || array->GetNumberOfComponents() != 1) continue;
    ids.resize(blocks.PointCount(), NoId);
    parallel_for(size, [&](Index i) {
      ids[blocks.PointStarts()[b] + i] = ReadInteger(array, i).value_or(NoId);
    });
  }
  return ids;
}

IdTable::IdTable(std::vector<Entry> entries, const Points& points, Communicator* ranks)
    : Entries(std::move(entries)) {
  if (!std::is_sorted(this->Entries.begin(), this->Entries.end(), ById)) {
    std::stable_sort(this->Entries.begin(), this->Entries.end(), ById);
  }
  const double rounding = 1e-6 * MaxOver(ranks, formats::reach_of(points));
  const auto requireAt = [&](const Entry& entry, const Vec3& position) {
    if ((points[entry.Point] - position).norm() > rounding) this->Global = false;
  };
  for (std::size_t k = 1; k < this->Entries.size(); ++k) {
    const Entry& last = this->Entries[k - 1];
    if (last.Id == this->Entries[k].Id) requireAt(this->Entries[k], points[last.Point]);
  }
  if (!ranks) return;
  // Numberings that are local to their pieces overlap, so a few ids from each rank show them up.
  struct Sample {
    std::int64_t Id;
    Vec3 Position;
  };
  std::vector<Sample> samples;
  for (std::size_t k = 0; k < this->Entries.size(); k += this->Entries.size() / 64 + 1) {
    samples.push_back({this->Entries[k].Id, points[this->Entries[k].Point]});
  }
  for (const Sample& sample : all_gather(ranks, samples)) {
    for (const Entry& entry : this->Find(sample.Id)) requireAt(entry, sample.Position);
  }
  this->Global = OnEveryRank(ranks, this->Global);
}

Span<IdTable::Entry> IdTable::Find(std::int64_t id) const {
  const Entry* all = this->Entries.data();
  const auto [first, last] =
      std::equal_range(all, all + this->Entries.size(), Entry{id, kNone}, ById);
  return {first, static_cast<std::size_t>(last - first)};
}

}  // namespace rbfmesh::filters
