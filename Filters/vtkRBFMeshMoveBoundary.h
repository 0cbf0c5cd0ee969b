/**
 * @class vtkRBFMeshMoveBoundary
 * @brief Extracts some patches of a mesh and moves them, ready to be a deformed boundary.
 *
 * It keeps the patches while only the motion changes. xml/MoveBoundary.xml describes the
 * properties.
 */
#ifndef vtkRBFMeshMoveBoundary_h
#define vtkRBFMeshMoveBoundary_h

#include <cstdint>
#include <string>
#include <vector>

#include "vtkRBFMeshAlgorithm.h"

class vtkPolyData;

class RBFMESHFILTERS_EXPORT vtkRBFMeshMoveBoundary : public vtkRBFMeshAlgorithm {
 public:
  static vtkRBFMeshMoveBoundary* New();
  vtkTypeMacro(vtkRBFMeshMoveBoundary, vtkRBFMeshAlgorithm);

  /// By its name or its PatchId. An empty name is passed over.
  void AddPatch(const char* name);
  void RemoveAllPatches();

  vtkSetVector3Macro(Translate, double);
  vtkGetVector3Macro(Translate, double);

  /// In degrees.
  vtkSetVector3Macro(Rotate, double);
  vtkGetVector3Macro(Rotate, double);

  vtkSetVector3Macro(Scale, double);
  vtkGetVector3Macro(Scale, double);

  vtkSetVector3Macro(Origin, double);
  vtkGetVector3Macro(Origin, double);

  /// In degrees; it decides the PatchIds.
  vtkSetMacro(FeatureAngle, double);
  vtkGetMacro(FeatureAngle, double);

 protected:
  vtkRBFMeshMoveBoundary();
  ~vtkRBFMeshMoveBoundary() override;

  int GetMeshOutputType(vtkDataObject* mesh) const override;
  void Execute(rbfmesh::filters::Job& job) override;
  void Forget() override;

 private:
  std::vector<std::string> Patches;
  double Translate[3] = {0, 0, 0};
  double Rotate[3] = {0, 0, 0};
  double Scale[3] = {1, 1, 1};
  double Origin[3] = {0, 0, 0};
  double FeatureAngle = 40;

  vtkSmartPointer<vtkPolyData> AtRest;
  std::uint64_t AtRestHash = 0;
  std::int64_t ChosenPoints = 0;
};

#endif
