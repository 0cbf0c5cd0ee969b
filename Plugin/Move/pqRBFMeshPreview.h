#ifndef pqRBFMeshPreview_h
#define pqRBFMeshPreview_h

#include <vtkPolyData.h>
#include <vtkSMSourceProxy.h>
#include <vtkSmartPointer.h>

#include <QJsonArray>
#include <QStringList>

#include "Jobs/motions/patch_shaping.h"

/// The patches of Move Boundary's input, fetched from the server before any Apply. It runs
/// vtkRBFMeshPatchPreview through a proxy that no state file, trace or undo step sees.
class pqRBFMeshPreview {
 public:
  explicit pqRBFMeshPreview(vtkSMProxy* filter);

  /// Reads what can be chosen, from the filter's input as it is now.
  void list();
  /// Fetches these patches.
  void choose(const QStringList& names);
  /// Frees the server's copy of the mesh, and keeps what was fetched.
  void release() { this->Helper = nullptr; }

  QJsonArray Choices;  ///< Each with a name and a description.
  int FlatAxis = -1;   ///< Across which the mesh is planar or one cell thick.
  int Dimension = 3;
  QString Failure;  ///< Why there is no list or no surface.
  vtkSmartPointer<vtkPolyData> Surface = vtkSmartPointer<vtkPolyData>::New();
  rbfmesh::jobs::PatchPoints Points;  ///< For each point of `Surface`.
  Eigen::AlignedBox3d Box;

 private:
  QJsonObject run(const QStringList& names);

  vtkSMProxy* Filter;
  vtkSmartPointer<vtkSMSourceProxy> Helper;
};

#endif
