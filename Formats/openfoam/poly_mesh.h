// The faces, cells and patches of one polyMesh folder.
#pragma once

#include <functional>

#include "Formats/mesh/builder.h"
#include "Formats/openfoam/mesh_files.h"

namespace rbfmesh::formats {

struct FoamPatch {
  std::string name, type;
  std::vector<std::string> groups;
  std::string partner;    ///< neighbourPatch.
  std::string refers_to;  ///< Of a processorCyclic patch, the cyclic one that it is part of.
  std::string original;   ///< Of a nonConformalCyclic patch, the one whose faces it stands for.
  Index first_face = 0, faces = 0;
  std::int64_t other_processor = -1;
  /// What the file states of the transform to the partner.
  std::optional<Vec3> shift, axis;
  Vec3 centre = Vec3::Zero();
  std::optional<double> degrees;
};

struct PolyMesh {
  Index point_count = 0;
  Lists faces;
  std::vector<Index> owners, neighbours;
  std::vector<FoamPatch> patches;
  fs::path owner_file;

  /// Calls pair(own point, other's point) for the faces of two patches that are coupled in order.
  /// Returns false, having called nothing, if their faces do not correspond.
  bool for_each_coupled_point(const FoamPatch& own, const PolyMesh& other, const FoamPatch& theirs,
                              const std::function<void(Index, Index)>& pair) const;
};

PolyMesh read_poly_mesh(Index point_count, const MeshFolder& folder, MeshFiles& files);

/// Adds the cells: hexahedra, wedges, pyramids and tetrahedra as such, and the rest as polyhedra.
void add_foam_cells(const PolyMesh& mesh, MeshBuilder& builder);

}  // namespace rbfmesh::formats
