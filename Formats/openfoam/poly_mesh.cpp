#include "Formats/openfoam/poly_mesh.h"

#include <numeric>

#include "Formats/mesh/face_cells.h"
#include "Formats/openfoam/foam_file.h"

namespace rbfmesh::formats {
namespace {

std::optional<Vec3> vector_in(std::string_view value) {
  if (!starts_with(value, "(") || !ends_with(value, ")")) return std::nullopt;
  value = value.substr(1, value.size() - 2);
  Vec3 vector;
  for (double& x : vector) {
    value = trim(value);
    const std::string_view word = value.substr(0, value.find_first_of(" \t\r\n"));
    const std::optional<double> number = parse_real(word);
    if (!number) return std::nullopt;
    x = *number;
    value.remove_prefix(word.size());
  }
  return vector;
}

void read_transform(const FoamDictionary& entry, FoamPatch& patch) {
  if (starts_with(entry["transform"], "rot") || starts_with(entry["transformType"], "rot")) {
    patch.axis = vector_in(entry["rotationAxis"]);
    patch.centre = vector_in(entry["rotationCentre"]).value_or(Vec3::Zero());
    patch.degrees = parse_real(entry["rotationAngle"]);
    return;
  }
  patch.shift = vector_in(entry["separationVector"]);
  if (!patch.shift) patch.shift = vector_in(entry["separation"]);
}

/// Those of inGroups, as in List<word> 2(wall body), and the one that OpenFOAM gives each type.
std::vector<std::string> groups_of(const FoamDictionary& entry) {
  std::vector<std::string> groups;
  std::string_view list = entry["inGroups"];
  list.remove_prefix(std::min(list.find('('), list.size()));
  while (!list.empty()) {
    const std::size_t end = std::min(list.find_first_of("() \t\r\n\""), list.size());
    if (end > 0) groups.push_back(printable(list.substr(0, end)));
    list.remove_prefix(std::min(end + 1, list.size()));
  }
  const std::string type = printable(entry["type"]);
  if (type != "patch" && std::count(groups.begin(), groups.end(), type) == 0)
    groups.push_back(type);
  return groups;
}

std::vector<FoamPatch> read_patches(FoamFile boundary, const PolyMesh& mesh) {
  std::vector<FoamPatch> patches;
  for (const auto& [name, entry] : boundary.named_dictionaries()) {
    const std::int64_t first = parse_integer(entry["startFace"]).value_or(-1);
    const std::int64_t faces = parse_integer(entry["nFaces"]).value_or(-1);
    if (first < count(mesh.neighbours) || faces < 0 || faces > mesh.faces.size() - first) {
      boundary.file().fail(entry.offset,
                           text("startFace and nFaces of the patch ", quote(name),
                                " must lie within the boundary faces, ", mesh.neighbours.size(),
                                " to ", mesh.faces.size() - 1, '.'));
    }
    FoamPatch& patch = patches.emplace_back();
    patch.name = printable(name);
    patch.type = entry["type"];
    patch.groups = groups_of(entry);
    patch.partner = printable(entry["neighbourPatch"]);
    patch.refers_to = printable(entry["referPatch"]);
    patch.original = printable(entry["originalPatch"]);
    patch.first_face = static_cast<Index>(first);
    patch.faces = static_cast<Index>(faces);
    patch.other_processor = parse_integer(entry["neighbProcNo"]).value_or(-1);
    read_transform(entry, patch);
  }
  return patches;
}

/// For each cell, 2 f for each face f that it owns, and 2 f + 1 for each that faces into it.
Lists faces_of_cells(const PolyMesh& mesh) {
  Index cells = 0;
  for (const auto* list : {&mesh.owners, &mesh.neighbours}) {
    for (const Index cell : *list) cells = std::max(cells, cell + 1);
  }
  Lists faces;
  faces.offsets.assign(cells + 1, 0);
  for (const auto* list : {&mesh.owners, &mesh.neighbours}) {
    for (const Index cell : *list) ++faces.offsets[cell + 1];
  }
  std::partial_sum(faces.offsets.begin(), faces.offsets.end(), faces.offsets.begin());
  faces.values.resize(faces.offsets.back());
  std::vector<std::int64_t> next = faces.offsets;
  for (Index face = 0; face < count(mesh.owners); ++face) {
    faces.values[next[mesh.owners[face]]++] = 2 * face;
    if (face < count(mesh.neighbours)) faces.values[next[mesh.neighbours[face]]++] = 2 * face + 1;
  }
  return faces;
}

}  // namespace

bool PolyMesh::for_each_coupled_point(const FoamPatch& own, const PolyMesh& other,
                                      const FoamPatch& theirs,
                                      const std::function<void(Index, Index)>& pair) const {
  if (own.faces != theirs.faces) return false;
  for (Index k = 0; k < own.faces; ++k) {
    if (faces[own.first_face + k].size() != other.faces[theirs.first_face + k].size()) return false;
  }
  for (Index k = 0; k < own.faces; ++k) {
    // Coupled faces start at the same point, and run opposite ways.
    const Span<Index> a = faces[own.first_face + k], b = other.faces[theirs.first_face + k];
    for (std::size_t j = 0; j < a.size(); ++j) pair(a[j], b[(b.size() - j) % b.size()]);
  }
  return true;
}

PolyMesh read_poly_mesh(Index point_count, const MeshFolder& folder, MeshFiles& files) {
  const auto open = [&](const char* name) { return files.open(folder.require(name)); };
  PolyMesh mesh;
  mesh.point_count = point_count;
  mesh.faces = open("faces").faces(point_count);
  const Index faces = mesh.faces.size();
  FoamFile owners = open("owner");
  mesh.owner_file = owners.file().path();
  mesh.owners = owners.labels("a cell", faces, faces);
  if (count(mesh.owners) != faces)
    owners.fail(text("there are ", mesh.owners.size(), " owners for ", faces, " faces."));
  mesh.neighbours = open("neighbour").neighbours(faces);
  mesh.patches = read_patches(open("boundary"), mesh);
  return mesh;
}

void add_foam_cells(const PolyMesh& mesh, MeshBuilder& builder) {
  const Index broken =
      add_cells_of_faces(mesh.faces, faces_of_cells(mesh), builder.cell_count(3), builder);
  if (broken == kNone) return;
  refuse(mesh.owner_file,
         text("the faces of cell ", broken, " do not close round it. The files ",
              "faces, owner and neighbour do not belong together, or one is damaged."));
}

}  // namespace rbfmesh::formats
