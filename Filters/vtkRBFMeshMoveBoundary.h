/**
 * @class vtkRBFMeshMoveBoundary
 * @brief Extracts some patches of a mesh and moves them, ready to be a deformed boundary.
 *
 * It keeps the patches while only the motion changes. xml/MoveBoundary.xml describes the
 * properties.
 */
#ifndef vtkRBFMeshMoveBoundary_h
#define vtkRBFMeshMoveBoundary_h

#include "vtkRBFMeshPatchAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshMoveBoundary : public vtkRBFMeshPatchAlgorithm {
 public:
  static vtkRBFMeshMoveBoundary* New();
  vtkTypeMacro(vtkRBFMeshMoveBoundary, vtkRBFMeshPatchAlgorithm);

  /// Another such filter's patches of the same mesh, which the output then has too.
  void SetEarlierConnection(vtkAlgorithmOutput* earlier) { this->SetInputConnection(1, earlier); }
  void RemoveEarlierConnection() { this->SetInputConnection(1, nullptr); }

  vtkSetVector3Macro(Translate, double);
  vtkGetVector3Macro(Translate, double);

  /// In degrees.
  vtkSetVector3Macro(Rotate, double);
  vtkGetVector3Macro(Rotate, double);

  vtkSetVector3Macro(Scale, double);
  vtkGetVector3Macro(Scale, double);

  vtkSetVector3Macro(Origin, double);
  vtkGetVector3Macro(Origin, double);

  vtkSetMacro(Offset, double);
  vtkGetMacro(Offset, double);

  vtkSetVector3Macro(BumpCenter, double);
  vtkGetVector3Macro(BumpCenter, double);

  vtkSetMacro(BumpRadius, double);
  vtkGetMacro(BumpRadius, double);

  vtkSetMacro(BumpHeight, double);
  vtkGetMacro(BumpHeight, double);

  vtkSetVector3Macro(LatticeSize, int);
  vtkGetVector3Macro(LatticeSize, int);

  vtkSetVector6Macro(LatticeBounds, double);
  vtkGetVector6Macro(LatticeBounds, double);

  void AddLatticeMove(double i, double j, double k, double dx, double dy, double dz);
  void RemoveAllLatticeMoves();

  /// A CSV file; empty for none.
  vtkSetStdStringFromCharMacro(DisplacementTable);
  vtkGetCharFromStdStringMacro(DisplacementTable);

  vtkSetMacro(RampSteps, int);
  vtkGetMacro(RampSteps, int);

  vtkSetVector2Macro(RampTimes, double);
  vtkGetVector2Macro(RampTimes, double);

  /// With no patch chosen, the status stays NotRun and is no error. The panel sets this, since Auto
  /// Apply runs the filter before the user can tick a patch.
  void SetWaitForPatches(bool wait) { this->WaitForPatches = wait; }

 protected:
  vtkRBFMeshMoveBoundary();
  ~vtkRBFMeshMoveBoundary() override;

  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  void Execute(rbfmesh::filters::Job& job) override;
  void Forget() override;

 private:
  /// How much of the motion has happened at the time that is asked for.
  double GetShare();

  double Translate[3] = {0, 0, 0};
  double Rotate[3] = {0, 0, 0};
  double Scale[3] = {1, 1, 1};
  double Origin[3] = {0, 0, 0};
  double Offset = 0;
  double BumpCenter[3] = {0, 0, 0};
  double BumpRadius = 0;
  double BumpHeight = 0;
  int LatticeSize[3] = {0, 0, 0};
  double LatticeBounds[6] = {0, 0, 0, 0, 0, 0};
  std::vector<double> LatticeMoves;
  std::string DisplacementTable;
  int RampSteps = 0;
  double RampTimes[2] = {0, 1};
  bool WaitForPatches = false;

  struct Cache;
  std::unique_ptr<Cache> Kept;
};

#endif
