/**
 * @class vtkRBFMeshPatchAlgorithm
 * @brief A filter whose output is some patches of a mesh, chosen by name.
 */
#ifndef vtkRBFMeshPatchAlgorithm_h
#define vtkRBFMeshPatchAlgorithm_h

#include <string>
#include <vector>

#include "vtkRBFMeshAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshPatchAlgorithm : public vtkRBFMeshAlgorithm {
 public:
  vtkTypeMacro(vtkRBFMeshPatchAlgorithm, vtkRBFMeshAlgorithm);

  /// By its name or its PatchId. An empty name is passed over.
  void AddPatch(const char* name);
  void RemoveAllPatches();

  /// In degrees; it decides the PatchIds.
  vtkSetMacro(FeatureAngle, double);
  vtkGetMacro(FeatureAngle, double);

 protected:
  vtkRBFMeshPatchAlgorithm() = default;
  ~vtkRBFMeshPatchAlgorithm() override = default;

  int GetMeshOutputType(vtkDataObject*) const override { return VTK_POLY_DATA; }

  std::vector<std::string> Patches;
  double FeatureAngle = 40;
};

#endif
