/**
 * @class vtkRBFMeshCADReader
 * @brief Reads STEP or IGES, and shows it as triangles on the first rank.
 *
 * Every rank keeps the exact faces, which vtkRBFMeshFit and vtkRBFMeshCurving use in their place.
 */
#ifndef vtkRBFMeshCADReader_h
#define vtkRBFMeshCADReader_h

#include <memory>
#include <string>

#include "vtkRBFMeshFileSource.h"

#ifndef __VTK_WRAP__
namespace rbfmesh::formats {
struct CadFile;
}
#endif

class RBFMESHFILTERS_EXPORT vtkRBFMeshCADReader : public vtkRBFMeshFileSource {
 public:
  static vtkRBFMeshCADReader* New();
  vtkTypeMacro(vtkRBFMeshCADReader, vtkRBFMeshFileSource);

  /// Going by its name.
  virtual int CanReadFile(const char* name);

#ifndef __VTK_WRAP__
  /// Null unless the file has been read.
  std::shared_ptr<const rbfmesh::formats::CadFile> GetCadFile() const { return this->Content; }
#endif

 protected:
  vtkRBFMeshCADReader();
  ~vtkRBFMeshCADReader() override;

  int GetMeshOutputType(vtkDataObject*) const override { return VTK_POLY_DATA; }
  void Execute(rbfmesh::filters::Job& job) override;

 private:
#ifndef __VTK_WRAP__
  std::shared_ptr<const rbfmesh::formats::CadFile> Content;
#endif
};

#endif
