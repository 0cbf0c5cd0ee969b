/**
 * @class vtkRBFMeshReader
 * @brief Reads a solver's file as one vtkUnstructuredGrid, on the first rank.
 *
 * It keeps the file in memory, so that vtkRBFMeshWriter writes the very bytes that were read.
 */
#ifndef vtkRBFMeshReader_h
#define vtkRBFMeshReader_h

#include <memory>

#include "vtkRBFMeshFileSource.h"

#ifndef __VTK_WRAP__
namespace rbfmesh::formats {
struct SolverMesh;
}
#endif

class RBFMESHFILTERS_EXPORT vtkRBFMeshReader : public vtkRBFMeshFileSource {
 public:
  static vtkRBFMeshReader* New();
  vtkTypeMacro(vtkRBFMeshReader, vtkRBFMeshFileSource);

  /// Whether it is in one of the formats, going by its name and its first bytes.
  virtual int CanReadFile(const char* name);

#ifndef __VTK_WRAP__
  /// Null unless this rank has read the file.
  std::shared_ptr<const rbfmesh::formats::SolverMesh> GetSolverMesh() const {
    return this->Content;
  }
#endif

 protected:
  vtkRBFMeshReader();
  ~vtkRBFMeshReader() override;

  int GetMeshOutputType(vtkDataObject* mesh) const override;
  void Execute(rbfmesh::filters::Job& job) override;

 private:
#ifndef __VTK_WRAP__
  std::shared_ptr<const rbfmesh::formats::SolverMesh> Content;
#endif
};

#endif
