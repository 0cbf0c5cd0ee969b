// What one run of vtkRBFMeshAdaptation leaves for the next.
#ifndef RBFMesh_AdaptationCache_h
#define RBFMesh_AdaptationCache_h

#include "Core/adapt.h"
#include "Filters/Import/ImportedMesh.h"
#include "Filters/Matching/MeshIndex.h"
#include "Jobs/motions/patch_index.h"
#include "Jobs/report/unnamed_patches.h"

namespace rbfmesh::filters {

class Output;

/// What a filter with no targets does to its mesh.
struct InPlaceWork {
  std::function<AdaptResult(Adapter&, const AdaptOptions&, const Execution&)> Run;
  std::uint64_t Hash = 0;  ///< Of what else it depends on.
  std::function<void(Output&)> AddArrays{};
};

struct AdaptationCache {
  AdaptationCache(std::uint64_t fingerprint, ImportedMesh imported,
                  const Discretization& discretization, const Execution& execution)
      : MeshHash(fingerprint),
        Numbers(std::move(imported.Numbers)),
        Facts(imported.Facts),
        Warnings(std::move(imported.Warnings)),
        Solver(std::move(imported.Whole), std::move(imported.Share), discretization, execution),
        Lookups(Solver.mesh(), Solver.partition(), Solver.boundary(), Numbers, Facts) {}

  std::uint64_t MeshHash;
  Numbering Numbers;
  MeshFacts Facts;
  std::vector<std::string> Warnings;
  Adapter Solver;
  MeshIndex Lookups;
  std::optional<std::uint64_t> FileStamp;
  BoundaryConditions FromFile;
  std::vector<std::string> FileWarnings;
  std::optional<jobs::PatchIndex> Patches;
  jobs::UnnamedPatches Unnamed;
  std::uint64_t RequestHash = 0;
  BoundaryConditions Conditions;
  std::optional<AdaptResult> Result;
  std::vector<Index> Given;  ///< The points that had targets for it.
};

}  // namespace rbfmesh::filters

#endif
