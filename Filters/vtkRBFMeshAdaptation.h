/**
 * @class vtkRBFMeshAdaptation
 * @brief Moves a mesh (input 0) to fit a deformed boundary (input 1).
 *
 * Wraps rbfmesh::Adapter, and keeps it while the mesh's points and cells stay the same.
 * xml/RBFMeshAdaptation.xml describes the properties.
 */
#ifndef vtkRBFMeshAdaptation_h
#define vtkRBFMeshAdaptation_h

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "vtkRBFMeshMotionAlgorithm.h"

namespace rbfmesh {
struct BoundaryConditions;
namespace filters {
struct AdaptationCache;
struct InPlaceWork;
struct Match;
struct PatchSearch;
}  // namespace filters
}  // namespace rbfmesh

class RBFMESHFILTERS_EXPORT vtkRBFMeshAdaptation : public vtkRBFMeshMotionAlgorithm {
 public:
  static vtkRBFMeshAdaptation* New();
  vtkTypeMacro(vtkRBFMeshAdaptation, vtkRBFMeshMotionAlgorithm);

  enum Methods { ROBUST, PAPER };
  vtkSetMacro(Method, int);
  vtkGetMacro(Method, int);

  /// epsilon*; 0 finds it from the target condition number.
  vtkSetMacro(ShapeParameter, double);
  vtkGetMacro(ShapeParameter, double);

  /// kappa_t.
  vtkSetMacro(TargetConditionNumber, double);
  vtkGetMacro(TargetConditionNumber, double);

  /// delta; 0 finds it by line search.
  vtkSetMacro(UpdateScale, double);
  vtkGetMacro(UpdateScale, double);

  /// sigma.
  vtkSetMacro(Falloff, double);
  vtkGetMacro(Falloff, double);

  /// alpha.
  vtkSetMacro(BoundaryThickness, double);
  vtkGetMacro(BoundaryThickness, double);

  /// A point array of input 1. Empty or "Automatic" takes the first way of matching that applies.
  vtkSetStdStringFromCharMacro(MatchArray);
  vtkGetCharFromStdStringMacro(MatchArray);

  vtkSetMacro(MaximumIterations, int);
  vtkGetMacro(MaximumIterations, int);

  vtkSetMacro(StopWhenQualityDrops, bool);
  vtkGetMacro(StopWhenQualityDrops, bool);

  /// p.
  vtkSetMacro(DataSiteFraction, double);
  vtkGetMacro(DataSiteFraction, double);

  vtkSetMacro(RandomSeed, int);
  vtkGetMacro(RandomSeed, int);

  enum Tessellations { AUTOMATIC_TESSELLATION, KEEP, DELAUNAY };
  vtkSetMacro(Tessellation, int);
  vtkGetMacro(Tessellation, int);

  enum Smoothers { SHAPE_PARAMETER, LAPLACE };
  vtkSetMacro(Smoother, int);
  vtkGetMacro(Smoother, int);

  /// -1 for a goal that follows the need.
  vtkSetMacro(GoodShape, double);
  vtkGetMacro(GoodShape, double);

  vtkSetMacro(WarmStart, bool);
  bool GetWarmStart() const { return this->WarmStart; }

 protected:
  vtkRBFMeshAdaptation();
  ~vtkRBFMeshAdaptation() override;

  int GetMeshOutputType(vtkDataObject* mesh) const override;
  void Execute(rbfmesh::filters::Job& job) override;
  void Forget() override;

  /// Throws InvalidInput.
  virtual rbfmesh::jobs::Settings GetSettings() const;
  /// For the mesh that is kept. With none, GetWorkInPlace() says what to do. Collective.
  virtual std::optional<rbfmesh::filters::Match> FindTargets(
      const rbfmesh::filters::PatchSearch& mesh, rbfmesh::filters::Job& job);
  /// By default, a repair. Collective.
  virtual rbfmesh::filters::InPlaceWork GetWorkInPlace(const rbfmesh::filters::PatchSearch& mesh);
  /// Whether that work must know the mesh's regions.
  virtual bool KeepsRegions() const { return false; }
  /// Morphs the job's inputs, and leaves its outputs alone. Collective.
  rbfmesh::jobs::Report ExecuteUnseen(const rbfmesh::filters::Job& job);

  std::unique_ptr<rbfmesh::filters::AdaptationCache> Kept;

 private:
  int Method = ROBUST;
  double ShapeParameter = 0;
  double TargetConditionNumber = 1e12;
  double UpdateScale = 0;
  double Falloff = 1;
  double BoundaryThickness = 0;
  std::string MatchArray = "Automatic";
  int MaximumIterations = 50;
  bool StopWhenQualityDrops = true;
  double DataSiteFraction = 1;
  int RandomSeed = 0;
  int Tessellation = AUTOMATIC_TESSELLATION;
  int Smoother = SHAPE_PARAMETER;
  double GoodShape = -1;
  bool WarmStart = false;

  rbfmesh::BoundaryConditions GetConditions(const rbfmesh::jobs::Settings& settings,
                                            const rbfmesh::filters::PatchSearch& mesh,
                                            rbfmesh::filters::Job& job);
};

#endif
