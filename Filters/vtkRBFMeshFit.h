/**
 * @class vtkRBFMeshFit
 * @brief Puts a mesh (input 0) on a changed shape (input 1). Input 2, if any, is the old shape.
 *
 * Wraps rbfmesh::fit(). xml/RBFMeshFit.xml describes the properties.
 */
#ifndef vtkRBFMeshFit_h
#define vtkRBFMeshFit_h

#include "vtkRBFMeshAdaptation.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshFit : public vtkRBFMeshAdaptation {
 public:
  static vtkRBFMeshFit* New();
  vtkTypeMacro(vtkRBFMeshFit, vtkRBFMeshAdaptation);

  /// Null for none.
  void SetSourceConnection(vtkAlgorithmOutput* source) { this->SetInputConnection(2, source); }
  void RemoveSourceConnection() { this->SetInputConnection(2, nullptr); }

  /// An empty name is passed over.
  void AddPatch(const char* patch);
  void RemoveAllPatches() { this->Clear(this->Patches); }

  /// The node nearest to the first three coordinates goes to the last three.
  void AddLandmark(double x, double y, double z, double toX, double toY, double toZ);
  void RemoveAllLandmarks();

  /// 0 recognises it.
  vtkSetMacro(TargetScale, double);
  vtkGetMacro(TargetScale, double);

 protected:
  vtkRBFMeshFit();
  ~vtkRBFMeshFit() override;

  void Execute(rbfmesh::filters::Job& job) override;
  bool KeepsRegions() const override { return true; }
#ifndef __VTK_WRAP__
  std::optional<rbfmesh::filters::Match> FindTargets(const rbfmesh::filters::PatchSearch& mesh,
                                                     rbfmesh::filters::Job& job) override;
  rbfmesh::filters::InPlaceWork GetWorkInPlace(const rbfmesh::filters::PatchSearch& mesh) override;
#endif

 private:
  std::vector<std::string> Patches;
  std::vector<double> Landmarks;
  double TargetScale = 0;

  struct State;
  std::unique_ptr<State> Last;
};

#endif
