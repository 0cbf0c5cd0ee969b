#ifndef pqRBFMeshPreview_h
#define pqRBFMeshPreview_h

#include <vtkPolyData.h>
#include <vtkSMSourceProxy.h>
#include <vtkSmartPointer.h>

#include <QJsonArray>
#include <QJsonObject>
#include <QStringList>

#include "Jobs/motions/patch_shaping.h"
#include "pqRBFMeshClicks.h"

/// The patches of a filter's input, fetched from the server before any Apply. It runs
/// vtkRBFMeshPatchPreview.
class pqRBFMeshPreview {
 public:
  explicit pqRBFMeshPreview(vtkSMProxy* filter);

  /// The view shows the mesh as the filter has moved it, once that is applied.
  void followOutput() { this->Moved = this->Filter; }
  /// The same for another filter, or null.
  void follow(vtkSMProxy* moved) { this->Moved = moved; }

  /// Reads what can be chosen, from the filter's input as it is now.
  void list();
  /// Fetches these patches.
  void choose(const QStringList& names);
  /// What was clicked, as ProbePatches() says it.
  QJsonObject probe(const pqRBFMeshClicks::Click& click);
  /// Frees the server's copy of the mesh, and keeps what was fetched.
  void release() { this->Helper = nullptr; }

  QJsonArray Choices;  ///< Each with a name and a description.
  int FlatAxis = -1;   ///< Across which the mesh is planar or one cell thick.
  int Dimension = 3;
  double Size = 1;  ///< Of the whole mesh.
  QString Failure;  ///< Why there is no list or no surface.
  vtkSmartPointer<vtkPolyData> Surface = vtkSmartPointer<vtkPolyData>::New();
  rbfmesh::jobs::PatchPoints Points;  ///< For each point of `Surface`, at rest.
  rbfmesh::Points Shown;              ///< The same, where the view has them.
  Eigen::AlignedBox3d Box;

 private:
  QJsonObject run(const QStringList& names, const Eigen::Vector4d& probe = Eigen::Vector4d::Zero());

  vtkSMProxy* Filter;
  vtkWeakPointer<vtkSMProxy> Moved;
  vtkSmartPointer<vtkSMSourceProxy> Helper;
};

/// From a list of three numbers in a report.
inline rbfmesh::Vec3 pqRBFMeshPoint(const QJsonValue& list) {
  return {list[0].toDouble(), list[1].toDouble(), list[2].toDouble()};
}

#endif
