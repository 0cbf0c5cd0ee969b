#include "vtkSMRBFMeshWriterProxy.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSMRBFMeshWriterProxy);

void vtkSMRBFMeshWriterProxy::UpdatePipeline() {
  this->Superclass::UpdatePipeline();
  this->UpdatePropertyInformation();
}

void vtkSMRBFMeshWriterProxy::UpdatePipeline(double time) {
  this->Superclass::UpdatePipeline(time);
  this->UpdatePropertyInformation();
}
