#include "vtkRBFMeshFileSource.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>

#include "Core/support/error.h"

vtkRBFMeshFileSource::vtkRBFMeshFileSource() { this->SetNumberOfInputPorts(0); }

int vtkRBFMeshFileSource::RequestInformation(vtkInformation*, vtkInformationVector**,
                                             vtkInformationVector* outputs) {
  // Every rank must run, to learn how the job has ended.
  outputs->GetInformationObject(0)->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  return 1;
}

const std::string& vtkRBFMeshFileSource::RequireFileName() const {
  if (this->FileName.empty()) throw rbfmesh::InvalidInput("No file is named. Set File Name.");
  return this->FileName;
}
