#include "Jobs/mapped_targets.h"

#include "Formats/io/input_file.h"
#include "Jobs/inputs/boundary_table.h"
#include "Jobs/motions/patch_description.h"

namespace rbfmesh::jobs {

const char* const kMissedTwist =
    "The structure's points lie along a line, so its displacements do not tell its twist, and the "
    "wall is not twisted. Give its rotations too.";

MappedDisplacements map_displacements(Mapper& mapper, const StructureMotion& motion) {
  MappedDisplacements mapped{
      mapper.map(motion.displacements, motion.rotations, motion.is_linear),
      text("by mapping the displacements of ", motion.displacements.size(), " points"),
      {}};
  if (std::string far = mapper.distance_warning(); !far.empty())
    mapped.warnings.push_back(std::move(far));
  if (motion.may_twist && motion.rotations.empty() && mapper.misses_twist())
    mapped.warnings.emplace_back(kMissedTwist);
  return mapped;
}

MappedDisplacements map_table(const fs::path& path, const Points& wall) {
  BoundaryTable table = read_displacement_table(path);
  Eigen::AlignedBox3d box;
  for (const Vec3& point : wall) box.extend(point);
  // A table in two dimensions serves for both planes of a mesh one cell thick.
  const bool is_flat = is_flat_along(wall, box, 2);
  table.complete_z(is_flat ? Points{box.center()} : wall);
  for (const Points* vectors : {&table.positions, &table.displacements, &table.rotations}) {
    for (std::size_t row = 0; row < vectors->size(); ++row) {
      if (!is_mappable((*vectors)[row]))
        formats::refuse(path, text("line ", table.lines[row], " has a number that is too large."));
    }
  }
  Mapper mapper(table.positions, wall);
  return map_displacements(mapper, {table.displacements, table.rotations, false, table.has_z});
}

}  // namespace rbfmesh::jobs
