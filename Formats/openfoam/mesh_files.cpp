#include "Formats/openfoam/mesh_files.h"

namespace rbfmesh::formats {

FoamFile MeshFiles::open(const MeshFile& file) {
  if (file.share.block == kNone) return FoamFile(last_.emplace(file.path));
  auto found = collated_.find(file.path);
  if (found == collated_.end()) {
    found = collated_.emplace(file.path, Collated{InputFile(file.path), {}}).first;
    found->second.blocks = FoamFile(found->second.file).blocks();
  }
  return {found->second.file, found->second.blocks, file.share.block};
}

}  // namespace rbfmesh::formats
