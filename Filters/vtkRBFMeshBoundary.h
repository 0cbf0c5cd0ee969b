/**
 * @class vtkRBFMeshBoundary
 * @brief Extracts the boundary of a volume or planar mesh as one vtkPolyData.
 *
 * The point array `vtkOriginalPointIds` (and, from a distributed mesh, `MeshPointKey`) ties it to
 * the mesh. The cell arrays `PatchId` and `BodyId` number its smooth patches and connected parts.
 */
#ifndef vtkRBFMeshBoundary_h
#define vtkRBFMeshBoundary_h

#include "vtkRBFMeshAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshBoundary : public vtkRBFMeshAlgorithm {
 public:
  static vtkRBFMeshBoundary* New();
  vtkTypeMacro(vtkRBFMeshBoundary, vtkRBFMeshAlgorithm);

  /// In degrees.
  vtkSetMacro(FeatureAngle, double);
  vtkGetMacro(FeatureAngle, double);

 protected:
  vtkRBFMeshBoundary() = default;
  ~vtkRBFMeshBoundary() override = default;

  int GetMeshOutputType(vtkDataObject* mesh) const override;
  void Execute(rbfmesh::filters::Job& job) override;

 private:
  double FeatureAngle = 40;
};

#endif
