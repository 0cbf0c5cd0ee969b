#include "vtkRBFMeshPatchAlgorithm.h"

void vtkRBFMeshPatchAlgorithm::AddPatch(const char* name) {
  if (name && *name != '\0') this->Patches.emplace_back(name);
  this->Modified();
}

void vtkRBFMeshPatchAlgorithm::RemoveAllPatches() { this->Clear(this->Patches); }
