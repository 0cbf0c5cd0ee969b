#include "Formats/job/patch_motion.h"

#include "Core/mesh/boundary.h"
#include "Core/support/error.h"
#include "Formats/io/numbers.h"
#include "Formats/io/words.h"
#include "Formats/job/conditions.h"
#include "Formats/mesh/builder.h"
#include "Formats/mesh/frame.h"
#include "Formats/mesh/joining.h"

namespace rbfmesh::formats {

Eigen::Matrix3d PatchMotion::linear() const {
  Eigen::Matrix3d matrix = scale.asDiagonal();
  for (const int axis : {1, 0, 2})
    matrix =
        rotation_about(Vec3::Zero(), Vec3::Unit(axis), rotate[axis] * kDegree).linear() * matrix;
  return matrix;
}

PatchMotion PatchMotion::partly(double share) const {
  return {share * translate, share * rotate, share * scale + (1 - share) * Vec3::Ones(), origin};
}

Points PatchMotion::apply(Points points) const {
  for (const auto& [name, value] : {std::pair("Translate", translate),
                                    {"Rotate", rotate},
                                    {"Scale", scale},
                                    {"Origin", origin}}) {
    if (!value.allFinite())
      throw InvalidInput(text(name, " is ", place(value), ". Give it finite numbers."));
  }
  // As a displacement, a coordinate that the motion leaves alone keeps its bits.
  const Eigen::Matrix3d change = linear() - Eigen::Matrix3d::Identity();
  for (Vec3& point : points) point += change * (point - origin) + translate;
  return points;
}

std::optional<Index> find_name(const std::vector<std::string>& names, const std::string& wanted) {
  const auto exact = std::find(names.begin(), names.end(), wanted);
  if (exact != names.end()) return static_cast<Index>(exact - names.begin());
  const auto alike = [&](const std::string& name) {
    return upper(name) == upper(printable(wanted));
  };
  if (std::count_if(names.begin(), names.end(), alike) != 1) return std::nullopt;
  return static_cast<Index>(std::find_if(names.begin(), names.end(), alike) - names.begin());
}

std::optional<Index> as_patch_id(const std::string& name, Index patches) {
  const std::int64_t id = parse_integer(name).value_or(-1);
  return id >= 0 && id < patches ? std::optional(static_cast<Index>(id)) : std::nullopt;
}

void refuse_patch(const std::string& wanted, const std::vector<std::string>& names, Index patches) {
  const std::string ids = patches > 0 ? text("a PatchId from 0 to ", patches - 1) : "";
  const std::string choice =
      names.empty() ? ids : text("one of ", quote_all(names), ids.empty() ? "" : ", or ", ids);
  throw InvalidInput(
      text(wanted.empty() ? "No patch is chosen." : text("There is no patch ", quote(wanted), '.'),
           choice.empty() ? " The mesh has none." : text(" Give ", choice, '.')));
}

std::vector<std::string> patch_names(const SolverMesh& mesh) {
  std::vector<std::string> names;
  names.reserve(mesh.patches.size());
  for (const Patch& patch : mesh.patches) names.push_back(patch.name);
  return names;
}

std::vector<Index> patch_points(const SolverMesh& mesh, const std::vector<std::string>& patches,
                                double feature_angle) {
  const std::vector<std::string> names = patch_names(mesh);
  std::vector<Index> points;
  std::vector<std::string> unnamed;
  for (const std::string& name : patches) {
    if (const std::optional<Index> found = find_name(names, name)) {
      points.insert(points.end(), mesh.patches[*found].points.begin(),
                    mesh.patches[*found].points.end());
    } else {
      unnamed.push_back(name);
    }
  }
  if (!unnamed.empty()) {
    const Joining joining(mesh);
    const Boundary boundary = find_boundary(joining.joined_mesh());
    const Patches smooth = find_patches(boundary, feature_angle);
    for (const std::string& name : unnamed) {
      for (const Index facet : smooth_patch_facets(smooth, name, names)) {
        for (const Index node : boundary.nodes[facet])
          points.push_back(joining.firsts()[boundary.mesh_points[node]]);
      }
    }
  }
  make_set(points);
  return points;
}

}  // namespace rbfmesh::formats
