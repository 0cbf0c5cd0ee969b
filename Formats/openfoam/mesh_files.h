// Opens the files of a polyMesh, whether each processor has its own or they are collated.
#pragma once

#include "Formats/openfoam/case_layout.h"
#include "Formats/openfoam/foam_file.h"

namespace rbfmesh::formats {

class MeshFiles {
 public:
  /// It lasts until the next call. A collated file is read once for all its processors.
  FoamFile open(const MeshFile& file);

 private:
  struct Collated {
    InputFile file;
    std::vector<FoamBlock> blocks;
  };

  std::optional<InputFile> last_;
  std::map<fs::path, Collated> collated_;
};

}  // namespace rbfmesh::formats
