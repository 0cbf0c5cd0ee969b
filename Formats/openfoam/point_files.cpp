#include "Formats/openfoam/point_files.h"

#include "Core/support/parallel.h"

namespace rbfmesh::formats {
namespace {

/// A block of a collated file starts with its length, which new digits change.
void mend_lengths(const std::vector<FoamBlock>& blocks, std::vector<Edit>& edits,
                  std::deque<std::string>& texts) {
  if (blocks.empty()) return;
  std::vector<std::size_t> sizes;
  sizes.reserve(blocks.size());
  for (const FoamBlock& block : blocks) sizes.push_back(block.size);
  const auto is_before = [](std::size_t at, const FoamBlock& block) { return at < block.begin; };
  for (const Edit& edit : edits) {
    const auto after = std::upper_bound(blocks.begin(), blocks.end(), edit.begin, is_before);
    sizes[after - blocks.begin() - 1] += edit.text.size() - (edit.end - edit.begin);
  }
  for (std::size_t k = 0; k < blocks.size(); ++k) {
    if (sizes[k] != blocks[k].size)
      edits.push_back(
          {blocks[k].length_begin, blocks[k].length_end, texts.emplace_back(text(sizes[k]))});
  }
}

}  // namespace

Index PointFiles::add(const MeshFile& file) {
  const Index first = count(records()), block = file.share.block;
  if (block == kNone || places_.empty() || places_.back().path != file.path) {
    const InputFile& input = files_.emplace_back(file.path);
    places_.push_back(file);
    first_records_.push_back(first);
    blocks_.push_back(block == kNone ? std::vector<FoamBlock>() : FoamFile(input).blocks());
  }
  (block == kNone ? FoamFile(files_.back()) : FoamFile(files_.back(), blocks_.back(), block))
      .points(count(files_) - 1, nodes_.records);
  return count(records()) - first;
}

void PointFiles::drop_from(Index record) {
  nodes_.records.resize(record);
  while (!files_.empty() && first_records_.back() >= record) {
    files_.pop_back();
    places_.pop_back();
    blocks_.pop_back();
    first_records_.pop_back();
  }
}

Points PointFiles::positions(Points points) const {
  for (Index k = count(point_of_record) - 1; k >= 0; --k)
    points[point_of_record[k]] = records()[k].local;
  return points;
}

Points PointFiles::stage(const Points& unmoved, const Points& points, const Target& target,
                         Transaction& transaction, std::vector<fs::path>& written) const {
  // A processor's copy of a point may have fewer digits, and keeps them unless the point moves.
  NodeRecords::Moved moved =
      nodes_.move_to(files_, parallel_points(count(point_of_record), [&](Index k) {
                       const Index point = point_of_record[k];
                       return points[point] == unmoved[point] ? records()[k].local : points[point];
                     }));
  for (std::size_t k = 0; k < files_.size(); ++k) {
    const fs::path path = target(places_[k]);
    if (path.empty()) continue;
    std::deque<std::string> lengths;
    mend_lengths(blocks_[k], moved.edits[k], lengths);
    write_edited(files_[k], std::move(moved.edits[k]), !files_[k].packed().empty(), path,
                 transaction);
    written.push_back(path);
  }
  Points read = points;
  for (Index k = count(point_of_record) - 1; k >= 0; --k)
    read[point_of_record[k]] = moved.points[k];
  return read;
}

}  // namespace rbfmesh::formats
