#ifndef pqRBFMeshMotion_h
#define pqRBFMeshMotion_h

#include "Jobs/motions/patch_motion.h"
#include "Jobs/motions/patch_shaping.h"

class vtkSMProxy;

/// The motion in Move Boundary's panel, whether it has been applied or not.
struct pqRBFMeshMotion {
  static pqRBFMeshMotion read(vtkSMProxy* filter);
  /// Puts it in the panel, for the next Apply.
  void write(vtkSMProxy* filter) const;

  rbfmesh::jobs::PatchShaping Shaping;
  rbfmesh::jobs::PatchMotion Rigid;
};

#endif
