/**
 * @class vtkRBFMeshCurving
 * @brief Raises the order of a mesh (input 0) and fits it to a surface (input 1).
 *
 * Wraps rbfmesh::curve(). xml/RBFMeshCurving.xml describes the properties.
 */
#ifndef vtkRBFMeshCurving_h
#define vtkRBFMeshCurving_h

#include <memory>

#include "vtkRBFMeshMotionAlgorithm.h"

class RBFMESHFILTERS_EXPORT vtkRBFMeshCurving : public vtkRBFMeshMotionAlgorithm {
 public:
  static vtkRBFMeshCurving* New();
  vtkTypeMacro(vtkRBFMeshCurving, vtkRBFMeshMotionAlgorithm);

  /// From 1, which only snaps, to 6.
  vtkSetMacro(Order, int);
  vtkGetMacro(Order, int);

  /// 0 chooses it from the mesh and the target.
  vtkSetMacro(SnapDistance, double);
  vtkGetMacro(SnapDistance, double);

  /// 0 recognises it.
  vtkSetMacro(TargetScale, double);
  vtkGetMacro(TargetScale, double);

  /// At order 2, whether the output has Lagrange cells or VTK's quadratic ones.
  enum CellTypeChoices { LAGRANGE, QUADRATIC };
  vtkSetMacro(CellTypes, int);
  vtkGetMacro(CellTypes, int);

  /// Whether faces between regions may go on the target too.
  vtkSetMacro(FitInterfaces, bool);
  vtkGetMacro(FitInterfaces, bool);

 protected:
  vtkRBFMeshCurving();
  ~vtkRBFMeshCurving() override;

  int GetMeshOutputType(vtkDataObject* mesh) const override;
  void Execute(rbfmesh::filters::Job& job) override;
  void Forget() override;

 private:
  int Order = 2;
  double SnapDistance = 0;
  double TargetScale = 0;
  int CellTypes = LAGRANGE;
  bool FitInterfaces = true;

  struct Cache;
  std::unique_ptr<Cache> Kept;
};

#endif
