#include "pqRBFMeshMotion.h"

#include <vtkSMDoubleVectorProperty.h>
#include <vtkSMProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

namespace {

/// Calls visit(property, numbers, count) for each property of fixed length that a handle changes.
template <class Motion, class Visit>
void forEachNumber(Motion& motion, const Visit& visit) {
  visit("Translate", motion.Rigid.translate.data(), 3);
  visit("Rotate", motion.Rigid.rotate.data(), 3);
  visit("Scale", motion.Rigid.scale.data(), 3);
  visit("Origin", motion.Rigid.origin.data(), 3);
  visit("Offset", &motion.Shaping.offset, 1);
  visit("BumpCenter", motion.Shaping.bump_center.data(), 3);
  visit("BumpRadius", &motion.Shaping.bump_radius, 1);
  visit("BumpHeight", &motion.Shaping.bump_height, 1);
}

}  // namespace

pqRBFMeshMotion pqRBFMeshMotion::read(vtkSMProxy* filter) {
  pqRBFMeshMotion motion;
  forEachNumber(motion, [&](const char* name, double* values, unsigned count) {
    vtkSMUncheckedPropertyHelper(filter, name).Get(values, count);
  });
  double bounds[6] = {};
  vtkSMUncheckedPropertyHelper(filter, "LatticeBounds").Get(bounds, 6);
  motion.Shaping.lattice_box = rbfmesh::jobs::box_from_bounds(bounds);
  vtkSMUncheckedPropertyHelper(filter, "LatticeSize").Get(motion.Shaping.lattice_size.data(), 3);
  motion.Shaping.lattice_moves =
      vtkSMUncheckedPropertyHelper(filter, "LatticeMoves").GetDoubleArray();
  return motion;
}

void pqRBFMeshMotion::write(vtkSMProxy* filter) const {
  const auto set = [&](const char* name, const double* values, unsigned count) {
    vtkSMDoubleVectorProperty::SafeDownCast(filter->GetProperty(name))
        ->SetUncheckedElements(values, count);
  };
  forEachNumber(*this, set);
  const std::vector<double>& moves = this->Shaping.lattice_moves;
  if (!moves.empty()) set("LatticeMoves", moves.data(), moves.size());
}
