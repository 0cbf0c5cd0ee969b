#ifndef pqRBFMeshMotion_h
#define pqRBFMeshMotion_h

#include "Formats/job/patch_motion.h"
#include "Formats/job/patch_shaping.h"

class vtkSMProxy;

/// The motion in Move Boundary's panel, whether it has been applied or not.
struct pqRBFMeshMotion {
  static pqRBFMeshMotion read(vtkSMProxy* filter);
  /// Puts it in the panel, for the next Apply.
  void write(vtkSMProxy* filter) const;

  rbfmesh::formats::PatchShaping Shaping;
  rbfmesh::formats::PatchMotion Rigid;
};

#endif
