/**
 * @class vtkRBFMeshPatchPreview
 * @brief What a panel knows of a mesh's patches before Apply.
 *
 * Its report lists the patches that can be chosen, and says what is at the probe. Its output is the
 * chosen ones at rest, with the point arrays `Direction`, from offset_directions(), and `Shown`. It
 * logs no error for a mesh or a name that is at fault, since Apply will.
 */
#ifndef vtkRBFMeshPatchPreview_h
#define vtkRBFMeshPatchPreview_h

#include "vtkRBFMeshPatchAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshPatchPreview : public vtkRBFMeshPatchAlgorithm {
 public:
  static vtkRBFMeshPatchPreview* New();
  vtkTypeMacro(vtkRBFMeshPatchPreview, vtkRBFMeshPatchAlgorithm);

  /// The same mesh as the view shows it, if that has moved.
  void SetShownConnection(vtkAlgorithmOutput* shown) { this->SetInputConnection(1, shown); }
  void RemoveShownConnection() { this->SetInputConnection(1, nullptr); }

  /// A point of the view, and how far from it to look; 0 for no probe.
  vtkSetVector4Macro(Probe, double);

 protected:
  vtkRBFMeshPatchPreview();
  ~vtkRBFMeshPatchPreview() override;

  void Execute(rbfmesh::filters::Job& job) override;
  void Forget() override;
  bool LogsErrors() const override { return false; }

 private:
  double Probe[4] = {0, 0, 0, 0};

  struct Cache;
  std::unique_ptr<Cache> Kept;
};

#endif
