/**
 * @class vtkRBFMeshRespaceLayers
 * @brief Gives the layers on a wall a new first height.
 *
 * xml/RespaceLayers.xml describes the properties.
 */
#ifndef vtkRBFMeshRespaceLayers_h
#define vtkRBFMeshRespaceLayers_h

#include "vtkRBFMeshRepair.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshRespaceLayers : public vtkRBFMeshRepair {
 public:
  static vtkRBFMeshRespaceLayers* New();
  vtkTypeMacro(vtkRBFMeshRespaceLayers, vtkRBFMeshRepair);

  void AddPatch(const char* patch) { this->Append(this->Patches, {patch}); }
  void RemoveAllPatches() { this->Clear(this->Patches); }

  vtkSetMacro(FirstHeight, double);
  vtkGetMacro(FirstHeight, double);

  /// A point array, in the place of FirstHeight. Empty or "None" for none.
  vtkSetStdStringFromCharMacro(HeightArray);
  vtkGetCharFromStdStringMacro(HeightArray);

 protected:
  vtkRBFMeshRespaceLayers() = default;
  ~vtkRBFMeshRespaceLayers() override = default;

  rbfmesh::filters::InPlaceWork GetWorkInPlace(const rbfmesh::filters::PatchSearch& mesh) override;
  bool KeepsRegions() const override { return true; }

 private:
  std::vector<std::string> Patches;
  double FirstHeight = 0;
  std::string HeightArray = "None";
};

#endif
