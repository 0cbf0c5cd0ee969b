/**
 * @class vtkRBFMeshPatchPreview
 * @brief What the panel of Move Boundary shows before Apply.
 *
 * Its report lists the patches that can be chosen. Its output is the chosen ones at rest, with the
 * point array `Direction` from offset_directions(). It logs no error for a mesh or a name that is
 * at fault, since Apply will.
 */
#ifndef vtkRBFMeshPatchPreview_h
#define vtkRBFMeshPatchPreview_h

#include "vtkRBFMeshPatchAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshPatchPreview : public vtkRBFMeshPatchAlgorithm {
 public:
  static vtkRBFMeshPatchPreview* New();
  vtkTypeMacro(vtkRBFMeshPatchPreview, vtkRBFMeshPatchAlgorithm);

 protected:
  vtkRBFMeshPatchPreview();
  ~vtkRBFMeshPatchPreview() override;

  void Execute(rbfmesh::filters::Job& job) override;
  void Forget() override;
  bool LogsErrors() const override { return false; }

 private:
  struct Cache;
  std::unique_ptr<Cache> Kept;
};

#endif
